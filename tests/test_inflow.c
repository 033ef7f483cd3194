/* Inflow boundaries against closed forms: their mass, their order and their stability. */
#include "support/trial.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

/* A linear model with two velocities on [0, length], fed from the left. */
typedef struct {
    double lambda[2], W[2], tau;
    double complex s, amplitude[2]; /* of the wave f_i = Re amplitude_i exp(s t + i x) */
    taho_scheme *scheme;
    taho_state *state;
} channel;

static void open_channel(channel *ch, taho_method method, size_t cells, double length) {
    const double dx = length / (double)cells;
    taho_model *model = NULL;
    assert_ok(taho_model_create_linear(&model, 1, 2, ch->lambda, ch->W));
    assert_ok(taho_model_set_tau(model, ch->tau));
    assert_ok(taho_scheme_create(&ch->scheme, model, method, dx, 0));
    assert_ok(taho_state_create(&ch->state, model, cells, dx / 2, dx));
    assert_ok(taho_state_set_boundary_outflow(ch->state, TAHO_SIDE_RIGHT));
    taho_model_destroy(model);
}

static void close_channel(channel *ch) {
    taho_scheme_destroy(ch->scheme);
    taho_state_destroy(ch->state);
}

/* With z_i = s + iλ_i, the slow root of Σ W_i z_i/(1 + τ z_i) = 0, by Newton's method. */
static void find_wave(channel *ch) {
    for (int pass = 0; pass < 30; pass++) {
        double complex value = 0;
        double complex slope = 0;
        for (size_t i = 0; i < 2; i++) {
            const double complex z = ch->s + I * ch->lambda[i];
            ch->amplitude[i] = ch->W[i] / (1 + ch->tau * z);
            value += ch->amplitude[i] * z;
            slope += ch->amplitude[i] / (1 + ch->tau * z);
        }
        ch->s -= value / slope;
    }
}

static double wave(const channel *ch, size_t i, double x, double t) {
    return creal(ch->amplitude[i] * cexp(ch->s * t + I * x));
}

static int wave_at_first(void *context, size_t points, const double *x, double *f) {
    for (size_t e = 0; e < 2 * points; e++)
        f[e] = wave(context, e / points, x[e % points], 0);
    return 0;
}

/* The first velocity enters on the right, and the second on the left. */
static int wave_at_ends(void *context, size_t points, const double *t, double *f) {
    for (size_t e = 0; e < 2 * points; e++)
        f[e] = wave(context, e / points, e < points ? 1 : 0, t[e % points]);
    return 0;
}

/* The mean error of the f_i. */
static double wave_error(channel ch, taho_method method, size_t cells) {
    const double t_end = 1.5;
    find_wave(&ch);
    open_channel(&ch, method, cells, 1);
    assert_ok(taho_state_init_f(ch.state, wave_at_first, &ch, TAHO_SAMPLING_POINTS));
    assert_ok(taho_state_set_boundary_inflow(ch.state, TAHO_SIDE_LEFT, wave_at_ends, &ch));
    if (ch.lambda[0] < 0)
        assert_ok(taho_state_set_boundary_inflow(ch.state, TAHO_SIDE_RIGHT, wave_at_ends, &ch));
    assert_ok(taho_advance(ch.scheme, ch.state, t_end));
    double *f = read_f(ch.state);
    double sum = 0;
    for (size_t e = 0; e < 2 * cells; e++)
        sum +=
            fabs(f[e] - wave(&ch, e / cells, ((double)(e % cells) + 0.5) / (double)cells, t_end));
    free(f);
    close_channel(&ch);
    return sum / (double)cells;
}

static double wave_order(channel ch, taho_method method) {
    return log2(wave_error(ch, method, 90) / wave_error(ch, method, 360)) / 2;
}

static void first_order_methods_keep_their_order(void **unused) {
    (void)unused;
    static const taho_method methods[] = {TAHO_METHOD_STD, TAHO_METHOD_ROE, TAHO_METHOD_TAHO,
                                          TAHO_METHOD_TAHO_D, TAHO_METHOD_AHO2P};
    const channel both_ways = {.lambda = {-1.5, 1.5}, .W = {0.3, 0.7}, .tau = 0.3};
    const channel one_way = {.lambda = {0, 1.5}, .W = {0.3, 0.7}, .tau = 0.3};
    const channel even = {.lambda = {-1, 1}, .W = {0.5, 0.5}, .tau = 0.3};
    for (size_t n = 0; n < COUNT(methods); n++) {
        assert_between(wave_order(both_ways, methods[n]), 0.95, 1.1);
        if (methods[n] != TAHO_METHOD_AHO2P)
            assert_between(wave_order(one_way, methods[n]), 0.95, 1.1);
    }
    assert_between(wave_order(even, TAHO_METHOD_WB_GT), 0.95, 1.1);
}

static void kinetic2_stays_second_order_however_stiff(void **unused) {
    (void)unused;
    static const double taus[] = {0.3, 1e-2, 1e-3, 1e-5, 1e-8};
    for (size_t n = 0; n < 2 * COUNT(taus); n++) {
        const channel ch = {.lambda = {n % 2 ? 0 : -1, 1.5}, .W = {0.3, 0.7}, .tau = taus[n / 2]};
        /* One constant for every τ. The initial layer makes the ratio of two errors uneven. */
        for (size_t cells = 45; cells <= 1440; cells *= 2)
            assert_between(wave_error(ch, TAHO_METHOD_KINETIC2, cells) * (double)(cells * cells), 0,
                           0.5);
    }
}

