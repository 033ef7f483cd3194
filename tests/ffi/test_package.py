"""Each way to install the package, and how it finds the library."""
import base64
import csv
import hashlib
import importlib.metadata
import os
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest
import taho
from conftest import ROOT, python
from taho._names import library_name

PACKAGE = Path(taho.__file__).parent
LIBRARY = Path(taho._library.library._name)
WHERE = "import taho; taho.Model.jin_xin(2, [0, 1]); print(taho._library.library._name, end='')"


def pip(*arguments, library=LIBRARY):
    """The installed package was compiled by pip. These take its library, to save the time."""
    done = python("-m", "pip", *arguments, "--no-index", "--no-deps", "--no-cache-dir",
                  f"--config-settings=library={library}")
    assert done.returncode == 0, done.stdout + done.stderr


def loaded_from(site, **variables):
    done = python("-c", WHERE, PYTHONPATH=str(site), **{"TAHO_LIBRARY": "", **variables})
    assert done.returncode == 0, done.stderr
    return Path(done.stdout)


def installed_folder():
    return Path(subprocess.check_output(["pkg-config", "--variable=libdir", "taho"],
                                        text=True).strip())


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    """A repository with what pip needs of this tree, which may itself be none."""
    top = tmp_path_factory.mktemp("a clone")
    for name in "include", "lib", "examples/ffi/python":
        shutil.copytree(ROOT / name, top / name)
    for name in "COPYING", "Makefile", "pyproject.toml":
        shutil.copy(ROOT / name, top)
    for command in "init -q", "add .", "-c user.name=test -c user.email=test commit -qm test":
        subprocess.run(["git", *command.split()], cwd=top, check=True,
                       env={"PATH": os.environ["PATH"]})
    return top


def test_the_installed_package_has_its_library_licence_and_types():
    assert LIBRARY.parent == PACKAGE and (PACKAGE / "py.typed").exists()
    assert importlib.metadata.version("taho") == taho.__version__ == taho.library_version()
    assert importlib.metadata.distribution("taho").read_text("COPYING") == (
        ROOT / "COPYING").read_text(encoding="utf-8")


@pytest.mark.parametrize("source", ["{top}/examples/ffi/python", "git+{url}",
                                    "git+{url}#subdirectory=lib/python"])
def test_a_folder_or_a_git_url_gives_a_package_that_works_by_itself(tmp_path, clone, source):
    pip("install", "--target", tmp_path, source.format(top=clone, url=clone.as_uri()))
    assert loaded_from(tmp_path, PATH="") == tmp_path / "taho" / LIBRARY.name


def test_a_wheel_is_for_this_platform_and_lists_its_files(tmp_path, clone):
    pip("wheel", "--wheel-dir", tmp_path, clone)
    [path] = tmp_path.glob("*.whl")
    assert "-py3-none-" in path.name and not path.stem.endswith("any")
    with zipfile.ZipFile(path) as wheel:
        record = f"taho-{taho.__version__}.dist-info/RECORD"
        rows = list(csv.reader(wheel.read(record).decode().splitlines()))
        assert sorted(row[0] for row in rows) == sorted(wheel.namelist())
        for name, digest, _ in rows[:-1]:
            assert base64.urlsafe_b64decode(digest.removeprefix("sha256=") + "=") == (
                hashlib.sha256(wheel.read(name)).digest())
    pip("install", "--target", tmp_path / "site", path)
    assert loaded_from(tmp_path / "site", PATH="").parent == tmp_path / "site/taho"


def test_without_its_own_library_it_asks_the_loader_and_pkg_config(tmp_path, clone):
    pip("install", "--target", tmp_path, clone / "lib/python", library="none")
    folder = installed_folder()
    assert loaded_from(tmp_path, PATH="", LD_LIBRARY_PATH=str(folder)) == Path(LIBRARY.name)
    assert loaded_from(tmp_path) in (folder / LIBRARY.name, Path(LIBRARY.name))


def test_in_the_source_tree_it_loads_what_make_built(clone):
    (clone / "build").mkdir()
    shutil.copy(LIBRARY, clone / "build")
    assert loaded_from(clone / "lib/python", PATH="") == clone / "build" / LIBRARY.name


def test_taho_library_overrides_the_one_inside():
    other = installed_folder() / LIBRARY.name
    assert loaded_from(PACKAGE.parent, TAHO_LIBRARY=str(other)) == other


@pytest.mark.parametrize("path", ["absent/libtaho.so.1", "libm.so.6"])
def test_a_missing_or_wrong_library_is_explained(path):
    message = python("-c", "import taho", TAHO_LIBRARY=path).stderr
    assert "ImportError: cannot load libtaho" in message
    assert path in message and "make install" in message


def test_the_librarys_name_on_each_platform():
    assert [library_name(1, each) for each in ("linux", "darwin", "win32")] == [
        "libtaho.so.1", "libtaho.1.dylib", "libtaho-1.dll"]
