# shellcheck shell=bash
# From the tarball, outside the checkout: all the tests, then the demo against the installed copy.
# This is also the build with clang, its warnings as errors and its boldest flags.
make BUILD=build/ci/tarball CC=clang CFLAGS="-O3 -march=native -ffast-math $C_WARNINGS" distcheck |
    totals
