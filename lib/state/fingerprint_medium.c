/* How a checkpoint knows its medium: by D, and in every cell by r, σ, q and some marks. A mark is a
 * weighted sum of the outputs of R, or of Maxwellians that depend on x, at a stored probe. */
#include "base/error.h"
#include "base/matrix.h"
#include "base/memory.h"
#include "state/fingerprint.h"

#include <string.h>

/* Part of the format: a number must agree to a share of itself, or of the largest near it. */
#define VALUES_AGREE 1e-9
#define TRACES_AGREE 1e-13

enum { PROBES = 2, CELLS = 1024 /* in a batch */ };

static const int marked_terms[] = {TAHO_TERM_SOURCE, TAHO_TERM_VARYING_MAXWELLIANS};

typedef struct {
    th_stream *stream;
    const taho_model *model;
    const th_record *record;
    bool writes; /* or else it reads and compares */
    double f[PROBES][TAHO_MAX_UNKNOWNS];
    size_t first, cells; /* of the batch */
    double x[CELLS], marks[CELLS], sizes[CELLS], stored[CELLS];
    double rows[]; /* [2 m k][cells] */
} pass;

static uint64_t has(uint64_t terms, int some) {
    return (terms & (uint64_t)some) != 0;
}

uint64_t th_medium_words(uint64_t terms, uint64_t k, uint64_t m, uint64_t cells) {
    const uint64_t coefficients = has(terms, TAHO_TERM_RATE) + has(terms, TAHO_TERM_ABSORPTION) +
                                  m * has(terms, TAHO_TERM_FIXED_SOURCE);
    const uint64_t marks = PROBES * (has(terms, marked_terms[0]) + has(terms, marked_terms[1]));
    return m * k * (has(terms, TAHO_TERM_DIFFUSION) + PROBES * has(terms, TH_TERMS_IN_X)) +
           cells * (k * coefficients + marks);
}

/* From 1 to 2, and irregular, so that no symmetry of a model cancels in a sum. */
static double weight(size_t r) {
    return 1 + (double)((89 * r + 34) % 257) / 257;
}

/* Writes some numbers, or compares them. `sizes` may be NULL. A stored NaN matches anything. */
static taho_status take(pass *p, int term, size_t count, const double *given, const double *sizes) {
    if (p->writes)
        return th_stream_write(p->stream, given, count);
    TH_TRY(th_stream_read(p->stream, p->stored, count));
    double largest = 0;
    for (size_t n = 0; n < count; n++)
        largest = isnan(given[n]) ? largest : fmax(largest, fabs(sizes ? sizes[n] : given[n]));
    for (size_t n = 0; n < count; n++) {
        const double size = fabs(sizes ? sizes[n] : given[n]);
        if (isnan(p->stored[n]) ||
            (!isnan(given[n]) &&
             fabs(p->stored[n] - given[n]) <= VALUES_AGREE * size + TRACES_AGREE * largest))
            continue;
        th_set_message("the checkpoint is of another medium: it has %.15g for the %s%s, but this "
                       "model has %.15g",
                       p->stored[n], sizes ? "probe of the " : "", th_term_name(term), given[n]);
        return term == TAHO_TERM_DIFFUSION
                   ? TAHO_ERROR_MISMATCH
                   : TH_FAIL(TAHO_ERROR_MISMATCH, "%s, at x = %.15g", taho_last_error(), p->x[n]);
    }
    return TAHO_OK;
}

static taho_status take_coefficient(pass *p, th_coefficient which) {
    const th_record *record = p->record;
    const double *const held[] = {record->medium.rate, record->medium.absorption,
                                  record->medium.source};
    const size_t rows = th_coefficient_rows(p->model, which);
    if (held[which])
        th_copy_rows(rows, p->cells, p->rows, p->cells, held[which] + p->first, record->stride);
    else
        TH_TRY(th_coefficient_means(p->model, which,
                                    (th_grid){record->cells, record->x0, record->dx}, p->first,
                                    p->cells, p->rows, p->cells));
    for (size_t r = 0; r < rows; r++)
        TH_TRY(take(p, 1 << which, p->cells, p->rows + r * p->cells, NULL));
    return TAHO_OK;
}

