"""Checkpoints, in files or as bytes. Callbacks and thread settings are not stored."""
from __future__ import annotations

import ctypes
import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple, Union

from ._calls import call, create
from .errors import ArgumentError, FileError
from .model import Model
from .state import State

Path = Union[str, "os.PathLike[str]"]


class Summary(NamedTuple):
    k: int
    m: int
    cells: int
    x0: float
    dx: float
    t: float


def _encode(path: Path) -> bytes:
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise ArgumentError(f"path is {path!r}; it must not hold a null character")
    return encoded


@contextmanager
def _file(path: Path) -> Iterator[bytes]:
    """Gives the path to C, and to an error that comes of it."""
    try:
        yield _encode(path)
    except FileError as error:
        error.filename = error.filename or os.fspath(path)
        raise


def save(state: State, path: Path) -> None:
    """Writes a file, atomically."""
    with _file(path) as name:
        call("taho_checkpoint_save", state, name)


def load(model: Model, path: Path) -> State:
    """Reads a file that was saved with this model."""
    with _file(path) as name:
        return create(State, model, "taho_checkpoint_load", model, name)


def inspect(path: Path) -> Summary:
    """Tells what a file holds."""
    with _file(path) as name:
        return Summary(*call("taho_checkpoint_inspect", name))


def to_bytes(state: State) -> bytes:
    """What `save` would write."""
    buffer = ctypes.create_string_buffer(call("taho_checkpoint_size", state))
    call("taho_checkpoint_save_buffer", state, buffer, len(buffer))
    return buffer.raw


def from_bytes(model: Model, data: bytes | bytearray | memoryview) -> State:
    buffer = memoryview(data).tobytes()
    return create(State, model, "taho_checkpoint_load_buffer", model, buffer, len(buffer))


def inspect_bytes(data: bytes | bytearray | memoryview) -> Summary:
    buffer = memoryview(data).tobytes()
    return Summary(*call("taho_checkpoint_inspect_buffer", buffer, len(buffer)))
