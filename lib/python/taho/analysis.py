"""Analysis of models, schemes and solutions, as taho/analysis.h defines it.

A `symmetriser` has shape (k, k), and is I if left out. An equilibrium `u` has shape (k,), and is
the rest state if left out. A range of u is a box between `u_min` and `u_max`.
"""
from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Array, Shape, batch, choice, optional, real, shaped
from ._callbacks import Function, batched
from ._calls import Handle, call
from ._declarations import Monotonicity, Norm, Quantity
from .model import Model
from .scheme import Scheme
from .state import State


class DissipativeForm(NamedTuple):
    d: Array
    d_inverse: Array
    h: Array
    a: Array


class Violation(NamedTuple):
    """Where a condition fails most. `condition` and `offset` are those of monotonicity."""
    velocity: int
    u: Array
    condition: Monotonicity | None = None
    offset: int | None = None


class MonotoneBounds(NamedTuple):
    dx_max: float
    dt_min: float
    dt_max: float


class VonNeumann(NamedTuple):
    stable: bool
    radius: float
    theta: float


class LongWave(NamedTuple):
    drift: Array
    diffusion: Array
    excess: Array


class Moments(NamedTuple):
    mass: Array
    centre: Array
    variance: Array


def _symmetriser(handle: Handle, symmetriser: ArrayLike | None) -> Array | None:
    return optional("symmetriser", symmetriser, handle._u * 2)


def _range(handle: Handle, u_min: ArrayLike, u_max: ArrayLike) -> tuple[Array, Array]:
    return shaped("u_min", u_min, handle._u), shaped("u_max", u_max, handle._u)


def _shape(handle: Handle, quantity: Quantity) -> Shape:
    rows = {Quantity.F: (handle.m,), Quantity.Z: (handle.m - 1,)}
    return rows.get(quantity, ()) + handle._u


def _several(count: int, shape: Shape, name: str, *arguments: object) -> list[Array]:
    """Calls a function that ends in arrays of one shape to fill, and the size of one."""
    arrays = [np.empty(shape) for _ in range(count)]
    call(name, *arguments, *arrays, arrays[0].size)
    return arrays


def dissipative_form(model: Model, symmetriser: ArrayLike | None = None) -> DissipativeForm:
    """D, D⁻¹, H and the symmetric D Λ D⁻¹, each of shape (m k, m k)."""
    return DissipativeForm(*_several(4, (model.m * model.k,) * 2, "taho_model_dissipative_form",
                                     model, _symmetriser(model, symmetriser)))


def f_to_z(model: Model, f: ArrayLike, symmetriser: ArrayLike | None = None) -> tuple[Array, Array]:
    """From f, shape (m, k, ...), to u and Z̃, shapes (k, ...) and (m − 1, k, ...)."""
    values, points, count = batch("f", f, model._f)
    u, z = np.empty(model._u + points), np.empty(_shape(model, Quantity.Z) + points)
    call("taho_model_f_to_z", model, _symmetriser(model, symmetriser), count, values, u, z)
    return u, z


def z_to_f(model: Model, u: ArrayLike, z: ArrayLike, symmetriser: ArrayLike | None = None) -> Array:
    """The inverse of `f_to_z`."""
    values, points, count = batch("u", u, model._u)
    f = np.empty(model._f + points)
    call("taho_model_z_to_f", model, _symmetriser(model, symmetriser), count, values,
         shaped("z", z, _shape(model, Quantity.Z) + points), f)
    return f


def dissipative_variables(state: State, symmetriser: ArrayLike | None = None) -> Array:
    """Z̃, shape (m − 1, k, cells)."""
    return state._get("taho_state_get_z", (*_shape(state, Quantity.Z), state.cells),
                      _symmetriser(state, symmetriser))


