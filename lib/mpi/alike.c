#include "mpi/alike.h"

#include "base/memory.h"
#include "scheme/scheme.h"
#include "state/fingerprint.h"

#include <string.h>

/* What a model's construction makes of a rounding in its arguments. */
#define CONSTANTS_AGREE 1e-12

static void add(th_request *request, const char *name, size_t count, const double *values,
                double share) {
    th_request_add_numbers(request, (th_numbers){name, count, values, share, 0, NULL});
}

void th_mpi_add_model(th_request *request, const taho_model *model) {
    const th_space *space = &model->space;
    const size_t rows = model->m * model->k;
    TH_REQUEST_ADD(request, model->terms.present);
    add(request, "tau", 1, &model->tau, CONSTANTS_AGREE);
    add(request, "a velocity", model->m, model->lambda, CONSTANTS_AGREE);
    add(request, "the rest state", model->k, model->rest, CONSTANTS_AGREE);
    add(request, "a break", space->pieces - 1, space->breaks, CONSTANTS_AGREE);
    add(request, "a Maxwellian", rows * th_space_width(space), model->M, CONSTANTS_AGREE);
    add(request, "M at rest", rows, model->M_rest, TH_VALUES_AGREE);
    add(request, "M' at rest", rows * model->k, model->W, TH_TYPING); /* may be a difference */
    add(request, "the diffusion", rows, model->D, CONSTANTS_AGREE);
}

/* A named method's coefficients follow from the model and the steps. */
void th_mpi_add_scheme(th_request *request, const taho_scheme *scheme) {
    const th_family *family = scheme->family;
    const th_space *space = &family->space;
    const size_t rows = scheme->model->m * space->k;
    TH_REQUEST_ADD(request, scheme->method);
    add(request, "dt", 1, &family->dt, CONSTANTS_AGREE);
    if (scheme->method != TAHO_METHOD_CUSTOM)
        return;
    add(request, "the scheme's q", rows, family->q, CONSTANTS_AGREE);
    add(request, "the scheme's beta", 3 * rows * space->k, family->beta, CONSTANTS_AGREE);
    add(request, "a break of the scheme", space->pieces - 1, space->breaks, CONSTANTS_AGREE);
    add(request, "the scheme's B", 3 * rows * th_space_width(space), family->B, CONSTANTS_AGREE);
}

/* Of a batch, and of those spread over the grid that all ranks look at. */
enum { CELLS = 64 };

/* One function of the model: a coefficient, the source or the Maxwellians. */
typedef struct {
    const taho_mpi_state *state;
    const taho_model *model;
    th_coefficient which; /* or TH_COEFFICIENTS */
    int term;
    size_t rows;
    double *input, *own, *theirs; /* [m k][CELLS] each */
} function;

/* A little off the rest state, by amounts that no symmetry cancels. A callback that refuses it, or
 * overflows, counts as 0. */
static void probe(const function *f, size_t cells, const double *x, double *values) {
    const taho_model *model = f->model;
    const bool of_f = f->term == TAHO_TERM_SOURCE;
    const double nudge = 0.005 * th_fingerprint_unit(model) / (double)(of_f ? model->m : 1);
    for (size_t r = 0; r < (of_f ? f->rows : model->k); r++)
        for (size_t j = 0; j < cells; j++)
            f->input[r * cells + j] =
                (of_f ? model->M_rest : model->rest)[r] + nudge * (1 + 1 / (double)(r + 1));
    memset(values, 0, f->rows * cells * sizeof *values);
    const double t = f->state->part.state->clock.t;
    const bool refused =
        of_f ? model->terms.source(model->terms.source_context, t, cells, x, f->input, values) != 0
             : taho_model_maxwellian_at(model, cells, x, f->input, values) != TAHO_OK;
    if (refused || th_first_nonfinite(values, f->rows * cells) < f->rows * cells)
        memset(values, 0, f->rows * cells * sizeof *values);
}

/* Fills values[rows][cells]. */
static taho_status evaluate(const function *f, size_t first, size_t cells, double *values) {
    const th_grid grid = th_state_grid(f->state->part.state);
    if (f->which < TH_COEFFICIENTS)
        return th_coefficient_means(f->model, f->which, grid, first, cells, values, cells);
    double x[CELLS];
    for (size_t j = 0; j < cells; j++)
        x[j] = grid.x0 + (double)(first + j) * grid.dx;
    probe(f, cells, x, values);
    return TAHO_OK;
}

