#include "state/fingerprint.h"

#include "base/error.h"
#include "base/matrix.h"

#include <math.h>
#include <string.h>

/* Tolerances are part of the format. Another compiler or C library moves a constant by a few units
 * in the last place, and a Maxwellian with cancellation by many. */
#define CONSTANTS_AGREE 1e-12
#define VALUES_AGREE 1e-9

enum { FRACTIONS = 3, DIAGONALS = 8 };

void th_extremes_start(th_extremes *extremes, const taho_model *model) {
    for (size_t n = 0; n < 2 * model->k; n++)
        memcpy(extremes->u[n % 2][n / 2], model->rest, model->k * sizeof(double));
}

void th_extremes_add(th_extremes *extremes, size_t k, size_t cells, const double *u,
                     size_t stride) {
    for (size_t c = 0; c < k; c++)
        for (size_t j = 0; j < cells; j++) {
            const double value = u[c * stride + j];
            const bool above = value > extremes->u[1][c][c];
            if (above || value < extremes->u[0][c][c])
                for (size_t d = 0; d < k; d++)
                    extremes->u[above][c][d] = u[d * stride + j];
        }
}

size_t th_fingerprint_probes(size_t k) {
    return 1 + 2 * k + 2 * k * FRACTIONS + DIAGONALS;
}

double th_fingerprint_unit(const taho_model *model) {
    const double size = th_max_abs(model->k, model->rest);
    return size > 0 ? size : 1;
}

/* The rest state and its neighbours; the way to each extreme; then points off the axes. Those lie
 * far out unless the model is a callback, whose domain is unknown. */
static void choose_probe(const taho_model *model, const th_extremes *extremes, size_t index,
                         double *u) {
    static const double fraction[FRACTIONS] = {1, 0.625, 0.25};
    static const double near[DIAGONALS / 2] = {0.004, 0.006, 0.008, 0.01};
    static const double far[DIAGONALS / 2] = {0.25, 1.125, 5, 48};
    const size_t k = model->k;
    const size_t diagonal = th_fingerprint_probes(k) - DIAGONALS;
    if (index <= 2 * k) {
        memcpy(u, model->rest, k * sizeof *u);
        if (index > 0)
            u[(index - 1) / 2] += (index % 2 ? 0.01 : -0.01) * th_fingerprint_unit(model);
    } else if (index < diagonal) {
        const size_t way = (index - 2 * k - 1) / FRACTIONS;
        const double share = fraction[(index - 2 * k - 1) % FRACTIONS];
        for (size_t c = 0; c < k; c++)
            u[c] = (1 - share) * model->rest[c] + share * extremes->u[way % 2][way / 2][c];
    } else {
        const size_t n = index - diagonal;
        const double reach = model->space.callback ? near[n / 2] : far[n / 2];
        for (size_t c = 0; c < k; c++)
            u[c] =
                model->rest[c] + ((n >> c % 3) & 1 ? -reach : reach) * th_fingerprint_unit(model);
    }
}

taho_status th_fingerprint_evaluate(const taho_model *model, double x, const double *u, double *M) {
    TH_TRY(taho_model_maxwellian_at(model, 1, &x, u, M));
    return th_check_values("M(u)", M, model->m * model->k);
}

taho_status th_fingerprint_write(th_stream *stream, const taho_model *model, double x,
                                 const th_extremes *extremes) {
    const size_t k = model->k;
    TH_TRY(th_stream_write(stream, &model->tau, 1));
    TH_TRY(th_stream_write(stream, model->lambda, model->m));
    TH_TRY(th_stream_write(stream, model->rest, k));
    for (size_t index = 0; index < th_fingerprint_probes(k); index++) {
        double probe[TAHO_MAX_COMPONENTS + TAHO_MAX_UNKNOWNS];
        choose_probe(model, extremes, index, probe);
        if (th_fingerprint_evaluate(model, x, probe, probe + k) !=
            TAHO_OK) { /* outside the model's domain */
            memcpy(probe, model->rest, k * sizeof *probe);
            TH_TRY(th_fingerprint_evaluate(model, x, probe, probe + k));
        }
        TH_TRY(th_stream_write(stream, probe, k + model->m * k));
    }
    return TAHO_OK;
}

static taho_status compare(const char *name, size_t count, const double *stored,
                           const double *given, double tolerance) {
    for (size_t n = 0; n < count; n++)
        if (!(fabs(stored[n] - given[n]) <= tolerance))
            return TH_FAIL(TAHO_ERROR_MISMATCH,
                           "the checkpoint is of another model: entry %zu of its %s is %.15g, but "
                           "this model has %.15g",
                           n, name, stored[n], given[n]);
    return TAHO_OK;
}

static taho_status match_constants(th_stream *stream, const char *name, size_t count,
                                   const double *given, double size) {
    double stored[TAHO_MAX_UNKNOWNS];
    TH_TRY(th_stream_read(stream, stored, count));
    return compare(name, count, stored, given, CONSTANTS_AGREE * size);
}

static taho_status match_probe(th_stream *stream, const taho_model *model, double x) {
    const size_t k = model->k;
    const size_t rows = model->m * k;
    double probe[TAHO_MAX_COMPONENTS + TAHO_MAX_UNKNOWNS];
    double M[TAHO_MAX_UNKNOWNS];
    TH_TRY(th_stream_read(stream, probe, k + rows));
    if (th_first_nonfinite(probe, k + rows) < k + rows)
        return TH_FAIL(TAHO_ERROR_FORMAT, "the checkpoint is invalid: a probe is not finite");
    if (th_fingerprint_evaluate(model, x, probe, M) != TAHO_OK)
        return TH_FAIL(TAHO_ERROR_MISMATCH,
                       "the checkpoint is of another model: this one has no Maxwellians at its "
                       "probe with u[0] = %.15g (%s)",
                       probe[0], taho_last_error());
    const double size = fmax(th_max_abs(k + rows, probe), 0.01 * th_fingerprint_unit(model));
    if (compare("Maxwellians", rows, probe + k, M, VALUES_AGREE * size) != TAHO_OK)
        return TH_FAIL(TAHO_ERROR_MISMATCH, "%s, where u[0] = %.15g", taho_last_error(), probe[0]);
    return TAHO_OK;
}

taho_status th_fingerprint_match(th_stream *stream, const taho_model *model, double x,
                                 size_t probes) {
    TH_TRY(match_constants(stream, "tau", 1, &model->tau, model->tau));
    TH_TRY(match_constants(stream, "velocities", model->m, model->lambda, model->speed));
    TH_TRY(
        match_constants(stream, "rest state", model->k, model->rest, th_fingerprint_unit(model)));
    for (size_t index = 0; index < probes; index++)
        TH_TRY(match_probe(stream, model, x));
    return TAHO_OK;
}
