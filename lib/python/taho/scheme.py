"""Schemes: a method's coefficients for one model, Δx and Δt."""
from __future__ import annotations

from collections.abc import Callable
from copy import copy, deepcopy
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, choice, optional, shaped
from ._callbacks import Function, batched
from ._calls import Handle, call, create
from ._declarations import Isa, Method
from ._host_arrays import HostArrays
from ._library import library
from .errors import ArgumentError
from .model import Model, evaluate


def largest_step(model: Model, method: Method | str, dx: float) -> float:
    """The largest stable Δt of a method."""
    return float(call("taho_method_largest_step", model, choice(Method, method), dx))


def available_isas() -> list[Isa]:
    """The instruction sets that this build and this processor can run."""
    return [isa for isa in Isa if isa != Isa.AUTO and library.taho_isa_available(isa)]


def _remake(constructor: Callable[[Model], Scheme], model: Model, isa: Isa) -> Scheme:
    scheme = constructor(model)
    if isa in available_isas():  # this may be another machine
        scheme.isa = isa
    return scheme


class Scheme(Handle):
    """A method's coefficients. An axis of length 3 runs over l = −1, 0, 1."""
    _type = "taho_scheme"
    _constructor: Callable[[Model], Scheme]
    _chosen_isa = Isa.AUTO

    def __init__(self, model: Model, method: Method | str, dx: float, dt: float = 0.0) -> None:
        """dt = 0 picks a safe step."""
        self._open(model, "taho_scheme_create", model, choice(Method, method), dx, dt)
        self._constructor = partial(Scheme, method=self.method, dx=self.dx, dt=float(dt))

    @staticmethod
    def custom(model: Model, dx: float, dt: float = 0.0, *, beta: ArrayLike,
               q: ArrayLike | None = None, c: ArrayLike | None = None, mu: ArrayLike | None = None,
               epsilon: ArrayLike | None = None, b: Function | None = None) -> Scheme:
        """A member of the three-point family, with B_l(u) = μ_l M(u) + ε_l u or else B = `b`(u).

        `beta`, `mu` and `epsilon` have shape (m, 3, k, k), `q` (m, k) and `c` (k, k). `b` goes from
        (k, points) to (m, 3, k, points).
        """
        rows = (model.m, 3, *model._u)
        shape = rows + model._u
        arrays = {"q": optional("q", q, model._f), "c": optional("c", c, model._u * 2),
                  "beta": shaped("beta", beta, shape), "mu": optional("mu", mu, shape),
                  "epsilon": optional("epsilon", epsilon, shape)}
        if b is None:
            scheme = create(Scheme, model, "taho_scheme_create_custom", model, dx, dt,
                            *arrays.values())
        elif mu is not None or epsilon is not None:
            raise ArgumentError("b is given, so mu and epsilon must not be")
        else:
            source = batched("b", b, model._u, rows)
            model = model.copy()
            model._batch_for(source)
            scheme = create(Scheme, model, "taho_scheme_create_callback", model, dx, dt,
                            arrays["q"], arrays["c"], arrays["beta"], source, source.context)
        scheme._constructor = partial(Scheme.custom, dx=scheme.dx, dt=float(dt), b=b,
                                      **deepcopy(arrays))
        return scheme

    def _maker(self) -> Callable[[], Scheme]:
        return partial(_remake, self._constructor, self.model, self._chosen_isa)

    def __deepcopy__(self, memo: object) -> Scheme:
        return copy(self)

    def __repr__(self) -> str:
        return f"<taho.Scheme {self.method.name} dx={self.dx:g} dt={self.dt:g}>"

    @property
    def model(self) -> Model:
        """A copy of the model that it was made from."""
        return create(Model, self, "taho_scheme_copy_model", self)

    @property
    def method(self) -> Method:
        return Method(call("taho_scheme_get_method", self))

    @property
    def dx(self) -> float:
        return float(call("taho_scheme_get_steps", self)[0])

    @property
    def dt(self) -> float:
        return float(call("taho_scheme_get_steps", self)[1])

    @property
    def q(self) -> Array:
        """The viscosities, shape (m, k)."""
        return self._snapshot("taho_scheme_get_q", self._f)

    @property
    def beta(self) -> Array:
        """The β_{i,l}, shape (m, 3, k, k)."""
        return self._snapshot("taho_scheme_get_beta", (self.m, 3, *self._u * 2))

    def b(self, u: ArrayLike) -> Array:
        """B_{i,l}(u), from (k, ...) to (m, 3, k, ...)."""
        return evaluate(self, "taho_scheme_b", u, (self.m, 3, *self._u))

    @property
    def isa(self) -> Isa:
        """The instruction set that the scheme runs on. It may be set."""
        return Isa(call("taho_scheme_get_isa", self))

    @isa.setter
    def isa(self, isa: Isa | str) -> None:
        call("taho_scheme_set_isa", self, choice(Isa, isa))
        self._chosen_isa = choice(Isa, isa)

    def step(self, f: ArrayLike, out: Array) -> Array:
        """Takes one step on the caller's arrays, and returns the mass that came in, shape (2, k).

        Both have shape (m, k, cells + 2), with a ghost cell at each end; those of `out` are left
        alone. Nothing is copied if they are separate arrays of doubles, both in C order or both
        with the f_i of each cell side by side.
        """
        arrays, crossed = HostArrays(f, out, self._f, 1), np.empty((2, *self._u))
        call("taho_step_arrays", self, arrays.cells, *arrays.arguments, crossed)
        arrays.finish()
        return crossed

    def ghost_cells(self, steps: int = 1) -> int:
        """The ghost cells that `advance` needs at each end, for so many steps."""
        return int(call("taho_scheme_count_ghost_cells", self, steps))

    def advance(self, f: ArrayLike, out: Array, steps: int, *, ghosts: int | None = None,
                x0: float = 0.0, t: float = 0.0) -> Array:
        """As `step`, for many steps of any method, with `ghosts` cells at each end, or else
        `ghost_cells(steps)`. A medium also needs `x0`, the centre of the first cell after the
        ghost cells, and `t`, the time of f."""
        ghosts = self.ghost_cells(steps) if ghosts is None else ghosts
        arrays, crossed = HostArrays(f, out, self._f, ghosts), np.empty((2, *self._u))
        call("taho_advance_arrays", self, steps, arrays.cells, ghosts, *arrays.arguments, x0, t,
             crossed)
        arrays.finish()
        return crossed
