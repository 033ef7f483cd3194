"""Python functions and raw pointers as the library's callbacks."""
from __future__ import annotations

import ctypes
from collections.abc import Callable
from contextlib import suppress
from typing import Any, Union
from weakref import WeakValueDictionary

import numpy as np

from ._arrays import Array, Shape, fill, is_masked, masks_to_nan, real, spread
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

    def __reduce__(self) -> tuple[Any, ...]:
        if any(isinstance(each, (int, np.integer)) for each in self._owners):
            raise TypeError("cannot pickle a taho.Raw that holds an address")
        return Raw, self._owners


class Callback(Raw):
    """A Python function behind a C function pointer."""

    def __init__(self, kind: str, body: Callable[..., int | None], function: Any = None) -> None:
        super().__init__(PROTOTYPES[kind](guarded(body)))
        self.function = function  # the caller's own, which `body` calls


Function = Union[Callable[[Array], Any], Raw]
Varying = Union[Callable[[Array, Array], Any], Raw]
Source = Union[Callable[[Array, Array, float], Any], Raw]
Ghost = Union[Callable[[float, Array], Any], Raw]
Progress = Union[Callable[[float, float], object], Raw, bool]

# C takes models for equal if they have the same callbacks. So one function has one pointer, and a
# state that comes back from another process still suits the scheme that stayed here.
_made: WeakValueDictionary[tuple[object, ...], Callback] = WeakValueDictionary()


def is_function(value: object) -> bool:
    return callable(value) or isinstance(value, Raw)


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
    """A masked entry is a NaN to C, which knows whether it needs that entry."""
    array = np.empty(shape)
    if is_masked(values) and (crossing := current()):
        crossing.masked, values = f"the result of {name}", masks_to_nan(values)
    fill(f"the result of {name}", array, values)
    ctypes.memmove(address, array.ctypes.data, array.nbytes)


def _wrap(kind: str, body: Callable[..., None], name: str, function: Any, *shapes: Shape) -> Raw:
    """The function itself if it is compiled, or else the one pointer to a body that calls it."""
    key = kind, name, getattr(type(function), "_taho_key", id)(function), *shapes
    return as_raw(name, function) or _made.setdefault(key, Callback(kind, body, function))


def batched(name: str, function: Any, rows_in: Shape, rows_out: Shape) -> Raw:
    """A function of u or x, from shape rows_in + (points,) to rows_out + (points,)."""
    def body(points: int, source: int, target: int) -> None:
        values = interruptible(function, _read(source, (*rows_in, points)))
        _write(name, target, (*rows_out, points), values)
    return _wrap("taho_field_fn", body, name, function, rows_in, rows_out)


def profile(name: str, function: Any, rows: Shape) -> Raw:
    """A function of x or t, whose result may lack leading axes, or else that of the points."""
    def widened(values: Any, x: Array) -> Any:
        what, shape = f"the result of {name}", (*rows, x.size)
        if isinstance(values, (list, tuple)) and rows:
            lacks_m = len(rows) > 1 and len(values) == rows[1] != rows[0]
            return [values] * rows[0] if lacks_m else values
        if is_masked(values):
            return values
        # A batch may happen to have as many points as there are rows. One point tells them apart.
        if rows and np.shape(values) == rows and (
                x.size != rows[-1] or np.shape(interruptible(function, x[:1])) == rows):
            return np.broadcast_to(real(what, values)[..., None], shape)
        return spread(what, values, shape)

    def body(points: int, source: int, target: int) -> None:
        values = interruptible(function, _read(source, (points,)))
        _write(name, target, (*rows, points), widened(values, _read(source, (points,))))
    return _wrap("taho_profile_fn", body, name, function, rows)


def varying(name: str, function: Any, k: Shape, rows: Shape) -> Raw:
    """A function of u and x."""
    def body(points: int, x: int, u: int, target: int) -> None:
        values = interruptible(function, _read(u, (*k, points)), _read(x, (points,)))
        _write(name, target, (*rows, points), values)
    return _wrap("taho_varying_fn", body, name, function, k, rows)


def source(function: Any, rows: Shape) -> Raw:
    def body(t: float, points: int, x: int, f: int, target: int) -> None:
        values = interruptible(function, _read(f, (*rows, points)), _read(x, (points,)), t)
        _write("source", target, (*rows, points), values)
    return _wrap("taho_source_fn", body, "source", function, rows)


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
    return _wrap("taho_ghost_fn", body, "ghost", function, shape)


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
