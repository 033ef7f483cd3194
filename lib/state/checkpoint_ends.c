/* A checkpoint's two ends. Each is its kind, m k numbers and the mass that crossed. The numbers are
 * a fixed end's ghost cell, or a wall's k parities; those not in use are 0. */
#include "base/error.h"
#include "state/checkpoint.h"

#include <string.h>

static void describe(const th_end *end, const taho_model *model, double *numbers) {
    memset(numbers, 0, model->m * model->k * sizeof *numbers);
    if (end->kind == TAHO_BOUNDARY_FIXED)
        memcpy(numbers, end->outside, model->m * model->k * sizeof *numbers);
    if (end->kind == TAHO_BOUNDARY_WALL)
        memcpy(numbers, end->parity, model->k * sizeof *numbers);
}

taho_status th_ends_write(th_stream *stream, const taho_model *model, const th_record *record) {
    for (size_t side = 0; side < 2; side++) {
        double numbers[TAHO_MAX_UNKNOWNS];
        describe(&record->end[side], model, numbers);
        TH_TRY(th_stream_write(stream, &(uint64_t){record->end[side].kind}, 1));
        TH_TRY(th_stream_write(stream, numbers, model->m * model->k));
        TH_TRY(th_stream_write(stream, record->crossed[side].sum, model->k));
        TH_TRY(th_stream_write(stream, record->crossed[side].lost, model->k));
    }
    return TAHO_OK;
}

/* `scratch` is a state with no rows, on which a boundary can be tried. */
static taho_status read_end(th_stream *stream, taho_state *scratch, size_t side, th_end *end) {
    const size_t rows = th_state_rows(scratch);
    uint64_t kind = 0;
    double numbers[TAHO_MAX_UNKNOWNS];
    TH_TRY(th_stream_read(stream, &kind, 1));
    TH_TRY(th_stream_read(stream, numbers, rows));
    if (kind > TAHO_BOUNDARY_GHOST)
        return TH_INVALID("a boundary is of the unknown kind %llu", (unsigned long long)kind);
    if (th_check_values("a boundary's numbers", numbers, rows) != TAHO_OK ||
        (kind == TAHO_BOUNDARY_WALL &&
         taho_state_set_boundary_wall(scratch, (taho_side)side, numbers) != TAHO_OK))
        return TH_INVALID("%s", taho_last_error());

    *end = (th_end){.kind = (taho_boundary)kind};
    if (kind == TAHO_BOUNDARY_REST && th_end_at_rest(scratch, side, end) != TAHO_OK)
        return TH_FAIL(TAHO_ERROR_MISMATCH, "the checkpoint is of another model: %s",
                       taho_last_error());
    if (kind == TAHO_BOUNDARY_WALL)
        *end = scratch->end[side];
    if (kind == TAHO_BOUNDARY_FIXED)
        memcpy(end->outside, numbers, rows * sizeof *numbers);
    double used[TAHO_MAX_UNKNOWNS];
    describe(end, scratch->model, used);
    if (memcmp(used, numbers, rows * sizeof *used) != 0)
        return TH_INVALID("a boundary has numbers that its kind does not use");
    return TAHO_OK;
}

static taho_status read_ends(th_stream *stream, taho_state *scratch, th_record *record) {
    for (size_t side = 0; side < 2; side++) {
        TH_TRY(read_end(stream, scratch, side, &record->end[side]));
        TH_TRY(th_stream_read(stream, record->crossed[side].sum, scratch->model->k));
        TH_TRY(th_stream_read(stream, record->crossed[side].lost, scratch->model->k));
    }
    if ((record->end[0].kind == TAHO_BOUNDARY_PERIODIC) !=
        (record->end[1].kind == TAHO_BOUNDARY_PERIODIC))
        return TH_INVALID("only one end is periodic");
    return TAHO_OK;
}

taho_status th_ends_read(th_stream *stream, const taho_model *model, th_record *record) {
    taho_state scratch = {.cells = record->cells, .x0 = record->x0, .dx = record->dx};
    TH_TRY(taho_model_clone(&scratch.model, model));
    const taho_status status = read_ends(stream, &scratch, record);
    taho_model_destroy(scratch.model);
    return status;
}
