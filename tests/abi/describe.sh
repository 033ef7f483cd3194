#!/bin/sh
# describe.sh FOLDER LIBRARY...
# Writes LIBRARY.abi for each FOLDER/LIBRARY.so, and constants.txt: the value of each public
# enumerator and macro, which programs compile in but abidw does not all see.
set -eu
folder=$1
shift

for library; do
    abidw --exported-interfaces-only --drop-undefined-syms --no-architecture --no-corpus-path \
        --no-comp-dir-path --no-show-locs --no-elf-needed --type-id-style hash \
        --out-file "$folder/$library.abi" "$folder/$library.so"
done

# Every upper-case TAHO_ name outside comments, but the guards and what each release changes.
preprocess="gcc -Iinclude $(pkg-config --cflags mpi-c)"
printf '#include "%s"\n' "$PWD"/include/taho/*.h > "$folder/headers.h"
{
    printf '#include "headers.h"\n#include <stdio.h>\nint main(void) {\n'
    $preprocess -E -dD -P "$folder/headers.h" | grep -ow 'TAHO_[A-Z0-9_]*' | LC_ALL=C sort -u |
        grep -Evx 'TAHO_(.*_H|API|CHECKPOINT_VERSION|VERSION_(MINOR|PATCH|NUMBER|STRING))' |
        sed 's/.*/printf("& %.17g\\n", (double)&);/'
    echo '}'
} > "$folder/constants.c"
$preprocess "$folder/constants.c" -o "$folder/constants"
"$folder/constants" > "$folder/constants.txt"
