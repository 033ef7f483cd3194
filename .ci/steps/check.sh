# shellcheck shell=bash
# The README's two commands, with gcc's warnings as errors.
make_strict deps check
make_strict deps demo all
test -s build/ci/gcc/demo.png
