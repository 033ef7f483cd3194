"""Builds the package's wheel and sdist for pip (PEP 517 and 660), with libtaho inside.

The Makefile compiles the library. This file needs only the standard library, so pip works offline.
One setting, `--config-settings library=FILE`, takes a library that is already built, and
`library=none` leaves it out, for a system that has libtaho installed.
"""
from __future__ import annotations

import base64
import calendar
import gzip
import hashlib
import io
import os
import runpy
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path
from typing import Optional

Files = dict[str, bytes]
Settings = Optional[dict[str, str]]

PACKAGE = Path(__file__).resolve().parent / "taho"
ROOT = PACKAGE.parents[2]
SOURCES = "COPYING", "Makefile", "README.md", "pyproject.toml", "taho.pc.in", "include", "lib"
HEADERS = runpy.run_path(str(PACKAGE / "_declarations.py"))
LIBRARY: str = runpy.run_path(str(PACKAGE / "_names.py"))["library_name"](HEADERS["VERSION_MAJOR"])
NAME = f"taho-{HEADERS['VERSION_STRING']}"
INFO = f"{NAME}.dist-info"
DATE = 1980, 1, 1, 0, 0, 0  # the earliest in a zip file: equal sources give equal archives
METADATA = f"""\
Metadata-Version: 2.2
Name: taho
Version: {HEADERS['VERSION_STRING']}
Summary: Long-time integration of one-dimensional BGK systems, on libtaho
License: BSD-2-Clause
Requires-Python: >=3.9
Requires-Dist: numpy>=1.21
""".encode()


def _read(base: Path, *names: str) -> Files:
    """The named files, and those in the named folders, by their paths from `base`."""
    paths = [path for name in names for path in (base / name, *(base / name).rglob("*"))]
    found = {path.relative_to(base).as_posix(): path for path in paths if path.is_file()}
    return {name: path.read_bytes() for name, path in found.items()
            if "__pycache__" not in name and not name.startswith("lib/python/dist/")}


def _write(base: Path, files: Files) -> None:
    for name, data in files.items():
        (base / name).parent.mkdir(parents=True, exist_ok=True)
        (base / name).write_bytes(data)


def _make(root: Path) -> Path:
    make = next(filter(shutil.which, ("gmake", "make", "mingw32-make")), "make")
    jobs = [] if "-j" in os.environ.get("MAKEFLAGS", "") else [f"-j{os.cpu_count() or 1}"]
    try:
        subprocess.run([make, *jobs, "BUILD=build", "shared"], cwd=root, check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"cannot build libtaho: {error}\nIt needs GNU make, and GCC or Clang. To use an "
                 "installed libtaho instead, give pip `--config-settings library=none`.")
    return root / "build" / LIBRARY


def _library(settings: Settings) -> bytes | None:
    chosen = (settings or {}).get("library")
    if chosen:
        return None if chosen == "none" else Path(chosen).read_bytes()
    if not (ROOT / "include/taho").is_dir():
        print("This folder is apart from libtaho's sources, so the package will need an installed "
              "libtaho.", file=sys.stderr)
        return None
    with tempfile.TemporaryDirectory() as folder:  # the caller's tree may be read-only
        _write(Path(folder), _read(ROOT, *SOURCES))
        return _make(Path(folder)).read_bytes()


def _information() -> Files:
    licence = {f"{INFO}/{name}": text for name, text in _read(ROOT, "COPYING").items()}
    return {f"{INFO}/METADATA": METADATA, **licence}


def _wheel(folder: str, files: Files, compiled: bool) -> str:
    """ctypes ties the wheel to no version of Python, and the library ties it to a platform."""
    platform = sysconfig.get_platform() if compiled else "any"
    if platform.endswith("universal2"):  # Python may be, but the library is for this processor
        platform = platform.replace("universal2", os.uname().machine)
    if platform.startswith("macosx") and int(major := platform.split("-")[1].split(".")[0]) > 10:
        platform = f"macosx-{major}.0-{platform.split('-')[2]}"  # pip knows no other minor version
    tag = "py3-none-" + platform.replace("-", "_").replace(".", "_")
    files = {**files, **_information(), f"{INFO}/WHEEL": (
        "Wheel-Version: 1.0\nGenerator: taho_build\n"
        f"Root-Is-Purelib: {str(not compiled).lower()}\nTag: {tag}\n").encode()}
    record = b""
    for name, data in sorted(files.items()):
        digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=")
        record += b"%s,sha256=%s,%d\n" % (name.encode(), digest, len(data))
    files[f"{INFO}/RECORD"] = record + f"{INFO}/RECORD,,\n".encode()
    path = Path(folder, f"{NAME}-{tag}.whl")
    with zipfile.ZipFile(path, "w") as wheel:
        for name in sorted(files, key=lambda name: (name.startswith(INFO), name)):
            entry = zipfile.ZipInfo(name, DATE)
            entry.external_attr = (0o100755 if name.endswith(LIBRARY) else 0o100644) << 16
            wheel.writestr(entry, files[name], zipfile.ZIP_DEFLATED)
    return path.name


def prepare_metadata_for_build_wheel(metadata_directory: str,
                                     config_settings: Settings = None) -> str:
    """Lets pip learn the requirements before anything is compiled."""
    _write(Path(metadata_directory), _information())
    return INFO


def build_wheel(wheel_directory: str, config_settings: Settings = None,
                metadata_directory: str | None = None) -> str:
    files = _read(PACKAGE.parent, "taho")
    if library := _library(config_settings):
        files[f"taho/{LIBRARY}"] = library
    return _wheel(wheel_directory, files, bool(library))


def build_editable(wheel_directory: str, config_settings: Settings = None,
                   metadata_directory: str | None = None) -> str:
    """The package stays in the source tree, and loads the library from its build folder."""
    if (config_settings or {}).get("library") != "none":
        _make(ROOT)
    return _wheel(wheel_directory, {"taho.pth": os.fsencode(PACKAGE.parent) + b"\n"}, False)


def build_sdist(sdist_directory: str, config_settings: Settings = None) -> str:
    path = Path(sdist_directory, f"{NAME}.tar.gz")
    files = {**_read(ROOT, *SOURCES), "PKG-INFO": METADATA}
    tar = io.BytesIO()
    with tarfile.open(None, "w", tar) as archive:
        for name, data in sorted(files.items()):
            entry = tarfile.TarInfo(f"{NAME}/{name}")
            entry.size, entry.mtime = len(data), calendar.timegm(DATE)
            archive.addfile(entry, io.BytesIO(data))
    path.write_bytes(gzip.compress(tar.getvalue(), mtime=0))
    return path.name
