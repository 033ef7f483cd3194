"""The two ends of a state, and those of a solver's interval."""
from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _callbacks
from ._arrays import Array, choice, optional, real, shaped, spread
from ._attributes import Spelt
from ._callbacks import Function, Ghost, Raw, is_function
from ._calls import call
from ._declarations import Boundary, Interpolation, Side
from .errors import ArgumentError

if TYPE_CHECKING:
    from ._running import Running


class History(NamedTuple):
    """The mean flux outwards, shape (k, spans), in spans of time with middles `t`."""
    t: Array
    flux: Array
    lengths: Array


class Settable(Spelt):
    """The boundaries that states and solvers share."""

    def __init__(self, owner: Running, side: Side) -> None:
        self._owner, self._side = owner, side

    def _set(self, name: str, *arguments: Any, callback: Raw | None = None) -> None:
        self._owner._set_callback(self._side.name, callback, name, self._side, *arguments)

    def set_fixed(self, u: ArrayLike) -> None:
        """Puts the equilibrium M(u) outside."""
        owner = self._owner
        self._set(f"{owner._type}_set_boundary_fixed", shaped("u", u, owner._u), owner.k)

    def set_outflow(self) -> None:
        """Lets waves leave, by a zero gradient."""
        self._set(f"{self._owner._type}_set_boundary_outflow")

    def set_wall(self, parity: ArrayLike | None = None) -> None:
        """Reflects. `parity` has −1 for each component that changes sign, and 1 for the others."""
        owner = self._owner
        self._set(f"{owner._type}_set_boundary_wall", optional("parity", parity, owner._u))

    def set_inflow(self, inflow: ArrayLike | Function, *, times: ArrayLike | None = None,
                   interpolation: Interpolation | str = Interpolation.STEPS) -> None:
        """Feeds the entering f_i, and lets the others leave. `inflow` is one of:

        - a constant, shape (m, k), which is 0 for a vacuum;
        - a table, shape (m, k, len(times)), integrated exactly. Nothing enters before the first
          time. Each value holds until the next, or with "ramps" goes linearly to it;
        - a function of t, from (points,) to (m, k, points).

        Without the axis m, every entering velocity gets the same: `set_inflow([1, 0], times=[0,
        10])` feeds 1 until t = 10. A checkpoint keeps a constant or a table.
        """
        owner = self._owner
        given: Any = inflow
        if is_function(inflow):
            if times is not None:
                raise ArgumentError("times is given, but inflow is a function")
            raw = _callbacks.profile("inflow", inflow, owner._f)
            self._set(f"{owner._type}_set_boundary_inflow", raw, raw.context, callback=raw)
        elif times is None:
            f = spread("inflow", given, owner._f)
            self._set(f"{owner._type}_set_boundary_inflow_constant", f, f.size)
        else:
            t = real("times", times, 1)
            self._set(f"{owner._type}_set_boundary_inflow_table", t.size, t,
                      spread("inflow", given, owner._f + t.shape),
                      choice(Interpolation, interpolation))


class End(Settable):
    """The boundary at one end of a state, as in `state.left.set_wall()`."""

    @property
    def kind(self) -> Boundary:
        return Boundary(call("taho_state_get_boundary", self._owner, self._side))

    @property
    def crossed(self) -> Array:
        """The mass that has come in here, shape (k,)."""
        return self._owner._get("taho_state_get_crossed", self._owner._u, self._side)

    @property
    def u(self) -> Array:
        """What lies beyond an end that is fixed or at rest, shape (k,)."""
        return self._owner._get("taho_state_get_boundary_fixed", self._owner._u, self._side)

    @property
    def parity(self) -> Array:
        """That of a wall, shape (k,)."""
        return self._owner._get("taho_state_get_boundary_wall", self._owner._u, self._side)

    def set_rest(self) -> None:
        self._set("taho_state_set_boundary_rest")

    def set_ghost(self, ghost: Ghost) -> None:
        """Has `ghost(t, edge)` give the cell outside before each step. Both have shape (m, k)."""
        raw = _callbacks.ghost(ghost, self._owner._f)
        self._set("taho_state_set_boundary_ghost", raw, raw.context, callback=raw)

    def start_history(self, interval: float = 0.0) -> None:
        """Records the flux out through this end from now on: its mean over each step, or over
        spans of at least `interval`."""
        call("taho_state_start_history", self._owner, self._side, interval)

    def clear_history(self) -> None:
        """Stops recording, and forgets the record."""
        call("taho_state_clear_history", self._owner, self._side)

    @property
    def history(self) -> History:
        """What has been recorded since `start_history`."""
        spans = call("taho_state_get_history_length", self._owner, self._side)
        found = History(np.empty(spans), np.empty((*self._owner._u, spans)), np.empty(spans))
        call("taho_state_get_history", self._owner, self._side, spans, found.t, found.lengths,
             found.flux)
        return found

    def sample_history(self, t: ArrayLike) -> Array:
        """Interpolates the recorded flux at times of any shape, and gives (k, ...)."""
        return self._owner._at("taho_state_sample_history", real("t", t), self._owner._u,
                               self._side)
