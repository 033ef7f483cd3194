"""The exceptions that stand for the library's statuses."""
from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ._declarations import Status

if TYPE_CHECKING:
    from .state import State


class Error(Exception):
    """A call failed. `status` is the code, and the text names the cause."""
    status: int
    statuses: Sequence[Status] = ()
    """After `advance_many`, each problem's status."""


class ArgumentError(Error, ValueError):
    """A value is not finite, is out of range or past a limit, or has the wrong shape."""
    status = Status.ERROR_ARGUMENT


class OutOfMemoryError(Error, MemoryError):
    """An allocation failed."""


class ModelError(Error, ValueError):
    """The Maxwellians do not define a dissipative BGK system."""


class UnsupportedError(Error):
    """The call is not defined for this model, method or processor."""


class ResonanceError(UnsupportedError):
    """A velocity is too close to a long-wave speed for TAHO."""


class UnstableError(Error, ValueError):
    """The time step is unstable."""


class MismatchError(Error, ValueError):
    """Two things that must share a model or a grid do not."""


class CallbackError(Error):
    """A callback gave a value that is not finite, or a raw one failed."""


class BlowUpError(Error, ArithmeticError):
    """The solution stopped being finite. The state is at the last good time."""


class CancelledError(Error):
    """A raw observer or progress callback asked to stop."""


class FileError(Error, OSError):
    """A file could not be read or written."""


class FormatError(Error, ValueError):
    """Not a checkpoint, or a damaged one, or one from a newer release."""


class ToleranceError(Error):
    """The tolerance was not met. `state` is the best result, and `estimate` its error."""
    state: State
    estimate: float


_CLASSES: dict[int, type[Error]] = {
    Status.ERROR_ARGUMENT: ArgumentError, Status.ERROR_LIMIT: ArgumentError,
    Status.ERROR_MEMORY: OutOfMemoryError, Status.ERROR_MODEL: ModelError,
    Status.ERROR_UNSUPPORTED: UnsupportedError, Status.ERROR_RESONANCE: ResonanceError,
    Status.ERROR_UNSTABLE: UnstableError, Status.ERROR_MISMATCH: MismatchError,
    Status.ERROR_CALLBACK: CallbackError, Status.ERROR_BLOW_UP: BlowUpError,
    Status.ERROR_CANCELLED: CancelledError, Status.ERROR_IO: FileError,
    Status.ERROR_FORMAT: FormatError, Status.ERROR_VERSION: FormatError,
    Status.ERROR_TOLERANCE: ToleranceError}


def error_for(status: int, message: str) -> Error:
    """A later release's new status is a plain Error."""
    error = _CLASSES.get(status, Error)(message)
    error.status = Status(status) if status in _CLASSES else status
    return error
