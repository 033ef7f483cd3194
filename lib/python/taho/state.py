"""States: a uniform grid, the f_i on it, its boundaries and its time."""
from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, choice, real, shaped
from ._callbacks import Function, batched
from ._calls import call, create
from ._declarations import Boundary, Regridding, Sampling, Side
from ._running import Running
from .ends import End
from .errors import ArgumentError
from .model import Model


def _remake(model: Model, saved: bytes, ends: dict[str, Any], threads: int,
            tiling: tuple[int, int]) -> State:
    state = create(State, model, "taho_checkpoint_load_buffer", model, saved, len(saved))
    for side, function in ends.items():
        end = End(state, Side[side])
        if end.kind == Boundary.GHOST:
            end.set_ghost(function)
        else:
            end.set_inflow(function)
    state.set_threads(threads)
    state.set_tiling(*tiling)
    return state


class State(Running):
    """A solution on a grid. Its arrays are read-only copies: assign a whole array to change one."""
    _type = "taho_state"

    def __init__(self, model: Model, cells: int, x0: float, dx: float) -> None:
        """Cells centred at x0 + j dx, at rest at t = 0, with the rest state beyond both ends."""
        self._open(model, "taho_state_create", model, cells, x0, dx)

    @staticmethod
    def on(model: Model, x_min: float, x_max: float, cells: int) -> State:
        """A new state whose cells fill [x_min, x_max], so that its ends lie there."""
        if not (x_min < x_max and cells >= 1):
            raise ArgumentError(f"the grid has {cells} cells on [{x_min}, {x_max}]; it must have at"
                                " least 1, and x_max must be above x_min")
        dx = (x_max - x_min) / cells
        return State(model, cells, x_min + dx / 2, dx)

    def _derive(self, name: str, *arguments: Any) -> State:
        """A new state that has this one's settings."""
        state = create(State, self, name, self, *arguments)
        state._threads, state._executor = self._threads, self._executor
        return state

    def _maker(self) -> Callable[[], State]:
        from .checkpoint import to_bytes  # which imports this module

        ends = {slot: getattr(raw, "function", raw) for slot, raw in self._callbacks
                if slot in Side.__members__
                and End(self, Side[slot]).kind in (Boundary.INFLOW, Boundary.GHOST)}
        return partial(_remake, self.model, to_bytes(self), ends, self._threads, self.tiling)

    def _start(self) -> float:
        return self.t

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
        """The f_i, shape (m, k, cells). Setting it gives new initial data. To change f between
        steps, call `update_f`: setting it at every step costs KINETIC2 its second order."""
        return self._snapshot("taho_state_get_f", (*self._f, self.cells))

    @f.setter
    def f(self, f: ArrayLike) -> None:
        values = shaped("f", f, (*self._f, self.cells))
        call("taho_state_set_f", self, values, values.size)

    def update_f(self, f: ArrayLike) -> None:
        """Changes the f_i between steps, as in `state.update_f(state.f + dt * source)`, and keeps
        KINETIC2's second order."""
        values = shaped("f", f, (*self._f, self.cells))
        call("taho_state_update_f", self, values, values.size)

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
        return self._at("taho_state_sample_u", real("x", x), self._u)

    def sample_f(self, x: ArrayLike) -> Array:
        """Interpolates the f_i, and gives (m, k, ...)."""
        return self._at("taho_state_sample_f", real("x", x), self._f)

    def sample_flux(self, x: ArrayLike) -> Array:
        """Interpolates v = Σ λ_i f_i, and gives (k, ...)."""
        return self._at("taho_state_sample_flux", real("x", x), self._u)

    @property
    def breaks(self) -> Array:
        """Where a solver's result jumps or kinks. `sample` is exact about them."""
        x = np.empty(call("taho_state_get_breaks", self, 0, None))
        call("taho_state_get_breaks", self, x.size, x)
        return x

    @property
    def rate(self) -> Array:
        """Each cell's r, or 1/τ, shape (k, cells)."""
        return self._snapshot("taho_state_get_rate", (*self._u, self.cells))

    @property
    def absorption(self) -> Array:
        """Each cell's σ, shape (k, cells)."""
        return self._snapshot("taho_state_get_absorption", (*self._u, self.cells))

    @property
    def fixed_source(self) -> Array:
        """Each cell's q_i, shape (m, k, cells)."""
        return self._snapshot("taho_state_get_fixed_source", (*self._f, self.cells))

    @property
    def added(self) -> Array:
        """The mass that sources have added, less what was absorbed, shape (k,)."""
        return self._snapshot("taho_state_get_added", self._u)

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
