#!/bin/sh
# Checks that a tarball is whole: it builds, passes its tests, installs below a DESTDIR, serves
# programs from its PREFIX, uninstalls without a trace, and packs itself again to the same bytes.
set -eu
tarball=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

tar -x -f "$tarball" -C "$work"
cd "$work"/libtaho-*

# Every path is given, so that none comes from the make that called this.
make_here() {
    ${MAKE:-make} BUILD=build PREFIX="$work/prefix" LIBDIR=lib INCLUDEDIR=include DESTDIR= "$@"
}

make_here check
make_here install DESTDIR="$work/stage"
mv "$work/stage$work/prefix" "$work/prefix"
make_here installcheck
make_here uninstall
left=$(find "$work/stage" "$work/prefix" ! -type d)
if [ -n "$left" ]; then
    echo "Left behind: $left" >&2
    exit 1
fi

make_here dist
cmp "$tarball" build/libtaho-*.tar.gz
echo "$1 is ready to distribute."
