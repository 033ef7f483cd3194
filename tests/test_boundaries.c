/* Each kind of end, against another way to pose the same problem. */
#include "support/cases.h"
#include "support/trial.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CELLS = 37 };

static void assert_kinds(const taho_state *state, taho_boundary left, taho_boundary right) {
    taho_boundary kinds[2];
    assert_ok(taho_state_get_boundary(state, TAHO_SIDE_LEFT, &kinds[0]));
    assert_ok(taho_state_get_boundary(state, TAHO_SIDE_RIGHT, &kinds[1]));
    assert_int_equal(kinds[0], left);
    assert_int_equal(kinds[1], right);
}

static void one_side_of_a_ring_puts_the_other_at_rest(void **unused) {
    (void)unused;
    trial t;
    trial_open(&t, (trial_plan){.method = TAHO_METHOD_ROE, .cells = CELLS});
    taho_state *untouched = clone_of(t.state);
    assert_ok(taho_state_set_boundary_periodic(t.state));
    assert_kinds(t.state, TAHO_BOUNDARY_PERIODIC, TAHO_BOUNDARY_PERIODIC);
    assert_ok(taho_state_set_boundary_outflow(t.state, TAHO_SIDE_RIGHT));
    assert_kinds(t.state, TAHO_BOUNDARY_REST, TAHO_BOUNDARY_OUTFLOW);
    assert_ok(taho_state_set_boundary_wall(t.state, TAHO_SIDE_LEFT, NULL));
    assert_kinds(t.state, TAHO_BOUNDARY_WALL, TAHO_BOUNDARY_OUTFLOW);
    assert_ok(taho_state_set_boundary_periodic(t.state));
    assert_ok(taho_state_set_boundary_rest(t.state, TAHO_SIDE_LEFT));
    assert_kinds(t.state, TAHO_BOUNDARY_REST, TAHO_BOUNDARY_REST);
    assert_ok(taho_advance(t.scheme, t.state, 1));
    assert_ok(taho_advance(t.scheme, untouched, 1));
    assert_same_bits(t.state, untouched);
    taho_state_destroy(untouched);
    trial_close(&t);
}

/* A host's ghost cell that acts as another kind of end, and checks the times that it is given. */
typedef struct {
    const trial *t;
    taho_boundary kind;
    size_t calls;
} mimic;

static int mimic_ghost(void *context, double time, const double *edge, double *ghost) {
    mimic *as = context;
    const trial *t = as->t;
    const size_t k = t->a.k;
    for (size_t r = 0; r < t->rows; r++)
        if (as->kind == TAHO_BOUNDARY_FIXED)
            ghost[r] = t->M[r];
        else
            ghost[r] = edge[as->kind == TAHO_BOUNDARY_WALL ? (t->a.m - 1 - r / k) * k + r % k : r];
    return time != (double)as->calls++ * t->dt;
}

static void a_ghost_cell_can_stand_for_other_ends(void **unused) {
    (void)unused;
    static const taho_boundary kinds[] = {TAHO_BOUNDARY_FIXED, TAHO_BOUNDARY_OUTFLOW,
                                          TAHO_BOUNDARY_WALL};
    for (size_t n = 0; n < 3 * COUNT(kinds) * METHODS; n++) {
        const taho_boundary kind = kinds[n % COUNT(kinds)];
        trial t;
        trial_open(&t, (trial_plan){.method = every_method[n % METHODS],
                                    .index = 7 * n,
                                    .cells = CELLS,
                                    .ends = {kind, kind},
                                    .even = kind == TAHO_BOUNDARY_WALL});
        mimic as[2] = {{&t, kind, 0}, {&t, kind, 0}};
        taho_state *hosted = clone_of(t.state);
        assert_ok(taho_state_set_boundary_ghost(hosted, TAHO_SIDE_LEFT, mimic_ghost, &as[0]));
        assert_ok(taho_state_set_boundary_ghost(hosted, TAHO_SIDE_RIGHT, mimic_ghost, &as[1]));
        assert_ok(taho_advance(t.scheme, t.state, 20.5 * t.dt));
        assert_ok(taho_advance(t.scheme, hosted, 20.5 * t.dt));
        assert_int_equal(as[0].calls, 21);
        assert_int_equal(as[1].calls, 21);
        double *f[2] = {read_f(t.state), read_f(hosted)};
        assert_all_near(t.rows * CELLS, f[0], f[1], 1e-14);
        free(f[0]);
        free(f[1]);
        taho_state_destroy(hosted);
        trial_close(&t);
    }
}

