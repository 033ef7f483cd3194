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
    const taho_model *model = slab->common->model;
    const size_t cells = slab->mesh->cells;
    const size_t rows = slab->mesh->rows;
    const size_t lines = slab->lines;
    const size_t per_cell = cells / TH_NODES + 1;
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
                 {&slab->entering, 2 * rows},
                 {&slab->drive, slab->common->has_medium ? rows * lines : 0},
                 {&slab->places, model->terms.varying.function ? lines : 0},
                 {&slab->centres, per_cell},
                 {&slab->medium[TH_RATE], model->k * per_cell},
                 {&slab->medium[TH_ABSORPTION], model->k * per_cell},
                 {&slab->medium[TH_FIXED_SOURCE], rows * per_cell},
                 {&slab->last, rows * cells},
                 {&slab->probes, 2 * rows * cells}};
    const size_t count = sizeof parts / sizeof *parts;
    size_t bytes =
        passages * (sizeof(th_passage) + sizeof(th_passage *)) + TH_LINE * sizeof(double);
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
    slab->drive = slab->common->has_medium ? slab->drive : slab->M;
    slab->distinct = (th_passage *)(void *)next;
    slab->passages = (const th_passage **)(void *)(slab->distinct + passages);
    return TAHO_OK;
}

/* One of the latest passages that is like a new one, or NULL. */
static const th_passage *find_twin(const th_passage *first, const th_passage *new, double slack) {
    enum { LATEST = 6 };
    const double near = slack * (new->width + fabs(new->growth));
    for (const th_passage *old = new; old-- > first &&old + LATEST >= new;)
        if (fabs(old->width - new->width) <= near && old->inwards[0] == new->inwards[0] &&
            old->inwards[1] == new->inwards[1] && old->w == new->w)
            return old;
    return NULL;
}

static taho_status find_passages(th_slab *slab, size_t i, double slack) {
    const taho_model *model = slab->common->model;
    const double lambda = model->lambda[i];
    double W = 0;
    for (size_t c = 0; c < model->k; c++)
        W += model->W[(i * model->k + c) * model->k + c] / (double)model->k;
    const size_t q = slab->time->count;
    const th_passage *first = slab->distinct + slab->distinct_count;
    const th_passage **passages = slab->passages + i * slab->mesh->cells;
    for (size_t j = 0; j < slab->mesh->cells; j++) {
        const th_edge *edge = slab->mesh->edges + j;
        const double width = edge[1].x - edge[0].x;
        th_passage *new = slab->distinct + slab->distinct_count;
        *new = (th_passage){.cell = j,
                            .width = width,
                            .growth = th_larger((edge[1].v - edge[0].v) * slab->dt, -width),
                            .inwards = {lambda - edge[0].v, edge[1].v - lambda},
                            .w = th_slab_retention(slab, W, j)};
        if (new->width == 0 && new->growth == 0) /* by rounding; its equations would vanish */
            new->width = 1e-30 * slab->common->length;
        passages[j] = find_twin(first, new, slack);
        if (passages[j])
            continue;
        new->modes =
            th_modes_find(&slab->cache, slab->common->basis, new->inwards[0], -new->inwards[1]);
        if (!new->modes)
            return TAHO_ERROR_MEMORY;
        new->inverse = slab->inverses + slab->distinct_count++ *q *q * 2 * TH_NODES;
        passages[j] = new;
    }
    return TAHO_OK;
}

taho_status th_slab_begin(th_slab *slab, const th_common *common, const th_mesh *mesh,
                          th_motion motion, size_t q, double slack) {
    enum { MOST_MODES = 8192 }; /* 12 MB */
    const taho_model *model = common->model;
    slab->common = common;
    slab->mesh = mesh;
    slab->time = &common->bases[q - 1];
    slab->t = motion.t;
    slab->dt = motion.dt;
    slab->lines = mesh->cells * q;
    slab->loops = slab->loops ? slab->loops : widest_loops();
    TH_TRY(lay_out(slab));
    if (model->terms.present)
        TH_TRY(th_slab_read_medium(slab));
    if (slab->cache.count > MOST_MODES)
        th_modes_clear(&slab->cache);
    const size_t known = slab->cache.count;
    slab->distinct_count = 0;
    for (size_t i = 0; i < model->m; i++)
        TH_TRY(find_passages(slab, i, slack));
    slab->new_modes = slab->cache.count - known;
    slab->loops->prepare(slab);
    slab->iterations = 0;
    return TAHO_OK;
}

static int call_model(th_slab *slab) {
    const taho_model *model = slab->common->model;
    const struct th_varying *varying = &model->terms.varying;
    const size_t points = slab->lines * TH_NODES;
    if (!varying->function)
        return model->space.callback(model->space.context, points, slab->argument, slab->outputs);
    for (size_t j = 0, each = points / slab->mesh->cells; j < slab->mesh->cells; j++)
        for (size_t e = j * each; e < (j + 1) * each; e++)
            slab->places[e] = slab->centres[j];
    return varying->function(varying->context, points, slab->places, slab->argument, slab->outputs);
}

taho_status th_slab_maxwellians(th_slab *slab, const th_domain *domain) {
    slab->loops->sum(slab, domain);
    if (slab->common->model->space.callback)
        TH_TRY(th_check_callback("model's", call_model(slab), NULL, 0));
    slab->loops->maxwellians(slab);
    return TAHO_OK;
}

taho_status th_slab_solve(th_slab *slab, const th_domain *domain, double accuracy) {
    enum { MOST_ITERATIONS = 50 }; /* a shorter step is cheaper by then */
    slab->is_settled = false;
    for (int count = 0; count < MOST_ITERATIONS && !slab->is_settled; count++) {
        TH_TRY(th_slab_maxwellians(slab, domain));
        if (slab->common->has_medium)
            slab->loops->medium(slab);
        th_slab_enter(slab);
        slab->change = slab->loops->transport(slab);
        slab->iterations++;
        if (!isfinite(slab->change))
            return TAHO_OK;
        slab->is_settled = slab->change <= accuracy;
    }
    slab->loops->finish(slab);
    return TAHO_OK;
}

double th_slab_nanoseconds(const taho_model *model, th_slab_work work) {
    const double m = (double)model->m;
    const double k = (double)model->k;
    const double q = work.nodes;
    const double keeping =
        work.cells * m * k * (model->space.callback || model->space.pieces > 1 ? 150 : 90);
    const double inverting = work.passages * (40 + 1.5 * q * q * q);
    const double iterating = k * q * (m * (6 + 0.7 * q) + (model->space.callback ? 10 : 0));
    return 1000 + 3e4 * work.new_modes + keeping + inverting +
           work.cells * work.iterations * iterating;
}

th_slab_work th_slab_done(const th_slab *slab) {
    return (th_slab_work){.cells = (double)slab->mesh->cells,
                          .nodes = (double)slab->time->count,
                          .iterations = slab->iterations,
                          .passages = (double)slab->distinct_count,
                          .new_modes = (double)slab->new_modes};
}

void th_slab_free(th_slab *slab) {
    th_modes_clear(&slab->cache);
    free(slab->block);
}
