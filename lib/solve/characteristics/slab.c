/* A slab's storage, and the iteration that solves it. */
#include "solve/characteristics/slab.h"

#include "base/error.h"
#include "base/memory.h"

#include <taho/scheme.h>

#include <math.h>
#include <stdlib.h>

/* The Makefile builds vector_slab.c once for each of these that the architecture has. */
extern const th_slab_loops th_slab_loops_baseline, th_slab_loops_avx2, th_slab_loops_avx512,
    th_slab_loops_neon;

static const th_slab_loops *widest_loops(void) {
#if defined(__x86_64__)
    if (taho_isa_available(TAHO_ISA_AVX512))
        return &th_slab_loops_avx512;
    if (taho_isa_available(TAHO_ISA_AVX2))
        return &th_slab_loops_avx2;
#elif defined(__aarch64__)
    if (taho_isa_available(TAHO_ISA_NEON))
        return &th_slab_loops_neon;
#endif
    return &th_slab_loops_baseline;
}

static taho_status lay_out(th_slab *slab) {
    const double most_bytes = 0x1p28;
    const taho_model *model = slab->setting->model;
    const size_t cells = slab->mesh->cells;
    const size_t rows = slab->mesh->rows;
    const size_t lines = slab->lines;
    const size_t passages = model->m * cells;
    const struct {
        double **array;
        size_t lines;
    } parts[] = {{&slab->f, rows * lines},
                 {&slab->M, rows * lines},
                 {&slab->u, model->k * lines},
                 {&slab->argument, model->space.callback ? model->k * lines : 0},
                 {&slab->outputs, model->space.outputs * lines},
                 {&slab->inverses, 2 * model->m * lines * slab->time->count},
                 {&slab->first, rows * cells},
                 {&slab->traces, cells + 1},
                 {&slab->last, rows * cells},
{&slab->probes, 2 * rows * cells}};
    const size_t count = sizeof parts / sizeof *parts;
    size_t bytes = passages * sizeof(th_modes *) + TH_LINE * sizeof(double);
    for (size_t n = 0; n < count; n++)
        bytes += parts[n].lines * TH_NODES * sizeof(double);
    if ((double)bytes > most_bytes)
        return TH_FAIL(TAHO_ERROR_LIMIT,
                       "following the data's features takes %zu cells and %.3g bytes; the limit is "
                       "%.3g bytes",
                       cells, (double)bytes, most_bytes);
    if (bytes > slab->bytes) {
        free(slab->block);
        slab->block = th_alloc(2, bytes);
        slab->bytes = slab->block ? 2 * bytes : 0;
    }
    if (!slab->block)
        return TAHO_ERROR_MEMORY;
    double *next = th_align(slab->block);
    for (size_t n = 0; n < count; n++) {
        *parts[n].array = next;
        next += parts[n].lines * TH_NODES;
    }
    slab->modes = (const th_modes **)(void *)next;
    return TAHO_OK;
}

static taho_status find_modes(th_slab *slab) {
    enum { MOST_KEPT = 8192 }; /* 12 MB */
    const taho_model *model = slab->setting->model;
    const th_edge *edges = slab->mesh->edges;
    if (slab->cache.count > MOST_KEPT)
        th_modes_clear(&slab->cache);
    const size_t known = slab->cache.count;
    const th_modes **modes = slab->modes;
    for (size_t i = 0; i < model->m; i++)
        for (size_t j = 0; j < slab->mesh->cells; j++) {
            const double left = model->lambda[i] - edges[j].v;
            const double right = model->lambda[i] - edges[j + 1].v;
            const double speed = th_larger(fabs(left), fabs(right));
            const double unit = speed > 0 ? speed : 1;
            *modes = th_modes_find(&slab->cache, slab->setting->basis, left / unit, right / unit);
            if (!*modes++)
                return TAHO_ERROR_MEMORY;
        }
    slab->new_modes = slab->cache.count - known;
    return TAHO_OK;
}

taho_status th_slab_begin(th_slab *slab, const th_setting *setting, const th_mesh *mesh, double dt,
                          size_t q) {
    const taho_model *model = setting->model;
    const size_t k = model->k;
    slab->setting = setting;
    slab->mesh = mesh;
    slab->time = &setting->bases[q - 1];
    slab->dt = dt;
    slab->lines = mesh->cells * q;
    slab->loops = slab->loops ? slab->loops : widest_loops();
    for (size_t i = 0; i < model->m; i++) {
        double trace = 0;
        for (size_t c = 0; c < k; c++)
            trace += model->W[(i * k + c) * k + c];
        slab->w[i] = trace / (double)k;
    }
    TH_TRY(lay_out(slab));
    TH_TRY(find_modes(slab));
    slab->loops->prepare(slab);
    slab->iterations = 0;
    return TAHO_OK;
}

taho_status th_slab_maxwellians(th_slab *slab, const th_domain *domain) {
    const th_space *space = &slab->setting->model->space;
    const size_t points = slab->lines * TH_NODES;
    slab->loops->sum(slab, domain);
    if (space->callback) {
        const int returned = space->callback(space->context, points, slab->argument, slab->outputs);
        TH_TRY(th_check_callback("model's", returned, NULL, 0));
    }
    slab->loops->maxwellians(slab);
    return TAHO_OK;
}

taho_status th_slab_solve(th_slab *slab, const th_domain *domain, double accuracy) {
    enum { MOST_ITERATIONS = 50 }; /* a shorter step is cheaper by then */
    slab->is_settled = false;
    for (int count = 0; count < MOST_ITERATIONS && !slab->is_settled; count++) {
        TH_TRY(th_slab_maxwellians(slab, domain));
        slab->change = slab->loops->transport(slab);
        slab->iterations++;
        if (!isfinite(slab->change))
            return TAHO_OK;
        slab->is_settled = slab->change <= accuracy;
    }
    slab->loops->finish(slab);
    return TAHO_OK;
}

double th_slab_nanoseconds(const taho_model *model, double cells, double q, double iterations) {
    const double m = (double)model->m;
    const double k = (double)model->k;
    const double setting_up = m * (50 + 50 * k + q * q * q);
    const double iterating = k * q * (m * (6 + 0.5 * q) + (model->space.callback ? 20 : 0));
    return 2000 + cells * (setting_up + iterations * iterating);
}

double th_slab_cost(const th_slab *slab) {
    const double each_modes = 2e4;
    return each_modes * (double)slab->new_modes +
           th_slab_nanoseconds(slab->setting->model, (double)slab->mesh->cells,
                               (double)slab->time->count, slab->iterations);
}

void th_slab_free(th_slab *slab) {
    th_modes_clear(&slab->cache);
    free(slab->block);
}
