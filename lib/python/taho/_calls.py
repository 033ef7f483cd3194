"""Calls a function of the library, as its declaration directs."""
from __future__ import annotations

import ctypes
import operator
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from ._arrays import Array, Shape, axis, is_masked, masked_error
from ._attributes import Spelt
from ._callbacks import Callback, Raw
from ._crossing import Crossing, current
from ._declarations import FUNCTIONS
from ._library import NUMBERS, library
from .errors import ArgumentError, BlowUpError, CallbackError, error_for

if TYPE_CHECKING:
    from .model import Recipe

Kind = TypeVar("Kind", bound="Handle")
_OUTPUTS = {f"{name} *": number for name, number in NUMBERS.items()}
# The attributes that a handle's maker sets. A caller's own are pickled beside it.
_OURS = {"_pointer", "_destroy", "_callbacks", "_changing", "_k", "_m", "_recipe", "_constructor",
         "_chosen_isa", "_threads", "_executor"}


class Handle(Spelt):
    """Owns an object of the library, and every callback that the object may call."""
    _type = ""
    _k: int
    _m: int
    _recipe: Recipe

    def __new__(cls: type[Kind], *arguments: Any, **keywords: Any) -> Kind:
        self = super().__new__(cls)
        self._begin()
        return self

    def _begin(self) -> None:
        self._pointer = ctypes.c_void_p()
        self._destroy = getattr(library, f"{self._type}_destroy")
        self._callbacks: list[tuple[str, Raw]] = []
        self._changing: list[Crossing] = []

    def _open(self, like: Handle, name: str, *arguments: Any) -> None:
        """Calls a constructor, and takes what it knows of the model from another handle."""
        call(name, self, *arguments)
        self._k, self._m, self._recipe = like.k, like.m, like._recipe

    def __del__(self) -> None:
        self._destroy(self._pointer)
        self._pointer.value = None

    def _maker(self) -> Callable[[], Handle]:
        """What makes an equal handle, and can be pickled if the callbacks can."""
        raise TypeError(f"cannot pickle a taho.{type(self).__name__}")

    def __reduce__(self) -> tuple[Any, ...]:
        own = {name: value for name, value in vars(self).items() if name not in _OURS}
        return _remake, (type(self), self._maker()), own

    @property
    def k(self) -> int:
        """The number of components."""
        return self._k

    @property
    def m(self) -> int:
        """The number of velocities."""
        return self._m

    @property
    def _u(self) -> Shape:
        """The shape of u at one point."""
        return axis(self.k)

    @property
    def _f(self) -> Shape:
        """The shape of f at one point."""
        return (self.m, *self._u)

    def _set_callback(self, slot: str, callback: Raw | None, name: str, *arguments: Any) -> None:
        """Replaces a callback. Both are held until C has surely let go of the old one."""
        new = [(slot, callback)] if callback else []
        self._callbacks += new
        call(name, self, *arguments)
        self._callbacks = [each for each in self._callbacks if each[0] != slot] + new

    def _get(self, name: str, shape: Shape, *arguments: Any) -> Array:
        """Calls a function that ends in an array to fill and its count."""
        out = np.empty(shape)
        call(name, self, *arguments, out, out.size)
        return out

    def _at(self, name: str, points: Array, rows: Shape, *arguments: Any) -> Array:
        """Calls a function that ends in a number of points, those, and an array to fill."""
        out = np.empty(rows + points.shape)
        call(name, self, *arguments, points.size, points, out)
        return out

    def _snapshot(self, name: str, shape: Shape) -> Array:
        """As _get, for a property: read-only, as a write to the copy would be lost in silence."""
        out = self._get(name, shape)
        out.flags.writeable = False
        return out


def _remake(kind: type[Handle], maker: Callable[[], Handle]) -> Handle:
    handle = maker()
    handle.__class__ = kind
    return handle


def create(kind: type[Kind], like: Handle, name: str, *arguments: Any) -> Kind:
    """A new handle with the k and m of another."""
    handle = kind.__new__(kind)
    handle._open(like, name, *arguments)
    return handle


