# shellcheck shell=bash
# The tests run 95% or more of the lines of lib/.
folder=build/ci/coverage
mkdir -p $folder
find $folder -name '*.gcda' -delete
make BUILD=$folder CC=gcc CFLAGS="-Og --coverage" check check-mpi | totals
gcovr --root . --filter lib/ --fail-under-line 95 $folder
