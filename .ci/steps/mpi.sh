# shellcheck shell=bash
# The MPI library's tests on this machine's shared memory, with MPICH and with Open MPI. They share
# a folder, in which a change of MPI must rebuild what uses it.
borrow_strict mpi
for mpi in mpich:libmpich.so ompi-c:libmpi.so; do
    echo "With ${mpi%:*}:"
    make_strict BUILD=build/ci/mpi MPI_PACKAGE="${mpi%:*}" check-mpi | totals
    readelf -d build/ci/mpi/libtaho_mpi.so | grep -F "[${mpi#*:}" || fail "Another MPI is linked"
done
