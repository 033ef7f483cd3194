"""What states and solvers share: threads, and a progress callback for the length of a run."""
from __future__ import annotations

from concurrent.futures import Executor
from contextlib import ExitStack, closing

from . import _callbacks
from ._callbacks import Progress, Raw
from ._calls import Handle, call
from ._progress import Bar
from ._threads import parallel_for

_LISTEN = _callbacks.progress(None)


class Running(Handle):
    _threads = 1
    _executor: Executor | None = None

    def set_threads(self, threads: int, executor: Executor | None = None) -> None:
        """Lets later runs use threads, the executor's if one is given. They change no bit."""
        call(f"{self._type}_set_threads", self, threads)
        self._threads, self._executor = threads, executor

    @property
    def threads(self) -> int:
        """What `set_threads` was given."""
        return int(call(f"{self._type}_get_threads", self))

    def _start(self) -> float:
        """The time from which a run's progress counts."""
        return 0.0

    def _attach(self, stack: ExitStack, calls_python: bool, progress: Progress | None,
                *interval: int) -> None:
        """The library's own threads belong to no crossing, so they must never enter Python."""
        def lend(what: str, callback: Raw, *rest: int) -> None:
            name = f"{self._type}_set_{what}"
            self._set_callback(what, callback, name, callback, None, *rest)
            stack.callback(self._set_callback, what, None, name, None, None, *rest)

        if progress is True:
            progress = stack.enter_context(closing(Bar(self._start())))
        silent = progress is None or progress is False
        lend("progress", _LISTEN if silent else _callbacks.progress(progress), *interval)
        if self._threads > 1 and (self._executor or calls_python):
            lend("parallel_for", parallel_for(self._executor))
