"""Solving on the whole line to a tolerance."""
from __future__ import annotations

from contextlib import ExitStack
from typing import NamedTuple

from ._arrays import Array, choice
from ._callbacks import Function, Progress, batched
from ._calls import call, calls_python, create
from ._declarations import Method, Statistic
from ._running import Running
from .errors import ToleranceError
from .model import Model
from .state import State


class Statistics(NamedTuple):
    """A solver's counts over all its calls, and the most cells of any one grid."""
    updates: int
    steps: int
    attempts: int
    regrids: int
    cells: int


class Solver(Running):
    """A problem on the whole line, and its solution at the latest output time."""
    _type = "taho_solver"

    def __init__(self, model: Model, initial: Function, x_min: float, x_max: float,
                 tolerance: float, *, gives_f: bool = False, method: Method | str = Method.KINETIC2,
                 monotone: bool = False, budget: float | None = None,
                 detail: float | None = None) -> None:
        """`initial` goes from (points,) to u, shape (k, points), or with `gives_f` to (m, k,
        points); the data are at rest outside [x_min, x_max]. `tolerance` bounds the largest error
        in u over the peak of |u − u*|. `budget` limits each advance's cell updates, and `detail`
        is the width of the data's narrowest feature."""
        raw = batched("initial", initial, (), model._f if gives_f else model._u)
        self._open(model, "taho_solver_create_f" if gives_f else "taho_solver_create", model, raw,
                   raw.context, x_min, x_max, tolerance)
        self.set_method(method)
        self.set_monotone(monotone)
        if budget is not None:
            self.set_budget(budget)
        if detail is not None:
            self.set_detail(detail)

    def set_method(self, method: Method | str) -> None:
        """After a change, the next advance starts again from t = 0."""
        call("taho_solver_set_method", self, choice(Method, method))

    def set_monotone(self, monotone: bool) -> None:
        """After a change, the next advance starts again from t = 0."""
        call("taho_solver_set_monotone", self, bool(monotone))

    def set_budget(self, updates: float) -> None:
        call("taho_solver_set_budget", self, updates)

    def set_detail(self, width: float) -> None:
        """The next advance starts again from t = 0."""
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
    def monotone(self) -> bool:
        return bool(call("taho_solver_get_monotone", self))

    @property
    def budget(self) -> float:
        return float(call("taho_solver_get_budget", self))

    @property
    def detail(self) -> float | None:
        return float(call("taho_solver_get_detail", self)) or None

    def advance(self, t_end: float, *, progress: Progress | None = None) -> State:
        """Solves to the next output time. A ToleranceError carries the best result; after any
        other exception the solver keeps the result that it had. It can go on after either."""
        with ExitStack() as stack:
            self._attach(stack, calls_python(self), progress)
            try:
                call("taho_solver_advance", self, t_end)
            except ToleranceError as error:
                if not hasattr(error, "state"):  # or else a callback's own solver raised it
                    error.state, error.estimate = self.state, self.estimate
                raise
        return self.state

    @property
    def state(self) -> State:
        """A copy of the latest result."""
        return create(State, self, "taho_solver_copy_state", self)

    @property
    def t(self) -> float:
        """Its time."""
        return float(call("taho_solver_get_time", self))

    @property
    def estimate(self) -> float:
        """The estimate of its error, on the scale of the tolerance."""
        return float(call("taho_solver_get_estimate", self))

    @property
    def dropped(self) -> Array:
        """The mass that was dropped with cells at rest, shape (k,)."""
        return self._snapshot("taho_solver_get_dropped", self._u)

    @property
    def statistics(self) -> Statistics:
        return Statistics(*(int(call("taho_solver_get_statistic", self, Statistic[name.upper()]))
                            for name in Statistics._fields))


def solve(model: Model, initial: Function, x_min: float, x_max: float, t_end: float,
          tolerance: float, *, progress: Progress | None = None) -> State:
    """The state at t_end, within the tolerance, from u = initial(x) on [x_min, x_max]."""
    return Solver(model, initial, x_min, x_max, tolerance).advance(t_end, progress=progress)
