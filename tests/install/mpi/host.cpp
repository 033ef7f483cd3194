// A C++ program on two ranks. Its own <mpi.h> comes first, so no header of ours can prepare that.
#include <mpi.h>

#include <taho/mpi.h>

int main(int argc, char **argv) {
    MPI_Init(&argc, &argv);
    const double flux[] = {0, 1, -1};
    taho_model *model = nullptr;
    taho_mpi_state *state = nullptr;
    size_t owned = 0;
    const bool failed = taho_model_create_jin_xin(&model, 2, flux, 3) != TAHO_OK ||
                        taho_mpi_create(&state, MPI_COMM_WORLD, model, 100, 0, 0.1) != TAHO_OK ||
                        taho_mpi_get_part(state, nullptr, &owned) != TAHO_OK;
    taho_mpi_destroy(state);
    taho_model_destroy(model);
    MPI_Finalize();
    return failed || owned != 50 ? 1 : 0;
}
