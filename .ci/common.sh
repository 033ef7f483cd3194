# shellcheck shell=bash disable=SC2034
# What the steps share.

# Debian's tools only, and no settings from outside.
export PATH=/usr/sbin:/usr/bin:/sbin:/bin LC_ALL=C.UTF-8
unset CC CXX CPPFLAGS CFLAGS CXXFLAGS LDFLAGS BUILD PREFIX LIBDIR INCLUDEDIR DESTDIR TESTS RUN
export MAKEFLAGS="-s -j${JOBS:-1}"

WARNINGS="-Werror -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wundef -Wvla -Wformat=2 -Wcast-qual"
C_WARNINGS="$WARNINGS -Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings"

# These sanitizers' runtimes can crash at start-up where the kernel randomises addresses widely.
FIXED_ADDRESSES=$(if setarch -R true 2> /dev/null; then echo setarch -R; fi)

# The build that the check step makes and later steps add to.
STRICT=(BUILD=build/ci/gcc CC=gcc CFLAGS="-O2 $C_WARNINGS")
make_strict() {
    make "${STRICT[@]}" "$@"
}

# make_instrumented NAME ARGUMENT...: a build whose long tests borrow that one's kernel.
make_instrumented() {
    make_strict build/ci/gcc/libtaho.a
    make BUILD="build/ci/$1" FAST_KERNEL=build/ci/gcc "${@:2}"
}

# Passes CMocka's totals and any failure on, without the two lines for each test that passes.
totals() {
    grep -Ev '^\[( RUN      |       OK |==========)\]'
}

# The project's files that match any of the patterns.
files() {
    git ls-files --cached --others --exclude-standard -- "$@"
}

# The flags with which any one C or C++ file of the project parses.
flags_for() {
    case $1 in
    *.c | *.h) echo -std=c11 -D_POSIX_C_SOURCE=200809L "$C_WARNINGS" ;;
    *) echo -std=c++17 "$WARNINGS" ;;
    esac
    case $1 in
    examples/*) echo -Iinclude ;;
    *) echo -Iinclude -Ilib -Itests -Iexamples ;;
    esac
    pkg-config --cflags-only-I mpi-c | sed 's/-I/-isystem /g'
}

fail() {
    echo "$*" >&2
    exit 1
}
