/* One run along the characteristics: from the data to the moving grids, and from them to a state.
 */
#include "base/error.h"
#include "base/memory.h"
#include "solve/bundle.h"
#include "solve/data.h"
#include "state/interpolate.h"

#include <stdlib.h>

/* The result's cells to a node. They set apart the kinks of different f_i. */
enum { FINER = 4 };

/* Reads the data at the nodes, shape [m][k][nodes]. */
static taho_status read_nodes(const th_bundle *b, double *f) {
    for (size_t j = 0; j < b->nodes; j++)
        b->u[j] = b->origin + (double)j * b->plan.dx;
    return th_data_at(b->problem, b->nodes, b->u, f);
}

/* Compares the interpolant of the first values with the data, as closely as the survey looked. */
static taho_status measure_misfit(const th_bundle *b, double *misfit) {
    const taho_state *averages = b->problem->survey.averages;
    const double *rest = b->problem->model->M_rest;
    const double spacing = fmin(averages->dx, b->plan.dx) / 3;
    const size_t points = (size_t)((double)averages->cells * averages->dx / spacing);
    *misfit = 0;
    for (size_t first = 0; first < points; first += b->nodes) {
        const size_t batch = th_min(b->nodes, points - first);
        for (size_t p = 0; p < batch; p++)
            b->u[p] = averages->x0 + (double)(first + p) * spacing;
        TH_TRY(th_data_at(b->problem, batch, b->u, b->seen));
        for (size_t r = 0; r < th_state_rows(averages); r++) {
            const th_line line = {b->f + r * b->nodes, b->nodes, false, {rest[r], rest[r]}};
            for (size_t p = 0; p < batch; p++) {
                const double datum = b->seen[r * batch + p];
                const double position = (b->u[p] - b->origin) / b->plan.dx;
                if (datum != rest[r])
                    *misfit = fmax(*misfit, fabs(th_interpolate(&line, position) - datum));
            }
        }
    }
    return TAHO_OK;
}

/* The cubic through f[−1..2], at s. */
static double cubic(const double *f, double s) {
    const double bend[2] = {f[-1] - 2 * f[0] + f[1], f[0] - 2 * f[1] + f[2]};
    return f[0] + s * (f[1] - f[0] + (s - 1) * ((2 - s) * bend[0] + (1 + s) * bend[1]) / 6);
}

/* Σ δ⁴a δ⁴b, over the differences that a kink could touch if it spoils the cubic on [0, 1]. */
static double overlap(const double *a, const double *b, double scale) {
    double sum = 0;
    for (int j = -1; j <= 2; j++)
        sum += (a[j - 2] + a[j + 2] - 4 * (a[j - 1] + a[j + 1]) + 6 * a[j]) * scale *
               ((b[j - 2] + b[j + 2] - 4 * (b[j - 1] + b[j + 1]) + 6 * b[j]) * scale);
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

/* `work` has room for a row of x, and for f on the state's stride. */
static taho_status fill(taho_state *state, const th_bundle *b, size_t first, double *work) {
    const size_t k = state->model->k;
    double *data = work + state->stride;
    TH_TRY(read_nodes(b, b->seen));
    for (size_t i = 0; i < state->model->m; i++) {
        const double start = (double)first - th_bundle_slide(b, i, b->t_end);
        for (size_t j = 0; j < state->stride; j++)
            work[j] = b->origin + (start + (double)j / FINER) * b->plan.dx;
        TH_TRY(th_data_at(b->problem, state->stride, work, data));
        const size_t row = i * k * state->stride;
        for (size_t j = 0; j < state->cells; j++)
            interpolate_ray(b, i, start + (double)j / FINER, data + row + j, state->stride,
                            state->y + row + j);
    }
    th_rows_to_y(state->model, state->cells, state->y, state->stride);
    return taho_state_set_time(state, b->t_end);
}

static taho_status unload(taho_state **out, const th_bundle *b) {
    const size_t first = b->margin - TH_PAD - b->reach;
    TH_TRY(taho_state_create(out, b->problem->model, FINER * (b->nodes - 2 * first),
                             b->origin + (double)first * b->plan.dx + b->frame * b->t_end,
                             b->plan.dx / FINER));
    double *work = th_alloc((1 + th_state_rows(*out)) * (*out)->stride, sizeof *work);
    const taho_status status = work ? fill(*out, b, first, work) : TAHO_ERROR_MEMORY;
    free(work);
    if (status != TAHO_OK) {
        taho_state_destroy(*out);
        *out = NULL;
    }
    return status;
}

static taho_status run(taho_state **out, double *misfit, const th_bundle *b, th_meter *meter) {
    const size_t count = b->problem->model->m * b->problem->model->k * b->nodes;
    TH_TRY(read_nodes(b, b->f));
    TH_TRY(measure_misfit(b, misfit));
    TH_TRY(th_bundle_march(b, meter));
    if (th_first_nonfinite(b->f, count) < count)
        return TH_FAIL(TAHO_ERROR_BLOW_UP, "the solution stopped being finite by t = %.15g",
                       b->t_end);
    return unload(out, b);
}

taho_status th_rays_run(taho_state **out, double *misfit, const th_problem *problem,
                        th_ray_plan plan, th_meter *meter) {
    const taho_state *averages = problem->survey.averages;
    const size_t rows = th_state_rows(averages);
    th_bundle b = {.problem = problem, .plan = plan, .t_end = meter->t_end};
    b.frame = (problem->rates.fastest[1] - problem->rates.fastest[0]) / 2;
    b.reach = (size_t)ceil(th_rays_speed(problem) * b.t_end / plan.dx);
    b.margin = 2 * (b.reach + TH_PAD + TH_CHUNK);
    b.nodes = (size_t)ceil((double)averages->cells * averages->dx / plan.dx) + 2 * b.margin;
    b.origin = averages->x0 - (double)b.margin * plan.dx;
    b.f = th_alloc((2 * rows + problem->model->k) * b.nodes, sizeof *b.f);
    if (!b.f)
        return TAHO_ERROR_MEMORY;
    b.seen = b.f + rows * b.nodes;
    b.u = b.seen + rows * b.nodes;
    meter->counts[TAHO_STATISTIC_ATTEMPTS]++;
    const taho_status status = run(out, misfit, &b, meter);
    free(b.f);
    return status;
}
