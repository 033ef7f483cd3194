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

# It does not take a checkpoint that it cannot read for a missing one.
ln -s loop.taho "$prefix/loop.taho"
if sh tests/mpi/launch.sh 2 "$prefix/shared" "$prefix/loop.taho" 1 > /dev/null 2>&1 ||
    [ ! -L "$prefix/loop.taho" ]; then
    echo "The example overwrote a checkpoint that it could not read." >&2
    exit 1
fi

# C++ links by pkg-config, and by CMake in a project that does not enable C. An instrumented
# library would need its compiler's flags.
case $CC in *-fsanitize*) ;; *)
    if command -v c++ > /dev/null && command -v cmake > /dev/null; then
        # shellcheck disable=SC2046
        c++ tests/install/mpi/host.cpp $(pkg-config --cflags --libs taho-mpi) -o "$prefix/host"
        sh tests/mpi/launch.sh 2 "$prefix/host"
        # shellcheck disable=SC2016
        env -u CC -u MAKEFLAGS sh -c 'cmake -S tests/install/mpi -B "$0/cmake" -DCMAKE_PREFIX_PATH="$0" &&
            cmake --build "$0/cmake"' "$prefix" > /dev/null
        sh tests/mpi/launch.sh 2 "$prefix/cmake/host"
    fi ;;
esac

# Only the interface leaves the MPI library, and the core does not need MPI.
if nm -D --defined-only "$prefix/lib/libtaho_mpi.so" | grep -E ' (th|taho)_' |
    grep -v ' taho_mpi_[a-z_]*@@TAHO_MPI_' ||
    nm -D --undefined-only "$prefix/lib/libtaho_mpi.so" | grep ' th_' ||
    readelf -d "$prefix/lib/libtaho.so" | grep 'NEEDED.*mpi'; then
    exit 1
fi
echo "The installed libtaho_mpi works, shared and static."
