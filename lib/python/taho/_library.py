"""Finds libtaho and gives its functions their types."""
from __future__ import annotations

import ctypes
import os
import subprocess
import sys
from collections.abc import Iterator
from typing import Any

from . import _declarations as c
from ._names import library_name

NUMBERS: dict[str, Any] = {
    "int": ctypes.c_int, "size_t": ctypes.c_size_t, "uint64_t": ctypes.c_uint64,
    "double": ctypes.c_double, **dict.fromkeys(c.ENUMS, ctypes.c_int)}


def _signature(result: str, parameters: dict[str, str]) -> list[Any]:
    types = {**NUMBERS, "void": None, "const char *": ctypes.c_char_p}
    return [types.get(each, ctypes.c_void_p) for each in (result, *parameters.values())]


def _candidates() -> Iterator[str]:
    if chosen := os.environ.get("TAHO_LIBRARY"):
        yield chosen
        return
    name, package = library_name(c.VERSION_MAJOR), os.path.dirname(os.path.abspath(__file__))
    if os.path.exists(os.path.join(package, name)):
        yield os.path.join(package, name)
    if os.path.exists(os.path.join(package, "..", "taho_build.py")):  # this is the source tree
        yield os.path.normpath(os.path.join(package, "../../../build", name))
    yield name
    beside_lib = os.path.join("..", "bin") if name.endswith(".dll") else ""
    yield os.path.normpath(os.path.join(sys.prefix, "lib", beside_lib, name))
    try:
        folder = subprocess.check_output(["pkg-config", "--variable=libdir", "taho"], text=True,
                                         stderr=subprocess.DEVNULL).strip()
    except (OSError, subprocess.CalledProcessError):
        return
    yield os.path.normpath(os.path.join(folder, beside_lib, name))


def _open(path: str) -> ctypes.CDLL:
    found = ctypes.CDLL(path)
    major, rest = divmod(found.taho_version_number(), 10000)
    if major != c.VERSION_MAJOR or rest // 100 < c.VERSION_MINOR:
        raise OSError(f"{path} is version {major}.{rest // 100}")
    for name, declaration in c.FUNCTIONS.items():
        function = getattr(found, name)
        function.restype, *function.argtypes = _signature(*declaration)
    return found


def _load() -> ctypes.CDLL:
    tried = ""
    for path in _candidates():
        try:
            return _open(path)
        except (OSError, AttributeError) as error:
            tried += f"\n  {error}"
    raise ImportError(
        f"cannot load libtaho {c.VERSION_MAJOR}.{c.VERSION_MINOR}:{tried}\n`pip install` of "
        "libtaho's sources gives a package with the library inside. To use one from `make install`,"
        " set TAHO_LIBRARY to the file, or add the folder of taho.pc to PKG_CONFIG_PATH.")


library = _load()
PROTOTYPES = {name: ctypes.CFUNCTYPE(*_signature(*each)) for name, each in c.CALLBACKS.items()}
