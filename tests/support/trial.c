#include "support/trial.h"

#include <math.h>
#include <stdlib.h>

const taho_method every_method[METHODS] = {
    TAHO_METHOD_STD,   TAHO_METHOD_ROE,    TAHO_METHOD_TAHO,     TAHO_METHOD_AHO2P,
    TAHO_METHOD_WB_GT, TAHO_METHOD_TAHO_D, TAHO_METHOD_KINETIC2, TAHO_METHOD_CUSTOM};

trial_plan trial_pick(size_t index, size_t cells) {
    static const taho_boundary open[BOUNDARIES - 1] = {TAHO_BOUNDARY_REST,    TAHO_BOUNDARY_FIXED,
                                                       TAHO_BOUNDARY_OUTFLOW, TAHO_BOUNDARY_WALL,
                                                       TAHO_BOUNDARY_INFLOW,  TAHO_BOUNDARY_GHOST};
    const size_t pair = index % TRIALS / METHODS;
    trial_plan plan = {.method = every_method[index % METHODS],
                       .index = 5 * index + index / METHODS,
                       .cells = cells,
                       .ends = {TAHO_BOUNDARY_PERIODIC, TAHO_BOUNDARY_PERIODIC}};
    if (pair < COUNT(open) * COUNT(open)) {
        plan.ends[0] = open[pair / COUNT(open)];
        plan.ends[1] = open[pair % COUNT(open)];
    }
    return plan;
}

int trial_inflow(void *context, size_t points, const double *times, double *f) {
    const trial *t = context;
    for (size_t r = 0; r < t->rows; r++)
        for (size_t n = 0; n < points; n++)
            f[r * points + n] = t->M[r] + t->swing * sin(3 * times[n] + (double)r);
    return 0;
}

int trial_ghost(void *context, double time, const double *edge, double *ghost) {
    const trial *t = context;
    (void)trial_inflow(context, 1, &time, ghost);
    for (size_t r = 0; r < t->rows; r++)
        ghost[r] += (edge[r] - ghost[r]) / 4;
    return 0;
}

static bool has_end(const trial_plan *plan, taho_boundary kind) {
    return plan->ends[0] == kind || plan->ends[1] == kind;
}

/* Walls need each velocity's opposite, and inflows a velocity that enters. */
static bool allows(const animal *a, const trial_plan *plan) {
    if (plan->even || has_end(plan, TAHO_BOUNDARY_WALL))
        for (size_t i = 0; i < a->m; i++)
            if (a->lambda[i] != -a->lambda[a->m - 1 - i])
                return false;
    return a->m > 2 || a->lambda[0] * a->lambda[1] < 0;
}

/* Gives each of `m` runs of `size` values the mean of itself and its opposite. */
static void make_even(size_t m, size_t size, double *values) {
    for (size_t e = 0; e < m / 2 * size; e++) {
        double *opposite = values + (m - 1 - e / size) * size + e % size;
        values[e] = *opposite = (values[e] + *opposite) / 2;
    }
}

static void choose_animal(animal *a, const trial_plan *plan) {
    uint64_t seed = plan->index;
    if (plan->method == TAHO_METHOD_AHO2P || plan->method == TAHO_METHOD_WB_GT) {
        zoo_make(a, &seed, 1, 2, LINEAR, plan->index % 2 ? ASCENDING : DESCENDING);
    } else {
        zoo_pick(a, seed % ZOO_SIZE);
        while (!allows(a, plan)) {
            taho_model_destroy(a->model);
            zoo_pick(a, ++seed % ZOO_SIZE);
        }
    }
    if (plan->even || plan->method == TAHO_METHOD_WB_GT) {
        make_even(a->m, a->k * a->k, a->W);
        make_even(a->m, 1, a->bend);
        make_even(a->m, 1, a->offset);
    }
    for (size_t i = 0; i < a->m && plan->mirrored; i++)
        a->lambda[i] = -a->lambda[i];
    zoo_rebuild(a);
}

