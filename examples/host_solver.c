/* A host solver that keeps its own arrays and boundaries, and splits its own source around
 * taho_step_arrays(). Random walkers breed logistically, and a front invades the empty line. */
#include "common.h"

enum { CELLS = 4500, FIELDS = 3 };
static const double dx = 0.1, dt = 0.08, rate = 0.25;

/* The host's grid: a record for each cell, and a ghost cell at each end. The library is told of
 * the first two fields, and steps over the third. */
enum { LEFTWARD, RIGHTWARD, BIRTHS };
static double grids[2][CELLS + 2][FIELDS];

/* Solves u' = rate u (1 − u) for half a step. The young go either way, as M_i = u/2 has it. */
static void breed(double (*grid)[FIELDS]) {
    const double growth = exp(rate * dt / 2);
    for (size_t j = 1; j <= CELLS; j++) {
        const double u = grid[j][LEFTWARD] + grid[j][RIGHTWARD];
        const double born = u * growth / (1 + u * (growth - 1)) - u;
        grid[j][LEFTWARD] += born / 2;
        grid[j][RIGHTWARD] += born / 2;
        grid[j][BIRTHS] += born;
    }
}

/* Returns the births so far. Each of the two grids has counted its own. */
static double march(const taho_scheme *scheme, int first_step, int end_step, int all_steps) {
    for (int step = first_step; step < end_step; step++) {
        double(*now)[FIELDS] = grids[step % 2];
        double(*next)[FIELDS] = grids[1 - step % 2];
        breed(now);
        now[0][RIGHTWARD] = now[1][LEFTWARD]; /* a wall on the left; the right stays empty */
        now[0][LEFTWARD] = now[1][RIGHTWARD];
        check(taho_step_arrays(scheme, CELLS, &now[0][0], &next[0][0], 1, FIELDS, NULL));
        breed(next);
        if ((step + 1) % 250 == 0)
            show_progress(NULL, step + 1, all_steps);
    }
    double births = 0;
    for (size_t j = 1; j <= CELLS; j++)
        births += dx * (grids[0][j][BIRTHS] + grids[1][j][BIRTHS]);
    return births;
}

int main(void) {
    const double velocities[] = {-1, 1};
    const double weights[] = {0.5, 0.5};
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    check(taho_model_create_linear(&model, 1, 2, velocities, weights));
    check(taho_scheme_create(&scheme, model, TAHO_METHOD_KINETIC2, dx, dt));
    taho_model_destroy(model);

    for (size_t j = 1; j <= 50; j++)
        grids[0][j][LEFTWARD] = grids[0][j][RIGHTWARD] = (1 + cos(acos(-1) * (double)j / 50)) / 4;
    const double early = march(scheme, 0, 5000, 6000);
    const double late = march(scheme, 5000, 6000, 6000);
    taho_scheme_destroy(scheme);

    /* Behind the front u = 1, so births measure its advance. It nears its speed as 1/t. */
    expect("speed of the front", (late - early) / (1000 * dt), 2 * sqrt(rate) / (1 + rate), 0.005);
    return 0;
}
