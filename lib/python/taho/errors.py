"""The exceptions that stand for the library's statuses."""
from __future__ import annotations

import os
import pickle
from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from ._declarations import Status

if TYPE_CHECKING:
    from ._arrays import Array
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
    """A file could not be read or written. `errno` tells why, and the error is also Python's own
    for that cause, such as FileNotFoundError or PermissionError."""

    def __str__(self) -> str:
        return Exception.__str__(self)  # the message names the file and the cause already

    def __reduce__(self) -> tuple[Any, ...]:
        fields = {name: getattr(self, name) for name in ("errno", "strerror", "filename")}
        return type(self), self.args, {**vars(self), **fields}


class NoFileError(FileError, FileNotFoundError):
    """There is no such file, or no such folder to write it in."""


class FilePermissionError(FileError, PermissionError):
    """The file or its folder may not be used in that way."""


class FolderError(FileError, IsADirectoryError):
    """The path names a folder."""


class NoFolderError(FileError, NotADirectoryError):
    """A part of the path is not a folder."""


class FormatError(Error, ValueError):
    """Not a checkpoint, or a damaged one, or one from a newer release."""


class ToleranceError(Error):
    """The tolerance was not met. `state` is the best result, or for a history `flux`, and
    `estimate` is its error.

    It can always be pickled, and so leave a worker process. If the model's callbacks cannot, as a
    lambda cannot, `state` is then None and `saved` holds it, for `checkpoint.from_bytes`.
    """
    state: State
    flux: Array
    estimate: float
    saved: bytes | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        from .checkpoint import to_bytes  # which imports this module

        kept = dict(vars(self))
        try:
            pickle.dumps(kept.get("state"))
        except Exception:
            kept["state"] = None
            with suppress(Exception):  # the error matters more than the result
                kept["saved"] = to_bytes(self.state)
        return type(self), self.args, kept


_CLASSES: dict[int, type[Error]] = {
    Status.ERROR_ARGUMENT: ArgumentError, Status.ERROR_LIMIT: ArgumentError,
    Status.ERROR_MEMORY: OutOfMemoryError, Status.ERROR_MODEL: ModelError,
    Status.ERROR_UNSUPPORTED: UnsupportedError, Status.ERROR_RESONANCE: ResonanceError,
    Status.ERROR_UNSTABLE: UnstableError, Status.ERROR_MISMATCH: MismatchError,
    Status.ERROR_CALLBACK: CallbackError, Status.ERROR_BLOW_UP: BlowUpError,
    Status.ERROR_CANCELLED: CancelledError, Status.ERROR_IO: FileError,
    Status.ERROR_FORMAT: FormatError, Status.ERROR_VERSION: FormatError,
    Status.ERROR_TOLERANCE: ToleranceError}

# What the library's messages recommend, as Python spells it.
_ADVICE = {
    "TAHO_NORM_L1": 'norm="l1"', "taho_model_set_source_stiff": "stiff=True",
    "taho_advance_arrays": "Scheme.advance", "taho_model_flux_at": "flux(u, x)",
    "taho_model_maxwellian_at": "maxwellian(u, x)"}


def _file_error(message: str, code: int) -> FileError:
    cause = type(OSError(code, ""))  # Python picks the subclass
    kinds = NoFileError, FilePermissionError, FolderError, NoFolderError
    error = next((kind for kind in kinds if cause in kind.__bases__), FileError)(message)
    error.errno, error.strerror = code, os.strerror(code)
    return error


def error_for(status: int, message: str, code: int = 0) -> Error:
    """`code` is the system's errno. A later release's new status is a plain Error."""
    message += "".join(f" (in Python, {ours})" for name, ours in _ADVICE.items() if name in message)
    error = _file_error(message, code) if code else _CLASSES.get(status, Error)(message)
    error.status = Status(status) if status in _CLASSES else status
    return error