def ed_violation(model: Model, u_min: ArrayLike, u_max: ArrayLike,
                 hessian: Function | None = None) -> Violation | None:
    """None if condition ED holds over the range. `hessian` gives η''(u), shape (k, k, points)."""
    raw = None if hessian is None else batched("hessian", hessian, model._u, model._u * 2)
    u = np.empty(model._u)
    holds, velocity = call("taho_model_condition_ed", model, raw, raw and raw.context,
                           *_range(model, u_min, u_max), u)
    return None if holds else Violation(velocity, u)


def chapman_enskog(model: Model, u: ArrayLike | None = None) -> tuple[Array, Array]:
    """The drift F'(u) and the diffusion K(u) of long waves, each of shape (k, k)."""
    drift, diffusion = _several(2, model._u * 2, "taho_model_chapman_enskog", model,
                                optional("u", u, model._u))
    return drift, diffusion


def monotone_bounds(model: Model, dx: float, u_min: ArrayLike, u_max: ArrayLike) -> MonotoneBounds:
    """The steps for which the paper's propositions prove TAHO monotone."""
    return MonotoneBounds(*call("taho_model_monotone_bounds", model, dx,
                                *_range(model, u_min, u_max)))


def monotonicity_violation(scheme: Scheme, u_min: ArrayLike, u_max: ArrayLike) -> Violation | None:
    """None if the scheme is monotone over the range."""
    u = np.empty(scheme._u)
    verdict, velocity, offset = call("taho_scheme_monotonicity", scheme,
                                     *_range(scheme, u_min, u_max), u)
    return Violation(velocity, u, Monotonicity(verdict), offset) if verdict else None


def monotone_steps(scheme: Scheme, u_min: ArrayLike, u_max: ArrayLike) -> tuple[float, float]:
    """The least and the largest Δt at which the scheme's method is monotone; (0, 0) for none."""
    dt_min, dt_max = call("taho_scheme_monotone_steps", scheme, *_range(scheme, u_min, u_max))
    return dt_min, dt_max


def amplification(scheme: Scheme, theta: float,
                  u: ArrayLike | None = None) -> NDArray[np.complex128]:
    """What one step does to the wave exp(iθj), shape (m k, m k)."""
    parts = _several(2, (scheme.m * scheme.k,) * 2, "taho_scheme_amplification", scheme,
                     optional("u", u, scheme._u), theta)
    return np.asarray(parts[0] + 1j * parts[1], np.complex128)


def von_neumann(scheme: Scheme, u: ArrayLike | None = None) -> VonNeumann:
    """Whether no wave grows, with the largest |eigenvalue| and its θ."""
    stable, radius, theta = call("taho_scheme_von_neumann", scheme, optional("u", u, scheme._u))
    return VonNeumann(bool(stable), radius, theta)


def long_wave(scheme: Scheme, u: ArrayLike | None = None) -> LongWave:
    """The modified equation's drift and diffusion, and the paper's 𝒟, each of shape (k, k)."""
    return LongWave(*_several(3, scheme._u * 2, "taho_scheme_long_wave", scheme,
                              optional("u", u, scheme._u)))


def moments(state: State) -> Moments:
    """The mass, centre and variance of u − u*, each of shape (k,)."""
    return Moments(*_several(3, state._u, "taho_state_moments", state))


def norm(state: State, quantity: Quantity | str = Quantity.U, kind: Norm | str = Norm.MAX) -> Array:
    """The norm of each component of a quantity, less its value at rest."""
    what = choice(Quantity, quantity)
    return state._get("taho_state_norm", _shape(state, what), what, choice(Norm, kind))


def distance(state: State, other: State, quantity: Quantity | str = Quantity.U,
             kind: Norm | str = Norm.MAX) -> Array:
    """The norm of each component of a difference, on the first state's grid."""
    what = choice(Quantity, quantity)
    return state._get("taho_state_distance", _shape(state, what), other, what, choice(Norm, kind))


def fit_decay(t: ArrayLike, values: ArrayLike) -> tuple[float, float]:
    """The C and γ of the least-squares fit of C t^(−γ)."""
    times = real("t", t, 1)
    c, gamma = call("taho_fit_decay", times.size, times, shaped("values", values, times.shape))
    return c, gamma
