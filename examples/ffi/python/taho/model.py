"""Models: the velocities λ_i, the Maxwellians M_i, the relaxation time τ and the rest state u*."""
from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, Shape, axis, batch, real, shaped
from ._callbacks import Function, Raw, with_jacobian
from ._calls import Handle, call, create
from .errors import ArgumentError


def evaluate(handle: Handle, name: str, u: ArrayLike, rows: Shape, *arguments: Any) -> Array:
    """Calls a function of u at points of any shape."""
    values, points, count = batch("u", u, handle._u)
    out = np.empty(rows + points)
    call(name, handle, *arguments, count, values, out)
    return out


class Model(Handle):
    """The physics, made by one of the static methods. Polynomials list their constant first."""
    _type = "taho_model"

    def __init__(self) -> None:
        raise TypeError("make a model with Model.jin_xin, Model.polynomial or the like")

    @staticmethod
    def _create(name: str, tau: float, *arguments: Any) -> Model:
        model = Model.__new__(Model)
        call(name, model, *arguments)
        model._k, model._m = call("taho_model_get_shape", model)
        model.tau = tau
        return model

    @staticmethod
    def jin_xin(speed: float, flux: ArrayLike | Function, *, jacobian: Function | None = None,
                rest: ArrayLike = 0.0, tau: float = 1.0) -> Model:
        """u_t + v_x = 0, v_t + λ² u_x = (F(u) − v)/τ, with λ = `speed`.

        `flux` is F's coefficients, or a function from (k, points) to (k, points), whose `jacobian`
        gives (k, k, points). k is the length of `rest`.
        """
        if callable(flux) or isinstance(flux, Raw):
            u = real("rest", np.atleast_1d(rest), 1)
            functions = with_jacobian("flux", flux, jacobian, axis(u.size), axis(u.size))
            return Model._create("taho_model_create_jin_xin_callback", tau, u.size, speed,
                                 *functions, u)
        if jacobian is not None:
            raise ArgumentError("jacobian is given, but flux is a polynomial")
        terms = real("flux", flux, 1)
        return Model._create("taho_model_create_jin_xin_at", tau, speed, terms, terms.size,
                             shaped("rest", rest, ()))

    @staticmethod
    def three_velocity(speed: float, beta: float, flux: ArrayLike, *, rest: float = 0.0,
                       tau: float = 1.0) -> Model:
        """The paper's model with velocities (−λ, 0, λ), for a polynomial flux."""
        terms = real("flux", flux, 1)
        return Model._create("taho_model_create_three_velocity", tau, speed, beta, terms,
                             terms.size, rest)

    @staticmethod
    def polynomial(velocities: ArrayLike, coefficients: ArrayLike, *, breaks: ArrayLike = (),
                   rest: float = 0.0, tau: float = 1.0) -> Model:
        """k = 1. `coefficients` has shape (m, terms), or (m, len(breaks) + 1, terms)."""
        speeds, ends = real("velocities", velocities, 1), real("breaks", breaks, 1)
        table = real("coefficients", coefficients, 3 if ends.size else 2)
        pieces, terms = ends.size + 1, table.shape[-1]
        return Model._create("taho_model_create_piecewise", tau, speeds.size, speeds, pieces, ends,
                             shaped("coefficients", table, (speeds.size, pieces, terms)), terms,
                             rest)

    @staticmethod
    def linear(velocities: ArrayLike, weights: ArrayLike, *, tau: float = 1.0) -> Model:
        """M_i(u) = W_i u. `weights` has shape (m, k, k)."""
        speeds, w = real("velocities", velocities, 1), real("weights", weights)
        k = w.shape[-1] if w.ndim > 1 else 1
        return Model._create("taho_model_create_linear", tau, k, speeds.size, speeds,
                             shaped("weights", w, (speeds.size, k, k)))

    @staticmethod
    def from_maxwellian(velocities: ArrayLike, maxwellian: Function, *,
                        jacobian: Function | None = None, rest: ArrayLike = 0.0,
                        tau: float = 1.0) -> Model:
        """Any Maxwellians, from (k, points) to (m, k, points). `jacobian` gives (m, k, k, points).
        k is the length of `rest`."""
        speeds, u = real("velocities", velocities, 1), real("rest", np.atleast_1d(rest), 1)
        k = axis(u.size)
        functions = with_jacobian("maxwellian", maxwellian, jacobian, k, (speeds.size, *k))
        return Model._create("taho_model_create_callback", tau, u.size, speeds.size, speeds,
                             *functions, u)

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

    def maxwellian(self, u: ArrayLike) -> Array:
        """M_i(u), from (k, ...) to (m, k, ...)."""
        return evaluate(self, "taho_model_maxwellian", u, self._f)

    def jacobian(self, u: ArrayLike) -> Array:
        """M_i'(u), from (k, ...) to (m, k, k, ...)."""
        return evaluate(self, "taho_model_jacobian", u, self._f + self._u)

    def flux(self, u: ArrayLike) -> Array:
        """F(u) = Σ λ_i M_i(u), from (k, ...) to (k, ...)."""
        return evaluate(self, "taho_model_flux", u, self._u)
