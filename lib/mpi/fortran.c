/* The constructors for Fortran, which cannot name a C communicator. */
#include "mpi/group.h"

#include <taho/mpi.h>

taho_status taho_mpi_create_fortran(taho_mpi_state **out, MPI_Fint comm, const taho_model *model,
                                    size_t cells, double x0, double dx) {
    return taho_mpi_create(out, th_group_from_fortran(comm), model, cells, x0, dx);
}

taho_status taho_mpi_scatter_fortran(taho_mpi_state **out, MPI_Fint comm, const taho_model *model,
                                     int root, const taho_state *whole) {
    return taho_mpi_scatter(out, th_group_from_fortran(comm), model, root, whole);
}

taho_status taho_mpi_load_fortran(taho_mpi_state **out, MPI_Fint comm, const taho_model *model,
                                  const char *path) {
    return taho_mpi_load(out, th_group_from_fortran(comm), model, path);
}
