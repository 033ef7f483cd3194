# shellcheck shell=bash
# The tests run 95% or more of the lines of lib/.
mkdir -p build/ci/coverage
find build/ci/coverage -name '*.gcda' -delete
# Counters that are safe for threads make the kernel very slow, so only these tests count its lines.
# shellcheck disable=SC2016 # for make to expand
make_instrumented coverage CC=gcc CFLAGS="-Og --coverage" check check-mpi \
    LONG_TESTS='$(filter-out advance arrays boundaries kernel spectrum stages stiff,$(TESTS))' | totals | grep -v PASSED
gcovr --root . --filter lib/ --fail-under-line 95 build/ci/coverage/lib
