/* From the moving grids to an ordinary state. */
#include "base/error.h"
#include "base/memory.h"
#include "solve/bundle.h"
#include "solve/data.h"
#include "solve/gauge.h"

#include <stdlib.h>

/* The result's cells to a node. They set apart the kinks of different f_i. */
enum { LEAST_FINER = 4, MOST_FINER = 256 };

/* The cubic through f[−1..2], at s. */
static double cubic(const double *f, double s) {
    const double bend[2] = {f[-1] - 2 * f[0] + f[1], f[0] - 2 * f[1] + f[2]};
    return f[0] + s * (f[1] - f[0] + (s - 1) * ((2 - s) * bend[0] + (1 + s) * bend[1]) / 6);
}

static double fourth(const double *f) {
    return f[-2] + f[2] - 4 * (f[-1] + f[1]) + 6 * f[0];
}

/* Σ δ⁴a δ⁴b, over the differences that a kink could touch if it spoils the cubic on [0, 1]. */
static double overlap(const double *a, const double *b, double scale) {
    double sum = 0;
    for (int j = -1; j <= 2; j++)
        sum += (scale * fourth(a + j)) * (scale * fourth(b + j));
    return sum;
}

/* f_i at a place on its own grid. A kink there is still the data's own, only weaker. So what the
 * cubic misses is a multiple of what it misses of the data, and δ⁴ shows the multiple. The nodes'
 * data are in `seen`, and `data` has those at the place, `stride` apart. */
static void interpolate_ray(const th_bundle *b, size_t i, double position, const double *data,
                            size_t stride, double *f) {
    const size_t k = b->problem->model->k;
    const size_t at = i * k * b->nodes + (size_t)position;
    const double s = position - floor(position);
    const double scale = 1 / b->problem->survey.peak;
    const double *pattern = b->seen + at; /* the roughest component */
    double strength = 1e-24;              /* below this, δ⁴ is rounding */
    double missed = 0;
    for (size_t c = 0; c < k; c++) {
        const double *first = b->seen + at + c * b->nodes;
        const double own = overlap(first, first, scale);
        if (own > strength) {
            pattern = first;
            strength = own;
            missed = data[c * stride] - cubic(first, s);
        }
    }
    for (size_t c = 0; c < k; c++) {
        const double *last = b->f + at + c * b->nodes;
        const double multiple = missed != 0 ? overlap(last, pattern, scale) / strength : 0;
        f[c * stride] = cubic(last, s) + fmax(-2, fmin(multiple, 2)) * missed;
    }
}

/* Fills the rows with f. `work` has room for a row of x, and for f on the state's stride. */
static taho_status fill(taho_state *state, const th_bundle *b, size_t first, double *work) {
    const size_t k = state->model->k;
    const double spacing = state->dx / b->plan.dx;
    double *data = work + state->stride;
    for (size_t i = 0; i < state->model->m; i++) {
        const double start = (double)first - th_bundle_slide(b, i, b->t_end);
        for (size_t j = 0; j < state->stride; j++)
            work[j] = b->origin + (start + (double)j * spacing) * b->plan.dx;
        TH_TRY(th_data_at(b->problem, state->stride, work, data));
        const size_t row = i * k * state->stride;
        for (size_t j = 0; j < state->cells; j++)
            interpolate_ray(b, i, start + (double)j * spacing, data + row + j, state->stride,
                            state->y + row + j);
    }
    return TAHO_OK;
}

/* Sampling finds a lone kink, but takes two that are a few cells apart for one, and then errs by
 * up to 2 δ⁴ of the weaker. No comparison of two states shows that, if both have the two crowded.
 */
static double crowding(const taho_state *state, const th_bundle *b) {
    enum { NEAR = 6 };
    const size_t k = state->model->k;
    double most = 0;
    for (size_t first = 2; first + 2 * (size_t)NEAR + 2 < state->cells; first += NEAR)
        for (size_t c = 0; c < k; c++) {
            double sum = 0;
            double strongest = 0;
            for (size_t r = c; r < th_state_rows(state); r += k) {
                const double *f = state->y + r * state->stride + first;
                double own = 0;
                for (size_t j = 0; j < 2 * (size_t)NEAR; j++)
                    own = fmax(own, fabs(fourth(f + j)));
                sum += own;
                strongest = fmax(strongest, own);
            }
            most = fmax(most, sum - strongest);
        }
    return 2 * most * fmin(1, 2 * th_rays_speed(b->problem) * b->t_end / state->dx);
}

static taho_status unload_on(taho_state **out, double *blur, const th_bundle *b, size_t finer) {
    const size_t first = b->margin - TH_PAD - b->reach;
    TH_TRY(taho_state_create(out, b->problem->model, finer * (b->nodes - 2 * first),
                             b->origin + (double)first * b->plan.dx + b->frame * b->t_end,
                             b->plan.dx / (double)finer));
    taho_state *state = *out;
    double *work = th_alloc((1 + th_state_rows(state)) * state->stride, sizeof *work);
    const taho_status status = work ? fill(state, b, first, work) : TAHO_ERROR_MEMORY;
    free(work);
    if (status != TAHO_OK) {
        taho_state_destroy(state);
        *out = NULL;
        return status;
    }
    *blur = crowding(state, b);
    th_rows_to_y(state->model, state->cells, state->y, state->stride);
    return taho_state_set_time(state, b->t_end);
}

/* Makes the state finer until crowded kinks do not matter, if they are all that matters. */
taho_status th_bundle_unload(taho_state **out, th_ray_flaws *flaws, const th_bundle *b) {
    const th_problem *problem = b->problem;
    for (size_t finer = LEAST_FINER;; finer *= 4) {
        TH_TRY(unload_on(out, &flaws->blur, b, finer));
        const double allowed = problem->tolerance / 4 * th_gauge_peak(*out, 0);
        if (flaws->blur <= fmax(allowed, flaws->misfit) || finer == MOST_FINER ||
            4 * (double)(*out)->cells > th_problem_most_cells(problem))
            return TAHO_OK;
        taho_state_destroy(*out);
        *out = NULL;
    }
}
