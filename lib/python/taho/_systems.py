"""Tells a caller who gave a system's function, and no `rest`, what went wrong."""
from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from ._arrays import Shape, axis, fill
from ._declarations import MAX_COMPONENTS
from .errors import ArgumentError

_POINTS = MAX_COMPONENTS + 1  # so that no function mistakes them for components


def _takes(function: Any, k: int, rows: Shape, places: tuple[float, ...]) -> bool:
    u, x = np.ones((*axis(k), _POINTS)), [np.full(_POINTS, place) for place in places]
    try:
        with np.errstate(all="ignore"):
            fill("", np.empty(rows + u.shape), function(u, *x))
    except Exception:
        return False
    return True


@contextmanager
def explaining_rest(name: str, function: Any, rest: object, rows: Shape,
                    *x: float) -> Iterator[None]:
    """With no `rest`, k is 1, and a system's function fails on the shape of u in its own way. If
    it fails for k = 1 and works for a larger k, that is the cause."""
    try:
        yield
    except (IndexError, TypeError, ValueError) as error:
        if rest is None and callable(function) and not hasattr(function, "argtypes"):
            k = next((k for k in range(1, _POINTS) if _takes(function, k, rows, x)), 1)
            if k > 1:
                raise ArgumentError(
                    f"{name} takes {k} components, but k is the length of rest, which is not given;"
                    f" pass the system's rest state, as in rest={[1] + [0] * (k - 1)}") from error
        raise
