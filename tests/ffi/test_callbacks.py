"""Exceptions, threads, lifetimes and raw pointers."""
import ctypes
import gc
import subprocess
import threading
import time
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import taho
from numpy.testing import assert_allclose, assert_array_equal
from conftest import finish, hump, start, traffic

pytestmark = pytest.mark.filterwarnings("error")  # pytest warns of an exception that was dropped


class Stop(BaseException):
    pass


def stop(*arguments):
    raise Stop


class Flux:
    """Raises once, when `due` says so, and counts the calls that follow."""

    def __init__(self):
        self.due, self.error, self.after = lambda: False, Stop(), None

    def __call__(self, u):
        if self.after is not None:
            self.after += 1
        elif self.due():
            self.after = 0
            raise self.error
        return u - u * u


def off_the_main_thread():
    return threading.current_thread() is not threading.main_thread()


@pytest.mark.parametrize("method", ["taho", "kinetic2"])
@pytest.mark.parametrize("threads", [1, 2])
def test_an_exception_comes_back_as_itself_and_the_run_goes_on(method, threads):
    flux, calls = Flux(), iter(range(10**6))
    model = taho.Model.jin_xin(2.1, flux)
    scheme, state = start(model, method)
    state.set_threads(threads)
    state.set_tiling(64, 4)
    flux.due = lambda: next(calls) > 100 and off_the_main_thread() == (threads > 1)
    with pytest.raises(Stop) as caught:
        taho.advance(scheme, state, 2)
    assert caught.value is flux.error and 0 < state.t < 2
    assert flux.after == 0 or threads > 1  # another thread may be in the flux already
    taho.advance(scheme, state, 2)
    assert_array_equal(state.f, finish(model, method=method).f)


@pytest.mark.parametrize("use", [
    lambda scheme, state: taho.Model.jin_xin(2, stop),
    lambda scheme, state: taho.Model.jin_xin(2, lambda u: u, jacobian=stop),
    lambda scheme, state: state.init_u(stop),
    lambda scheme, state: state.left.set_inflow(stop) or taho.advance(scheme, state, 1),
    lambda scheme, state: state.left.set_ghost(stop) or taho.advance_many(scheme, [state], 1),
    lambda scheme, state: taho.advance_observed(scheme, state, [0, 1], stop),
    lambda scheme, state: taho.advance(scheme, state, 0, progress=stop),
    lambda scheme, state: taho.solve(traffic(), stop, -1, 1, 1, 1e-2),
    lambda scheme, state: taho.solve(traffic(), hump, -1, 1, 1, 1e-2, progress=stop),
    lambda scheme, state: state.init_u(lambda x: state.copy() and taho.Model.jin_xin(2, stop)),
])
def test_every_kind_of_callback_may_raise(use):
    scheme, state = start(traffic())
    with pytest.raises(Stop):
        use(scheme, state)
    assert_array_equal(state.f, start(traffic())[1].f)


def test_an_exception_reaches_only_the_thread_whose_call_it_was():
    def flux(u):
        time.sleep(1e-5)
        return stop() if u.min() < -1 else u - u * u

    def run(spoil):
        scheme, state = start(model)
        state.set_threads(2)
        state.set_tiling(64, 4)
        if spoil:
            state.left.set_ghost(lambda t, edge: edge - 99 * (t > 0.2))
        taho.advance(scheme, state, 1)
        return state.t

    model = taho.Model.jin_xin(2.1, flux)
    with ThreadPoolExecutor(2) as pool:
        good, bad = pool.submit(run, False), pool.submit(run, True)
    assert good.result() == 1 and isinstance(bad.exception(), Stop)


def test_an_executor_supplies_the_threads():
    scheme, state = start(traffic())
    started = []
    with ThreadPoolExecutor(2, initializer=lambda: started.append(1)) as pool:
        state.set_threads(2, pool)
        state.set_tiling(64, 4)
        taho.advance(scheme, state, 1)
    with pytest.raises(RuntimeError, match="shutdown"):
        taho.advance(scheme, state, 2)
    state.set_threads(2)
    taho.advance(scheme, state, 2)
    assert started and np.array_equal(state.f, finish(traffic()).f)


