# shellcheck shell=bash
# Every complete program in the README and the manual runs, against an installed copy.
borrow_strict manual
make_strict BUILD=build/ci/manual check-manual
