"""Python's threads as the library's `parallel_for`, for tasks that may enter Python."""
from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future
from functools import partial

from ._callbacks import Callback
from ._crossing import current
from ._library import PROTOTYPES

Task = Callable[[], None]


def _on_executor(executor: Executor, tasks: list[Task]) -> list[BaseException]:
    futures: list[Future[None]] = []
    try:
        for task in tasks:
            futures.append(executor.submit(task))
    finally:  # no task may outlive this call
        errors = [None if each.cancelled() else each.exception() for each in futures]
    return [error for error in errors if error]


def _on_new_threads(tasks: list[Task]) -> list[BaseException]:
    """Plain threads, as a ThreadPoolExecutor refuses work once the main thread has ended. Where
    Python starts no thread, as in some subinterpreters, the caller runs the task."""
    started: list[threading.Thread] = []
    try:
        for task in tasks:
            thread = threading.Thread(target=task)
            try:
                thread.start()
            except RuntimeError:
                task()
            else:
                started.append(thread)
    finally:
        for thread in started:
            thread.join()
    return []


def parallel_for(executor: Executor | None) -> Callback:
    """Runs each task within the caller's crossing. The caller only waits, so it hears signals."""
    def body(count: int, task: int, context: int) -> None:
        crossing = current()
        assert crossing
        run = PROTOTYPES["taho_task_fn"](task)
        tasks: list[Task] = [partial(crossing.enter, run, context, n) for n in range(count)]
        crossing.errors += _on_executor(executor, tasks) if executor else _on_new_threads(tasks)
    return Callback("taho_parallel_for_fn", body)
