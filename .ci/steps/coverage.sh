# shellcheck shell=bash
# The tests run 95% or more of the lines of lib/.
mkdir -p build/ci/coverage
find build/ci/coverage -name '*.gcda' -delete
make_instrumented coverage CC=gcc CFLAGS="-Og --coverage" check check-mpi | totals | grep -v PASSED
gcovr --root . --filter lib/ --fail-under-line 95 build/ci/coverage/lib
