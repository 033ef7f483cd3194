#include "solve/grids/monotone.h"

#include "base/error.h"
#include "scheme/scheme.h"

taho_status th_monotone_holds(const th_nest *nest, double dx, double dt, bool *holds) {
    const th_recipe recipe = {
        .model = nest->problem->model, .method = nest->method, .dx = dx, .is_trusted = true};
    taho_scheme *scheme = NULL;
    taho_monotonicity verdict = TAHO_MONOTONICITY_HOLDS;
    TH_TRY(th_scheme_create(&scheme, &recipe, dt));
    const taho_status status = taho_scheme_monotonicity(scheme, nest->range[0], nest->range[1],
                                                        &verdict, NULL, NULL, NULL);
    taho_scheme_destroy(scheme);
    *holds = verdict == TAHO_MONOTONICITY_HOLDS;
    return status;
}

taho_status th_monotone_step(const th_nest *nest, double dx, double *dt) {
    for (int trial = 0; trial < 16; trial++) {
        bool holds = false;
        TH_TRY(th_monotone_holds(nest, dx, *dt, &holds));
        if (holds)
            return TAHO_OK;
        *dt *= 0.8;
    }
    return TH_FAIL(TAHO_ERROR_UNSTABLE, "the %s scheme has no monotone step at dx = %g",
                   taho_method_name(nest->method), dx);
}

/* Takes some panels' values into the greatest of sign × f. With `inlet` 0 or 1 they are an inflow's
 * f, and with 2 the data's y. */
static void note_extremes(const taho_model *model, const th_panels *panels, size_t inlet,
                          double sign, double *extremes) {
    for (size_t n = 0; n < panels->count * (TH_PANEL_NODES + 2); n++) {
        const size_t node = n % (TH_PANEL_NODES + 2);
        const double s = node < TH_PANEL_NODES ? th_gauss_nodes[node] : node % 2 ? 1 : -1;
        double f[TAHO_MAX_UNKNOWNS] = {0};
        for (size_t r = 0; r < panels->rows; r++)
            f[r] = th_legendre(th_panel(panels, n / (TH_PANEL_NODES + 2), r), s);
        if (inlet == 2)
            th_rows_to_f(model, 1, f, 1);
        for (size_t r = 0; r < panels->rows; r++)
            if (inlet == 2 || th_enters(model, inlet, r))
                extremes[r] = fmax(extremes[r], sign * f[r]);
    }
}

/* Data off equilibrium, and inflows, need a wider range than that of the data's u. */
static taho_status find_end(th_nest *nest, size_t side) {
    const taho_model *model = nest->problem->model;
    const th_data *data = &nest->problem->data;
    const double height = nest->setting.height;
    const double slack = 1e-9 * height + data->noise + data->panels.misfit;
    const double sign = side ? 1 : -1;
    double extremes[TAHO_MAX_UNKNOWNS];
    for (size_t r = 0; r < TAHO_MAX_UNKNOWNS; r++)
        extremes[r] = -HUGE_VAL;
    if (data->gives_f)
        note_extremes(model, &data->panels, 2, sign, extremes);
    for (size_t inlet = 0; inlet < 2; inlet++)
        note_extremes(model, &nest->setting.inflow[inlet], inlet, sign, extremes);
    for (int trial = 0; trial < 100; trial++) {
        const double widening = (pow(1.2, trial) - 1) / 100 * height;
        double M[TAHO_MAX_UNKNOWNS];
        bool bounds = true;
        for (size_t c = 0; c < model->k; c++) {
            const double own = side ? data->high[c] : data->low[c];
            nest->range[side][c] = own + sign * widening;
        }
        TH_TRY(taho_model_maxwellian(model, 1, nest->range[side], M));
        for (size_t r = 0; r < model->m * model->k; r++)
            bounds &= extremes[r] <= sign * M[r] + slack;
        if (bounds)
            return TAHO_OK;
    }
    return TH_FAIL(TAHO_ERROR_UNSUPPORTED,
                   "the monotone mode needs an equilibrium %s all the data, and there is none",
                   side ? "above" : "below");
}

/* A method that is monotone on some grid is so on one that is fine against the mean free path. */
static taho_status try_method(th_nest *nest, taho_method method) {
    const taho_model *model = nest->problem->model;
    const double dx = 1e-3 * model->speed * model->tau;
    double dt = 0.5 * dx / model->speed;
    nest->method = method;
    return th_monotone_step(nest, dx, &dt);
}

/* TAHO relaxes a velocity at rest with its neighbours' help, which an end cell lacks. */
static bool rests_at_an_end(const th_problem *problem) {
    bool rests = false;
    for (size_t i = 0; i < problem->model->m; i++)
        rests |= problem->model->lambda[i] == 0;
    return rests && (problem->stops[0] || problem->stops[1]) &&
           !th_state_is_periodic(problem->ends);
}

taho_status th_monotone_prepare(th_nest *nest) {
    const th_problem *problem = nest->problem;
    TH_TRY(th_model_check_terms_taken(problem->model, 0, "the monotone mode"));
    TH_TRY(find_end(nest, 0));
    TH_TRY(find_end(nest, 1));
    const bool may_choose =
        problem->method == TAHO_METHOD_KINETIC2 || problem->method == TAHO_METHOD_MUSCL;
    const taho_method best = rests_at_an_end(problem) ? TAHO_METHOD_STD : TAHO_METHOD_TAHO;
    taho_status status = try_method(nest, may_choose ? best : problem->method);
    if (may_choose && (status == TAHO_ERROR_UNSTABLE || status == TAHO_ERROR_RESONANCE))
        status = try_method(nest, TAHO_METHOD_STD);
    if (status != TAHO_ERROR_UNSTABLE)
        return status;
    return TH_FAIL(TAHO_ERROR_UNSUPPORTED,
                   "the %s scheme has no monotone step for this model with u[0] from %g to %g; "
                   "every M_i must increase with u there",
                   taho_method_name(nest->method), nest->range[0][0], nest->range[1][0]);
}

void th_monotone_confine(const th_nest *nest, taho_state *state) {
    for (size_t c = 0; c < state->model->k; c++) {
        double *u = th_state_u(state, state->y) + c * state->stride;
        const double low = nest->range[0][c];
        for (size_t j = 0; j < state->cells; j++)
            if (u[j] < low && u[j] > low - 1e-13 * nest->setting.height)
                u[j] = low;
    }
}
