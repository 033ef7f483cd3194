#!/bin/sh
# compare.sh FOLDER VERSION LIBRARY...
# Compares what describe.sh wrote in FOLDER with the baseline, and checks what is exported.
set -eu
folder=$1
release=${2%.*}
shift 2
status=0

# Fails the comparison if there are findings.
forbid() {
    if [ -n "$2" ]; then
        printf '%s:\n%s\n' "$1" "$2" >&2
        status=1
    fi
}

for library; do
    prefix=$(echo "${library#lib}" | tr '[:lower:]' '[:upper:]')
    node=${prefix}_$release
    report=$(abidiff --no-default-suppression --no-added-syms \
        "tests/abi/$library.abi" "$folder/$library.abi" 2>&1) ||
        forbid "$library breaks its ABI" "${report:-abidiff failed}"

    # Each node of the version script is itself listed, as an absolute symbol.
    nm -D --defined-only "$folder/$library.so" | awk '$2 != "A" { print $3 }' > "$folder/exports"
    forbid "$library exports more than versioned taho_ names" \
        "$(grep -Evx "${library#lib}_[a-z0-9_]+@@${prefix}_[0-9]+\\.[0-9]+" "$folder/exports")"
    forbid "$library has new functions outside the node $node" "$(
        grep -v "@@$node\$" "$folder/exports" | while read -r symbol; do
            grep -qF "'$symbol'" "tests/abi/$library.abi" || echo "$symbol"
        done
    )"
    forbid "abidw found no types for these functions, so they are unguarded" "$(
        while read -r symbol; do
            grep -qF "elf-symbol-id='$symbol'" "$folder/$library.abi" || echo "$symbol"
        done < "$folder/exports"
    )"
    cat "$folder/exports"
done > "$folder/all-exports"

forbid "These functions are declared but not exported" "$(
    sed -n 's/^TAHO_API[^(]*[ *]\(taho_[a-z0-9_]*\)(.*/\1/p' include/taho/*.h |
        while read -r name; do grep -q "^$name@" "$folder/all-exports" || echo "$name"; done
)"
forbid "These constants have changed or gone" \
    "$(grep -Fxv -f "$folder/constants.txt" tests/abi/constants.txt)"

[ $status -ne 0 ] || echo "The ABI keeps to its baseline: $(wc -l < "$folder/all-exports") functions."
exit $status