/* The custom scheme averages its source (1, 6, 1)/8. */
static void make_scheme(trial *t, taho_method method) {
    const size_t k = t->a.k;
    double beta[ZOO_M * 3 * ZOO_K * ZOO_K] = {0};
    for (size_t row = 0; row < 3 * t->rows; row++)
        beta[row * k + row % k] = row / k % 3 == 1 ? 0.75 : 0.125;
    if (method == TAHO_METHOD_CUSTOM)
        assert_ok(taho_scheme_create_custom(&t->scheme, t->a.model, TRIAL_DX, 0, NULL, NULL, beta,
                                            NULL, NULL));
    else
        assert_ok(taho_scheme_create(&t->scheme, t->a.model, method, TRIAL_DX, 0));
    assert_ok(taho_scheme_get_steps(t->scheme, NULL, &t->dt));
}

static taho_status set_end(trial *t, taho_side side, taho_boundary kind) {
    switch (kind) {
    case TAHO_BOUNDARY_FIXED:
        return taho_state_set_boundary_fixed(t->state, side, t->level, t->a.k);
    case TAHO_BOUNDARY_PERIODIC:
        return taho_state_set_boundary_periodic(t->state);
    case TAHO_BOUNDARY_OUTFLOW:
        return taho_state_set_boundary_outflow(t->state, side);
    case TAHO_BOUNDARY_WALL:
        return taho_state_set_boundary_wall(t->state, side, NULL);
    case TAHO_BOUNDARY_INFLOW:
        return taho_state_set_boundary_inflow(t->state, side, trial_inflow, t);
    case TAHO_BOUNDARY_GHOST:
        return taho_state_set_boundary_ghost(t->state, side, trial_ghost, t);
    default:
        return taho_state_set_boundary_rest(t->state, side);
    }
}

void trial_open(trial *t, trial_plan plan) {
    uint64_t seed = plan.index + 1;
    *t = (trial){.cells = plan.cells};
    choose_animal(&t->a, &plan);
    t->rows = t->a.m * t->a.k;
    t->swing = plan.calm ? 0 : 0.04 / (double)t->a.m;
    const bool at_rest = plan.calm && has_end(&plan, TAHO_BOUNDARY_REST);
    for (size_t c = 0; c < t->a.k; c++)
        t->level[c] = t->a.rest[c] + (at_rest ? 0 : uniform(&seed, -0.2, 0.2));
    (void)zoo_maxwellian(&t->a, 1, t->level, t->M);
    make_scheme(t, plan.method);

    assert_ok(taho_state_create(&t->state, t->a.model, plan.cells, 0, TRIAL_DX));
    assert_ok(set_end(t, TAHO_SIDE_LEFT, plan.ends[plan.mirrored]));
    assert_ok(set_end(t, TAHO_SIDE_RIGHT, plan.ends[!plan.mirrored]));
    double *f = zoo_data(&t->a, &seed, plan.cells);
    for (size_t e = 0; e < t->rows * plan.cells && plan.calm; e++)
        f[e] = t->M[e / plan.cells];
    if (plan.mirrored)
        mirror_rows(t->rows, plan.cells, f);
    assert_ok(taho_state_set_f(t->state, f, t->rows * plan.cells));
    free(f);
}

void trial_close(trial *t) {
    taho_model_destroy(t->a.model);
    taho_scheme_destroy(t->scheme);
    taho_state_destroy(t->state);
}

taho_state *clone_of(const taho_state *state) {
    taho_state *copy = NULL;
    assert_ok(taho_state_clone(&copy, state));
    return copy;
}

double time_of(const taho_state *state) {
    double t = 0;
    assert_ok(taho_state_get_time(state, &t));
    return t;
}

double mass_of(const taho_state *state, size_t c) {
    size_t cells = 0;
    double dx = 0;
    assert_ok(taho_state_get_grid(state, &cells, NULL, &dx));
    double *u = read_u(state);
    long double sum = 0;
    for (size_t j = 0; j < cells; j++)
        sum += u[c * cells + j];
    free(u);
    return (double)(sum * dx);
}

double crossed_at(const taho_state *state, taho_side side, size_t c) {
    size_t k = 0;
    double mass[TAHO_MAX_COMPONENTS];
    assert_ok(taho_state_get_shape(state, &k, NULL));
    assert_ok(taho_state_get_crossed(state, side, mass, k));
    return mass[c];
}

void mirror_rows(size_t rows, size_t cells, double *values) {
    for (double *row = values; row < values + rows * cells; row += cells)
        for (size_t j = 0; j < cells / 2; j++) {
            const double kept = row[j];
            row[j] = row[cells - 1 - j];
            row[cells - 1 - j] = kept;
        }
}
