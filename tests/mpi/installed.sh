#!/bin/sh
# installed.sh PREFIX: the example, built through pkg-config against the shared and the static
# library, writes the same bytes in one go on 2 ranks as with a restart from 3 ranks on 1.
set -eu
prefix=$1
export PKG_CONFIG_PATH="$prefix/lib/pkgconfig${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH}"
export LD_LIBRARY_PATH="$prefix/lib${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
export ASAN_OPTIONS=detect_leaks=0 # MPI's own

# shellcheck disable=SC2046,SC2086 # lists of words
build() {
    $CC examples/mpi/pulse.c $(pkg-config --cflags taho-mpi | sed 's/-I/-isystem /g') \
        $(pkg-config --libs taho-mpi | sed "$2") -lm -pthread -o "$prefix/$1"
}
build shared ''
build static 's/-l\(taho[_a-z]*\)/-l:lib\1.a/g'

sh tests/mpi/launch.sh 2 "$prefix/shared" "$prefix/straight.taho" 450
sh tests/mpi/launch.sh 3 "$prefix/static" "$prefix/resumed.taho" 200
sh tests/mpi/launch.sh 1 "$prefix/shared" "$prefix/resumed.taho" 450
cmp "$prefix/straight.taho" "$prefix/resumed.taho"

# Only the interface leaves the MPI library, and the core does not need MPI.
if nm -D --defined-only "$prefix/lib/libtaho_mpi.so" | grep -E ' (th|taho)_' |
    grep -v ' taho_mpi_[a-z_]*@@TAHO_MPI_' ||
    nm -D --undefined-only "$prefix/lib/libtaho_mpi.so" | grep ' th_' ||
    readelf -d "$prefix/lib/libtaho.so" | grep 'NEEDED.*mpi'; then
    exit 1
fi
echo "The installed libtaho_mpi works, shared and static."
