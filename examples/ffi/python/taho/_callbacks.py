"""Python functions and raw pointers as the library's callbacks."""
from __future__ import annotations

import ctypes
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any, Union

import numpy as np

from ._arrays import Array, Shape, fill
from ._crossing import current, guarded, interruptible
from ._library import PROTOTYPES
from .errors import ArgumentError


def _address(pointer: Any) -> int | None:
    if isinstance(pointer, np.ndarray):
        return pointer.ctypes.data
    if isinstance(pointer, (ctypes.Structure, ctypes.c_double)):
        return ctypes.addressof(pointer)
    if not isinstance(pointer, (str, bytes)):
        with suppress(ctypes.ArgumentError):
            return ctypes.cast(getattr(pointer, "address", pointer), ctypes.c_void_p).value
    raise TypeError(f"{pointer!r} is not an address or a pointer")


class Raw:
    """A compiled callback with the signature in the C header. It runs without the GIL.

    `function` is an address, a ctypes function, or anything with an `address`. `context` is an
    address, a NumPy array, or a ctypes pointer, array or structure. Both are kept alive.
    """

    def __init__(self, function: Any, context: Any = None) -> None:
        self._owners = function, context
        self.address = _address(function)
        self.context = _address(context)
        if not self.address:
            raise ArgumentError("function is a null pointer")


class Callback(Raw):
    """A Python function behind a C function pointer."""

    def __init__(self, kind: str, body: Callable[..., int | None]) -> None:
        super().__init__(PROTOTYPES[kind](guarded(body)))


Function = Union[Callable[[Array], Any], Raw]
Ghost = Union[Callable[[float, Array], Any], Raw]
Progress = Union[Callable[[float, float], object], Raw]


def as_raw(name: str, function: Any) -> Raw | None:
    """The function if it is compiled, or None if it is Python."""
    if isinstance(function, Raw):
        return function
    if not callable(function):
        raise TypeError(f"{name} is {function!r}; it must be callable or a taho.Raw")
    return Raw(function) if hasattr(function, "argtypes") else None


def _read(address: int, shape: Shape) -> Array:
    """A copy, so that a callback may keep or change its argument."""
    array = np.empty(shape)
    ctypes.memmove(array.ctypes.data, address, array.nbytes)
    return array


def _write(name: str, address: int, shape: Shape, values: Any) -> None:
    array = np.empty(shape)
    fill(f"the result of {name}", array, values)
    ctypes.memmove(address, array.ctypes.data, array.nbytes)


def batched(name: str, function: Any, rows_in: Shape, rows_out: Shape) -> Raw:
    """A function of u, x or t, from shape rows_in + (points,) to rows_out + (points,)."""
    def body(points: int, source: int, target: int) -> None:
        values = interruptible(function, _read(source, (*rows_in, points)))
        _write(name, target, (*rows_out, points), values)
    return as_raw(name, function) or Callback("taho_field_fn", body)


def with_jacobian(name: str, function: Function, jacobian: Function | None, k: Shape,
                  rows: Shape) -> tuple[Raw, Raw | None, int | None]:
    """A function of u and its derivative, with the one context that they share."""
    first = batched(name, function, k, rows)
    second = None if jacobian is None else batched("jacobian", jacobian, k, rows + k)
    contexts = {each.context for each in (first, second) if each} - {None}
    if len(contexts) > 1:
        raise ArgumentError(f"{name} and jacobian have different contexts; they must share one")
    return first, second, contexts.pop() if contexts else None


def ghost(function: Any, shape: Shape) -> Raw:
    def body(t: float, edge: int, target: int) -> None:
        _write("ghost", target, shape, interruptible(function, t, _read(edge, shape)))
    return as_raw("ghost", function) or Callback("taho_ghost_fn", body)


def progress(function: Any) -> Callback:
    """Always enters Python, even for no function or a raw one: that is when Ctrl-C is heard."""
    raw = None if function is None else as_raw("progress", function)

    def body(t: float, t_end: float) -> int:
        if raw:
            return int(PROTOTYPES["taho_progress_fn"](raw.address or 0)(raw.context, t, t_end))
        if function is not None:
            interruptible(function, t, t_end)
        return 0
    return Callback("taho_progress_fn", body)


def parallel_for(executor: Executor | None) -> Callback:
    """Runs tasks on Python's threads, each within the caller's crossing. The caller only waits, so
    it hears signals."""
    def body(count: int, task: int, context: int) -> None:
        crossing = current.crossing
        assert crossing
        run = PROTOTYPES["taho_task_fn"](task)
        pool = executor or ThreadPoolExecutor(count)
        futures: list[Future[None]] = []
        try:
            for index in range(count):
                futures.append(pool.submit(crossing.enter, run, context, index))
        finally:  # no task may outlive this call
            errors = [None if each.cancelled() else each.exception() for each in futures]
            if not executor:
                pool.shutdown()
        crossing.errors.extend(error for error in errors if error)
    return Callback("taho_parallel_for_fn", body)
