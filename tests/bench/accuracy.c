/* taho_solve: its cost in updates of the plain loop, and its growth with T. */
#include "bench/accuracy.h"

#include "bench/problems.h"
#include "bench/sections.h"
#include "support/cases.h"

#include <math.h>
#include <stdio.h>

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
    must(taho_solve(&state, model, cases[JIN_XIN_TRAFFIC].data, NULL, -1, 1, call->t_end,
                    call->tolerance));
    taho_model_destroy(model);
    return state;
}

static void call_solve(void *call) {
    taho_state_destroy(solve(call));
}

subject solve_subject(solve_call *call) {
    if (call->t_end == TRAFFIC_T) {
        taho_state *state = solve(call);
        call->error = traffic_error(state);
        taho_state_destroy(state);
    }
    return (subject){call_solve, call, 1};
}

void section_solve(void) {
    solve_call brief = {.t_end = TRAFFIC_T, .tolerance = 2e-4};
    solve_call lengthy = {.t_end = 100 * TRAFFIC_T, .tolerance = 2e-4};
    library_run data;
    plain_run loop;
    library_open(&data, TWO, TAHO_METHOD_TAHO, 9000, 1);
    plain_open(&loop, TWO, &data, 500);
    subject updates = plain_subject(&loop);
    updates.work /= 5e6;
    const comparison c = compare(solve_subject(&brief), updates, 31);
    plain_close(&loop);
    library_close(&data);

    char note[96];
    print_heading("taho_solve, traffic, tolerance 2e-4", "allowed", "ms");
    (void)snprintf(note, sizeof note, "the time of %.2g updates; error %.1e", 5e6 / c.ratio,
                   brief.error);
    print_row("T = 450, against 5e6 plain 2x2 updates", c, 1e-3, 1, note);
    subject allowed = solve_subject(&brief);
    allowed.work /= 150;
    const comparison growth = compare(solve_subject(&lengthy), allowed, 15);
    (void)snprintf(note, sizeof note, "%.0f times the cost", 150 / growth.ratio);
    print_row("T = 45,000, against 150 times that", growth, 1e-3, 1, note);
}
