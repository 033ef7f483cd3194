/* Time to equal accuracy on jin_xin_traffic.
 *
 * Every run on a fixed grid is given what no user knows beforehand: the shortest interval that
 * holds the solution, the coarsest Δx that meets the error, and the fastest of its settings. It
 * starts from point values that carry the exact mass, and making those is not timed. */
#include "bench/accuracy.h"
#include "bench/sections.h"
#include "support/cases.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double x_min = -65;
static const double x_max = 740;

typedef struct {
    peer_fn *solve;
    size_t setting;
    size_t cells;
    double dx, error;
    double *data, *u;
} grid_run;

static bool run_library(taho_method method, double courant, size_t cells, double dx, double *u) {
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    taho_state *state = NULL;
    must(case_model(&model, JIN_XIN_TRAFFIC));
    must(taho_state_create(&state, model, cells, 0, dx));
    must(taho_state_set_u(state, u, cells));
    const bool good =
        taho_scheme_create(&scheme, model, method, dx, courant * dx / TRAFFIC_LAMBDA) == TAHO_OK &&
        taho_advance(scheme, state, TRAFFIC_T) == TAHO_OK;
    must(taho_state_get_u(state, u, cells));
    taho_state_destroy(state);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
    return good;
}

static const double courants[] = {0.5, 0.8, 0.95};

static bool run_kinetic2(size_t setting, size_t cells, double dx, double *u) {
    return run_library(TAHO_METHOD_KINETIC2, courants[setting], cells, dx, u);
}

static bool run_taho(size_t setting, size_t cells, double dx, double *u) {
    return run_library(TAHO_METHOD_TAHO, courants[setting], cells, dx, u);
}

static const char *courant_name(size_t setting) {
    static char name[32];
    (void)snprintf(name, sizeof name, "Courant number %g", courants[setting]);
    return name;
}

static void call_grid(void *context) {
    const grid_run *run = context;
    memcpy(run->u, run->data, run->cells * sizeof *run->u);
    require(run->solve(run->setting, run->cells, run->dx, run->u), "a peer failed");
}

/* Grids are spaced by 2^(1/6), from Δx = 1.6 down. */
static void try_grid(grid_run *run, int rung) {
    const double crossing = TRAFFIC_LAMBDA * TRAFFIC_T;
    run->dx = crossing / round(crossing / (1.6 * exp2(-rung / 6.0)));
    run->cells = (size_t)((x_max - x_min) / run->dx);
    free(run->data);
    run->data = aligned_doubles(2 * run->cells);
    run->u = run->data + run->cells;
    taho_model *model = NULL;
    taho_state *state = NULL;
    must(case_model(&model, JIN_XIN_TRAFFIC));
    must(taho_state_create(&state, model, run->cells, round(x_min / run->dx) * run->dx, run->dx));
    must(case_init(state, JIN_XIN_TRAFFIC, TAHO_SAMPLING_SHARPENED));
    must(taho_state_get_u(state, run->data, run->cells));
    memcpy(run->u, run->data, run->cells * sizeof *run->u);
    const bool good = run->solve(run->setting, run->cells, run->dx, run->u) &&
                      taho_state_set_u(state, run->u, run->cells) == TAHO_OK;
    run->error = good ? traffic_error(state) : HUGE_VAL;
    taho_state_destroy(state);
    taho_model_destroy(model);
}

/* The coarsest grid that meets the error with the next finer one, so not by luck. A setting that
 * has used `limit` seconds without meeting it cannot win, and is given up. */
static double find_grid(grid_run *run, double error, double limit) {
    for (int rung = 0, met = 0; rung < 40; rung++) {
        const double start = seconds();
        try_grid(run, rung);
        met = run->error <= error ? met + 1 : 0;
        if (met == 2) {
            try_grid(run, rung - 1);
            return median_time((subject){call_grid, run, 1}, 3);
        }
        if (met == 0 && seconds() - start > limit)
            break;
    }
    return HUGE_VAL;
}

static void race(const char *name, peer_fn *solve, size_t settings, const char *(*describe)(size_t),
                 subject ours, double error) {
    if (!solve) {
        printf("  %-40s is not installed: `make deps bench` installs it\n", name);
        return;
    }
    grid_run best = {0};
    double best_time = 1;
    for (size_t setting = settings; setting-- > 0;) {
        grid_run run = {.solve = solve, .setting = setting};
        const double time = find_grid(&run, error, best_time);
        const bool better = time < best_time;
        free(better ? best.data : run.data);
        if (better) {
            best = run;
            best_time = time;
        }
    }
    if (!best.data) {
        printf("  %-40s does not get there in a second\n", name);
        return;
    }
    char note[128];
    (void)snprintf(note, sizeof note, "dx %.3f, error %.1e%s%s", best.dx, best.error,
                   describe ? ", " : "", describe ? describe(best.setting) : "");
    print_row(name, compare(ours, (subject){call_grid, &best, 1}, 7), 1e-3, 0, note);
    free(best.data);
}

void section_peers(void) {
    static const double errors[] = {2e-3, 2e-4, 2e-5};
    for (size_t n = 0; n < sizeof errors / sizeof *errors; n++) {
        solve_call call = {.tolerance = errors[n]};
        const subject ours = solve_subject(&call);
        char title[64];
        (void)snprintf(title, sizeof title, "taho_solve to %.0e (error %.1e), against", errors[n],
                       call.error);
        print_heading(title, "other", "ms");
        race("lattice Boltzmann, plain loop", plain_lattice_boltzmann, 1, NULL, ours, errors[n]);
        race("ARKODE, method of lines", arkode_lines, ARKODE_SETTINGS, arkode_setting_name, ours,
             errors[n]);
        race("libtaho's KINETIC2 on a fixed grid", run_kinetic2, 3, courant_name, ours, errors[n]);
        race("libtaho's TAHO on a fixed grid", run_taho, 3, courant_name, ours, errors[n]);
    }
}
