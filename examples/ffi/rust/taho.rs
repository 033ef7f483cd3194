//! A safe wrapper for a part of libtaho: scalar Jin–Xin models, solved to a tolerance.
//!
//! A closure that panics fails the call, and the panic resumes once C has returned. The handles
//! are not `Send` and start no threads, so closures run only on the caller's thread.

#![allow(dead_code)] // a program need not use all of it

use std::any::Any;
use std::cell::RefCell;
use std::ffi::CStr;
use std::os::raw::{c_char, c_int, c_void};
use std::panic::{catch_unwind, resume_unwind, AssertUnwindSafe};
use std::rc::Rc;
use std::{fmt, ptr, slice};

type Batch = unsafe extern "C" fn(*mut c_void, usize, *const f64, *mut f64) -> c_int;

#[repr(C)]
struct RawModel([u8; 0]);
#[repr(C)]
struct RawState([u8; 0]);
#[repr(C)]
struct RawSolver([u8; 0]);

#[link(name = "taho")]
#[rustfmt::skip]
extern "C" {
    fn taho_last_error() -> *const c_char;
    fn taho_model_create_jin_xin_callback(out: *mut *mut RawModel, k: usize, lambda: f64,
        flux: Batch, jacobian: Option<Batch>, context: *mut c_void, rest: *const f64) -> c_int;
    fn taho_model_set_tau(model: *mut RawModel, tau: f64) -> c_int;
    fn taho_model_set_rate(model: *mut RawModel, rate: Batch, context: *mut c_void) -> c_int;
    fn taho_model_set_absorption(model: *mut RawModel, sigma: Batch, context: *mut c_void) -> c_int;
    fn taho_model_destroy(model: *mut RawModel);
    fn taho_solver_create(out: *mut *mut RawSolver, model: *const RawModel, initial: Batch,
        context: *mut c_void, x_min: f64, x_max: f64, tolerance: f64) -> c_int;
    fn taho_solver_set_far_state(solver: *mut RawSolver, side: Side, u: *const f64, count: usize)
        -> c_int;
    fn taho_solver_set_boundary_outflow(solver: *mut RawSolver, side: Side) -> c_int;
    fn taho_solver_set_boundary_wall(solver: *mut RawSolver, side: Side, parity: *const f64)
        -> c_int;
    fn taho_solver_set_boundary_inflow_table(solver: *mut RawSolver, side: Side, points: usize,
        times: *const f64, f: *const f64, interpolation: c_int) -> c_int;
    fn taho_solver_set_norm(solver: *mut RawSolver, norm: Norm) -> c_int;
    fn taho_solver_advance(solver: *mut RawSolver, t_end: f64) -> c_int;
    fn taho_solver_history(solver: *mut RawSolver, side: Side, count: usize, times: *const f64,
        flux: *mut f64) -> c_int;
    fn taho_solver_copy_state(out: *mut *mut RawState, solver: *const RawSolver) -> c_int;
    fn taho_solver_destroy(solver: *mut RawSolver);
    fn taho_state_sample_u(state: *const RawState, points: usize, x: *const f64, u: *mut f64)
        -> c_int;
    fn taho_state_sample_flux(state: *const RawState, points: usize, x: *const f64, v: *mut f64)
        -> c_int;
    fn taho_state_destroy(state: *mut RawState);
}

/// An end of the interval, as `taho_side`.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum Side {
    Left = 0,
    Right = 1,
}

/// The norm of the error, as `taho_norm`. L1 suits shocks.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum Norm {
    Max = 0,
    L1 = 1,
}

/// What lies at an end of the interval.
pub enum End<'a> {
    /// The line goes on, at the equilibrium of this u.
    Far(f64),
    Outflow,
    Wall,
    /// Pairs of a time and the entering f, which holds until the next time.
    Inflow(&'a [(f64, f64)]),
}

/// A failed call: its `taho_status` and the cause.
#[derive(Debug)]
pub struct Error {
    pub status: i32,
    pub message: String,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} (status {})", self.message, self.status)
    }
}

impl std::error::Error for Error {}

thread_local!(static PANIC: RefCell<Option<Box<dyn Any + Send>>> = RefCell::new(None));