/* Between two walls lies half of a ring whose other half is its mirror image. */
static void compare_with_ring(const taho_model *model, const taho_scheme *scheme, taho_state *box,
                              const double *parity) {
    size_t k = 0;
    size_t m = 0;
    taho_state *ring = NULL;
    assert_ok(taho_model_get_shape(model, &k, &m));
    assert_ok(taho_state_create(&ring, model, 2 * (size_t)CELLS, 0, TRIAL_DX));
    assert_ok(taho_state_set_boundary_periodic(ring));
    double *half = read_f(box);
    double *whole = read_f(ring);
    for (size_t r = 0; r < m * k; r++)
        for (size_t j = 0; j < CELLS; j++) {
            const size_t opposite = (m - 1 - r / k) * k + r % k;
            whole[2 * r * CELLS + j] = half[r * CELLS + j];
            whole[2 * (opposite + 1) * CELLS - 1 - j] = parity[r % k] * half[r * CELLS + j];
        }
    assert_ok(taho_state_set_f(ring, whole, 2 * m * k * CELLS));
    assert_ok(taho_advance(scheme, ring, 3.01));
    assert_ok(taho_advance(scheme, box, 3.01));
    assert_ok(taho_state_get_f(ring, whole, 2 * m * k * CELLS));
    assert_ok(taho_state_get_f(box, half, m * k * CELLS));
    for (size_t r = 0; r < m * k; r++)
        assert_all_near(CELLS, half + r * CELLS, whole + 2 * r * CELLS, 1e-13);
    free(half);
    free(whole);
    taho_state_destroy(ring);
}

static void a_wall_is_a_mirror(void **unused) {
    (void)unused;
    for (size_t n = 0; n < 8 * (size_t)METHODS; n++) {
        trial t;
        trial_open(&t, (trial_plan){.method = every_method[n % METHODS],
                                    .index = 11 * n,
                                    .cells = CELLS,
                                    .ends = {TAHO_BOUNDARY_WALL, TAHO_BOUNDARY_WALL},
                                    .even = true});
        compare_with_ring(t.a.model, t.scheme, t.state, (double[ZOO_K]){1, 1, 1});
        trial_close(&t);
    }
}

static void water_in_a_tank_turns_its_momentum_round(void **unused) {
    (void)unused;
    static const taho_method methods[] = {TAHO_METHOD_STD, TAHO_METHOD_ROE, TAHO_METHOD_TAHO,
                                          TAHO_METHOD_TAHO_D, TAHO_METHOD_KINETIC2};
    const double parity[2] = {1, -1};
    taho_model *model = NULL;
    assert_ok(taho_model_create_jin_xin_callback(&model, 2, 2.5, water_flux, water_jacobian, NULL,
                                                 (double[]){1, 0}));
    double u[2 * CELLS];
    for (size_t j = 0; j < CELLS; j++) {
        u[j] = 1 + 0.2 * (double)j / CELLS;
        u[CELLS + j] = 0.1;
    }
    for (size_t n = 0; n < COUNT(methods); n++) {
        taho_scheme *scheme = NULL;
        taho_state *tank = NULL;
        assert_ok(taho_scheme_create(&scheme, model, methods[n], TRIAL_DX, 0));
        assert_ok(taho_state_create(&tank, model, CELLS, 0, TRIAL_DX));
        assert_ok(taho_state_set_u(tank, u, COUNT(u)));
        assert_ok(taho_state_set_boundary_wall(tank, TAHO_SIDE_LEFT, parity));
        assert_ok(taho_state_set_boundary_wall(tank, TAHO_SIDE_RIGHT, parity));
        const double before[2] = {mass_of(tank, 0), mass_of(tank, 1)};
        compare_with_ring(model, scheme, tank, parity);
        assert_near(mass_of(tank, 0), before[0], 1e-14);
        assert_between(crossed_at(tank, TAHO_SIDE_LEFT, 1), 1, 2); /* the push h²/2 for a time 3 */
        assert_near(mass_of(tank, 1) - before[1],
                    crossed_at(tank, TAHO_SIDE_LEFT, 1) + crossed_at(tank, TAHO_SIDE_RIGHT, 1),
                    1e-14);
        taho_state_destroy(tank);
        taho_scheme_destroy(scheme);
    }
    taho_model_destroy(model);
}

