# shellcheck shell=bash
# The results are right at both ends of the optimisation flags. The install step has gcc's -Ofast.
make BUILD=build/ci/fast CC=clang CFLAGS="-O3 -march=native -flto -ffast-math" check all | totals
make BUILD=build/ci/slow CC=gcc CFLAGS=-O0 check TESTS=kernel | totals