static const char *name_of(const function *f) {
    return f->term == TAHO_TERM_VARYING_MAXWELLIANS ? "Maxwellians" : th_term_name(f->term);
}

/* All ranks look at the same few cells. */
static taho_status compare_everywhere(const function *f, size_t places) {
    const size_t cells = f->state->cells;
    taho_status status = TAHO_OK;
    for (size_t n = 0; n < places && status == TAHO_OK; n++)
        status = evaluate(f, cells / places * n + cells / places / 2, 1, f->own + n * f->rows);
    th_request request = th_request_for("their models or media");
    add(&request, name_of(f), places * f->rows, f->own, TH_VALUES_AGREE);
    return th_group_agree(&f->state->group, &request, status);
}

/* Evaluates the batch of a rank's cells that starts so far into them, and gives its size. */
static size_t batch_of(const function *f, int rank, size_t done, double *values,
                       taho_status *status) {
    const size_t end = th_mpi_first(f->state, rank + 1);
    const size_t first = th_min(th_mpi_first(f->state, rank) + done, end);
    const size_t cells = th_min(end - first, CELLS);
    if (*status == TAHO_OK && cells > 0)
        *status = evaluate(f, first, cells, values);
    return cells;
}

/* So that no thin layer escapes, each rank also checks all the cells of the next. */
static taho_status compare_with_next(const function *f) {
    const taho_mpi_state *state = f->state;
    const int rank = state->group.rank;
    const int next = (rank + 1) % state->busy;
    const int previous = (rank + state->busy - 1) % state->busy;
    const int room = (int)(f->rows * CELLS);
    taho_status status = TAHO_OK;
    taho_status found = TAHO_OK;
    for (size_t done = 0; state->owned && done < th_mpi_first(state, 1); done += CELLS) {
        (void)batch_of(f, rank, done, f->own, &status);
        TH_TRY(
            th_mpi_check(MPI_Sendrecv(f->own, room, MPI_DOUBLE, previous, 0, f->theirs, room,
                                      MPI_DOUBLE, next, 0, state->group.comm, MPI_STATUS_IGNORE)));
        const size_t cells = batch_of(f, next, done, f->own, &status);
        const th_numbers own = {.values = f->own, .share = TH_VALUES_AGREE};
        const size_t n = th_numbers_differ(&own, 0, f->rows * cells, f->theirs);
        if (status == TAHO_OK && found == TAHO_OK && n < f->rows * cells)
            found = TH_FAIL(TAHO_ERROR_MISMATCH,
                            "the ranks disagree in their media: in cell %zu, %s has %.17g here, "
                            "but %.17g on rank %d",
                            th_mpi_first(state, next) + done + n % cells, name_of(f), f->own[n],
                            f->theirs[n], next);
    }
    /* A rank whose callback failed has sent nonsense, so it speaks first. */
    TH_TRY(th_group_settle(&state->group, status));
    return th_group_settle(&state->group, found);
}

static taho_status compare_all(function *f) {
    static const int terms[] = {TAHO_TERM_RATE, TAHO_TERM_ABSORPTION, TAHO_TERM_FIXED_SOURCE,
                                TAHO_TERM_SOURCE, TAHO_TERM_VARYING_MAXWELLIANS};
    const taho_model *model = f->model;
    for (size_t n = 0; n < sizeof terms / sizeof *terms; n++) {
        f->term = terms[n];
        f->which = (th_coefficient)th_min(n, TH_COEFFICIENTS);
        f->rows = n < TH_COEFFICIENTS ? th_coefficient_rows(model, f->which) : model->m * model->k;
        if (th_model_has(model, f->term)) {
            TH_TRY(compare_everywhere(f, th_min(f->state->cells, CELLS)));
            TH_TRY(compare_with_next(f));
        } else if (f->term == TAHO_TERM_VARYING_MAXWELLIANS) {
            TH_TRY(compare_everywhere(f, 1));
        }
    }
    return TAHO_OK;
}

taho_status th_mpi_compare_callbacks(const taho_mpi_state *state) {
    const taho_model *model = state->part.state->model;
    if (state->group.size == 1)
        return TAHO_OK;
    const size_t size = model->m * model->k * CELLS;
    double *room = th_alloc(3 * size, sizeof *room);
    taho_status status = th_group_settle(&state->group, room ? TAHO_OK : TAHO_ERROR_MEMORY);
    if (room && status == TAHO_OK)
        status = compare_all(&(function){.state = state,
                                         .model = model,
                                         .input = room,
                                         .own = room + size,
                                         .theirs = room + 2 * size});
    free(room);
    return status;
}