def calls_python(*handles: Handle) -> bool:
    return any(isinstance(each, Callback) for handle in handles for _, each in handle._callbacks)


def _integer(name: str, c_type: str, value: Any) -> int:
    """ctypes would wrap a value that does not fit."""
    number = operator.index(value)
    if NUMBERS[c_type](number).value != number:
        raise ArgumentError(f"{name} is {number}, outside the range of a {c_type}")
    return number


class _Arguments:
    """One call's arguments in their C form, with the handles and callbacks among them."""

    def __init__(self, parameters: dict[str, str], given: tuple[Any, ...]) -> None:
        self.outputs: list[Any] = []
        self.callbacks: list[tuple[str, Raw]] = []
        self.read: list[Handle] = []
        self.changed: list[Handle] = []
        self.created: list[Handle] = []
        self.values: list[Any] = []
        rest = list(given)
        for name, c_type in parameters.items():
            if c_type in _OUTPUTS:
                self.outputs.append(_OUTPUTS[c_type]())
                self.values.append(ctypes.byref(self.outputs[-1]))
            else:
                self.values.append(self._convert(name, c_type, rest.pop(0)))
        assert not rest

    def _convert(self, name: str, c_type: str, value: Any) -> Any:
        if c_type in NUMBERS and is_masked(value):
            raise masked_error(name)
        if c_type == "double":
            return ctypes.c_double(value)
        if c_type in NUMBERS:
            return _integer(name, c_type, value)
        if isinstance(value, np.ndarray) and c_type.endswith("[]"):
            return value.ctypes.data
        if isinstance(value, Raw) and c_type.endswith("_fn"):
            self.callbacks.append(("", value))
            return value.address
        if c_type.endswith("*const []"):
            pointers = [self._handle(f"{name}[{n}]", c_type, each) for n, each in enumerate(value)]
            return (ctypes.c_void_p * len(pointers))(*pointers)
        if "taho_" in c_type and c_type.endswith("*"):
            return self._handle(name, c_type, value)
        return value

    def _handle(self, name: str, c_type: str, handle: Any) -> Any:
        wanted = c_type.removeprefix("const ").split()[0]
        if not isinstance(handle, Handle) or handle._type != wanted:
            raise TypeError(f"{name} is {handle!r}; it must be a {wanted[5:].title()}")
        if c_type.endswith("**"):
            self.created.append(handle)
            return ctypes.byref(handle._pointer)
        (self.read if c_type.startswith("const") else self.changed).append(handle)
        self.callbacks += handle._callbacks
        return handle._pointer


def _claim(arguments: _Arguments, crossing: Crossing) -> None:
    """While a call changes a handle, only its own callbacks may use it, and only to read."""
    for handle in arguments.changed:
        handle._changing.append(crossing)
    for handles, allowed in (arguments.changed, crossing), (arguments.read, current()):
        for handle in handles:
            if handle._changing[:1] not in ([], [allowed]):
                raise RuntimeError(f"the {type(handle).__name__} is in use by another call")


def call(name: str, *given: Any) -> Any:
    """Calls a function that returns a status. Its outputs of one number each are left out of
    `given` and returned, in a tuple unless there is just one."""
    arguments = _Arguments(FUNCTIONS[name][1], given)
    for handle in arguments.created:
        handle._callbacks = arguments.callbacks.copy()
    calls_back = any(isinstance(each, Callback) for _, each in arguments.callbacks)
    crossing = Crossing()
    try:
        _claim(arguments, crossing)
        status = crossing.enter(getattr(library, name), *arguments.values, calls_back=calls_back)
    finally:
        for handle in arguments.changed:
            if crossing in handle._changing:
                handle._changing.remove(crossing)
    if crossing.errors:
        raise crossing.errors.pop(0)
    if status:
        code, message = library.taho_last_errno(), library.taho_last_error()
        error = error_for(status, message.decode(errors="replace"), code)
        if crossing.masked and isinstance(error, (BlowUpError, CallbackError)):
            raise masked_error(crossing.masked) from error
        raise error
    results = tuple(each.value for each in arguments.outputs)
    return results[0] if len(results) == 1 else results
