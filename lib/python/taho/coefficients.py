"""The coefficient builders, for a solver that does its own stepping."""
from __future__ import annotations

from numpy.typing import ArrayLike

from ._arrays import Array, optional
from ._attributes import Spelt
from .model import Model, evaluate


class Coefficients(Spelt):
    """The coefficients of the paper's Theorem 3.1, for ρ = Δt/Δx and viscosities q of shape (m, k).
    With no q, q_i = |λ_i|."""

    def __init__(self, model: Model, rho: float, q: ArrayLike | None = None) -> None:
        self._model = model.copy()
        self._rho, self._q = rho, optional("q", q, model._f)
        self._matrix, self._matrices = model._u * 2, model._f + model._u

    @property
    def w(self) -> Array:
        """W_i = M_i'(u*), shape (m, k, k)."""
        return self._model._get("taho_coefficient_w", self._matrices)

    @property
    def a(self) -> Array:
        """A = Σ λ_i W_i, shape (k, k)."""
        return self._model._get("taho_coefficient_a", self._matrix)

    @property
    def p(self) -> Array:
        """P = Σ λ_i² W_i, shape (k, k)."""
        return self._model._get("taho_coefficient_p", self._matrix)

    @property
    def g(self) -> Array:
        """g_i, shape (m, k, k)."""
        return self._model._get("taho_coefficient_g", self._matrices, self._rho, self._q)

    @property
    def c(self) -> Array:
        """C, shape (k, k)."""
        return self._model._get("taho_coefficient_c", self._matrix, self._rho)

    def gamma(self, u: ArrayLike) -> Array:
        """Γ_i(u), from (k, ...) to (m, k, ...)."""
        model = self._model
        return evaluate(model, "taho_coefficient_gamma", u, model._f, self._rho, self._q)

    def gamma_jacobian(self, u: ArrayLike) -> Array:
        """Γ_i'(u), from (k, ...) to (m, k, k, ...)."""
        return evaluate(self._model, "taho_coefficient_gamma_jacobian", u, self._matrices,
                        self._rho, self._q)

    def c_function(self, u: ArrayLike) -> Array:
        """𝒞_i(u), from (k, ...) to (m, k, ...)."""
        return evaluate(self._model, "taho_coefficient_c_function", u, self._model._f, self._rho)
