# shellcheck shell=bash
# The MPI library's tests, on this machine's shared memory.
make_strict check-mpi | totals
