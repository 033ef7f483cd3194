#include "solve/relay.h"

#include "base/error.h"
#include "base/memory.h"
#include "solve/characteristics/characteristics.h"

#include <float.h>
#include <math.h>

static const th_route *const forerunner = &th_characteristics_route;

taho_status th_relay_plan(th_relay *relay, double t, th_plan *plan) {
    const th_goal goal = {.t = t};
    *plan = (th_plan){0, HUGE_VAL};
    if (!forerunner->takes(relay->problem, &goal))
        return TAHO_OK;
    if (!relay->runs)
        TH_TRY(forerunner->open(&relay->runs, relay->problem));
    return forerunner->plan(relay->runs, &goal, 0, plan);
}

double th_relay_cost(const th_relay *relay, double t, size_t level) {
    return forerunner->cost(relay->runs, &(th_goal){.t = t}, level);
}

/* Each segment of that route's curves is one polynomial, so it makes one panel. */
static taho_status fit(const th_curve *curve, th_panels *panels) {
    const size_t count = curve->segments;
    const size_t each = curve->rows * TH_PANEL_NODES;
    double *edges = th_alloc(count + 1 + (count + 1) * each, sizeof *edges);
    if (!edges)
        return TAHO_ERROR_MEMORY;
    *panels = (th_panels){curve->rows, count, edges, edges + count + 1, .height = panels->height};
    double *values = panels->coefficients + count * each;
    for (size_t s = 0; s < count; s++) {
        double x[TH_PANEL_NODES];
        edges[s] = curve->edges[s];
        edges[s + 1] = curve->edges[s + 1];
        for (size_t node = 0; node < TH_PANEL_NODES; node++)
            x[node] = edges[s] + (edges[s + 1] - edges[s]) * (1 + th_gauss_nodes[node]) / 2;
        th_curve_evaluate(curve, 0, curve->rows, TH_PANEL_NODES, x, values, TH_PANEL_NODES);
        for (size_t e = 0; e < each; e += TH_PANEL_NODES)
            th_legendre_fit(values + e, panels->coefficients + s * each + e);
    }
    return TAHO_OK;
}

/* A pulse with no mass spreads to nothing, so even a slight error in the mass would come to rule
 * it. The lack is shared out in proportion to |u − u*|. */
static void restore_mass(const th_problem *problem, const th_panels *panels) {
    const taho_model *model = problem->model;
    for (size_t c = 0, row = panels->rows - model->k; c < model->k; c++, row++) {
        double lack = problem->data.mass[c];
        double size = DBL_MIN;
        for (size_t p = 0; p < panels->count; p++) {
            const double mass = (panels->edges[p + 1] - panels->edges[p]) *
                                (*th_panel(panels, p, row) - model->rest[c]);
            lack -= mass;
            size += fabs(mass);
        }
        for (size_t p = 0; p < panels->count && fabs(lack) < size; p++) {
            double *a = panels->coefficients + (p * panels->rows + row) * TH_PANEL_NODES;
            const double share = (a[0] < model->rest[c] ? -lack : lack) / size;
            for (size_t n = 0; n < TH_PANEL_NODES; n++)
                a[n] += share * (a[n] - (n ? 0 : model->rest[c]));
        }
    }
}

taho_status th_relay_reach(th_relay *relay, double t, size_t level, th_meter *meter,
                           th_panels *panels, double *bound) {
    const th_goal goal = {.t = t};
    th_trial trial = {0};
    taho_state *state = NULL;
    if (!(th_relay_cost(relay, t, level) < HUGE_VAL))
        return TH_FAIL(TAHO_ERROR_LIMIT, "the breaks cannot be followed more closely");
    TH_TRY(forerunner->reach(relay->runs, &goal, level, meter, &trial));
    TH_TRY(forerunner->result(relay->runs, &goal, level, &state));
    *bound = trial.bound;
    panels->height = relay->problem->data.panels.height;
    const taho_status status = fit(state->curve, panels);
    taho_state_destroy(state);
    if (status == TAHO_OK)
        restore_mass(relay->problem, panels);
    return status;
}

void th_relay_close(th_relay *relay) {
    if (relay->runs)
        forerunner->close(relay->runs);
}
