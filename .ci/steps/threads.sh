# shellcheck shell=bash
# The threaded tests under ThreadSanitizer.
export TSAN_OPTIONS=halt_on_error=1
make BUILD=build/ci/threads CC=clang CFLAGS="-O1 -gline-tables-only -fsanitize=thread" \
    RUN="$FIXED_ADDRESSES" check TESTS="threads guest" | totals
