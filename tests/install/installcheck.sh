#!/bin/sh
# Uses the libtaho that is installed in a LIBDIR as its users do: shared and static, through
# pkg-config and through CMake.
set -eu
libdir=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset MAKEFLAGS MFLAGS CFLAGS LDFLAGS PKG_CONFIG_PATH LD_LIBRARY_PATH
export PKG_CONFIG_LIBDIR="$libdir/pkgconfig"

fail() {
    echo "$*" >&2
    exit 1
}

# Whether a program loads the shared library: yes or no.
is_shared() {
    readelf -d "$1" | grep -q 'NEEDED.*libtaho\.so\.[0-9]*]' && echo yes || echo no
}

# The demo's errors are those of an independent implementation (see tests/test_reference.c), to 15%.
# TAHO's is only a ceiling there.
check_demo() {
    "$1" | tee "$work/table"
    awk '$1 == "STD"  { good += $2 > 0.85 * 2.0e-4 && $2 < 1.15 * 2.0e-4 }
         $1 == "ROE"  { good += $2 > 0.85 * 5.0e-5 && $2 < 1.15 * 5.0e-5 }
         $1 == "TAHO" { good += $2 > 0 && $2 < 1.15 * 8.6e-6 }
         END { exit good != 3 }' "$work/table" || fail "$1 gave the wrong errors"
}

# A copy, so that nothing else of this tree is within reach.
cp -R examples "$work/examples"
for shared in yes no; do
    echo "pkg-config, shared: $shared"
    make -s -C "$work/examples" BUILD="$work/$shared" SHARED=$shared
    [ "$(is_shared "$work/$shared/demo")" = $shared ] || fail "The demo is linked the wrong way"
    check_demo "$work/$shared/demo"
done

echo "The README's program, built as it says"
awk '/^```/ { if (inside) exit; inside = $0 == "```c"; next } inside' README.md > "$work/jam.c"
(cd "$work" && eval "${CC:-cc} jam.c $(pkg-config --cflags --libs taho) -lm")
said=$(LD_LIBRARY_PATH=$libdir "$work/a.out")
awk -v said="$said" '$1 == 450 && $2 == 450 { good = said == sprintf("u(450, 450) = %.5f", $3) }
                     END { exit !good }' tests/data/reference/jin_xin_traffic.txt ||
    fail "It printed \"$said\", which is not the reference value"

others=$(nm -g --defined-only "$libdir/libtaho.a" | awk '$3 ~ /^[A-Za-z][A-Za-z0-9_]*$/ && $3 !~ /^taho_/')
[ -z "$others" ] || fail "libtaho.a defines names that a program might: $others"

if ! command -v cmake > /dev/null; then
    echo "There is no cmake, so the CMake package is not checked."
    exit 0
fi
cmake -S tests/install -B "$work/cmake" -Dtaho_DIR="$libdir/cmake/taho" > /dev/null
cmake --build "$work/cmake" > /dev/null
for shared in yes no; do
    echo "CMake, shared: $shared"
    [ "$(is_shared "$work/cmake/host_$shared")" = $shared ] || fail "The host is linked the wrong way"
    "$work/cmake/host_$shared"
done
