# shellcheck shell=bash
# The results are right without optimisation. The tarball and clone steps try the other extreme.
make BUILD=build/ci/unoptimised CC=gcc CFLAGS=-O0 check TESTS="kernel float_mode" | totals
