"""Moving states through time.

After any exception, KeyboardInterrupt included, a state is whole, at its last good time, and the
run can go on. `progress(t, t_end)` is called every `interval` steps, or for 0 every few million
cell updates, and at the end. To stop a run, raise from it; what it returns is ignored.
`progress=True` shows a bar, in a terminal or a notebook.
"""
from __future__ import annotations

import math
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from contextlib import ExitStack, closing
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _callbacks
from ._arrays import Array, real, shaped
from ._callbacks import Callback, Progress, Raw
from ._calls import call, calls_python
from ._crossing import interruptible
from ._declarations import Status
from ._progress import Bar
from ._threads import parallel_for
from .errors import ArgumentError, Error
from .scheme import Scheme
from .state import State

_BRIEF = 10**6  # cell updates, too few to need a hook for Ctrl-C, which costs about 0.1 ms


def _check_pair(scheme: Scheme, state: State) -> None:
    if not isinstance(scheme, Scheme) or not isinstance(state, State):
        raise TypeError(f"expected a Scheme and a State, not {scheme!r} and {state!r}")


def _run(name: str, scheme: Scheme, state: State, progress: Progress | None, interval: int,
         *arguments: Any, steps: float = math.inf) -> None:
    _check_pair(scheme, state)
    with ExitStack() as stack:
        if progress is not None or state._threads > 1 or steps * state.cells > _BRIEF:
            state._attach(stack, calls_python(scheme, state), progress, interval)
        call(name, scheme, state, *arguments)


def advance(scheme: Scheme, state: State, t_end: float, *, progress: Progress | None = None,
            interval: int = 0) -> None:
    """Advances to exactly t_end."""
    _run("taho_advance", scheme, state, progress, interval, t_end,
         steps=count_steps(scheme, state, t_end)[0])


def advance_steps(scheme: Scheme, state: State, steps: int, *, progress: Progress | None = None,
                  interval: int = 0) -> None:
    """Takes whole steps."""
    _run("taho_advance_steps", scheme, state, progress, interval, steps, steps=steps)


def advance_observed(scheme: Scheme, state: State, times: ArrayLike,
                     observer: Callable[[State], Any] | Raw, *, progress: Progress | None = None,
                     interval: int = 0) -> list[Any]:
    """Advances to each time in turn, and lists what `observer(state)` returns there. The observer
    may read the state but not change it. A raw one leaves the list empty."""
    results: list[Any] = []
    stops = real("times", times, 1)

    def body(index: int, pointer: int) -> None:
        assert callable(observer)
        results.append(interruptible(observer, state))
    raw = _callbacks.as_raw("observer", observer) or Callback("taho_observer_fn", body)
    _run("taho_advance_observed", scheme, state, progress, interval, stops.size, stops, raw,
         raw.context)
    return results


def count_steps(scheme: Scheme, state: State, t_end: float) -> tuple[int, float]:
    """The whole steps that `advance` would take, and the length of its shorter last one, or 0."""
    steps, last = call("taho_count_steps", scheme, state, t_end)
    return steps, last


def _one_bar(stack: ExitStack, states: list[State],
             ends: Array) -> Callable[[int, float, float], None]:
    """Hears the progress of each problem, by its index, on any thread."""
    reached, lock = np.array([state.t for state in states]), threading.Lock()
    bar = stack.enter_context(closing(Bar(float(reached.mean()))))

    def hear(index: int, t: float, t_end: float) -> None:
        with lock:
            reached[index] = t
            bar(float(reached.mean()), float(ends.mean()))
    return hear


def advance_many(schemes: Scheme | Iterable[Scheme], states: Iterable[State], t_end: ArrayLike, *,
                 threads: int = 1, executor: Executor | None = None,
                 progress: bool = False) -> None:
    """Advances independent problems, shared among threads. One scheme or one time serves them all.

    A problem that fails stops no other; the error is the first's, and its `statuses` lists every
    problem's. An exception from a Python callback stops them all. `progress` shows one bar, of the
    problems' mean time.
    """
    problems = list(states)
    count = len(problems)
    rules = [schemes] * count if isinstance(schemes, Scheme) else list(schemes)
    if len(rules) != count:
        raise ArgumentError(f"there are {len(rules)} schemes for {count} states")
    times = real("t_end", t_end)
    times = shaped("t_end", times if times.ndim else np.full(count, times), (count,))
    statuses = np.full(count, -1, np.intc)
    for scheme, state in zip(rules, problems):
        _check_pair(scheme, state)
    with ExitStack() as stack:
        hear = _one_bar(stack, problems, times) if progress and count else None
        for n, (scheme, state) in enumerate(zip(rules, problems)):
            state._attach(stack, calls_python(scheme, state), hear and partial(hear, n), 0)
        try:
            call("taho_advance_many", count, rules, problems, times, threads,
                 parallel_for(executor), None, statuses)
        except Error as error:
            error.statuses = [Status(each) for each in statuses if each >= 0]
            raise
