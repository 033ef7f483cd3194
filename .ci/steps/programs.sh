# shellcheck shell=bash
# The examples and the paper's experiments run and check themselves. The benchmark only compiles:
# times on a shared machine prove nothing.
make_strict check-examples paper bench-build
