# shellcheck shell=bash
# The cross-build for Windows with MinGW-w64: the tests under Wine, and then the installed DLL.
folder=$PWD/build/ci/windows
cross=x86_64-w64-mingw32
export WINEPREFIX=$folder/wine WINEDEBUG=-all WINEDLLOVERRIDES=mscoree,mshtml=
mkdir -p "$WINEPREFIX"
wineserver -p
trap 'wineserver -k' EXIT
wineboot -i > /dev/null 2>&1

# MinGW's own isfinite() draws -Wconversion.
settings=(BUILD=build/ci/windows CC="$cross-gcc" CFLAGS="-O2 $C_WARNINGS -Wno-float-conversion"
    RUN=wine PREFIX="$folder/prefix")
make "${settings[@]}" check | totals
rm -rf "$folder/prefix"
make "${settings[@]}" install
dll=$folder/prefix/bin/libtaho-1.dll

# Windows aligns the stack to 16 bytes only, so a test can pass by luck.
if $cross-objdump -d "$dll" | grep -E 'vmov(ap[sd]|dqa).*(%[yz]mm.*\(|\).*%[yz]mm)' | head -n 3 | grep .; then
    fail "The DLL moves AVX values as if they were aligned"
fi
$cross-objdump -p "$dll" > "$folder/headers"
if grep 'DLL Name' "$folder/headers" | grep -viE 'kernel32|advapi32|msvcrt'; then
    fail "The DLL does not load alone"
fi
diff <(sed -n '/Ordinal\/Name Pointer/,/^$/s/.*[0-9]\] //p' "$folder/headers" | sort) \
    <(sed -n 's/^TAHO_API[^(]*[ *]\(taho_[a-z0-9_]*\)(.*/\1/p' "$folder"/prefix/include/taho/*.h | sort) ||
    fail "The DLL does not export just what the headers declare"

export WINEPATH=$folder/prefix/bin
# shellcheck disable=SC2046 # a list of words
$cross-gcc examples/restart.c -o "$folder/restart.exe" \
    $(PKG_CONFIG_LIBDIR=$folder/prefix/lib/pkgconfig pkg-config --cflags --libs taho)
(cd "$folder" && wine restart.exe)
cmake -S tests/install -B "$folder/cmake" -DCMAKE_SYSTEM_NAME=Windows -DCMAKE_C_COMPILER=$cross-gcc \
    -Dtaho_DIR="$folder/prefix/lib/cmake/taho" -DCMAKE_EXE_LINKER_FLAGS=-static > /dev/null
cmake --build "$folder/cmake" > /dev/null
wine "$folder/cmake/host_yes.exe"
wine "$folder/cmake/host_no.exe"
make "${settings[@]}" uninstall
if find "$folder/prefix" ! -type d | grep .; then fail "Those are left behind"; fi
