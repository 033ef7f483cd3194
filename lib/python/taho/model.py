"""Models: the velocities λ_i, the Maxwellians M_i, the relaxation time τ and the rest state u*."""
from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, Shape, axis, batch, real, shaped
from ._callbacks import Function, Raw, Varying, varying, with_jacobian
from ._calls import Handle, call, create
from ._systems import explaining_rest
from .errors import ArgumentError
from .medium import TERMS, Medium


class Recipe(NamedTuple):
    """What C cannot give back of a model: how it was made, and the terms as they were given."""
    constructor: Callable[[], Model]
    terms: dict[str, Any]


def _remake(recipe: Recipe, tau: float, rest: Array) -> Model:
    model = recipe.constructor()._with(tau, recipe.terms)
    if not np.array_equal(model.rest, rest):
        model.rest = rest
    return model


def _rest(rest: ArrayLike | None) -> Array:
    return real("rest", np.atleast_1d(real("rest", 0 if rest is None else rest)), 1).copy()


def evaluate(handle: Handle, name: str, u: ArrayLike, rows: Shape, *arguments: Any) -> Array:
    """Calls a function of u at points of any shape."""
    values, points, count = batch("u", u, handle._u)
    out = np.empty(rows + points)
    call(name, handle, *arguments, count, values, out)
    return out


