#include "solve/monotone.h"

#include "base/error.h"
#include "scheme/scheme.h"
#include "solve/gauge.h"

#include <taho/analysis.h>

#include <math.h>

taho_status th_monotone_holds(const th_problem *problem, taho_method method, double dx, double dt,
                              bool *holds) {
    const th_recipe recipe = {
        .model = problem->model, .method = method, .dx = dx, .is_trusted = true};
    taho_scheme *scheme = NULL;
    taho_monotonicity verdict = TAHO_MONOTONICITY_HOLDS;
    TH_TRY(th_scheme_create(&scheme, &recipe, dt));
    const taho_status status = taho_scheme_monotonicity(
        scheme, problem->monotone.range[0], problem->monotone.range[1], &verdict, NULL, NULL, NULL);
    taho_scheme_destroy(scheme);
    *holds = verdict == TAHO_MONOTONICITY_HOLDS;
    return status;
}

taho_status th_monotone_step(const th_problem *problem, taho_method method, double dx, double *dt) {
    for (int trial = 0; trial < 16; trial++) {
        bool holds = false;
        TH_TRY(th_monotone_holds(problem, method, dx, *dt, &holds));
        if (holds)
            return TAHO_OK;
        *dt *= 0.8;
    }
    return TH_FAIL(TAHO_ERROR_UNSTABLE, "the %s scheme has no monotone step at dx = %g",
                   taho_method_name(method), dx);
}

/* Whether no f_i of the data lies beyond M_i at one end of the range. */
static taho_status bounds_data(const th_problem *problem, size_t side, bool *bounds) {
    const taho_state *data = problem->survey.averages;
    const double slack = 1e-12 * problem->survey.peak + th_gauge_noise(data);
    double M[TAHO_MAX_UNKNOWNS];
    double f[TAHO_MAX_UNKNOWNS];
    TH_TRY(taho_model_maxwellian(problem->model, 1, problem->monotone.range[side], M));
    *bounds = true;
    for (size_t j = 0; j < data->cells && *bounds; j++) {
        TH_TRY(th_state_read_f(data, j, 1, f, 1));
        for (size_t r = 0; r < th_state_rows(data); r++)
            *bounds &= (side ? f[r] - M[r] : M[r] - f[r]) <= slack;
    }
    return TAHO_OK;
}

/* Data off equilibrium need a wider range than that of their u. */
static taho_status find_end(th_problem *problem, size_t side) {
    double *end = problem->monotone.range[side];
    for (int trial = 0; trial < 100; trial++) {
        const double widening = (pow(1.2, trial) - 1) / 100 * problem->survey.peak;
        bool bounds = true;
        for (size_t c = 0; c < problem->model->k; c++)
            end[c] = side ? problem->survey.high[c] + widening : problem->survey.low[c] - widening;
        if (problem->data.gives_f)
            TH_TRY(bounds_data(problem, side, &bounds));
        if (bounds)
            return TAHO_OK;
    }
    return TH_FAIL(TAHO_ERROR_UNSUPPORTED,
                   "the monotone mode needs an equilibrium %s all the data, and there is none",
                   side ? "above" : "below");
}

/* A method that is monotone on some grid is so on one that is fine against the mean free path. */
static taho_status try_method(th_problem *problem, taho_method method) {
    const double dx = 1e-3 * problem->model->speed * problem->model->tau;
    double dt = 0.5 * dx / problem->model->speed;
    problem->monotone.method = method;
    return th_monotone_step(problem, method, dx, &dt);
}

taho_status th_monotone_prepare(th_problem *problem) {
    TH_TRY(find_end(problem, 0));
    TH_TRY(find_end(problem, 1));
    const bool may_choose = problem->method == TAHO_METHOD_KINETIC2;
    taho_status status = try_method(problem, may_choose ? TAHO_METHOD_TAHO : problem->method);
    if (may_choose && (status == TAHO_ERROR_UNSTABLE || status == TAHO_ERROR_RESONANCE))
        status = try_method(problem, TAHO_METHOD_STD);
    if (status != TAHO_ERROR_UNSTABLE)
        return status;
    return TH_FAIL(TAHO_ERROR_UNSUPPORTED,
                   "the %s scheme has no monotone step for this model with u[0] from %g to %g; "
                   "every M_i must increase with u there",
                   taho_method_name(problem->monotone.method), problem->monotone.range[0][0],
                   problem->monotone.range[1][0]);
}

void th_monotone_confine(const th_problem *problem, taho_state *state) {
    for (size_t c = 0; c < problem->model->k; c++) {
        double *u = th_state_u(state, state->y) + c * state->stride;
        const double low = problem->monotone.range[0][c];
        for (size_t j = 0; j < state->cells; j++)
            if (u[j] < low && u[j] > low - 1e-13 * problem->survey.peak)
                u[j] = low;
    }
}