/// Applies the closure that `context` points to. The library may try again after a failure, so
/// after a panic every callback fails at once.
unsafe extern "C" fn apply<F: Fn(f64) -> f64>(
    context: *mut c_void,
    points: usize,
    from: *const f64,
    to: *mut f64,
) -> c_int {
    if PANIC.with(|panic| panic.borrow().is_some()) {
        return 1;
    }
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        // SAFETY: the closure outlives every handle that can call it, and both arrays have
        // `points` values, as k = 1. `to` may be uninitialised, so it is not made a slice.
        let function = &*context.cast::<F>();
        for (j, &value) in slice::from_raw_parts(from, points).iter().enumerate() {
            to.add(j).write(function(value));
        }
    }));
    let failed = outcome.is_err();
    PANIC.with(|panic| panic.replace(outcome.err()));
    failed.into()
}

fn context<F>(function: &F) -> *mut c_void {
    function as *const F as *mut c_void
}

fn check(status: c_int) -> Result<(), Error> {
    if let Some(panic) = PANIC.with(RefCell::take) {
        resume_unwind(panic);
    }
    if status == 0 {
        return Ok(());
    }
    // SAFETY: the text is never null, and lasts until this thread's next call.
    let message = unsafe { CStr::from_ptr(taho_last_error()) }
        .to_string_lossy()
        .into();
    Err(Error { status, message })
}

/// The closures that a handle may call. Handles share them, and so can be dropped in any order.
type Closures = Vec<Rc<dyn Any>>;

/// The physics.
pub struct Model {
    raw: *mut RawModel,
    closures: Closures,
}

/// A problem, and its solution at the latest output time.
pub struct Solver<F> {
    raw: *mut RawSolver,
    closures: Closures,
    initial: Rc<F>,
}

/// A solution on a grid.
pub struct State {
    raw: *mut RawState,
    _closures: Closures,
}

impl Model {
    /// u_t + v_x = 0, v_t + λ² u_x = (F(u) − v)/τ, at rest at u = 0, with τ = 1.
    pub fn jin_xin<F: Fn(f64) -> f64 + 'static>(lambda: f64, flux: F) -> Result<Model, Error> {
        let (raw, closures) = (ptr::null_mut(), vec![]);
        let mut model = Model { raw, closures };
        let context = model.keep(flux);
        let out = &mut model.raw;
        // SAFETY: the model, and whatever is made from it, holds the closure.
        check(unsafe {
            taho_model_create_jin_xin_callback(out, 1, lambda, apply::<F>, None, context, &0.0)
        })?;
        Ok(model)
    }

    fn keep<F: 'static>(&mut self, closure: F) -> *mut c_void {
        let kept = Rc::new(closure);
        self.closures.push(kept.clone());
        context(&*kept)
    }

    /// Sets τ.
    pub fn with_tau(self, tau: f64) -> Result<Model, Error> {
        // SAFETY: the handle is this model's alone.
        check(unsafe { taho_model_set_tau(self.raw, tau) }).map(|()| self)
    }

    /// Sets the rate r(x), in place of 1/τ.
    pub fn with_rate<F: Fn(f64) -> f64 + 'static>(mut self, rate: F) -> Result<Model, Error> {
        let context = self.keep(rate);
        // SAFETY: as in `jin_xin`.
        check(unsafe { taho_model_set_rate(self.raw, apply::<F>, context) }).map(|()| self)
    }

    /// Sets the absorption σ(x).
    pub fn with_absorption<F: Fn(f64) -> f64 + 'static>(mut self, f: F) -> Result<Model, Error> {
        let context = self.keep(f);
        // SAFETY: as in `jin_xin`.
        check(unsafe { taho_model_set_absorption(self.raw, apply::<F>, context) }).map(|()| self)
    }

    /// A solver for data on `x`, which are 0 outside it unless an end is set.
    pub fn solver<F>(&self, initial: F, x: [f64; 2], tol: f64) -> Result<Solver<F>, Error>
    where
        F: Fn(f64) -> f64,
    {
        let mut solver = Solver {
            raw: ptr::null_mut(),
            closures: self.closures.clone(),
            initial: Rc::new(initial),
        };
        let (out, context) = (&mut solver.raw, context(&*solver.initial));
        // SAFETY: the solver holds `initial`, which its results do not call.
        check(unsafe { taho_solver_create(out, self.raw, apply::<F>, context, x[0], x[1], tol) })?;
        Ok(solver)
    }

    /// Solves to time `t`, from data that are 0 outside `x`, within `tol` of the solution's peak.
    pub fn solve<F>(&self, initial: F, x: [f64; 2], t: f64, tol: f64) -> Result<State, Error>
    where
        F: Fn(f64) -> f64,
    {
        self.solver(initial, x, tol)?.advance(t)
    }
}