class Model(Medium):
    """The physics, made by one of the static methods. Polynomials list their constant first.

    Each of them also takes the terms of a medium as keywords: `rate`, `absorption`, `fixed_source`,
    `source`, `stiff` and `diffusion`. The properties of those names explain them.
    """
    _type = "taho_model"

    def __init__(self) -> None:
        raise TypeError("make a model with Model.jin_xin, Model.polynomial or the like")

    @staticmethod
    def _create(again: Callable[[], Model], name: str, *arguments: Any) -> Model:
        model = Model.__new__(Model)
        call(name, model, *arguments)
        model._k, model._m = call("taho_model_get_shape", model)
        model._recipe = Recipe(again, {})
        for _, callback in model._callbacks:
            model._batch_for(callback)
        return model

    def _with(self, tau: float, terms: dict[str, Any]) -> Model:
        self.tau = tau
        for name, value in terms.items():
            if name not in TERMS:
                raise TypeError(f"unexpected keyword {name!r}; the terms are {', '.join(TERMS)}")
            setattr(self, name, value)
        return self

    @staticmethod
    def jin_xin(speed: float, flux: ArrayLike | Function, *, jacobian: Function | None = None,
                rest: ArrayLike | None = None, tau: float = 1.0, **terms: Any) -> Model:
        """u_t + v_x = 0, v_t + λ² u_x = (F(u) − v)/τ, with λ = `speed`.

        `flux` is F's coefficients, or a function from (k, points) to (k, points), whose `jacobian`
        gives (k, k, points). k is the length of `rest`, so a system needs it; it is 0 if left out.
        """
        u = _rest(rest)
        if callable(flux) or isinstance(flux, Raw):
            functions = with_jacobian("flux", flux, jacobian, axis(u.size), axis(u.size))
            again = partial(Model.jin_xin, speed, flux, jacobian=jacobian, rest=u)
            with explaining_rest("flux", flux, rest, ()):
                model = Model._create(again, "taho_model_create_jin_xin_callback", u.size, speed,
                                      *functions, u)
            return model._with(tau, terms)
        if jacobian is not None:
            raise ArgumentError("jacobian is given, but flux is a polynomial")
        powers = real("flux", flux, 1).copy()
        return Model._create(partial(Model.jin_xin, speed, powers, rest=u),
                             "taho_model_create_jin_xin_at", speed, powers, powers.size,
                             shaped("rest", u, ()))._with(tau, terms)

    @staticmethod
    def jin_xin_varying(speed: float, flux: Varying, *, rest: ArrayLike | None = None,
                        x: float = 0.0, tau: float = 1.0, **terms: Any) -> Model:
        """As `jin_xin`, for a `flux(u, x)`. The model is checked at the place `x`."""
        u = _rest(rest)
        raw = varying("flux", flux, axis(u.size), axis(u.size))
        with explaining_rest("flux", flux, rest, (), x):
            model = Model._create(partial(Model.jin_xin_varying, speed, flux, rest=u, x=x),
                                  "taho_model_create_jin_xin_varying", u.size, speed, raw,
                                  raw.context, u, x)
        return model._with(tau, terms)

    @staticmethod
    def three_velocity(speed: float, beta: float, flux: ArrayLike, *, rest: float = 0.0,
                       tau: float = 1.0, **terms: Any) -> Model:
        """The paper's model with velocities (−λ, 0, λ), for a polynomial flux."""
        powers = real("flux", flux, 1).copy()
        return Model._create(partial(Model.three_velocity, speed, beta, powers, rest=rest),
                             "taho_model_create_three_velocity", speed, beta, powers, powers.size,
                             rest)._with(tau, terms)

    @staticmethod
    def polynomial(velocities: ArrayLike, coefficients: ArrayLike, *, breaks: ArrayLike = (),
                   rest: float = 0.0, tau: float = 1.0, **terms: Any) -> Model:
        """k = 1. `coefficients` has shape (m, powers), or (m, len(breaks) + 1, powers)."""
        speeds, ends = real("velocities", velocities, 1).copy(), real("breaks", breaks, 1).copy()
        table = real("coefficients", coefficients, 3 if ends.size else 2).copy()
        m, pieces, powers = speeds.size, ends.size + 1, table.shape[-1]
        return Model._create(partial(Model.polynomial, speeds, table, breaks=ends, rest=rest),
                             "taho_model_create_piecewise", m, speeds, pieces, ends,
                             shaped("coefficients", table, (m, pieces, powers)), powers,
                             rest)._with(tau, terms)

    @staticmethod
    def linear(velocities: ArrayLike, weights: ArrayLike, *, tau: float = 1.0,
               **terms: Any) -> Model:
        """M_i(u) = W_i u. `weights` has shape (m, k, k)."""
        speeds, w = real("velocities", velocities, 1).copy(), real("weights", weights).copy()
        k = w.shape[-1] if w.ndim > 1 else 1
        return Model._create(partial(Model.linear, speeds, w), "taho_model_create_linear", k,
                             speeds.size, speeds,
                             shaped("weights", w, (speeds.size, k, k)))._with(tau, terms)

    @staticmethod
    def from_maxwellian(velocities: ArrayLike, maxwellian: Function, *,
                        jacobian: Function | None = None, rest: ArrayLike | None = None,
                        tau: float = 1.0, **terms: Any) -> Model:
        """Any Maxwellians, from (k, points) to (m, k, points). `jacobian` gives (m, k, k, points).
        k is the length of `rest`, so a system needs it; it is 0 if left out."""
        speeds, u = real("velocities", velocities, 1).copy(), _rest(rest)
        k = axis(u.size)
        functions = with_jacobian("maxwellian", maxwellian, jacobian, k, (speeds.size, *k))
        again = partial(Model.from_maxwellian, speeds, maxwellian, jacobian=jacobian, rest=u)
        with explaining_rest("maxwellian", maxwellian, rest, speeds.shape):
            model = Model._create(again, "taho_model_create_callback", u.size, speeds.size, speeds,
                                  *functions, u)
        return model._with(tau, terms)

    @staticmethod
    def from_maxwellian_varying(velocities: ArrayLike, maxwellian: Varying, *,
                                rest: ArrayLike | None = None, x: float = 0.0, tau: float = 1.0,
                                **terms: Any) -> Model:
        """As `from_maxwellian`, for a `maxwellian(u, x)`. The model is checked at the place `x`."""
        speeds, u = real("velocities", velocities, 1).copy(), _rest(rest)
        raw = varying("maxwellian", maxwellian, axis(u.size), (speeds.size, *axis(u.size)))
        again = partial(Model.from_maxwellian_varying, speeds, maxwellian, rest=u, x=x)
        with explaining_rest("maxwellian", maxwellian, rest, speeds.shape, x):
            model = Model._create(again, "taho_model_create_varying", u.size, speeds.size, speeds,
                                  raw, raw.context, u, x)
        return model._with(tau, terms)

    def _maker(self) -> Callable[[], Model]:
        return partial(_remake, self._recipe, self.tau, self.rest)

    def copy(self) -> Model:
        return create(Model, self, "taho_model_clone", self)

    __copy__ = copy

    def __deepcopy__(self, memo: object) -> Model:
        return self.copy()

    def __repr__(self) -> str:
        return f"<taho.Model k={self.k} m={self.m} tau={self.tau:g}>"

    @property
    def tau(self) -> float:
        """τ. Like `rest`, it may be set; schemes and states made earlier keep the old value."""
        return float(call("taho_model_get_tau", self))

    @tau.setter
    def tau(self, tau: float) -> None:
        call("taho_model_set_tau", self, tau)

    @property
    def rest(self) -> Array:
        """u*, shape (k,)."""
        return self._snapshot("taho_model_get_rest_state", self._u)

    @rest.setter
    def rest(self, u: ArrayLike) -> None:
        call("taho_model_set_rest_state", self, shaped("rest", u, self._u), self.k)

    @property
    def velocities(self) -> Array:
        return self._snapshot("taho_model_get_velocities", (self.m,))

    def _evaluate_at(self, name: str, u: ArrayLike, x: ArrayLike, rows: Shape) -> Array:
        values, own, _ = batch("u", u, self._u)
        places = real("x", x)
        points = np.broadcast_shapes(own, places.shape)
        components = values.reshape((self.k, *own))
        values = np.stack([np.broadcast_to(each, points) for each in components]).copy("C")
        out = np.empty(rows + points)
        call(name, self, values[0].size, np.broadcast_to(places, points).copy(), values, out)
        return out

    def maxwellian(self, u: ArrayLike, x: ArrayLike | None = None) -> Array:
        """M_i(u), or M_i(u, x), from (k, ...) to (m, k, ...)."""
        if x is not None:
            return self._evaluate_at("taho_model_maxwellian_at", u, x, self._f)
        return evaluate(self, "taho_model_maxwellian", u, self._f)

    def jacobian(self, u: ArrayLike) -> Array:
        """M_i'(u), from (k, ...) to (m, k, k, ...)."""
        return evaluate(self, "taho_model_jacobian", u, self._f + self._u)

    def flux(self, u: ArrayLike, x: ArrayLike | None = None) -> Array:
        """F = Σ λ_i M_i, from (k, ...) to (k, ...)."""
        if x is not None:
            return self._evaluate_at("taho_model_flux_at", u, x, self._u)
        return evaluate(self, "taho_model_flux", u, self._u)
