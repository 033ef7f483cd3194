"""programs.py PREFIX PAGE...: runs the pages' complete programs against the libtaho in PREFIX.

A block of C, C++, Fortran or Rust is a program if it has a main one. A block of Python that has
`import taho` starts a program, and the page's next blocks go on with it; before any such block,
the first starts one. A page's programs share a folder, which starts with a checkpoint, run.taho.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

TREE = Path(__file__).resolve().parents[2]
BLOCK = re.compile(r"^( *)```(\w+)\n(.*?)^\1```", re.MULTILINE | re.DOTALL)
STRICT = ["-Wall", "-Werror"]
SECONDS = 120


class Language(NamedTuple):
    suffix: str
    main: str  # the pattern that makes a block a program
    compiler: list[str]


COMPILED = {
    "c": Language("c", r"\bint main\(", ["cc", *STRICT]),
    "cpp": Language("cpp", r"\bint main\(", ["c++", "-std=c++17", "-pthread", *STRICT]),
    "fortran": Language("f90", r"(?im)^ *program\b", ["gfortran", "-frecursive", "taho.f90"]),
    "rust": Language("rs", r"\bfn main\(", ["rustc", "--edition", "2021"]),
}


class Program(NamedTuple):
    line: int
    language: str
    text: str


def programs(page: str) -> Iterator[Program]:
    """Those in Python are padded with empty lines, so that a traceback gives the page's own."""
    python = None
    for block in BLOCK.finditer(page):
        indent, language, text = block.groups()
        text = re.sub(f"(?m)^{indent}", "", text)
        line = page.count("\n", 0, block.start(3))
        if language == "python":
            if python and re.search(r"(?m)^import taho\b", text):
                yield python
                python = None
            python = python or Program(line, language, "")
            padding = "\n" * (line - python.text.count("\n"))
            python = python._replace(text=python.text + padding + text)
        elif language in COMPILED and re.search(COMPILED[language].main, text):
            yield Program(line, language, text)
    if python:
        yield python


def flags(*query: str) -> list[str]:
    return shlex.split(subprocess.check_output(["pkg-config", *query], text=True))


def commands(program: Program, folder: Path) -> list[list[str]]:
    """Writes a program into the folder, and tells how a user would build and run it."""
    if program.language == "python":
        (folder / "page.py").write_text(program.text)
        return [[sys.executable, "-B", "page.py"]]
    language = COMPILED[program.language]
    source = f"program.{language.suffix}"
    (folder / source).write_text(program.text)
    on_ranks = "taho_mpi_" in program.text
    package = "taho-mpi" if on_ranks else "taho"
    if program.language == "rust":
        linking = flags("--libs-only-L", package)
    else:
        linking = [*flags("--cflags", "--libs", package), "-lm"]
    launch = ["sh", str(TREE / "tests/mpi/launch.sh"), "2"] if on_ranks else []
    return [[*language.compiler, source, *linking, "-o", "program"], [*launch, "./program"]]


def runs(program: Program, folder: Path) -> bool:
    for command in commands(program, folder):
        done = subprocess.run(command, cwd=folder, timeout=SECONDS, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        if done.returncode != 0:
            print(shlex.join(command), done.stdout, sep="\n")
            return False
    return True


def main(prefix: Path, pages: list[str]) -> int:
    os.environ.update(
        PKG_CONFIG_PATH=str(prefix / "lib/pkgconfig"),
        LD_LIBRARY_PATH=str(prefix / "lib"),
        TAHO_LIBRARY=str(prefix / "lib/libtaho.so"),
        PYTHONPATH=str(TREE / "lib/python"),
        MPLBACKEND="agg",
    )
    verdicts = []
    for page in pages:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            (folder / "taho.f90").symlink_to(prefix / "include/taho/taho.f90")
            (folder / "taho.rs").symlink_to(TREE / "examples/ffi/rust/taho.rs")
            shutil.copy(TREE / "tests/data/checkpoints/version1.taho", folder / "run.taho")
            for program in programs(Path(page).read_text()):
                verdicts.append(runs(program, folder))
                verdict = "runs" if verdicts[-1] else "FAILS"
                print(f"{page}:{program.line}: {program.language} {verdict}", flush=True)
    print(f"{sum(verdicts)} of {len(verdicts)} programs run.")
    return 0 if verdicts and all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))