impl<F> Solver<F> {
    /// Sets one end. The next advance starts again from t = 0.
    pub fn set_end(&mut self, side: Side, end: End) -> Result<(), Error> {
        // SAFETY: k = 1 and m = 2, which give each array its size, and C copies them.
        check(unsafe {
            match end {
                End::Far(u) => taho_solver_set_far_state(self.raw, side, &u, 1),
                End::Outflow => taho_solver_set_boundary_outflow(self.raw, side),
                End::Wall => taho_solver_set_boundary_wall(self.raw, side, ptr::null()),
                End::Inflow(table) => {
                    let (times, row): (Vec<f64>, Vec<f64>) = table.iter().copied().unzip();
                    let rows = row.repeat(2);
                    let (t, f) = (times.as_ptr(), rows.as_ptr());
                    taho_solver_set_boundary_inflow_table(self.raw, side, table.len(), t, f, 0)
                }
            }
        })
    }

    /// Chooses the norm of the error.
    pub fn set_norm(&mut self, norm: Norm) -> Result<(), Error> {
        // SAFETY: the handle is this solver's alone.
        check(unsafe { taho_solver_set_norm(self.raw, norm) })
    }

    /// Solves to the next output time.
    pub fn advance(&mut self, t: f64) -> Result<State, Error> {
        let mut state = State {
            raw: ptr::null_mut(),
            _closures: self.closures.clone(),
        };
        // SAFETY: the solver holds every closure that it calls, and the state those of the model.
        check(unsafe { taho_solver_advance(self.raw, t) })?;
        check(unsafe { taho_solver_copy_state(&mut state.raw, self.raw) })?;
        Ok(state)
    }

    /// The flux out through one end, at times that never decrease.
    pub fn history(&mut self, side: Side, times: &[f64]) -> Result<Vec<f64>, Error> {
        // SAFETY: k = 1, so there is one value for each time.
        at_points(times, |count, t, flux| unsafe {
            taho_solver_history(self.raw, side, count, t, flux)
        })
    }
}

fn at_points<C>(points: &[f64], call: C) -> Result<Vec<f64>, Error>
where
    C: FnOnce(usize, *const f64, *mut f64) -> c_int,
{
    let mut values = vec![0.0; points.len()];
    check(call(points.len(), points.as_ptr(), values.as_mut_ptr()))?;
    Ok(values)
}

impl State {
    /// Interpolates u at any points.
    pub fn sample(&self, x: &[f64]) -> Result<Vec<f64>, Error> {
        // SAFETY: k = 1, so there is one value for each point.
        at_points(x, |n, x, u| unsafe {
            taho_state_sample_u(self.raw, n, x, u)
        })
    }

    /// Interpolates the flux v at any points.
    pub fn sample_flux(&self, x: &[f64]) -> Result<Vec<f64>, Error> {
        // SAFETY: as in `sample`.
        at_points(x, |n, x, v| unsafe {
            taho_state_sample_flux(self.raw, n, x, v)
        })
    }
}

impl<F> Drop for Solver<F> {
    fn drop(&mut self) {
        // SAFETY: the handle is this solver's alone, or null.
        unsafe { taho_solver_destroy(self.raw) }
    }
}

impl Drop for Model {
    fn drop(&mut self) {
        // SAFETY: the handle is this model's alone, or null.
        unsafe { taho_model_destroy(self.raw) }
    }
}

impl Drop for State {
    fn drop(&mut self) {
        // SAFETY: the handle is this state's alone, or null.
        unsafe { taho_state_destroy(self.raw) }
    }
}
