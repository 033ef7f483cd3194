"""States: a uniform grid, the f_i on it, its boundaries and its time."""
from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _callbacks
from ._arrays import Array, choice, optional, real, shaped
from ._callbacks import Function, Ghost, Raw, batched
from ._calls import call, create
from ._declarations import Boundary, Regridding, Sampling, Side
from ._running import Running
from .errors import ArgumentError
from .model import Model


class State(Running):
    """A solution on a grid. Its arrays are read-only copies: assign a whole array to change one."""
    _type = "taho_state"

    def __init__(self, model: Model, cells: int, x0: float, dx: float) -> None:
        """Cells centred at x0 + j dx, at rest at t = 0, with the rest state beyond both ends."""
        self._open(model, "taho_state_create", model, cells, x0, dx)

    def _derive(self, name: str, *arguments: Any) -> State:
        """A new state that has this one's settings."""
        state = create(State, self, name, self, *arguments)
        state._threads, state._executor = self._threads, self._executor
        return state

    def copy(self) -> State:
        """A state that evolves equal to the bit."""
        return self._derive("taho_state_clone")

    __copy__ = copy

    def __deepcopy__(self, memo: object) -> State:
        return self.copy()

    def regrid(self, cells: int, x0: float, dx: float,
               regridding: Regridding | str = Regridding.SMOOTH) -> State:
        """A copy on another grid, with the same mass but for what lies outside it."""
        return self._derive("taho_state_regrid", cells, x0, dx, choice(Regridding, regridding))

    def __repr__(self) -> str:
        return f"<taho.State cells={self.cells} x0={self.x0:g} dx={self.dx:g} t={self.t:g}>"

    @property
    def model(self) -> Model:
        """A copy of the model that it was made from."""
        return create(Model, self, "taho_state_copy_model", self)

    @property
    def cells(self) -> int:
        return int(call("taho_state_get_grid", self)[0])

    @property
    def x0(self) -> float:
        return float(call("taho_state_get_grid", self)[1])

    @property
    def dx(self) -> float:
        return float(call("taho_state_get_grid", self)[2])

    @property
    def x(self) -> Array:
        """The cell centres."""
        return self._snapshot("taho_state_get_x", (self.cells,))

    @property
    def t(self) -> float:
        """The time. Setting it changes no value."""
        return float(call("taho_state_get_time", self))

    @t.setter
    def t(self, t: float) -> None:
        call("taho_state_set_time", self, t)

    @property
    def u(self) -> Array:
        """u = Σ f_i, shape (k, cells). Setting it puts every cell at equilibrium."""
        return self._snapshot("taho_state_get_u", (*self._u, self.cells))

    @u.setter
    def u(self, u: ArrayLike) -> None:
        values = shaped("u", u, (*self._u, self.cells))
        call("taho_state_set_u", self, values, values.size)

    @property
    def f(self) -> Array:
        """The f_i, shape (m, k, cells). It may be set."""
        return self._snapshot("taho_state_get_f", (*self._f, self.cells))

    @f.setter
    def f(self, f: ArrayLike) -> None:
        values = shaped("f", f, (*self._f, self.cells))
        call("taho_state_set_f", self, values, values.size)

    @property
    def flux(self) -> Array:
        """v = Σ λ_i f_i, shape (k, cells). Setting it keeps u."""
        return self._snapshot("taho_state_get_flux", (*self._u, self.cells))

    @flux.setter
    def flux(self, v: ArrayLike) -> None:
        values = shaped("flux", v, (*self._u, self.cells))
        call("taho_state_set_flux", self, values, values.size)

    def init_u(self, profile: Function, sampling: Sampling | str = Sampling.AVERAGES) -> None:
        """Sets u, at equilibrium, from a function from (points,) to (k, points)."""
        raw = batched("profile", profile, (), self._u)
        call("taho_state_init_u", self, raw, raw.context, choice(Sampling, sampling))

    def init_f(self, profile: Function, sampling: Sampling | str = Sampling.AVERAGES) -> None:
        """Sets f from a function from (points,) to (m, k, points)."""
        raw = batched("profile", profile, (), self._f)
        call("taho_state_init_f", self, raw, raw.context, choice(Sampling, sampling))

    def sample(self, x: ArrayLike) -> Array:
        """Interpolates u at points of any shape, and gives (k, ...)."""
        points = real("x", x)
        out = np.empty(self._u + points.shape)
        call("taho_state_sample_u", self, points.size, points, out)
        return out

    @property
    def left(self) -> End:
        return End(self, Side.LEFT)

    @property
    def right(self) -> End:
        return End(self, Side.RIGHT)

    def set_periodic(self) -> None:
        """Joins the two ends."""
        call("taho_state_set_boundary_periodic", self)

    def set_tiling(self, cells: int = 0, steps: int = 0) -> None:
        """Overrides the temporal blocking; 0 lets the library choose."""
        call("taho_state_set_tiling", self, cells, steps)

    @property
    def tiling(self) -> tuple[int, int]:
        """What `set_tiling` was given."""
        cells, steps = call("taho_state_get_tiling", self)
        return cells, steps

    @property
    def failure(self) -> tuple[float, float] | None:
        """The range of x where the latest run blew up or met a failing callback, if it did."""
        try:
            x_min, x_max = call("taho_state_get_failure", self)
        except ArgumentError:
            return None
        return x_min, x_max


class End:
    """The boundary at one end of a state, as in `state.left.set_wall()`."""

    def __init__(self, state: State, side: Side) -> None:
        self._state, self._side = state, side

    def _set(self, name: str, *arguments: Any, callback: Raw | None = None) -> None:
        self._state._set_callback(self._side.name, callback, name, self._side, *arguments)

    @property
    def kind(self) -> Boundary:
        return Boundary(call("taho_state_get_boundary", self._state, self._side))

    @property
    def crossed(self) -> Array:
        """The mass that has come in here, shape (k,)."""
        return self._state._get("taho_state_get_crossed", self._state._u, self._side)

    @property
    def u(self) -> Array:
        """What lies beyond an end that is fixed or at rest, shape (k,)."""
        return self._state._get("taho_state_get_boundary_fixed", self._state._u, self._side)

    @property
    def parity(self) -> Array:
        """That of a wall, shape (k,)."""
        return self._state._get("taho_state_get_boundary_wall", self._state._u, self._side)

    def set_rest(self) -> None:
        self._set("taho_state_set_boundary_rest")

    def set_fixed(self, u: ArrayLike) -> None:
        """Puts the equilibrium M(u) outside."""
        self._set("taho_state_set_boundary_fixed", shaped("u", u, self._state._u), self._state.k)

    def set_outflow(self) -> None:
        self._set("taho_state_set_boundary_outflow")

    def set_wall(self, parity: ArrayLike | None = None) -> None:
        """Reflects. `parity` has −1 for each component that changes sign, and 1 for the others."""
        self._set("taho_state_set_boundary_wall", optional("parity", parity, self._state._u))

    def set_inflow(self, inflow: Function) -> None:
        """Feeds the entering f_i, from a function of t from (points,) to (m, k, points)."""
        raw = batched("inflow", inflow, (), self._state._f)
        self._set("taho_state_set_boundary_inflow", raw, raw.context, callback=raw)

    def set_ghost(self, ghost: Ghost) -> None:
        """Has `ghost(t, edge)` give the cell outside before each step. Both have shape (m, k)."""
        raw = _callbacks.ghost(ghost, self._state._f)
        self._set("taho_state_set_boundary_ghost", raw, raw.context, callback=raw)
