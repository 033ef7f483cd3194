"""Turns what the caller gives into the arrays that C expects."""
from __future__ import annotations

from enum import IntEnum
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import ArgumentError

Array = NDArray[np.float64]
Shape = tuple[int, ...]
Choice = TypeVar("Choice", bound=IntEnum)


def axis(k: int) -> Shape:
    """The component axis, which a model with k = 1 does without."""
    return (k,) if k > 1 else ()


def is_masked(values: Any) -> bool:
    """Whether any entry is masked. NumPy drops the masks of arrays that stand in a list."""
    if isinstance(values, (list, tuple)):
        return not set(map(type, values)) <= {float, int} and any(map(is_masked, values))
    return (type(values) is not np.ndarray and isinstance(values, np.ndarray)
            and bool(np.any(getattr(values, "mask", False))))


def masked_error(name: str) -> ArgumentError:
    return ArgumentError(f"{name} has masked entries; give them values, with its filled() method")


def masks_to_nan(values: Any) -> Any:
    if isinstance(values, (list, tuple)):
        return [masks_to_nan(each) for each in values]
    return np.where(values.mask, np.nan, np.asarray(values)) if is_masked(values) else values


def real(name: str, values: ArrayLike, dimensions: int | None = None) -> Array:
    """Real numbers of any type and layout, as aligned doubles in C order."""
    if is_masked(values) or is_masked(array := np.asanyarray(values)):  # a netCDF variable's
        raise masked_error(name)
    array = np.asarray(array)
    if array.dtype.kind not in "biuf":
        what = f"of dtype {array.dtype}" if array.ndim else repr(values)
        raise TypeError(f"{name} is {what}; it must hold real numbers")
    if dimensions is not None and array.ndim != dimensions:
        raise ArgumentError(f"{name} has shape {array.shape}; it must be {dimensions}-dimensional")
    array = array.astype(np.float64, order="C", copy=False)
    return array if array.flags.aligned else array.copy()


def shaped(name: str, values: ArrayLike, shape: Shape) -> Array:
    """The shape must agree but for axes of length 1, so a transposed array is refused."""
    array = real(name, values)
    if array.shape != shape and array.squeeze().shape != tuple(n for n in shape if n != 1):
        raise ArgumentError(f"{name} has shape {array.shape}; it must have {shape}")
    return array.reshape(shape)


def spread(name: str, values: ArrayLike, shape: Shape) -> Array:
    """As `shaped`, but an array that lacks leading axes is the same along them."""
    array = real(name, values)
    if array.ndim < len(shape) and array.shape == shape[len(shape) - array.ndim:]:
        return np.broadcast_to(array, shape).copy()
    return shaped(name, array, shape)


def optional(name: str, values: ArrayLike | None, shape: Shape) -> Array | None:
    return None if values is None else shaped(name, values, shape)


def batch(name: str, values: ArrayLike, rows: Shape) -> tuple[Array, Shape, int]:
    """An array of shape rows + points, with the shape and the number of the points."""
    array = real(name, values)
    if array.shape[:len(rows)] != rows:
        raise ArgumentError(f"{name} has shape {array.shape}; it must begin with {rows}")
    return array, array.shape[len(rows):], array.size // int(np.prod(rows))


def fill(name: str, out: Array, values: Any) -> None:
    """Copies a callback's result. It may be a list of rows, and a number stands for a whole row."""
    if isinstance(values, (list, tuple)) and out.ndim > 1 and len(values) == len(out):
        for n, row in enumerate(values):
            fill(f"{name}[{n}]", out[n], row)
    elif out.ndim == 1 and np.ndim(values) == 0:
        out[...] = real(name, values)
    else:
        out[...] = shaped(name, values, out.shape)


def choice(kind: type[Choice], value: Choice | str) -> Choice:
    """A member of an enumeration, or its name in any case."""
    try:
        return kind[value.upper()] if isinstance(value, str) else kind(value)
    except (KeyError, ValueError):
        names = ", ".join(member.name.lower() for member in kind)
        raise ArgumentError(
            f"{kind.__name__.lower()} is {value!r}; it must be one of {names}") from None
