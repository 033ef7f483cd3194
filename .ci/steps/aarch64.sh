# shellcheck shell=bash
# The cross-build for AArch64, and the kernel's tests under qemu.
folder=$PWD/build/ci/aarch64

# Debian's CMocka for arm64, fetched with package lists of its own so that the system is unchanged.
if [ ! -d "$folder/cmocka" ]; then
    mkdir -p "$folder/apt/lists/partial"
    apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64
        -o Dir::State::lists="$folder/apt/lists" -o Dir::State::status=/dev/null
        -o Dir::Cache="$folder/apt")
    "${apt[@]}" update || echo "Going on with the package lists at hand."
    (cd "$folder/apt" && "${apt[@]}" download libcmocka-dev libcmocka0)
    for package in "$folder"/apt/*.deb; do dpkg-deb -x "$package" "$folder/cmocka"; done
fi

cmocka=$folder/cmocka/usr
make BUILD=build/ci/aarch64 CC=aarch64-linux-gnu-gcc CFLAGS="-O2 $C_WARNINGS" \
    CPPFLAGS="-isystem $cmocka/include" CMOCKA_LIBS="$cmocka/lib/aarch64-linux-gnu/libcmocka.so" \
    RUN="qemu-aarch64 -L /usr/aarch64-linux-gnu -E LD_LIBRARY_PATH=$cmocka/lib/aarch64-linux-gnu" \
    all check TESTS=kernel