/* Rows of velocities that do not enter may hold anything. */
static int steady_feed(void *context, size_t points, const double *t, double *f) {
    (void)context, (void)t;
    for (size_t n = 0; n < points; n++) {
        f[n] = NAN;
        f[points + n] = 1;
    }
    return 0;
}

/* The packed bed has f_1 = J(x/2, (t − x)/2). The value is read at x, between two cells. */
static double bed_error(taho_method method, size_t cells, double xi, double eta, double J) {
    channel ch = {.lambda = {0, 1}, .W = {0.5, 0.5}, .tau = 1};
    const double t_end = 2 * (xi + eta);
    open_channel(&ch, method, cells, 4 * xi);
    assert_ok(taho_state_set_boundary_inflow(ch.state, TAHO_SIDE_LEFT, steady_feed, NULL));
    assert_ok(taho_advance(ch.scheme, ch.state, t_end));
    assert_near(crossed_at(ch.state, TAHO_SIDE_LEFT, 0) / t_end, 1, 1e-14);
    double *f = read_f(ch.state);
    const double value = (f[cells + cells / 2 - 1] + f[cells + cells / 2]) / 2;
    free(f);
    close_channel(&ch);
    return fabs(value - J);
}

static void a_packed_bed_converges_to_the_j_function(void **unused) {
    (void)unused;
    static const taho_method methods[] = {TAHO_METHOD_STD, TAHO_METHOD_ROE, TAHO_METHOD_TAHO,
                                          TAHO_METHOD_TAHO_D, TAHO_METHOD_KINETIC2};
    /* ξ, η and J(ξ, η) = 1 − ∫ from 0 to ξ of e^(−η−s) I_0(2√(ηs)) ds */
    static const double known[][3] = {
        {1, 1, 0.654254161276836}, {10, 5, 0.119793752316078}, {100, 100, 0.514113579974555}};
    for (size_t n = 0; n < COUNT(methods) * COUNT(known); n++) {
        const taho_method method = methods[n / COUNT(known)];
        const double *at = known[n % COUNT(known)];
        const double order = method == TAHO_METHOD_KINETIC2 ? 2 : 1;
        if (order == 1 && at[0] == 100) /* so long a bed is not yet resolved at first order */
            continue;
        const double coarse = bed_error(method, 1000, at[0], at[1], at[2]);
        const double fine = bed_error(method, 2000, at[0], at[1], at[2]);
        assert_near(log2(coarse / fine), order, 0.05);
    }
}

static int vacuum(void *context, size_t points, const double *t, double *f) {
    (void)t;
    for (size_t e = 0; e < ((animal *)context)->m * points; e++)
        f[e] = 0;
    return 0;
}

/* Very uneven weights, velocities near resonance, and one at rest in every other model. */
static void make_awkward(animal *a, uint64_t *seed, size_t index, double tau) {
    *a = (animal){.k = 1, .m = 2 + index / 2 % 4, .tau = tau};
    double sum = 0;
    for (size_t i = 0; i < a->m; i++) {
        a->lambda[i] = uniform(seed, i == 1 ? 0 : -1, i == 0 ? 0 : 1);
        a->W[i] = pow(10, uniform(seed, -1, 0));
        sum += a->W[i];
    }
    if (index % 2)
        a->lambda[2] = 0;
    for (size_t i = 0; i < a->m; i++)
        a->W[i] /= sum;
    zoo_rebuild(a);
}

static void a_slab_in_a_vacuum_never_grows(void **unused) {
    (void)unused;
    static const taho_method methods[] = {TAHO_METHOD_TAHO, TAHO_METHOD_KINETIC2, TAHO_METHOD_ROE,
                                          TAHO_METHOD_TAHO, TAHO_METHOD_TAHO_D};
    uint64_t seed = 1;
    for (size_t index = 0; index < 600; index++) {
        const taho_method method = methods[index % COUNT(methods)];
        const size_t cells = 1 + index % 7;
        animal a;
        make_awkward(&a, &seed, index,
                     pow(10, uniform(&seed, method == TAHO_METHOD_KINETIC2 ? -8 : -1, 0)));
        taho_scheme *scheme = NULL;
        taho_state *state = NULL;
        const taho_status status = taho_scheme_create(&scheme, a.model, method, 0.1, 0);
        assert_true(status == TAHO_OK || method != TAHO_METHOD_KINETIC2);
        assert_ok(taho_state_create(&state, a.model, cells, 0, 0.1));
        double *f = zoo_data(&a, &seed, cells);
        assert_ok(taho_state_set_f(state, f, a.m * cells));
        assert_ok(taho_state_set_boundary_inflow(state, TAHO_SIDE_LEFT, vacuum, &a));
        assert_ok(taho_state_set_boundary_inflow(state, TAHO_SIDE_RIGHT, vacuum, &a));
        if (scheme)
            assert_ok(taho_advance_steps(scheme, state, 1500));
        assert_ok(taho_state_get_u(state, f, cells));
        for (size_t j = 0; j < cells; j++)
            assert_between(f[j], -1, 1);
        free(f);
        taho_state_destroy(state);
        taho_scheme_destroy(scheme);
        taho_model_destroy(a.model);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(first_order_methods_keep_their_order),
        cmocka_unit_test(kinetic2_stays_second_order_however_stiff),
        cmocka_unit_test(a_packed_bed_converges_to_the_j_function),
        cmocka_unit_test(a_slab_in_a_vacuum_never_grows),
    };
    return cmocka_run_group_tests_name("inflow", tests, NULL, NULL);
}
