/* Fronts that start at the ends: from a wall, round a ring, and where an inflow is switched. */
#include "base/error.h"
#include "solve/characteristics/march.h"

double th_march_next_switch(const th_march *run, const th_common *common) {
    double next = INFINITY;
    for (size_t side = 0; side < 2; side++) {
        const th_panels *inflow = &common->setting->inflow[side];
        const size_t panel = th_inflow_panel(inflow, run->t);
        if (panel < th_inflow_panel(inflow, INFINITY))
            next = fmin(next, inflow->edges[panel + 1]);
    }
    return next;
}

/* The lowest order of an inflow's breaks since it last started fronts. */
static int order_due(const th_march *run, const th_panels *inflow, size_t side) {
    const double now = inflow->count > 0 ? inflow->edges[th_inflow_panel(inflow, run->t)] : 0;
    int lowest = TH_NO_FRONT;
    for (size_t b = 0; b < inflow->break_count && inflow->breaks[b].x <= now; b++)
        if (inflow->breaks[b].x > run->switched[side]) {
            const int order = th_break_order(inflow, inflow->breaks + b, run->accuracy);
            lowest = order < lowest ? order : lowest;
        }
    return lowest;
}

taho_status th_march_admit(th_march *run, th_workspace *work) {
    const th_common *common = &work->common;
    for (size_t side = 0; side < 2; side++) {
        if (!common->stops[side])
            continue;
        int *orders = run->entering[side].of;
        const int due = order_due(run, &common->setting->inflow[side], side);
        bool is_any = false;
        for (size_t n = 0; n < common->families; n++) {
            orders[n] = due < orders[n] ? due : orders[n];
            is_any |= orders[n] != TH_NO_FRONT;
        }
        if (is_any)
            TH_TRY(th_mesh_admit(common, &run->mesh, &work->spare, side, &run->entering[side],
                                 run->t));
        for (size_t n = 0; n < common->families; n++)
            orders[n] = TH_NO_FRONT;
        if (due != TH_NO_FRONT)
            run->switched[side] = run->t * (1 + TH_SIMULTANEOUS);
    }
    return TAHO_OK;
}
