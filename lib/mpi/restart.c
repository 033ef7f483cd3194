/* Checkpoints. Rank 0 runs the serial writer or reader, so the bytes and the checks are the same,
 * and no other rank needs to see the file. */
#include "mpi/transfer.h"
#include "state/checkpoint.h"

static taho_status take(void *writer, size_t first, size_t cells, double *y) {
    (void)first;
    return th_writer_cells(writer, cells, y, cells);
}

static taho_status start_file(th_writer *writer, const taho_model *model, const char *path,
                              const th_record *record) {
    TH_TRY(th_file_create(&writer->stream.file, path));
    return th_writer_begin(writer, model, record);
}

taho_status taho_mpi_save(const taho_mpi_state *state, const char *path) {
    TH_NEED(state);
    const th_group *group = &state->group;
    const th_request request = th_request_for(__func__);
    th_record record;
    TH_TRY(th_group_agree(group, &request, TAHO_OK));
    TH_TRY(th_mpi_record(state, &record));
    th_writer writer = {0};
    taho_status status = TAHO_OK;
    if (group->rank == 0)
        status = start_file(&writer, state->part.state->model, path, &record);
    status = th_group_agree(group, &request, status);
    if (status != TAHO_OK)
        return th_file_close(&writer.stream.file, status);
    status = th_mpi_collect(state, 0, take, &writer);
    if (status == TAHO_OK && group->rank == 0)
        status = th_writer_end(&writer, &record);
    return th_group_agree(group, &request, th_file_close(&writer.stream.file, status));
}

static taho_status give(void *reader, size_t first, size_t cells, double *y) {
    (void)first;
    return th_reader_cells(reader, cells, y, cells);
}

static taho_status check_file(th_reader *reader, const taho_model *model, const char *path,
                              th_record *record) {
    TH_TRY(th_file_open(&reader->stream.file, path, &reader->size));
    return th_reader_begin(reader, model, record);
}

static taho_status load(taho_mpi_state *state, const taho_model *model, const char *path,
                        th_reader *reader) {
    const th_group *group = &state->group;
    const th_request request = th_request_for("taho_mpi_load");
    th_record record = {0};
    TH_TRY(th_group_agree(group, &request,
                          group->rank == 0 ? check_file(reader, model, path, &record) : TAHO_OK));
    TH_TRY(th_group_share(group, 0, &record, sizeof record));
    TH_TRY(th_mpi_furnish(state, model, &record));
    taho_status status = th_mpi_deal(state, 0, give, reader);
    if (status == TAHO_OK && group->rank == 0)
        status = th_reader_end(reader);
    return th_group_agree(group, &request, status);
}

taho_status taho_mpi_load(taho_mpi_state **out, MPI_Comm comm, const taho_model *model,
                          const char *path) {
    taho_mpi_state *made = NULL;
    th_reader reader = {0};
    taho_status status = th_mpi_start(&made, out, comm, model);
    if (status == TAHO_OK)
        status = load(made, model, path, &reader);
    return th_mpi_finish(out, made, th_file_close(&reader.stream.file, status));
}
