/* Checkpoints. Rank 0 runs the serial writer or reader, so the bytes and the checks are the same,
 * and no other rank needs to see the file. */
#include "mpi/record.h"
#include "mpi/transfer.h"
#include "state/checkpoint.h"

static taho_status take(void *writer, th_cargo cargo, size_t first, size_t cells, double *y) {
    (void)first;
    return (cargo == TH_VALUES ? th_writer_cells : th_writer_added)(writer, cells, y, cells);
}

static taho_status start_file(th_writer *writer, const taho_model *model, const char *path,
                              const th_record *record) {
    TH_TRY(th_file_create(&writer->stream.file, path));
    return th_writer_begin(writer, model, record);
}

static taho_status write_all(const taho_mpi_state *state, const char *path, th_writer *writer,
                             th_record *record) {
    const th_group *group = &state->group;
    const bool writes = group->rank == 0;
    TH_TRY(th_mpi_record(state, record));
    TH_TRY(th_group_settle(
        group, writes ? start_file(writer, state->part.state->model, path, record) : TAHO_OK));
    taho_status status = th_mpi_collect(state, 0, TH_VALUES, take, writer);
    if (status == TAHO_OK && writes)
        status = th_writer_end(writer, record);
    TH_TRY(th_group_settle(group, status));
    status = th_mpi_collect(state, 0, TH_ADDED, take, writer);
    return th_group_settle(group, th_file_close(&writer->stream.file, status));
}

taho_status taho_mpi_save(const taho_mpi_state *state, const char *path) {
    TH_NEED(state);
    const th_request request = th_request_for(__func__);
    TH_TRY(th_group_agree(&state->group, &request, TAHO_OK));
    th_record record = {0};
    th_writer writer = {0};
    const taho_status status = write_all(state, path, &writer, &record);
    th_record_release(&record);
    return th_file_close(&writer.stream.file, status);
}

static taho_status give(void *reader, th_cargo cargo, size_t first, size_t cells, double *y) {
    (void)first;
    return (cargo == TH_VALUES ? th_reader_cells : th_reader_added)(reader, cells, y, cells);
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
    taho_status status = th_group_agree(
        group, &request, group->rank == 0 ? check_file(reader, model, path, &record) : TAHO_OK);
    if (status == TAHO_OK)
        status = th_mpi_furnish(state, model, 0, &record);
    th_record_release(&record);
    TH_TRY(status);
    status = th_mpi_deal(state, 0, TH_VALUES, give, reader);
    if (status == TAHO_OK && group->rank == 0)
        status = th_reader_end(reader);
    TH_TRY(th_group_settle(group, status));
    return th_group_settle(group, th_mpi_deal(state, 0, TH_ADDED, give, reader));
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
