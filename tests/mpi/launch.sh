#!/bin/sh
# launch.sh RANKS PROGRAM...: runs on this machine's shared memory, with any number of cores.
set -eu
ranks=$1
shift
launcher=${MPIRUN:-mpirun}

if "$launcher" --version 2>&1 | grep -q HYDRA; then # MPICH's
    export UCX_TLS=self,posix UCX_LOG_LEVEL=error
    exec timeout 300 "$launcher" -n "$ranks" -launcher fork -localhost localhost "$@" < /dev/null
fi

if [ "$(id -u)" = 0 ]; then
    export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
fi
exec timeout 300 "$launcher" -n "$ranks" --oversubscribe --bind-to none \
    --mca plm isolated --mca pml ob1 --mca btl self,vader --mca osc sm \
    --mca btl_vader_single_copy_mechanism none --mca mpi_yield_when_idle 1 "$@" < /dev/null
