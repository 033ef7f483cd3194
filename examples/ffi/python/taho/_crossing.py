"""Carries exceptions around the C frames of a call.

ctypes prints and drops an exception that leaves a callback, and hands C an undefined result. So a
callback stores its exception in the crossing and fails, as does every callback after it, and the
caller raises the exception once C has returned.

Python runs a signal handler at its next instruction, which during a call is the first of a
callback, ahead of any `try`. So while C may call back, the handlers' exceptions are stored too.
"""
from __future__ import annotations

import signal
import threading
from collections.abc import Callable
from types import FrameType
from typing import Any

_SIGNALS = sorted(map(int, signal.valid_signals()))


class Crossing:
    """One call into C, with the exceptions of its callbacks, first first."""

    def __init__(self) -> None:
        self.errors: list[BaseException] = []

    def enter(self, function: Callable[..., Any], *arguments: Any, calls_back: bool = False) -> Any:
        """Runs a C function as part of this crossing, on any thread."""
        outer = current.crossing
        deferred: dict[int, _Deferred] = {}
        try:
            current.crossing = self
            if calls_back and threading.current_thread() is threading.main_thread():
                _defer_signals(deferred)
            return function(*arguments)
        finally:
            try:
                for number, wrapper in deferred.items():
                    if isinstance(signal.getsignal(number), _Deferred):
                        signal.signal(number, wrapper.handler)
            finally:
                current.crossing = outer


class _Current(threading.local):
    crossing: Crossing | None = None


current = _Current()


def guarded(body: Callable[..., int | None]) -> Callable[..., int]:
    """Makes a function safe for C to call. It drops the context, and lets no exception out."""
    def callback(context: int | None, *arguments: Any) -> int:
        crossing = current.crossing
        if crossing is None or crossing.errors:
            return 1
        try:
            return body(*arguments) or 0
        except BaseException as error:
            crossing.errors.append(error)
            return 1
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
            if not (frame and frame.f_code in _NEXT_TO_C and current.crossing):
                raise
            current.crossing.errors.append(error)


def _defer_signals(deferred: dict[int, _Deferred]) -> None:
    for number, handler in zip(_SIGNALS, map(signal.getsignal, _SIGNALS)):
        if callable(handler) and not isinstance(handler, _Deferred):
            deferred[number] = _Deferred(handler)
            signal.signal(number, deferred[number])
