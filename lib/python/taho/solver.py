"""Solving to a tolerance."""
from __future__ import annotations

from collections.abc import Sequence, Sized
from contextlib import ExitStack
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, choice, optional, real, spread
from ._callbacks import Function, Progress, Raw, batched, is_function
from ._calls import call, calls_python, create
from ._declarations import Method, Norm, Side, Statistic
from ._running import Running
from .ends import Settable
from .errors import ArgumentError, ToleranceError
from .medium import Piecewise
from .model import Model
from .state import State


class Statistics(NamedTuple):
    """A solver's counts over all its calls, and the most cells of any one grid."""
    updates: int
    steps: int
    attempts: int
    regrids: int
    cells: int


class SolverEnd(Settable):
    """One end of a solver's interval, as in `solver.left.set_wall()`. The line goes on beyond it at
    rest, unless it is set. After a change, the next advance starts again from t = 0."""
    _owner: Solver

    def set_far_state(self, u: ArrayLike | None) -> None:
        """Has the line go on at the equilibrium of u, or at rest for None."""
        self._set("taho_solver_set_far_state", optional("u", u, self._owner._u), self._owner.k)

    def history(self, times: ArrayLike, *, progress: Progress | None = None) -> Array:
        """The flux out through this end, such as a breakthrough curve, within the tolerance times
        its peak. It is a run of its own from t = 0. `times` may have any shape and order, and the
        result has shape (k, ...). A ToleranceError carries the best `flux` and its `estimate`."""
        solver, given = self._owner, real("times", times)
        t, where = np.unique(given.ravel(), return_inverse=True)
        flux, where = np.empty((*solver._u, t.size)), where.reshape(given.shape)
        missed = solver._work(progress, "taho_solver_history", self._side, t.size, t, flux)
        if missed:
            missed.flux = flux[..., where]
            raise missed
        return flux[..., where]


