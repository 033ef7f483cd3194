/* Steps in stages on the host's arrays, a strip at a time. Nothing outlives the call, so each strip
 * lays the medium on its own cells. */
#include "base/memory.h"
#include "kernel/strip.h"
#include "run/arrays.h"
#include "run/run.h"

#include <stdlib.h>

/* A strip's cells, its halos included, as a state would hold them. */
typedef struct {
    const th_host *host;
    const th_stages *stages;
    size_t steps, halo, stride;
    size_t first, cells; /* those that it owns */
    double *y, *M, *weights;
    th_medium medium;
    double *log; /* [steps][2][k]: G at the two ends of all the host's cells */
    double *memory;
} patch;

static taho_status lay_medium(const patch *p) {
    const th_host *host = p->host;
    const taho_model *model = host->scheme->model;
    const th_medium *medium = &p->medium;
    const double dx = host->scheme->family->dx;
    const size_t width = p->cells + 2 * p->halo;
    const th_grid grid = {host->cells + 2 * p->halo, host->x0 - (double)p->halo * dx, dx};
    double *const rows[] = {medium->rate, medium->absorption, medium->source};
    for (th_coefficient which = 0; which < TH_COEFFICIENTS; which++)
        if (rows[which])
            TH_TRY(
                th_coefficient_means(model, which, grid, p->first, width, rows[which], p->stride));
    for (size_t j = 0; medium->x && j < width; j++)
        medium->x[j] = host->x0 + ((double)(p->first + j) - (double)p->halo) * dx;
    return TAHO_OK;
}

static void weigh(const patch *p) {
    const th_medium *medium = &p->medium;
    const size_t k = p->stages->k;
    for (size_t row = 0; p->stages->is_graded && row < k * p->stride; row += p->stride)
        th_stages_weigh(p->stages, p->cells + 2 * p->halo, medium->rate ? medium->rate + row : NULL,
                        1 / p->host->scheme->model->tau,
                        medium->absorption ? medium->absorption + row : NULL, p->weights + row,
                        k * p->stride);
}

/* KINETIC2 steps values that are 1 + σ times as far from equilibrium as f is. This gives some cells
 * that lag, or takes it away. */
static taho_status change_lag(const patch *p, size_t first, size_t cells, bool adds) {
    const taho_model *model = p->host->scheme->model;
    const size_t kept = (model->m - 1) * model->k;
    const double lag = p->host->scheme->step->lag;
    const th_medium medium = th_medium_from(p->medium, first);
    if (lag == 0)
        return TAHO_OK;
    th_float_restore(p->host->caller);
    const taho_status status =
        th_model_evaluate(model, kept, model->M, cells, medium.x, p->y + kept * p->stride + first,
                          p->stride, p->M, p->stride);
    th_float_enter(p->host->caller);
    for (size_t r = 0; r < kept && status == TAHO_OK; r++) {
        double *f = p->y + r * p->stride + first;
        const double *M = p->M + r * p->stride;
        const double *rate = medium.rate ? medium.rate + r % model->k * p->stride : NULL;
        for (size_t j = 0; j < cells; j++) {
            const double factor = 1 + (rate ? lag * model->tau * rate[j] : lag);
            f[j] = M[j] + (f[j] - M[j]) * (adds ? factor : 1 / factor);
        }
    }
    return status;
}

/* Leaves the owned cells in y, where they were. */
static taho_status march(const patch *p, bool *is_finite) {
    const th_host *host = p->host;
    const size_t width = p->cells + 2 * p->halo;
    const bool is_outer[2] = {p->first == 0, p->first + p->cells == host->cells};
    th_strip strip = {.stages = p->stages,
                      .passes = host->scheme->kernel->passes,
                      .caller = host->caller,
                      .cells = width,
                      .first = p->halo,
                      .end = p->halo + p->cells,
                      .origin = host->t};
    for (size_t side = 0; side < 2; side++)
        strip.ends[side] = (th_strip_end){
            .is_cut = true,
            .flux = host->flux && is_outer[side] ? p->log + side * p->stages->k : NULL};
    const th_strip_input input = {
        p->y, p->weights, p->medium.source, p->medium.x, p->medium.added, p->stride, 0, width};
    th_strip_load(&strip, &input, p->memory);
    TH_TRY(th_strip_march(&strip, p->steps));
    *is_finite = th_strip_store(&strip, p->y + p->halo, NULL, p->stride) == p->cells;
    return TAHO_OK;
}

static taho_status step_patch(const patch *p) {
    const th_host *host = p->host;
    const th_kernel *kernel = host->scheme->kernel;
    const size_t k = p->stages->k;
    const size_t width = p->cells + 2 * p->halo;
    th_float_restore(host->caller);
    const taho_status status = lay_medium(p);
    th_float_enter(host->caller);
    TH_TRY(status);
    weigh(p);
    th_host_read(host, (ptrdiff_t)p->first - (ptrdiff_t)p->halo, width, p->y, p->stride);
    if (!kernel->to_y(k, p->stages->m, width, p->y, p->stride))
        TH_TRY(th_host_check_input(host, p->first, p->cells, p->halo));
    TH_TRY(change_lag(p, 0, width, true));
    bool is_finite = false;
    TH_TRY(march(p, &is_finite));
    if (is_finite)
        TH_TRY(change_lag(p, p->halo, p->cells, false));
    is_finite = kernel->to_f(k, p->stages->m, p->cells, p->y + p->halo, p->stride);
    th_host_write(host, p->first, p->cells, p->y + p->halo, p->stride);
    const taho_status checked =
        is_finite ? TAHO_OK : th_host_check(host, p->first, p->cells, p->halo);
    return checked == TAHO_OK
               ? TAHO_OK
               : TH_FAIL(checked, "%s%s", taho_last_error(), th_blow_up_advice(p->stages));
}

static taho_status step_patches(patch p, size_t most) {
    const th_host *host = p.host;
    const size_t k = p.stages->k;
    for (p.first = 0; p.first < host->cells; p.first += most) {
        p.cells = th_min(most, host->cells - p.first);
        TH_TRY(step_patch(&p));
    }
    for (size_t e = 0; host->flux && e < p.steps * 2 * k; e++)
        host->flux[e % (2 * k)] += p.log[e];
    return TAHO_OK;
}

taho_status th_host_stages(const th_host *host, size_t steps) {
    const taho_model *model = host->scheme->model;
    const th_stages *stages = host->scheme->step->stages;
    const size_t halo = steps * th_rule_reach(host->scheme->step);
    const size_t most = th_host_stretch(host, th_strip_rows(stages), halo);
    const size_t stride = th_row_stride(most + 2 * halo);
    const size_t weights = stages->is_graded ? th_stages_weights(stages) * model->k : 0;
    const size_t rows = 2 * host->rows + weights + th_medium_rows(model);
    const size_t strip = th_strip_memory(stages, most + 2 * halo);
    double *memory =
        th_alloc(TH_LINE + rows * stride + strip + steps * 2 * model->k, sizeof *memory);
    if (!memory)
        return TAHO_ERROR_MEMORY;
    patch p = {.host = host, .stages = stages, .steps = steps, .halo = halo, .stride = stride};
    p.y = th_align(memory);
    p.M = p.y + host->rows * stride;
    p.weights = p.M + host->rows * stride;
    p.medium = th_medium_place(model, p.weights + weights * stride, stride);
    p.memory = p.y + rows * stride;
    p.log = p.memory + strip;
    const taho_status status = step_patches(p, most);
    free(memory);
    return status;
}
