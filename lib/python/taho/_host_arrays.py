"""Lends the caller's own arrays to C for stepping, with no copy where their layout allows."""
from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, Shape, real
from .errors import ArgumentError


def _by_cell(array: object) -> bool:
    """Whether it holds doubles, with the f_i of each cell side by side."""
    return (type(array) is np.ndarray and array.dtype == np.float64 and array.ndim > 1
            and array.flags.aligned and np.moveaxis(array, -1, 0).flags.c_contiguous)


class HostArrays:
    """`arguments` are C's f, f_new, row_stride and cell_stride."""

    def __init__(self, f: ArrayLike, out: Array, rows: Shape, ghosts: int) -> None:
        if not isinstance(out, np.ndarray) or out.dtype.kind != "f":
            raise TypeError("out must be a NumPy array of floating-point numbers")
        by_cell = not out.flags.c_contiguous and _by_cell(f) and _by_cell(out)
        old = np.asarray(f) if by_cell else real("f", f)
        if old.shape[:-1] != rows or old.shape[-1] <= 2 * ghosts:
            raise ArgumentError(
                f"f has shape {old.shape}; it must have {rows} + (cells + {2 * ghosts},)")
        if out.shape != old.shape or not out.flags.writeable:
            raise ArgumentError(f"out must be writeable and have the shape of f, {old.shape}")
        suits = by_cell or (out.dtype == np.float64 and out.flags.carray)
        new = out if suits and not np.may_share_memory(old, out) else np.empty_like(old)
        self.cells = old.shape[-1] - 2 * ghosts
        self.arguments = (old, new, *((1, math.prod(rows)) if by_cell else (old.shape[-1], 1)))
        self._out, self._new, self._inside = out, new, slice(ghosts, ghosts + self.cells)

    def finish(self) -> None:
        if self._new is not self._out:
            self._out[..., self._inside] = self._new[..., self._inside]
