//! A safe wrapper for a part of libtaho: scalar Jin–Xin models, solved on the whole line.
//!
//! A closure that panics fails the call, and the panic resumes once C has returned. The handles
//! are not `Send` and start no threads, so closures run only on the caller's thread.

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

#[link(name = "taho")]
#[rustfmt::skip]
extern "C" {
    fn taho_last_error() -> *const c_char;
    fn taho_model_create_jin_xin_callback(out: *mut *mut RawModel, k: usize, lambda: f64,
        flux: Batch, jacobian: Option<Batch>, context: *mut c_void, rest: *const f64) -> c_int;
    fn taho_model_destroy(model: *mut RawModel);
    fn taho_solve(out: *mut *mut RawState, model: *const RawModel, initial: Batch,
        context: *mut c_void, x_min: f64, x_max: f64, t_end: f64, tolerance: f64) -> c_int;
    fn taho_state_sample_u(state: *const RawState, points: usize, x: *const f64, u: *mut f64)
        -> c_int;
    fn taho_state_destroy(state: *mut RawState);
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

/// The physics.
pub struct Model {
    raw: *mut RawModel,
    flux: Rc<dyn Any>,
}

/// A solution on a grid. It shares the model's flux, so the two can be dropped in any order.
pub struct State {
    raw: *mut RawState,
    _flux: Rc<dyn Any>,
}

impl Model {
    /// u_t + v_x = 0, v_t + λ² u_x = F(u) − v, at rest at u = 0.
    pub fn jin_xin<F: Fn(f64) -> f64 + 'static>(lambda: f64, flux: F) -> Result<Model, Error> {
        let flux = Rc::new(flux);
        let (context, raw) = (context(&*flux), ptr::null_mut());
        let mut model = Model { raw, flux };
        let out = &mut model.raw;
        // SAFETY: the model and its states hold the closure.
        check(unsafe {
            taho_model_create_jin_xin_callback(out, 1, lambda, apply::<F>, None, context, &0.0)
        })?;
        Ok(model)
    }

    /// Solves to time `t`, from data that are 0 outside `x`, within `tol` of the solution's peak.
    pub fn solve<F>(&self, initial: F, x: [f64; 2], t: f64, tol: f64) -> Result<State, Error>
    where
        F: Fn(f64) -> f64,
    {
        let mut state = State {
            raw: ptr::null_mut(),
            _flux: self.flux.clone(),
        };
        let (out, context) = (&mut state.raw, context(&initial));
        // SAFETY: `initial` is borrowed only for the call.
        check(unsafe { taho_solve(out, self.raw, apply::<F>, context, x[0], x[1], t, tol) })?;
        Ok(state)
    }
}

impl State {
    /// Interpolates u at any points.
    pub fn sample(&self, x: &[f64]) -> Result<Vec<f64>, Error> {
        let mut u = vec![0.0; x.len()];
        // SAFETY: k = 1, so there is one value for each point.
        check(unsafe { taho_state_sample_u(self.raw, x.len(), x.as_ptr(), u.as_mut_ptr()) })?;
        Ok(u)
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
