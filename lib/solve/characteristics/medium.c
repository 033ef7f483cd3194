/* The medium in each cell of a slab. It is constant there, as every interface is an edge. */
#include "base/error.h"
#include "solve/characteristics/slab.h"
#include "solve/data/terms.h"

static taho_status read_coefficient(const th_slab *slab, th_coefficient which) {
    const taho_model *model = slab->common->model;
    const size_t cells = slab->mesh->cells;
    double *values = slab->medium[which];
    if (model->terms.profile[which].function)
        return th_term_coefficient(&(th_term){.model = model, .which = which}, cells, slab->centres,
                                   values);
    const double absent = which == TH_RATE ? 1 / model->tau : 0;
    for (size_t e = 0; e < th_coefficient_rows(model, which) * cells; e++)
        values[e] = th_model_has(model, 1 << which) ? model->constant[which][e / cells] : absent;
    return TAHO_OK;
}

taho_status th_slab_read_medium(th_slab *slab) {
    for (size_t j = 0; j < slab->mesh->cells; j++) {
        const th_edge *edge = slab->mesh->edges + j;
        slab->centres[j] = ((edge[0].x + edge[1].x) + (edge[0].to + edge[1].to)) / 4;
    }
    for (size_t which = 0; which < TH_COEFFICIENTS && slab->common->has_medium; which++)
        TH_TRY(read_coefficient(slab, (th_coefficient)which));
    return TAHO_OK;
}

double th_slab_retention(const th_slab *slab, double W, size_t cell) {
    const size_t k = slab->common->model->k;
    double loss = 0;
    if (!slab->common->has_medium)
        return W;
    for (size_t e = cell; e < k * slab->mesh->cells; e += slab->mesh->cells)
        loss += slab->medium[TH_RATE][e] * (1 - W) + slab->medium[TH_ABSORPTION][e];
    return 1 - slab->common->tau * loss / (double)k;
}
