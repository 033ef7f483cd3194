# shellcheck shell=bash
# C++, Fortran, Python and Rust against an installed copy, and their declarations against the headers.
make_strict check-ffi check-fortran-mpi
