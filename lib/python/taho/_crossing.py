"""Carries exceptions around the C frames of a call.

ctypes prints and drops an exception that leaves a callback, and hands C an undefined result. So a
callback stores its exception in the crossing and fails, as does every callback after it, and the
caller raises the exception once C has returned.

Python runs a signal handler at its next instruction, which during a call is the first of a
callback, ahead of any `try`. So while C may call back, the handlers' exceptions are stored too.
"""
from __future__ import annotations

import threading
from collections.abc import Callable
from functools import partial
from signal import valid_signals
from types import FrameType
from typing import Any

from . import _interpreter
from ._signals import signal, swap_handler

_SIGNALS = sorted(map(int, valid_signals()))

# Each thread's innermost crossing, and in a subinterpreter the thread state that entered it. They
# go by the thread's number, as a callback may start in a thread state with other thread locals.
_crossings: dict[int, tuple[Crossing, int]] = {}


class Crossing:
    """One call into C, with the exceptions of its callbacks, first first."""

    def __init__(self) -> None:
        self.errors: list[BaseException] = []
        self.masked = ""  # names a callback's result that had masked entries

    def enter(self, function: Callable[..., Any], *arguments: Any, calls_back: bool = False) -> Any:
        """Runs a C function as part of this crossing, on any thread."""
        thread = threading.get_ident()
        outer = _crossings.get(thread)
        deferred: dict[int, _Deferred] = {}
        try:
            _crossings[thread] = self, _interpreter.thread_state() if _interpreter.ASTRAY else 0
            if calls_back and thread == threading.main_thread().ident:
                _defer_signals(deferred)
            return function(*arguments)
        finally:
            try:
                for number, wrapper in deferred.items():
                    if isinstance(signal.getsignal(number), _Deferred):
                        swap_handler(number, wrapper.handler)
            finally:
                if outer:
                    _crossings[thread] = outer
                else:
                    del _crossings[thread]


def current() -> Crossing | None:
    """The innermost crossing that this thread is in."""
    return _crossings.get(threading.get_ident(), (None,))[0]


def guarded(body: Callable[..., int | None]) -> Callable[..., int]:
    """Makes a function safe for C to call. It drops the context, and lets no exception out."""
    def callback(context: int | None, *arguments: Any) -> int:
        crossing = current()
        if crossing is None or crossing.errors:
            return 1
        try:
            return body(*arguments) or 0
        except BaseException as error:
            crossing.errors.append(error)
            return 1

    def at_home(*arguments: Any) -> int:
        entered = _crossings.get(threading.get_ident())
        return _interpreter.run_in(entered[1], partial(callback, *arguments)) if entered else 1
    if _interpreter.ASTRAY:
        return at_home
    return callback


def interruptible(function: Callable[..., Any], *arguments: Any) -> Any:
    """Runs the user's own code, in which a signal handler raises at once, as it does elsewhere."""
    return function(*arguments)


_NEXT_TO_C = (Crossing.enter.__code__, guarded(lambda: None).__code__)


class _Deferred:
    """A signal handler whose exception waits, if raising it now might send it into C."""

    def __init__(self, handler: Callable[[int, FrameType | None], Any]) -> None:
        self.handler = handler

    def __call__(self, number: int, frame: FrameType | None) -> None:
        try:
            self.handler(number, frame)
        except BaseException as error:
            while frame and frame.f_code not in (interruptible.__code__, *_NEXT_TO_C):
                frame = frame.f_back
            crossing = current()
            if not (frame and frame.f_code in _NEXT_TO_C and crossing):
                raise
            crossing.errors.append(error)


def _defer_signals(deferred: dict[int, _Deferred]) -> None:
    for number, handler in zip(_SIGNALS, map(signal.getsignal, _SIGNALS)):
        if callable(handler) and not isinstance(handler, _Deferred):
            deferred[number] = _Deferred(handler)
            try:
                swap_handler(number, deferred[number])
            except ValueError:
                if signal.getsignal(number) is not handler:
                    raise  # a handler's own exception
                return  # a subinterpreter, which may not set handlers and runs none
