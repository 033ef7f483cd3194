# shellcheck shell=bash disable=SC2154 # make_work sets work
# libtaho as part of a CMake project.
make_work
configure() {
    cmake -S tests/install/fetch -B "$work/$1" -DTAHO_TREE="$PWD" -DCMAKE_EXPORT_COMPILE_COMMANDS=ON \
        "${@:2}" > /dev/null
}

# Each command as its source and the flags that bear on the code, in order of name.
essence() {
    grep -E ' -c .*lib/' | sed "s|$PWD/||g" | tr -d '",' | while read -ra words; do
        printf '%s\n' "${words[@]}" | grep -E '^lib/.*\.c$|^-([DOfm]|std|Wa,|pthread)' | sort -u | xargs
    done | sort
}

echo "It compiles the same sources with the same flags as the Makefile."
for compiler in gcc clang aarch64-linux-gnu-gcc x86_64-w64-mingw32-gcc; do
    system=$([[ $compiler == *mingw* ]] && echo Windows || echo Linux)
    configure $compiler -DCMAKE_C_COMPILER=$compiler -DCMAKE_SYSTEM_NAME="$system"
    make -n BUILD="$work/none" CC=$compiler shared | essence | sed 's/ -fPIC//' > "$work/make"
    test -s "$work/make"
    essence < "$work/$compiler/compile_commands.json" | sed 's/ -fPIC//' | diff "$work/make" -
done

# The optimised code is thus the one that the other steps test.
echo "It links, static and shared, in a project that asks for fast-math."
for shared in OFF ON; do
    configure build -DBUILD_SHARED_LIBS=$shared -DCMAKE_C_FLAGS="-O0 -ffast-math"
    cmake --build "$work/build" > /dev/null
    "$work/build/host"
done
nm -D --defined-only "$work"/build/_deps/taho-build/libtaho.so.1 > "$work/exports"
grep -q 'taho_last_errno@@TAHO_1.1' "$work/exports"
if grep -vE ' (taho|TAHO)_' "$work/exports"; then fail "Those are internal"; fi