/* Fills the outputs of R or of M at a probe. False if the callback refuses it. */
static bool evaluate(pass *p, int term, const double *f, double *outputs) {
    const taho_model *model = p->model;
    const size_t rows = model->m * model->k;
    const size_t inputs = term == TAHO_TERM_SOURCE ? rows : model->k; /* f, or its sum u */
    memset(p->rows, 0, 2 * rows * p->cells * sizeof *p->rows);
    for (size_t r = 0; r < rows; r++)
        for (size_t j = 0; j < p->cells; j++)
            p->rows[r % inputs * p->cells + j] += f[r];
    if (term != TAHO_TERM_SOURCE)
        return taho_model_maxwellian_at(model, p->cells, p->x, p->rows, outputs) == TAHO_OK;
    return model->terms.source(model->terms.source_context, p->record->clock.t, p->cells, p->x,
                               p->rows, outputs) == 0;
}

static taho_status take_marks(pass *p, int term, const double *f) {
    const size_t rows = p->model->m * p->model->k;
    double *outputs = p->rows + rows * p->cells;
    const bool defined = evaluate(p, term, f, outputs);
    for (size_t j = 0; j < p->cells; j++) {
        p->marks[j] = p->sizes[j] = 0;
        for (size_t r = 0; defined && r < rows; r++) {
            p->marks[j] += weight(r) * outputs[r * p->cells + j];
            p->sizes[j] += fabs(outputs[r * p->cells + j]);
        }
        if (!defined || !isfinite(p->marks[j]))
            p->marks[j] = NAN;
    }
    return take(p, term, p->cells, p->marks, p->sizes);
}

static taho_status take_batch(pass *p) {
    for (size_t j = 0; j < p->cells; j++)
        p->x[j] = p->record->x0 + (double)(p->first + j) * p->record->dx;
    for (th_coefficient which = 0; which < TH_COEFFICIENTS; which++)
        if (th_model_has(p->model, 1 << which))
            TH_TRY(take_coefficient(p, which));
    for (size_t n = 0; n < 2; n++)
        for (size_t probe = 0; probe < PROBES && th_model_has(p->model, marked_terms[n]); probe++)
            TH_TRY(take_marks(p, marked_terms[n], p->f[probe]));
    return TAHO_OK;
}

/* A little off the equilibria of the rest state, and of the mean of the extremes. */
static void choose_probes(pass *p, const th_extremes *extremes) {
    const taho_model *model = p->model;
    const size_t k = model->k;
    const size_t rows = model->m * k;
    double u[PROBES][TAHO_MAX_COMPONENTS] = {{0}};
    memcpy(u[0], model->rest, k * sizeof(double));
    for (size_t n = 0; n < 2 * k; n++)
        th_axpy(k, 0.5 / (double)k, extremes->u[n % 2][n / 2], u[1]);
    const double nudge = 0.01 * th_fingerprint_unit(model) / (double)model->m;
    for (size_t probe = 0; probe < PROBES; probe++) {
        double *f = p->f[probe];
        if (th_fingerprint_evaluate(model, p->record->x0, u[probe], f) != TAHO_OK)
            memset(f, 0, rows * sizeof *f);
        for (size_t r = 0; r < rows; r++)
            f[r] += nudge * weight(r + probe);
    }
}

static taho_status take_all(pass *p) {
    const size_t rows = p->model->m * p->model->k;
    if (th_model_has(p->model, TAHO_TERM_DIFFUSION))
        TH_TRY(take(p, TAHO_TERM_DIFFUSION, rows, p->model->D, NULL));
    for (size_t probe = 0; probe < PROBES && th_model_has(p->model, TH_TERMS_IN_X); probe++) {
        TH_TRY(p->writes ? th_stream_write(p->stream, p->f[probe], rows)
                         : th_stream_read(p->stream, p->f[probe], rows));
        if (!p->writes && th_first_nonfinite(p->f[probe], rows) < rows)
            return TH_FAIL(TAHO_ERROR_FORMAT, "the checkpoint is invalid: a probe is not finite");
    }
    for (; p->first < p->record->cells; p->first += p->cells) {
        p->cells = th_min(p->record->cells - p->first, CELLS);
        TH_TRY(take_batch(p));
    }
    return TAHO_OK;
}

taho_status th_fingerprint_medium(th_stream *stream, const taho_model *model,
                                  const th_record *record, const th_extremes *extremes) {
    if (!model->terms.present)
        return TAHO_OK;
    pass *p = th_alloc(1, sizeof *p + 2 * model->m * model->k * CELLS * sizeof(double));
    if (!p)
        return TAHO_ERROR_MEMORY;
    p->stream = stream;
    p->model = model;
    p->record = record;
    p->writes = extremes != NULL;
    if (extremes)
        choose_probes(p, extremes);
    const taho_status status = take_all(p);
    free(p);
    return status;
}
