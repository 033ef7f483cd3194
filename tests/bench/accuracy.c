#include "bench/accuracy.h"

#include "support/cases.h"

#include <math.h>

double traffic_error(const taho_state *state) {
    static reference exact;
    double u[REFERENCE_POINTS];
    read_reference(&exact, JIN_XIN_TRAFFIC, TRAFFIC_T);
    require(exact.points > 0, "the reference solution is missing: run from the top folder");
    must(taho_state_sample_u(state, exact.points, exact.x, u));
    double error = 0;
    double peak = 0;
    for (size_t n = 0; n < exact.points; n++) {
        error = fmax(error, fabs(u[n] - exact.u[n]));
        peak = fmax(peak, fabs(exact.u[n]));
    }
    return error / peak;
}

static taho_state *solve(const solve_call *call) {
    taho_model *model = NULL;
    taho_state *state = NULL;
    must(case_model(&model, JIN_XIN_TRAFFIC));
    must(taho_solve(&state, model, cases[JIN_XIN_TRAFFIC].data, NULL, -1, 1, TRAFFIC_T,
                    call->tolerance));
    taho_model_destroy(model);
    return state;
}

static void call_solve(void *call) {
    taho_state_destroy(solve(call));
}

subject solve_subject(solve_call *call) {
    taho_state *state = solve(call);
    call->error = traffic_error(state);
    taho_state_destroy(state);
    return (subject){call_solve, call, 1};
}