class Solver(Running):
    """A problem, and its solution at the latest output time. It chooses its own grids."""
    _type = "taho_solver"
    _result_callbacks: list[tuple[str, Raw]] = []  # a result borrows the inflows that it had

    def __init__(self, model: Model, initial: Function | ArrayLike, x_min: float, x_max: float,
                 tolerance: float, *, gives_f: bool = False, method: Method | str | None = None,
                 monotone: bool = False, budget: float | None = None, detail: float | None = None,
                 norm: Norm | str = Norm.MAX, far: Sequence[ArrayLike | None] = (None, None),
                 breaks: ArrayLike | None = None) -> None:
        """`initial` is a constant, or goes from (points,) to u, shape (k, points), or with
        `gives_f` to (m, k, points). Left and right of [x_min, x_max] the line goes on at the two
        `far` states, or at rest; to stop it there, set `left` and `right`.

        `tolerance` bounds the error in u over the size of the solution, as taho/solve.h defines
        them, in the `norm` "max" or "l1". The other keywords are those of the methods `set_*`.
        """
        rows = model._f if gives_f else model._u
        data: Any = initial
        if not is_function(data):
            data = Piecewise([], [spread("initial", data, rows)])
        raw = batched("initial", data, (), rows)
        self._open(model, "taho_solver_create_f" if gives_f else "taho_solver_create", model, raw,
                   raw.context, x_min, x_max, tolerance)
        if not isinstance(far, Sized) or len(far) != 2:
            raise ArgumentError(f"far is {far!r}; it must be two states, left and right")
        self.left.set_far_state(far[0])
        self.right.set_far_state(far[1])
        if breaks is None and isinstance(data, Piecewise):
            breaks = data._edges
        for name, value in dict(method=method, monotone=monotone, budget=budget, detail=detail,
                                norm=norm, breaks=breaks).items():
            if value is not None:
                getattr(self, f"set_{name}")(value)

    @property
    def left(self) -> SolverEnd:
        return SolverEnd(self, Side.LEFT)

    @property
    def right(self) -> SolverEnd:
        return SolverEnd(self, Side.RIGHT)

    def set_periodic(self) -> None:
        """Joins the two ends of the interval."""
        call("taho_solver_set_boundary_periodic", self)

    def set_norm(self, norm: Norm | str) -> None:
        """"l1" suits shocks, and layers that are too thin to resolve."""
        call("taho_solver_set_norm", self, choice(Norm, norm))

    def set_breaks(self, x: ArrayLike) -> None:
        """States where the data jump or kink, for breaks that are too close together to find."""
        places = real("breaks", x).ravel()
        call("taho_solver_set_breaks", self, places, places.size)

    def set_method(self, method: Method | str) -> None:
        """Steps with one method, on nested grids, which is far slower than the solver's own choice.
        Where KINETIC2 would be very slow, it still chooses. The next advance starts from t = 0."""
        call("taho_solver_set_method", self, choice(Method, method))

    def set_monotone(self, monotone: bool) -> None:
        """Takes only monotone steps. After a change, the next advance starts again from t = 0."""
        call("taho_solver_set_monotone", self, bool(monotone))

    def set_budget(self, updates: float) -> None:
        """Limits the cell updates of each advance or history."""
        call("taho_solver_set_budget", self, updates)

    def set_detail(self, width: float) -> None:
        """Gives the width of the data's narrowest feature. The next advance starts from t = 0."""
        call("taho_solver_set_detail", self, width)

    @property
    def model(self) -> Model:
        """A copy of the model that it was made from."""
        return create(Model, self, "taho_solver_copy_model", self)

    @property
    def tolerance(self) -> float:
        return float(call("taho_solver_get_tolerance", self))

    @property
    def method(self) -> Method:
        return Method(call("taho_solver_get_method", self))

    @property
    def norm(self) -> Norm:
        return Norm(call("taho_solver_get_norm", self))

    @property
    def monotone(self) -> bool:
        return bool(call("taho_solver_get_monotone", self))

    @property
    def budget(self) -> float:
        return float(call("taho_solver_get_budget", self))

    @property
    def detail(self) -> float | None:
        return float(call("taho_solver_get_detail", self)) or None

    def _work(self, progress: Progress | None, name: str, *arguments: Any) -> ToleranceError | None:
        """Gives the error if the tolerance was missed, for the caller to add its best result."""
        with ExitStack() as stack:
            self._attach(stack, calls_python(self), progress)
            try:
                call(name, self, *arguments)
            except ToleranceError as error:
                if hasattr(error, "estimate"):  # a callback's own solver raised it
                    raise
                error.estimate = self.estimate
                return error
        return None

    def advance(self, t_end: float, *, progress: Progress | None = None) -> State:
        """Solves to the next output time. A ToleranceError carries the best result; after any
        other exception the solver keeps the result that it had. It can go on after either.
        `progress` is True for a bar, or a function of t and t_end."""
        self._result_callbacks = self._callbacks + self._result_callbacks  # either, if interrupted
        missed = self._work(progress, "taho_solver_advance", t_end)
        self._result_callbacks = self._callbacks.copy()
        if missed:
            missed.state = self.state
            raise missed
        return self.state

    @property
    def state(self) -> State:
        """A copy of the latest result."""
        state = create(State, self, "taho_solver_copy_state", self)
        state._callbacks = self._result_callbacks.copy()
        return state

    @property
    def t(self) -> float:
        """Its time."""
        return float(call("taho_solver_get_time", self))

    @property
    def estimate(self) -> float:
        """The estimated error of the latest result or history, on the scale of the tolerance."""
        return float(call("taho_solver_get_estimate", self))

    @property
    def dropped(self) -> Array:
        """The mass that was dropped with cells at rest, shape (k,)."""
        return self._snapshot("taho_solver_get_dropped", self._u)

    @property
    def statistics(self) -> Statistics:
        return Statistics(*(int(call("taho_solver_get_statistic", self, Statistic[name.upper()]))
                            for name in Statistics._fields))


def solve(model: Model, initial: Function | ArrayLike, x_min: float, x_max: float, t_end: float,
          tolerance: float, *, progress: Progress | None = None, **options: Any) -> State:
    """The state at t_end, within the tolerance, from u = initial(x) on [x_min, x_max]. The options
    are a Solver's, such as `far` and `norm`."""
    solver = Solver(model, initial, x_min, x_max, tolerance, **options)
    return solver.advance(t_end, progress=progress)
