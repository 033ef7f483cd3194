# shellcheck shell=bash
# Each public header compiles alone, and twice over, in each language and under both compilers.
mpi=$(pkg-config --cflags-only-I mpi-c | sed 's/-I/-isystem /g')
for header in $(files 'include/*.h' 'include/*.hpp'); do
    for language in "c -std=c99" "c -std=c11" "c++ -std=c++17"; do
        [[ $header == *.h || $language == c++* ]] || continue
        for compiler in gcc clang; do
            # shellcheck disable=SC2086 # lists of words
            printf '#include <%s>\n' "${header#include/}"{,} |
                $compiler -x $language -pedantic $WARNINGS -Iinclude $mpi -fsyntax-only - ||
                fail "$header does not compile alone as $language under $compiler"
        done
    done
    echo "$header compiles alone."
done

# What some foreign interfaces cannot bind, and the ABI's baseline does not describe.
if grep -nE '(struct|union)[a-z0-9_ ]*\{|\.\.\.\)|^#define [A-Za-z0-9_]*\(' include/taho/*.h; then
    fail "A structure's layout, a variadic function or a function-like macro is public"
fi
