"""The other languages cover the C headers, and notice when those change."""
import re
import shutil
from pathlib import Path

import pytest
import taho
from conftest import ROOT, python
from taho._declarations import FUNCTIONS

PACKAGE = Path(taho.__file__).parent

# Neither Python nor C++ needs a counterpart of these.
NEEDLESS = {
    # Special cases of other functions.
    "taho_model_create_jin_xin", "taho_model_create_polynomial",
    # For a library that reports in libtaho's way.
    "taho_set_last_error", "taho_set_last_errno",
    # Python's enumerations have names, and these need no wrapper in C++.
    "taho_isa_name", "taho_method_name", "taho_status_name"}


def test_python_has_a_counterpart_of_every_function():
    code = "".join(path.read_text(encoding="utf-8") for path in PACKAGE.glob("*.py")
                   if path.name != "_declarations.py")
    used = set(re.findall(r'(?:"|library\.|use\.|found\.)(taho_\w+)', code))
    for ending in re.findall(r'_type}(_\w+)"', code) + ["_set_progress", "_set_parallel_for"]:
        used |= {f"taho_{kind}{ending}" for kind in ("model", "scheme", "state", "solver")}
    assert set(FUNCTIONS) - used - NEEDLESS == {
        "taho_solve",  # solve() takes a Solver's options too
        "taho_scheme_get_shape", "taho_solver_get_shape", "taho_state_get_shape"}  # the model's


def test_cxx_has_a_counterpart_of_every_function():
    code = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("include/taho/*.hpp"))
    used = set(re.findall(r"taho_\w+", re.sub(r"/\*.*?\*/", "", code, flags=re.S)))
    assert set(FUNCTIONS) - used - NEEDLESS == {  # they cannot fail, so they need no wrapper
        "taho_isa_available", "taho_version", "taho_version_number"}


@pytest.mark.parametrize("language, committed", [
    ("python", "lib/python/taho/_declarations.py"), ("fortran", "include/taho/taho.f90")])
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
    made = python(ROOT / "lib/package/generate.py", language, folder)
    assert made.returncode == 0
    assert (made.stdout == (ROOT / committed).read_text(encoding="utf-8")) == (old == new)
