# shellcheck shell=bash
# The tests under AddressSanitizer, with its leak check, and UndefinedBehaviorSanitizer.
make_instrumented sanitize CC=gcc RUN="$FIXED_ADDRESSES" check \
    CFLAGS="-O1 -g1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all" | totals
