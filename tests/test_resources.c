/* What a run costs in memory and in callbacks, and what happens when memory runs out. */
#include "support/cases.h"
#include "support/trial.h"

#include <stdlib.h>
#include <string.h>

static void steps_allocate_nothing_after_the_first_call(void **unused) {
    (void)unused;
    for (size_t index = 0; index < TRIALS; index++) {
        trial t;
        trial_open(&t, trial_pick(index, 100));
        assert_ok(taho_state_set_tiling(t.state, index % 3 * 30, 0));
        assert_ok(taho_advance_steps(t.scheme, t.state, 1 + index % 2));
        fail_allocation(0);
        assert_ok(taho_advance_steps(t.scheme, t.state, 1));
        assert_ok(taho_advance_steps(t.scheme, t.state, 40));
        assert_ok(taho_advance(t.scheme, t.state, 50 * t.dt));
        assert_int_equal(allocation_count(), 0);
        trial_close(&t);
    }
}

static size_t bytes_for(const trial *t, size_t cells) {
    taho_state *state = NULL;
    double *u = doubles(t->a.k * cells);
    fail_allocation(0);
    assert_ok(taho_state_create(&state, t->a.model, cells, 0, TRIAL_DX));
    assert_ok(taho_state_set_u(state, u, t->a.k * cells));
    assert_ok(taho_advance(t->scheme, state, 8.5 * t->dt));
    taho_state_destroy(state);
    free(u);
    return allocated_bytes();
}

/* All that is ever allocated, which is more than is held at once. */
static void a_cell_takes_two_copies_of_its_values(void **unused) {
    (void)unused;
    enum { CELLS = 300000, CONSTANT = 3 << 20 };
    static const size_t models[] = {4, 40, 76};
    for (size_t n = 0; n < COUNT(models); n++) {
        trial t;
        trial_open(&t, (trial_plan){.method = n == 1 ? TAHO_METHOD_KINETIC2 : TAHO_METHOD_TAHO_D,
                                    .index = models[n],
                                    .cells = 1});
        const double values = (double)(sizeof(double) * t.rows * CELLS);
        const double bytes = (double)bytes_for(&t, CELLS);
        assert_between(bytes, values, 2.1 * values + CONSTANT);
        assert_between((double)bytes_for(&t, 2 * (size_t)CELLS) - bytes, values, 2.1 * values);
        trial_close(&t);
    }
}

static int counted_flux(void *context, size_t points, const double *u, double *F) {
    *(size_t *)context += points;
    return water_flux(NULL, points, u, F);
}

static int counted_square(void *context, size_t points, const double *u, double *F) {
    *(size_t *)context += points;
    for (size_t j = 0; j < points; j++)
        F[j] = u[j] * u[j] / 2;
    return 0;
}

/* With k > 1, TAHO also needs a Jacobian on each face. */
static void the_maxwellian_is_evaluated_once_a_cell_and_step(void **unused) {
    (void)unused;
    static const taho_method methods[] = {TAHO_METHOD_STD, TAHO_METHOD_TAHO, TAHO_METHOD_TAHO_D,
                                          TAHO_METHOD_KINETIC2};
    static const size_t runs[][2] = {{1000, 100}, {9000, 1}, {50000, 300}}; /* cells, steps */
    for (size_t n = 0; n < 2 * COUNT(methods); n++) {
        const size_t k = 1 + n % 2;
        size_t points = 0;
        taho_model *model = NULL;
        taho_scheme *scheme = NULL;
        assert_ok(taho_model_create_jin_xin_callback(
            &model, k, 2.5, k == 1 ? counted_square : counted_flux, k == 1 ? NULL : water_jacobian,
            &points, (double[]){1, 0.3}));
        assert_ok(taho_scheme_create(&scheme, model, methods[n / 2], 0.1, 0));
        for (size_t r = 0; r < COUNT(runs); r++) {
            taho_state *state = NULL;
            assert_ok(taho_state_create(&state, model, runs[r][0], 0, 0.1));
            points = 0;
            assert_ok(taho_advance_steps(scheme, state, runs[r][1]));
            assert_between((double)points / (double)(runs[r][0] * runs[r][1]), 1, 1.1);
            taho_state_destroy(state);
        }
        taho_scheme_destroy(scheme);
        taho_model_destroy(model);
    }
}

/* A user's whole program, in stages. Each can be tried again after it fails. */
typedef struct {
    size_t kind;
    taho_model *model, *copy;
    taho_scheme *scheme;
    taho_state *state, *clone;
} program;

