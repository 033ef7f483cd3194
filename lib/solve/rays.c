/* One run along the characteristics. */
#include "base/error.h"
#include "base/memory.h"
#include "solve/bundle.h"
#include "solve/data.h"
#include "state/interpolate.h"

#include <stdlib.h>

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

static taho_status run(taho_state **out, th_ray_flaws *flaws, const th_bundle *b, th_meter *meter) {
    const size_t count = b->problem->model->m * b->problem->model->k * b->nodes;
    TH_TRY(read_nodes(b, b->f));
    TH_TRY(measure_misfit(b, &flaws->misfit));
    TH_TRY(th_bundle_march(b, meter));
    if (th_first_nonfinite(b->f, count) < count)
        return TH_FAIL(TAHO_ERROR_BLOW_UP, "the solution stopped being finite by t = %.15g",
                       b->t_end);
    TH_TRY(read_nodes(b, b->seen));
    return th_bundle_unload(out, flaws, b);
}

taho_status th_rays_run(taho_state **out, th_ray_flaws *flaws, const th_problem *problem,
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
    const taho_status status = run(out, flaws, &b, meter);
    free(b.f);
    return status;
}
