"""Brings a subinterpreter's callbacks home.

Before Python 3.12, ctypes runs a callback in the first thread state that its thread ever had, which
may be the main interpreter's. Any import then goes to the wrong interpreter, and NumPy imports as
it works.
"""
from __future__ import annotations

import ctypes
import operator
import sys
from collections.abc import Callable
from functools import partial


def _api(name: str, *parameters: type[ctypes.c_void_p]) -> Callable[..., int]:
    return ctypes.PYFUNCTYPE(ctypes.c_void_p, *parameters)((name, ctypes.pythonapi))


ASTRAY = (sys.implementation.name == "cpython" and sys.version_info < (3, 12)
          and hasattr(ctypes.pythonapi, "PyInterpreterState_Main")
          and _api("PyInterpreterState_Get")() != _api("PyInterpreterState_Main")())

if ASTRAY:
    thread_state, _swap = _api("PyThreadState_Get"), _api("PyThreadState_Swap", ctypes.c_void_p)


def run_in(state: int, body: Callable[[], int]) -> int:
    """Runs `body`, which must not raise, in a thread state. The three calls are made from C, by
    `map`, as no bytecode of this frame may run while its own thread state is swapped out."""
    steps = partial(_swap, state), body, partial(_swap, thread_state())
    _, result, _ = map(operator.methodcaller("__call__"), steps)
    return int(result)