enum { KINDS = 5, STAGES = 11 };

static taho_status create_model(program *p) {
    static const double flux[] = {0, 1, -1};
    static const double rest[] = {1, 0.3};
    if (p->kind == 0)
        return taho_model_create_jin_xin(&p->model, 2.1, flux, 3);
    if (p->kind == 1)
        return taho_model_create_three_velocity(&p->model, 2.1, 0.1, flux, 3, 0);
    if (p->kind == 2)
        return taho_model_create_linear(&p->model, 2, 2, (double[]){-1, 1},
                                        (double[]){0.3, 0.1, 0.1, 0.4, 0.7, -0.1, -0.1, 0.6});
    return taho_model_create_jin_xin_callback(&p->model, 2, 2.5, water_flux,
                                              p->kind == 3 ? water_jacobian : NULL, NULL, rest);
}

static int ramp(void *context, size_t points, const double *x, double *u) {
    for (size_t e = 0; e < *(size_t *)context * points; e++)
        u[e] = 0.2 + 0.01 * x[e % points];
    return 0;
}

static int look_away(void *context, size_t index, const taho_state *state) {
    (void)context, (void)index, (void)state;
    return 0;
}

static taho_status run_stage(program *p, size_t stage, taho_method method) {
    size_t k = p->kind < 2 ? 1 : 2;
    double values[16];
    switch (stage) {
    case 0:
        return create_model(p);
    case 1:
        return taho_model_set_rest_state(p->model, (double[]){0.25, 0.2}, k);
    case 2:
        return taho_model_clone(&p->copy, p->model);
    case 3:
        return taho_model_jacobian(p->copy, 1, (double[]){1, 0}, values);
    case 4:
        return taho_scheme_create(&p->scheme, p->copy, method, 0.1, 0);
    case 5:
        return taho_state_create(&p->state, p->model, 40, 0, 0.1);
    case 6:
        return taho_state_init_u(p->state, ramp, &k, TAHO_SAMPLING_AVERAGES);
    case 7:
        return taho_advance(p->scheme, p->state, 0.333);
    case 8:
        return taho_state_clone(&p->clone, p->state);
    case 9:
        return taho_advance_observed(p->scheme, p->clone, 1, (double[]){0.777}, look_away, NULL);
    default:
        return taho_advance_many(2, (const taho_scheme *[]){p->scheme, p->scheme},
                                 (taho_state *[]){p->state, p->clone}, (double[]){1.001, 1.002}, 1,
                                 NULL, NULL, NULL);
    }
}

/* Returns how many stages had to be tried again. */
static size_t run_program(program *p, taho_method method) {
    size_t retried = 0;
    for (size_t stage = 0; stage < STAGES; stage++) {
        const taho_status status = run_stage(p, stage, method);
        if (status == TAHO_OK)
            continue;
        assert_fails(status, TAHO_ERROR_MEMORY, "out of memory");
        assert_ok(run_stage(p, stage, method));
        retried++;
    }
    taho_model_destroy(p->model);
    taho_model_destroy(p->copy);
    taho_scheme_destroy(p->scheme);
    return retried;
}

/* A sanitizer, or valgrind, finds what leaks. */
static void any_one_allocation_may_fail(void **unused) {
    (void)unused;
    for (size_t n = 0; n < 2 * (size_t)KINDS; n++) {
        const taho_method method = n % 2 ? TAHO_METHOD_TAHO : TAHO_METHOD_KINETIC2;
        program sound = {.kind = n / 2};
        fail_allocation(0);
        assert_int_equal(run_program(&sound, method), 0);
        const size_t allocations = allocation_count();
        for (size_t nth = 1; nth <= allocations; nth++) {
            program p = {.kind = n / 2};
            fail_allocation(nth);
            assert_int_equal(run_program(&p, method), 1);
            assert_same_bits(p.state, sound.state);
            assert_same_bits(p.clone, sound.clone);
            taho_state_destroy(p.state);
            taho_state_destroy(p.clone);
        }
        taho_state_destroy(sound.state);
        taho_state_destroy(sound.clone);
    }
    fail_allocation(0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(steps_allocate_nothing_after_the_first_call),
        cmocka_unit_test(a_cell_takes_two_copies_of_its_values),
        cmocka_unit_test(the_maxwellian_is_evaluated_once_a_cell_and_step),
        cmocka_unit_test(any_one_allocation_may_fail),
    };
    return cmocka_run_group_tests_name("resources", tests, NULL, NULL);
}
