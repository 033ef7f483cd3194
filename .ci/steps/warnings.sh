# shellcheck shell=bash
# Every C and C++ file is free of warnings under both compilers. The check step has those that gcc
# finds only when it optimises.
status=0
for compiler in gcc clang; do
    for file in $(files '*.c' '*.cpp'); do
        # shellcheck disable=SC2046 # a list of words
        $compiler -fsyntax-only $(flags_for "$file") "$file" || status=1
    done
done
for file in $(files 'lib/*/vector*.c'); do
    for isa in avx2 avx512; do
        # shellcheck disable=SC2046
        clang -fsyntax-only $(flags_for "$file") -DTH_ISA_$isa -mavx512f -mfma "$file" || status=1
    done
done
exit $status
