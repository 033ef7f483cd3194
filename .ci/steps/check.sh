# shellcheck shell=bash
# The README's two commands, with gcc's warnings as errors.
export "${STRICT[@]}"
make deps check
make deps demo
test -s "$BUILD/demo.png"
make all
