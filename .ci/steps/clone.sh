# shellcheck shell=bash disable=SC2154 # make_work sets work
# From a git clone, outside the checkout: the demo against the installed copy, shared and static.
# It is built with gcc's fast-math and link-time optimisation, and goes into awkward folders.
make_work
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
