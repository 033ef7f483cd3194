//! The Rust wrapper's errors, panics and ownership.

#[path = "../../examples/ffi/rust/taho.rs"]
mod taho;

use std::cell::Cell;
use std::panic::{catch_unwind, panic_any, AssertUnwindSafe};
use std::rc::Rc;
use taho::{Error, Model, State};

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
