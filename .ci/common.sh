# shellcheck shell=bash disable=SC2034
# What the steps share.

# Debian's tools only, and no settings from outside.
export PATH=/usr/sbin:/usr/bin:/sbin:/bin LC_ALL=C.UTF-8
unset CC CXX CPPFLAGS CFLAGS CXXFLAGS LDFLAGS BUILD PREFIX LIBDIR INCLUDEDIR DESTDIR TESTS RUN
unset BINDIR V MPI_PACKAGE MPI_CFLAGS MPI_LIBS MPIRUN CMOCKA TAHO_LIBRARY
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

# borrow_strict NAME: starts build/ci/NAME with that build's objects, for a step that changes them.
borrow_strict() {
    make_strict build/ci/gcc/libtaho.a
    rm -rf "build/ci/$1"
    mkdir -p "build/ci/$1/tests"
    cp -a build/ci/gcc/{settings,lib} "build/ci/$1"
    cp -a build/ci/gcc/tests/support "build/ci/$1/tests" 2> /dev/null || true
    rm -rf "build/ci/$1/lib/mpi"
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

# Passes on this part's share of the lines.
this_part() {
    awk -v part="$PART" -v parts="$PARTS" 'NR % parts == part % parts'
}

# Makes the folder $work, which goes when the step ends.
make_work() {
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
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
    if grep -q 'mpi' "$1"; then pkg-config --cflags-only-I mpi-c | sed 's/-I/-isystem /g'; fi
}

fail() {
    echo "$*" >&2
    exit 1
}
