# shellcheck shell=bash
# The threaded tests under ThreadSanitizer. Its runtime needs addresses that are not randomised.
export TSAN_OPTIONS=halt_on_error=1
make BUILD=build/ci/threads CC=clang CFLAGS="-O1 -gline-tables-only -fsanitize=thread" \
    check TESTS=threads RUN="setarch -R" | totals
