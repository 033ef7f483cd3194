#!/bin/sh
# launch.sh RANKS PROGRAM...: runs on this machine's shared memory, with any number of cores.
set -eu
ranks=$1
shift
if [ "$(id -u)" = 0 ]; then
    export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
fi
exec timeout 300 "${MPIRUN:-mpirun}" -n "$ranks" --oversubscribe --bind-to none \
    --mca plm isolated --mca pml ob1 --mca btl self,vader --mca osc sm \
    --mca btl_vader_single_copy_mechanism none --mca mpi_yield_when_idle 1 "$@" < /dev/null
