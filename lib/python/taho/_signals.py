"""Swaps a signal's Python handler, and leaves the process's own set-up for that signal alone.

signal.signal() also installs Python's C handler with Python's flags. That would undo whatever was
set since: faulthandler, a profiler, an MPI library, or asyncio's SA_RESTART.
"""
from __future__ import annotations

import ctypes
import importlib
import sys
from typing import Any

# The module that `signal` wraps. The wrappers look each handler up in an enumeration, which over
# all signals takes longer than a step of ten thousand cells.
signal: Any = importlib.import_module("_signal")

if sys.platform == "win32":
    _get = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int)(("PyOS_getsig", ctypes.pythonapi))
    _set = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int, ctypes.c_void_p)(
        ("PyOS_setsig", ctypes.pythonapi))

    def swap_handler(number: int, handler: Any) -> None:
        action = _get(number)
        try:
            signal.signal(number, handler)
        finally:
            _set(number, action)
else:
    _sigaction = ctypes.PyDLL(None).sigaction  # keeps the GIL, so no other thread comes between
    _Action = ctypes.c_uint64 * 64  # room for a struct sigaction, which is 152 bytes in glibc

    def swap_handler(number: int, handler: Any) -> None:
        action = _Action()
        _sigaction(number, None, action)
        try:
            signal.signal(number, handler)
        finally:
            _sigaction(number, action, None)
