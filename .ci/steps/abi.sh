# shellcheck shell=bash disable=SC2154 # make_work sets work
# The ABI keeps to its baseline, and the comparison tells a break from an addition.
make BUILD=build/ci check-abi

make_work

# try FILE EDIT...: runs check-abi on a copy with these sed edits. The files keep their times, so
# that only lib/base/names.c is compiled again.
try() {
    rm -rf "$work/tree"
    mkdir -p "$work/tree/build/ci"
    cp -a Makefile include lib tests "$work/tree"
    cp -a build/ci/abi "$work/tree/build/ci"
    while [ $# -gt 0 ]; do
        sed -i "$2" "$work/tree/$1"
        if cmp -s "$1" "$work/tree/$1"; then fail "The edit $2 does not apply to $1"; fi
        touch -r "$1" "$work/tree/$1"
        shift 2
    done
    touch "$work/tree/lib/base/names.c"
    make -C "$work/tree" BUILD=build/ci check-abi > "$work/log" 2>&1
}

# caught WHAT WORDS FILE EDIT...
caught() {
    if try "${@:3}" || ! grep -q "$2" "$work/log"; then fail "Missed $1: $(cat "$work/log")"; fi
    echo "Caught $1: $(grep -m 1 "$2" "$work/log")"
}

header=include/taho/version.h
source=lib/base/names.c
edit='s/int taho_version_number(void)/long taho_version_number(void)/'
caught "a changed type" "type name changed from 'int' to 'long int'" $header "$edit" $source "$edit"
edit='s/taho_version_number(void)/taho_version_code(void)/'
caught "a removed function" "1 Removed function" $header "$edit" $source "$edit"
caught "a changed enumerator" "^TAHO_ISA_NEON 4" include/taho/scheme.h 's/NEON = 4/NEON = 5/'
caught "a changed macro" "^TAHO_MAX_TERMS 16" include/taho/model.h 's/MAX_TERMS 16/MAX_TERMS 8/'
caught "an internal name exported" "^th_leak" lib/taho.map 's/global: taho_\*;/& th_leak;/' \
    $source "\$a TAHO_API void th_leak(void) {}"

caught "a function moved to a newer node" "1 Removed function" lib/taho.map 's/ taho_version;//'

addition=("$source" "\$a TAHO_API void taho_added(void) {}"
    include/taho/status.h 's/TAHO_OK = 0,/& TAHO_ERROR_ADDED = 99,/')
caught "an addition to an old node" "^taho_added@@" "${addition[@]}" \
    lib/taho.map 's/ taho_version;/& taho_added;/'
try "${addition[@]}" || fail "An addition is refused: $(cat "$work/log")"
echo "An addition passes, with the version script as it is."
