"""Finding the library, covering it, and noticing drift from its headers."""
import importlib.metadata
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import taho
from conftest import ROOT
from taho._declarations import FUNCTIONS

PACKAGE = Path(taho.__file__).parent


def python(*arguments, **variables):
    return subprocess.run([sys.executable, *arguments], env={**os.environ, **variables}, text=True,
                          capture_output=True)


def test_the_installed_package_is_typed_and_has_the_librarys_version():
    assert (PACKAGE / "py.typed").exists()
    assert importlib.metadata.version("taho") == taho.__version__ == taho.library_version()


def test_the_library_is_found_through_pkg_config_or_the_loader():
    folder = os.path.dirname(os.environ["TAHO_LIBRARY"])
    assert python("-c", "import taho", TAHO_LIBRARY="").returncode == 0
    assert python("-c", "import taho", TAHO_LIBRARY="", PATH="",
                  LD_LIBRARY_PATH=folder).returncode == 0


@pytest.mark.parametrize("path", ["absent/libtaho.so.1", "libm.so.6"])
def test_a_missing_or_wrong_library_is_explained(path):
    message = python("-c", "import taho", TAHO_LIBRARY=path).stderr
    assert "ImportError: cannot load libtaho" in message
    assert path in message and "make install" in message


def test_the_package_covers_every_function():
    code = "".join(path.read_text(encoding="utf-8") for path in PACKAGE.glob("*.py")
                   if path.name != "_declarations.py")
    used = set(re.findall(r"taho_\w+", code))
    shared = r"taho_\w+_(destroy|[gs]et_threads|set_progress|set_parallel_for)"
    assert {name for name in FUNCTIONS if name not in used and not re.fullmatch(shared, name)} == {
        # Special cases of functions that it does call.
        "taho_model_create_jin_xin", "taho_model_create_polynomial", "taho_solve",
        # Each handle has the k and m of its model.
        "taho_scheme_get_shape", "taho_solver_get_shape", "taho_state_get_shape",
        # Python's enumerations have names, and its exceptions messages.
        "taho_isa_name", "taho_method_name", "taho_status_name", "taho_set_last_error"}


@pytest.mark.parametrize("language, committed", [
    ("python", "examples/ffi/python/taho/_declarations.py"), ("fortran", "include/taho/taho.f90")])
@pytest.mark.parametrize("header, old, new", [
    ("run.h", "", ""),
    ("run.h", "TAHO_API taho_status taho_advance(", "TAHO_API taho_status taho_proceed("),
    ("run.h", "uint64_t steps);", "size_t steps);"),
    ("run.h", "double t, double t_end)", "double t_end, double t)"),
    ("scheme.h", "TAHO_METHOD_ROE = 1", "TAHO_METHOD_ROE = 7"),
    ("model.h", "TAHO_MAX_TERMS 16", "TAHO_MAX_TERMS 17")])
def test_a_changed_header_changes_the_declarations(tmp_path, language, committed, header, old, new):
    folder = shutil.copytree(ROOT / "include/taho", tmp_path / "taho")
    path = folder / header
    path.write_bytes(path.read_bytes().replace(old.encode(), new.encode()))
    made = python(ROOT / "examples/ffi/generate.py", language, folder)
    assert made.returncode == 0
    assert (made.stdout == (ROOT / committed).read_text(encoding="utf-8")) == (old == new)
