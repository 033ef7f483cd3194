#include "solve/characteristics/history.h"

#include "base/memory.h"

#include <math.h>

taho_status th_outflow_begin(th_outflow *outflow, const th_common *common, const th_goal *goal) {
    *outflow = (th_outflow){.goal = goal};
    outflow->flux = th_alloc(goal->count, common->model->k * sizeof *outflow->flux);
    if (!outflow->flux)
        return TAHO_ERROR_MEMORY;
    while (outflow->filled < goal->count && goal->times[outflow->filled] == 0)
        th_initial_flux(common->setting, common->problem, goal->side,
                        outflow->flux + outflow->filled++, goal->count);
    return TAHO_OK;
}

void th_outflow_record(th_outflow *outflow, const th_slab *slab, double t) {
    const th_goal *goal = outflow->goal;
    const size_t first = outflow->filled;
    while (outflow->filled < goal->count && goal->times[outflow->filled] <= t)
        outflow->filled++;
    for (size_t c = 0; c < slab->common->model->k; c++) {
        double flux[TH_PANEL_NODES];
        th_slab_flux(slab, goal->side, c, flux);
        for (size_t n = 0; n < slab->time->count; n++)
            outflow->peak =
                fmax(outflow->peak, fabs(th_legendre(flux, 2 * slab->time->node[n] - 1)));
        for (size_t n = first; n < outflow->filled; n++) {
            const double value =
                th_legendre(flux, fmin(2 * (goal->times[n] - slab->t) / slab->dt - 1, 1));
            outflow->flux[c * goal->count + n] = value;
            outflow->peak = fmax(outflow->peak, fabs(value));
        }
    }
}
