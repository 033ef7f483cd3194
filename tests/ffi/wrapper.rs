//! The Rust wrapper's errors, panics and ownership.

#[path = "../../examples/ffi/rust/taho.rs"]
mod taho;

use std::cell::Cell;
use std::panic::{catch_unwind, panic_any, AssertUnwindSafe};
use std::rc::Rc;
use taho::{End, Error, Model, Norm, Side, State};

fn solve(model: &Model) -> Result<State, Error> {
    model.solve(|x| (1.0 - x * x).max(0.0), [-1.0, 1.0], 5.0, 1e-2)
}

#[test]
fn a_failure_has_its_status_and_cause() {
    let error = Model::jin_xin(-1.0, |u| u).err().unwrap();
    assert_eq!(error.status, 1);
    assert!(error.to_string().contains("lambda"), "{error}");
}

#[test]
fn a_panic_comes_back_as_itself_and_ends_the_callbacks() {
    let left = Rc::new(Cell::new(i64::MAX));
    let calls = left.clone();
    let model = Model::jin_xin(2.0, move |u| {
        if calls.replace(calls.get() - 1) == 0 {
            panic_any(42_u8);
        }
        u
    })
    .unwrap();
    left.set(i64::MAX);
    solve(&model).unwrap();
    left.set((i64::MAX - left.get()) / 2);
    let panic = catch_unwind(AssertUnwindSafe(|| solve(&model)));
    assert_eq!(panic.err().unwrap().downcast_ref(), Some(&42_u8));
    assert_eq!(left.get(), -1);
    assert!(solve(&model).is_ok());
}

#[test]
fn a_state_keeps_the_flux_alive() {
    let speed = Rc::new(1.0);
    let held = speed.clone();
    let state = solve(&Model::jin_xin(2.0, move |u| *held * u).unwrap()).unwrap();
    assert_eq!(Rc::strong_count(&speed), 2);
    assert!(state.sample(&[5.0]).unwrap()[0] > 0.05);
    assert!(state.sample(&[]).unwrap().is_empty());
    drop(state);
    assert_eq!(Rc::strong_count(&speed), 1);
}

#[test]
fn a_beam_crosses_an_absorbing_void() -> Result<(), Error> {
    let void = Model::jin_xin(1.0, |_| 0.0)?.with_rate(|_| 0.0)?;
    let mut solver = void
        .with_absorption(|x| 2.0 * x)?
        .solver(|_| 0.0, [0.0, 1.0], 1e-3)?;
    solver.set_end(Side::Left, End::Inflow(&[(0.0, 1.0), (2.0, 0.0)]))?;
    solver.set_end(Side::Right, End::Outflow)?;
    let flux = solver.history(Side::Right, &[0.5, 2.0, 4.0])?;
    assert!(flux[0].abs() + (flux[1] - (-1.0_f64).exp()).abs() + flux[2].abs() < 1e-3);
    solver.set_end(Side::Right, End::Wall)?;
    solver.set_norm(Norm::L1)?;
    let net = solver.advance(1.9)?.sample_flux(&[0.5])?[0];
    assert!((net - (-0.25_f64).exp() + (-1.75_f64).exp()).abs() < 1e-2);
    Ok(())
}

#[test]
fn a_green_light_opens_a_fan() -> Result<(), Error> {
    let model = Model::jin_xin(1.1, |u| u - u * u)?.with_tau(1e-9)?;
    let mut solver = model.solver(|x| f64::from(u8::from(x < 0.0)), [-1.0, 1.0], 1e-2)?;
    solver.set_end(Side::Left, End::Far(1.0))?;
    solver.set_norm(Norm::L1)?;
    let u = solver.advance(1.0)?.sample(&[-9.0, 0.5])?;
    assert!(u[0] == 1.0 && (u[1] - 0.25).abs() < 2e-2);
    Ok(())
}