/* With F = a u between walls, the flux dies and u = C exp(a x/τλ²). Here that is on [0, 1]. */
static double pile_error(taho_method method, size_t cells) {
    const double a = 0.5;
    const double dx = 1 / (double)cells;
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    taho_state *state = NULL;
    assert_ok(taho_model_create_jin_xin_at(&model, 1, (double[]){0, a}, 2, 1));
    assert_ok(taho_scheme_create(&scheme, model, method, dx, 0));
    assert_ok(taho_state_create(&state, model, cells, dx / 2, dx));
    assert_ok(taho_state_set_boundary_wall(state, TAHO_SIDE_LEFT, NULL));
    assert_ok(taho_state_set_boundary_wall(state, TAHO_SIDE_RIGHT, NULL));
    assert_ok(taho_advance(scheme, state, 40));
    double *u = read_u(state);
    double sum = 0;
    for (size_t j = 0; j < cells; j++)
        sum += fabs(u[j] - a / expm1(a) * exp(a * ((double)j + 0.5) * dx));
    free(u);
    taho_state_destroy(state);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
    return sum * dx;
}

static void a_drift_piles_up_against_a_wall(void **unused) {
    (void)unused;
    for (taho_method method = TAHO_METHOD_STD; method <= TAHO_METHOD_KINETIC2; method++) {
        if (method == TAHO_METHOD_WB_GT)
            continue;
        const double fine = pile_error(method, 80);
        assert_between(fine, 0, 2e-3);
        assert_between(log2(pile_error(method, 40) / fine), 0.9, 3);
    }
}

static void ends_that_the_velocities_forbid_are_refused(void **unused) {
    (void)unused;
    taho_model *model = NULL;
    taho_state *state = NULL;
    assert_ok(taho_model_create_linear(&model, 1, 2, (double[]){0, 2}, (double[]){0.5, 0.5}));
    assert_ok(taho_state_create(&state, model, CELLS, 0, 1));
    assert_ok(taho_state_set_boundary_periodic(state));
    assert_fails(taho_state_set_boundary_wall(state, TAHO_SIDE_LEFT, NULL), TAHO_ERROR_UNSUPPORTED,
                 "velocity 1 (2) has no opposite");
    assert_fails(taho_state_set_boundary_inflow(state, TAHO_SIDE_RIGHT, trial_inflow, NULL),
                 TAHO_ERROR_UNSUPPORTED, "no velocity enters at the right");
    assert_kinds(state, TAHO_BOUNDARY_PERIODIC, TAHO_BOUNDARY_PERIODIC);
    taho_state_destroy(state);
    taho_model_destroy(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_side_of_a_ring_puts_the_other_at_rest),
        cmocka_unit_test(a_ghost_cell_can_stand_for_other_ends),
        cmocka_unit_test(a_wall_is_a_mirror),
        cmocka_unit_test(water_in_a_tank_turns_its_momentum_round),
        cmocka_unit_test(a_drift_piles_up_against_a_wall),
        cmocka_unit_test(ends_that_the_velocities_forbid_are_refused),
    };
    return cmocka_run_group_tests_name("boundaries", tests, NULL, NULL);
}
