# shellcheck shell=bash
# The tests under clang's AddressSanitizer, with its leak check, and UndefinedBehaviorSanitizer.
make BUILD=build/ci/sanitize CC=clang check \
    CFLAGS="-O1 -gline-tables-only -fsanitize=address,undefined -fno-sanitize-recover=all" | totals
