# shellcheck shell=bash
# Installing outside the checkout and running the demo from there, shared and static.

echo "From the tarball, with the default flags."
make BUILD=build/ci/dist distcheck TESTS=reference | totals

echo "From a git clone, with fast-math and link-time optimisation, into awkward folders."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
git clone -q . "$work/clone"
settings=(-C "$work/clone" CC=gcc CFLAGS="-Ofast -march=native -flto" LDFLAGS=-ffast-math
    PREFIX="$work/a prefix" LIBDIR=lib/deep/er INCLUDEDIR="$work/elsewhere")
make "${settings[@]}" install
make "${settings[@]}" installcheck

echo "Through CMake, from below a DESTDIR."
make "${settings[@]}" install DESTDIR="$work/stage"
make "${settings[@]}" uninstall
cmake -S tests/install -B "$work/staged" \
    -Dtaho_DIR="$work/stage$work/a prefix/lib/deep/er/cmake/taho" > /dev/null
cmake --build "$work/staged"
"$work/staged/host_yes"

echo "Equal settings rebuild nothing, and others do."
make "${settings[@]}" -q all
for change in CC=clang CFLAGS=-O1 CPPFLAGS=-DNDEBUG LDFLAGS=-s; do
    if make "${settings[@]}" "$change" -q all 2> /dev/null; then fail "$change is ignored"; fi
done
