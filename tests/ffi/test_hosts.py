"""The package as a guest: signal set-up, subinterpreters, late threads and the host's streams."""
import ctypes
import faulthandler
import io
import signal
import sys

import pytest
import taho
from conftest import hump, python, start, traffic

SWEEP = """
import taho
model = taho.Model.jin_xin(2.1, lambda u: (u - u * u).clip(-9, 9))  # clip imports a module
states = [taho.State(model, 50, 0, 0.1) for _ in range(3)]
taho.advance_many(taho.Scheme(model, "std", 0.1), states, 1, threads=2)
print([state.t for state in states], taho.solve(model, lambda x: 1 - x * x, -1, 1, 20, 0.1).t)
try:
    states[0].init_u(lambda x: 1 / 0)
except ZeroDivisionError:
    print("raised", flush=True)
"""
SWEPT = "[1.0, 1.0, 1.0] 20.0\nraised\n"


@pytest.mark.skipif(sys.platform != "linux", reason="reads Linux's struct sigaction")
def test_a_call_leaves_the_signal_set_up_alone(tmp_path):
    def actions():
        found = [(ctypes.c_uint64 * 32)() for _ in numbers]
        for number, action in zip(numbers, found):
            ctypes.CDLL(None).sigaction(number, None, action)
        return [(action[0], action[1], action[17] % 2**32) for action in found]  # handler to flags

    numbers, heard, seen = (signal.SIGINT, signal.SIGUSR1, signal.SIGUSR2), [], []
    old = [signal.signal(number, lambda n, _: heard.append(n)) for number in numbers]
    with open(tmp_path / "log", "w") as log:
        signal.siginterrupt(signal.SIGUSR1, False)
        faulthandler.register(signal.SIGUSR2, log, chain=True)
        before = actions()
        taho.advance(*start(traffic()), 1, progress=lambda *_: seen.append(actions()))
        seen.append(actions())
        signal.raise_signal(signal.SIGUSR2)
        faulthandler.unregister(signal.SIGUSR2)
    for number, handler in zip(numbers, old):
        signal.signal(number, handler)
    assert seen == [before, before] and heard == [signal.SIGUSR2]
    assert "most recent call" in (tmp_path / "log").read_text()


@pytest.mark.parametrize("isolated", [False, True])
def test_a_subinterpreter(isolated):
    pytest.importorskip("_xxsubinterpreters")
    done = python("-c", "import _xxsubinterpreters as sub\n"
                  f"sub.run_string(sub.create(isolated={isolated}), {SWEEP!r})")
    assert done.stdout == SWEPT, done.stderr


@pytest.mark.parametrize("launch", [
    "threading.Thread(target=lambda: threading.main_thread().join() or exec(code, {})).start()",
    "atexit.register(exec, code, {})"], ids=["thread", "atexit"])
def test_after_the_main_thread_has_ended(launch):
    done = python("-c", f"import atexit, threading\ncode = {SWEEP!r}\n{launch}")
    assert done.stdout == SWEPT, done.stderr


class Terminal(io.StringIO):
    def isatty(self):
        return True


class Notebook(io.StringIO):
    __module__ = "ipykernel.iostream"


@pytest.mark.parametrize("name, kind", [("stderr", Terminal), ("stdout", Notebook)])
def test_a_bar_is_redrawn_in_place_and_ended_after_an_error(monkeypatch, name, kind):
    monkeypatch.setattr(sys, name, stream := kind())
    monkeypatch.setattr(taho._progress, "_REDRAW", 0)
    scheme, state = start(traffic())
    state.t = 10
    state.left.set_ghost(lambda t, edge: edge if t < 12.5 else 1 / 0)
    with pytest.raises(ZeroDivisionError):
        taho.advance(scheme, state, 14, progress=True, interval=64)
    lines = stream.getvalue().split("\r")
    assert [line[:4] for line in lines] == ["", " 25%", " 50%"]
    assert "|##########          | t = 12 of 14" in lines[2] and lines[2].endswith("\n")


@pytest.mark.parametrize("run", [
    lambda show: taho.advance(*start(traffic()), 2, progress=show, interval=1),
    lambda show: taho.solve(traffic(), hump, -1, 1, 2, 0.1, progress=show),
    lambda show: taho.advance_many(start(traffic())[0], [start(traffic())[1] for _ in "ab"], [1, 3],
                                   threads=2, progress=show)])
def test_a_log_gets_few_lines_and_only_if_asked(capsys, run):
    run(False)
    assert capsys.readouterr() == ("", "")
    run(True)
    out, err = capsys.readouterr()
    assert not out and err.startswith("100% |" + "#" * 20 + "| t = 2 of 2") and err.count("\n") == 1
