"""The terms that widen a model to

    ∂t f_i + λ_i ∂x f_i = r(x) (M_i − f_i) − σ(x) f_i + q_i(x) + R_i(f, x, t) + D_i ∂xx f_i.
"""
from __future__ import annotations

from collections.abc import Callable
from typing import Any, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _callbacks
from ._arrays import Array, Shape, real, spread
from ._callbacks import Callback, Function, Raw, Source, is_function
from ._calls import Handle, call
from ._declarations import Term
from .errors import ArgumentError

Profile = Union[ArrayLike, Function, None]
TERMS = "rate", "absorption", "fixed_source", "source", "stiff", "diffusion"
_WHOLE_TILES = 2**20  # cells


class Piecewise:
    """A function of x that is constant between edges, for a layered medium or a Riemann problem.

    `values` has one more entry than `edges`, each a number or an array: Piecewise([0], [[3, 0],
    [1, 0]]) is a dam. At an edge it takes the value on the right.
    """

    def __init__(self, edges: ArrayLike, values: ArrayLike) -> None:
        self._edges, self._values = real("edges", edges, 1).copy(), real("values", values).copy()
        if not (np.isfinite(self._edges).all() and (np.diff(self._edges) >= 0).all()):
            raise ArgumentError(f"edges is {self._edges}; it must be finite and never decrease")
        if self._values.shape[:1] != (self._edges.size + 1,):
            raise ArgumentError(f"values has shape {self._values.shape}; it must have "
                                f"{self._edges.size + 1} entries, one more than edges")

    def __call__(self, x: ArrayLike) -> Array:
        piece = np.searchsorted(self._edges, real("x", x), "right")
        return np.asarray(np.moveaxis(self._values, 0, -1)[..., piece])

    def _taho_key(self) -> object:
        """It never changes, so equal ones are one callback to C. A subclass may."""
        if type(self) is not Piecewise:
            return id(self)
        return self._edges.tobytes(), self._values.shape, self._values.tobytes()

    def __repr__(self) -> str:
        return f"taho.Piecewise({self._edges.tolist()}, {self._values.tolist()})"


def _kept(name: str, values: ArrayLike, shape: Shape) -> Array:
    kept = spread(name, values, shape).copy()
    kept.flags.writeable = False
    return kept


class Medium(Handle):
    """A model's terms. Each is a keyword of every constructor, and a property that may be set; None
    removes it. Schemes and states that were made earlier keep the old terms."""

    def _note(self, name: str, value: Any) -> None:
        self._recipe = self._recipe._replace(terms={**self._recipe.terms, name: value})

    def _set_profile(self, name: str, value: Any, rows: Shape, varying: str, constant: str) -> None:
        if is_function(value):
            raw = _callbacks.profile(name, value, rows)
            self._set_callback(name, raw, varying, raw, raw.context)
        else:
            value = None if value is None else _kept(name, value, rows)
            self._set_callback(name, None, constant, value, np.size(value))
        self._note(name, value)

    def _batch_for(self, callback: Raw | None) -> None:
        """Entering Python costs as much as thousands of cells do, so it gets whole tiles."""
        if isinstance(callback, Callback):
            call("taho_model_set_batch", self, _WHOLE_TILES)

    def _given(self, name: str) -> Any:
        return self._recipe.terms.get(name)

    @property
    def terms(self) -> Term:
        """The terms that the model has, as flags."""
        return Term(call("taho_model_get_terms", self))

    @property
    def rate(self) -> Any:
        """r ≥ 0, in place of 1/τ, and 0 in a void: a number, an array (k,), or a function of x that
        gives (points,) or (k, points). A state averages the function over its cells, once."""
        return self._given("rate")

    @rate.setter
    def rate(self, rate: Profile) -> None:
        self._set_profile("rate", rate, self._u, "taho_model_set_rate",
                          "taho_model_set_rate_constant")

    @property
    def absorption(self) -> Any:
        """σ ≥ 0, given as `rate` is."""
        return self._given("absorption")

    @absorption.setter
    def absorption(self, sigma: Profile) -> None:
        self._set_profile("absorption", sigma, self._u, "taho_model_set_absorption",
                          "taho_model_set_absorption_constant")

    @property
    def fixed_source(self) -> Any:
        """The q_i, which cost no callback in a step: an array (m, k), or a function of x that gives
        (m, k, points). Without the axis m, every velocity gets the same."""
        return self._given("fixed_source")

    @fixed_source.setter
    def fixed_source(self, q: Profile) -> None:
        self._set_profile("fixed_source", q, self._f, "taho_model_set_fixed_source",
                          "taho_model_set_fixed_source_constant")

    @property
    def source(self) -> Callable[[Array, Array, float], Any] | Raw | None:
        """R, as `source(f, x, t)`. It takes and gives shape (m, k, points)."""
        source: Source | None = self._given("source")
        return source

    @source.setter
    def source(self, source: Source | None) -> None:
        raw = None if source is None else _callbacks.source(source, self._f)
        self._set_callback("source", raw, "taho_model_set_source", raw, raw and raw.context)
        self._note("source", source)
        self._batch_for(raw)

    @property
    def stiff(self) -> bool:
        """Whether `source` is taken implicitly, so that it does not limit the step."""
        return bool(self._given("stiff"))

    @stiff.setter
    def stiff(self, stiff: bool) -> None:
        call("taho_model_set_source_stiff", self, bool(stiff))
        self._note("stiff", bool(stiff))

    @property
    def diffusion(self) -> Any:
        """The D_i ≥ 0, shape (m, k). A number, or an array (k,), serves every velocity."""
        return self._snapshot("taho_model_get_diffusion", self._f)

    @diffusion.setter
    def diffusion(self, d: ArrayLike | None) -> None:
        values = None if d is None else _kept("diffusion", d, self._f)
        call("taho_model_set_diffusion", self, values, self.m * self.k)
        self._note("diffusion", values)
