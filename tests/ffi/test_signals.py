"""Real signals, during runs that would otherwise take days."""
import contextlib
import os
import signal
import subprocess
import sys

import pytest
import taho
from numpy.testing import assert_array_equal
from conftest import hump, start, traffic

pytestmark = pytest.mark.filterwarnings("error")
FOREVER = 1e12


@contextlib.contextmanager
def interrupted(error=KeyboardInterrupt, number=signal.SIGINT, handler=signal.default_int_handler):
    """Yields a function that has another process send the signal, soon after its first call."""
    send = f"read go && sleep 0.05 && kill -{number.name[3:]} {os.getpid()}"
    before = signal.signal(number, handler)
    with subprocess.Popen(["sh", "-c", send], stdin=subprocess.PIPE, bufsize=0) as sender:
        pending = [b"\n"]
        with pytest.raises(error):
            yield lambda *_: pending and sender.stdin.write(pending.pop())
    assert signal.signal(number, before) is handler


def assert_whole(model, scheme, state):
    """The state is the one that an unbroken run reaches."""
    _, twin = start(model, cells=state.cells)
    twin.set_periodic()
    assert 0 < state.t < FOREVER
    taho.advance_many(scheme, [state, twin], state.t + 1)
    assert_array_equal(state.f, twin.f)


@pytest.mark.parametrize("flux", [[0, 1, -1], lambda u: u - u * u], ids=["polynomial", "python"])
@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_stops_a_run(flux, threads):
    model = taho.Model.jin_xin(2.1, flux)
    scheme, state = start(model, "kinetic2", 4001)
    state.set_periodic()
    state.set_threads(threads)
    state.set_tiling(1000)
    taho.advance(scheme, state, 1)
    with interrupted() as send:
        send()
        taho.advance(scheme, state, FOREVER)
    assert_whole(model, scheme, state)


def test_ctrl_c_stops_a_sweep():
    (scheme, short), (_, long) = start(traffic()), start(traffic())
    long.set_periodic()
    taho.advance(scheme, long, 1)
    with interrupted() as send:
        send()
        taho.advance_many(scheme, [short, long], [1, FOREVER], threads=2)
    assert_whole(traffic(), scheme, long)


def test_ctrl_c_stops_a_solver_and_it_goes_on():
    solver = taho.Solver(traffic(), hump, -1, 1, 3e-2, method="std")  # or it ends too soon
    first = solver.advance(100)
    solver.set_budget(1e15)
    with interrupted() as send:
        solver.advance(1e6, progress=send)
    assert_array_equal(solver.state.f, first.f)
    solver.set_budget(1e9)
    assert solver.advance(200).t == 200


def test_a_solver_listens_every_few_million_updates():
    between = [0]

    def flux(u):
        between[-1] += u.size
        return u - u * u

    def progress(t, t_end):
        between.append(0)
        if sum(between) > 2e8:
            raise TimeoutError

    solver = taho.Solver(taho.Model.jin_xin(2.1, flux), hump, -1, 1, 3e-2, budget=1e15,
                         method="std")
    with pytest.raises(TimeoutError):
        solver.advance(1e6, progress=progress)
    assert max(between) < 1.5e7


def test_ctrl_c_breaks_into_a_callback_that_never_returns():
    with interrupted() as send:
        start(traffic())[1].init_u(lambda x: send() and signal.pause())


def test_another_signals_handler_may_raise_too():
    scheme, state = start(traffic())
    state.set_periodic()
    with interrupted(SystemExit, signal.SIGTERM, lambda *_: sys.exit(3)) as send:
        taho.advance(scheme, state, FOREVER, progress=send)
    assert_whole(traffic(), scheme, state)