def test_a_solver_passes_its_threads_on():
    flux = Flux()
    solver = taho.Solver(taho.Model.jin_xin(2.1, flux), lambda x: hump(x) * np.cos(3000 * x) / 9,
                         -1, 1, 1e-4, method="muscl", budget=1e13)  # on large grids at once
    solver.set_threads(2)
    flux.due = off_the_main_thread
    with pytest.raises(Stop):
        solver.advance(0.02)


def test_a_running_state_cannot_be_changed():
    scheme, state = start(traffic())
    with ThreadPoolExecutor(1) as pool:
        for meddle in (lambda now: taho.advance(scheme, now, 5), lambda now: now.set_periodic(),
                       lambda now: pool.submit(lambda: now.u).result()):
            with pytest.raises(RuntimeError, match="in use"):
                taho.advance_observed(scheme, state, [1, 2], meddle)
            assert state.t == 1


@pytest.mark.parametrize("keep", [
    lambda model: model.copy(),
    lambda model: taho.Scheme(model, "std", 1),
    lambda model: taho.State(model, 5, 0, 1).copy().regrid(5, 0, 2),
    lambda model: taho.checkpoint.from_bytes(model, taho.checkpoint.to_bytes(start(model)[1])),
    lambda model: taho.Solver(model, hump, -1, 1, 0.1),
    lambda model: taho.solve(model, hump, -1, 1, 1, 0.1),
])
def test_a_callback_lives_as_long_as_a_handle_can_call_it(keep):
    flux = Flux()
    watch, handle = weakref.ref(flux), keep(taho.Model.jin_xin(2.1, flux))
    del flux
    gc.collect()
    assert watch()
    watch().cycle = handle
    del handle
    gc.collect()
    assert not watch()


def test_a_boundary_holds_its_callback_until_it_is_replaced():
    scheme, state = start(traffic())

    def inflow(t):
        return [0, 1]
    watch = weakref.ref(inflow)
    state.left.set_inflow(inflow)
    twin = state.copy()
    del inflow
    state.left.set_rest()
    with pytest.raises(ValueError):
        twin.left.set_fixed(np.nan)
    gc.collect()
    taho.advance(scheme, twin, 1)
    assert twin.left.crossed > 1
    twin.left.set_rest()
    gc.collect()
    assert not watch()


def test_a_callback_may_keep_and_change_its_argument():
    kept = []

    def profile(x):
        kept.append((x, x.copy() + 1))
        x += 1
        return x
    _, state = start(traffic())
    state.init_u(profile)
    assert_allclose(state.u, state.x + 1, atol=1e-13)
    assert all(np.array_equal(*pair) for pair in kept)


def test_raw_function_pointers(tmp_path):
    subprocess.run(["cc", "-shared", "-fPIC", "-xc", "-", "-o", tmp_path / "raw.so"], check=True,
                   input=b"""
        #include <stddef.h>
        int flux(void *a, size_t points, const double *u, double *F) {
            for (size_t j = 0; j < points; j++) F[j] = u[j] - (a ? *(double *)a : 1) * u[j] * u[j];
            return 0;
        }
        int halt(void *context, double t, double t_end) { return t >= 1; }""")
    compiled, exact = ctypes.CDLL(tmp_path / "raw.so"), finish(traffic(), method="roe").f
    address = ctypes.cast(compiled.flux, ctypes.c_void_p).value
    for flux in (compiled.flux, taho.Raw(address, np.ones(1)),
                 taho.Raw(compiled.flux, ctypes.c_double(1))):
        assert_allclose(finish(taho.Model.jin_xin(2.1, flux), method="roe").f, exact, atol=1e-13)
    assert taho.Model.jin_xin(2.1, taho.Raw(address, np.array([3.0]))).flux(1) == pytest.approx(-2)
    scheme, state = start(traffic())
    with pytest.raises(taho.CancelledError):
        taho.advance(scheme, state, 5, progress=compiled.halt, interval=32)
    assert state.t == 1


@pytest.mark.parametrize("method", ["kinetic2", "taho", "muscl"])
def test_python_is_entered_for_thousands_of_cells_at_a_time(method):
    sizes = []
    model = taho.Model.jin_xin(2.1, lambda u: sizes.append(u.size) or u - u * u)
    scheme, state = start(model, method, 4001)
    sizes.clear()
    taho.advance_steps(scheme, state, 20)
    assert np.average(sizes, weights=sizes) > 2000
