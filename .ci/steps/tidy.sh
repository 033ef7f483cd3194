# shellcheck shell=bash
# clang-tidy on all C and C++, and the headers through the files that include them.
status=0
for file in $(files '*.c' '*.cpp' | this_part); do
    # shellcheck disable=SC2046 # a list of words
    clang-tidy --quiet "$file" -- $(flags_for "$file") -Wno-error 2>&1 |
        sed '/^[0-9]* warnings* generated/d' || status=1
done
exit $status
