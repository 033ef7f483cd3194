# shellcheck shell=bash
# The format of the C and C++, and the lint of the Python and the shell scripts.
files '*.c' '*.h' '*.cpp' '*.hpp' | xargs clang-format --dry-run --Werror
files '*.sh' .ci/run | xargs shellcheck -x
files '*.py' | xargs flake8
files '*.py' ':!:*/test_*.py' ':!:*/conftest.py' |
    xargs mypy --strict --cache-dir build/ci/mypy
