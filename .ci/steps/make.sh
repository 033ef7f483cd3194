# shellcheck shell=bash disable=SC2154,SC2016,SC2088 # make_work sets work; make expands the rest
# The Makefile's manners, in a copy of the tree and with a home folder of its own.
make_work
mkdir "$work/tree"
files | tar -c -T - | tar -x -C "$work/tree"
cd "$work/tree" || exit
export HOME=$work/home CFLAGS="-O0 -g"
listing() { find "$1" | sort; }
tree=$(listing .)

echo "clean removes what was made in an inherited BUILD, and nothing else."
mkdir -p "$HOME"/{lib/base,docs,tests,install}
touch "$HOME"/{thesis.tex,lib/mine.o,lib/base/notes,docs/cv,tests/mine.log,install/notes}
home=$(listing "$HOME")
BUILD=$HOME make clean
BUILD=$HOME make -C examples clean
BUILD=$HOME make "$HOME"/{lib/base/error.o,lib/run/block.o,tests/support/check.o}
touch "$HOME/later.txt"
BUILD=$HOME make clean
rm "$HOME/later.txt"
diff <(echo "$home") <(listing "$HOME")
make BUILD=. lib/base/error.o
make BUILD=. clean
diff <(echo "$tree") <(listing .)

echo "A line for each file, or the commands with V=1."
[ "$(MAKEFLAGS='' make build/lib/base/error.o)" = "  CC      lib/base/error.c" ]
MAKEFLAGS='' make V=1 build/lib/base/names.o | grep -e '-std=c11.* -c lib/base/names.c' > /dev/null

echo "GNU's names for the folders, a ~, and install-strip."
gnu=(prefix='~/a b' libdir='${exec_prefix}/lib64' includedir='~/headers')
PREFIX=$work/ignored make "${gnu[@]}" install-strip
grep -qxF 'libdir=${prefix}/lib64' "$HOME/a b/lib64/pkgconfig/taho.pc"
test -f "$HOME/headers/taho/taho.h"
if readelf -S "$HOME/a b"/lib64/libtaho.{so,a} | grep -F .debug_info; then fail "It is not stripped"; fi
cc tests/install/host.c -I"$HOME/headers" "$HOME/a b/lib64/libtaho.a" -lm -o "$work/host"
"$work/host"
make "${gnu[@]}" uninstall
make install PREFIX=/opt/taho DESTDIR='~/stage'
test -f "$HOME/stage/opt/taho/lib/libtaho.so.1"
if find "$HOME/a b" "$HOME/headers" ! -type d | grep .; then fail "Those are left behind"; fi

echo "clean leaves nothing of its own, and distclean no cache."
make mpi examples dist
make clean
diff <(echo "$tree") <(listing .)
mkdir -p build/other tests/__pycache__ .mypy_cache
make distclean
diff <(echo "$tree") <(listing .)
