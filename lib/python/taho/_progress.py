"""The line that `progress=True` shows."""
from __future__ import annotations

import sys
import time
from contextlib import suppress

_WIDTH = 20  # of the bar, so that the line fits in 80 columns
_REDRAW = 0.1  # seconds between drawings in a terminal or a notebook
_LOG = 10.0  # and between lines in a file


def _clock(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes}:{rest:02}"


class Bar:
    """A progress callback, to be closed. A notebook paints stderr red, so there it takes stdout."""

    def __init__(self, t_start: float) -> None:
        notebook = "ipykernel" in type(sys.stdout).__module__
        self._stream = sys.stdout if notebook else sys.stderr
        self._redraws = notebook or bool(self._stream and self._stream.isatty())
        self._t_start = self._t = self._t_end = t_start
        self._began = self._pass_began = self._drawn = time.monotonic()
        self._passes, self._length, self._pending = 1, 0, False

    def __call__(self, t: float, t_end: float) -> None:
        now = time.monotonic()
        if t < self._t:  # a solver has started again, on finer grids
            self._t_start, self._pass_began, self._passes = 0.0, now, self._passes + 1
        self._t, self._t_end, self._pending = t, t_end, True
        if now - self._drawn >= (_REDRAW if self._redraws else _LOG):
            self._draw()

    def close(self) -> None:
        if self._pending:
            self._draw()
        if self._redraws and self._length:
            self._write("\n")

    def _draw(self) -> None:
        self._drawn, self._pending = time.monotonic(), False
        span = self._t_end - self._t_start
        done = (self._t - self._t_start) / span if span > 0 else 1.0
        line = (f"{int(100 * done):3}% |{'#' * int(_WIDTH * done):{_WIDTH}}| t = {self._t:.4g} of "
                f"{self._t_end:.4g}, {_clock(self._drawn - self._began)}")
        if 0 < done < 1:
            line += f" + {_clock((self._drawn - self._pass_began) * (1 - done) / done)}"
        if self._passes > 1:
            line += f", pass {self._passes}"
        self._write(f"\r{line:{self._length}}" if self._redraws else f"{line}\n")
        self._length = len(line)

    def _write(self, text: str) -> None:
        """A stream that is closed, or absent as under pythonw, must not end the run."""
        with suppress(AttributeError, OSError, ValueError):
            self._stream.write(text)
            self._stream.flush()
