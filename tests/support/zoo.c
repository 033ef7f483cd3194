#include "support/zoo.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The piecewise form has these breaks in t. */
static const double kinks[2] = {-0.1, 0.12};

/* g(t) for one component and its slope, where s is the next component's t. */
static double bent(zoo_form form, double t, double s, double *by_t, double *by_s) {
    const double below = fmin(t - kinks[0], 0);
    const double above = fmax(t - kinks[1], 0);
    *by_s = 0;
    switch (form) {
    case QUADRATIC:
        *by_t = 2 * t;
        return t * t;
    case QUARTIC:
        *by_t = 2 * t - 3 * t * t + 4 * t * t * t;
        return t * t * (1 - t + t * t);
    case PIECEWISE:
        *by_t = 2 * t + (t < kinks[0] ? 0.3 : 0) - 4 * above;
        return t * t + 0.3 * below - 2 * above * above;
    case CALLBACK:
    case BARE_CALLBACK:
        *by_t = s;
        *by_s = t;
        return t * s;
    default:
        *by_t = 0;
        return 0;
    }
}

static void evaluate(const animal *a, size_t points, const double *u, double *M, double *J) {
    const size_t k = a->k;
    for (size_t j = 0; j < points; j++)
        for (size_t r = 0; r < a->m * k; r++) {
            const size_t c = r % k;
            const size_t next = (c + 1) % k;
            double by_t = 0;
            double by_s = 0;
            const double g = bent(a->form, u[c * points + j] - a->rest[c],
                                  u[next * points + j] - a->rest[next], &by_t, &by_s);
            double value = a->offset[r / k] + a->bend[r / k] * g;
            for (size_t d = 0; d < k; d++) {
                value += a->W[r * k + d] * u[d * points + j];
                if (J)
                    J[(r * k + d) * points + j] =
                        a->W[r * k + d] + a->bend[r / k] * (by_t * (d == c) + by_s * (d == next));
            }
            if (M)
                M[r * points + j] = value;
        }
}

int zoo_maxwellian(void *context, size_t points, const double *u, double *M) {
    evaluate(context, points, u, M, NULL);
    return 0;
}

int zoo_jacobian(void *context, size_t points, const double *u, double *J) {
    evaluate(context, points, u, NULL, J);
    return 0;
}

/* p += a (u − origin)^power */
static void add_power(double *p, double a, double origin, size_t power) {
    for (size_t n = 0; n <= power; n++) {
        p[power - n] += a;
        a *= -origin * (double)(power - n) / (double)(n + 1);
    }
}

static void make_polynomial(animal *a) {
    enum { TERMS = 5 };
    const size_t pieces = a->form == PIECEWISE ? 3 : 1;
    const double rest = a->rest[0];
    const double breaks[2] = {rest + kinks[0], rest + kinks[1]};
    double M[ZOO_M * 3 * TERMS] = {0};
    for (size_t n = 0; n < a->m * pieces; n++) {
        const size_t i = n / pieces;
        double *p = M + n * TERMS;
        p[0] = a->offset[i];
        p[1] = a->W[i];
        add_power(p, a->bend[i], rest, 2);
        if (a->form == QUARTIC) {
            add_power(p, -a->bend[i], rest, 3);
            add_power(p, a->bend[i], rest, 4);
        }
        if (pieces > 1 && n % pieces == 0)
            add_power(p, 0.3 * a->bend[i], breaks[0], 1);
        if (pieces > 1 && n % pieces == 2)
            add_power(p, -2 * a->bend[i], breaks[1], 2);
    }
    assert_ok(
        taho_model_create_piecewise(&a->model, a->m, a->lambda, pieces, breaks, M, TERMS, rest));
}

static void choose_velocities(animal *a, uint64_t *seed, zoo_order order) {
    const size_t m = a->m;
    const double speed = uniform(seed, 1, 2.5);
    for (size_t i = 0; i < m; i++) {
        const double even = speed * (2 * (double)i - (double)(m - 1)) / (double)(m - 1);
        a->lambda[order == DESCENDING ? m - 1 - i : i] = even;
    }
    if (order == RESTING && m % 2 == 0)
        a->lambda[m / 2 - 1] = 0;
    if (order == SHUFFLED) {
        for (size_t i = 0; i < m; i++)
            a->lambda[i] += 0.1 * speed;
        const double first = a->lambda[0];
        a->lambda[0] = a->lambda[m / 2];
        a->lambda[m / 2] = first;
    }
    for (size_t i = 0; i < m; i++)
        a->speed = fmax(a->speed, fabs(a->lambda[i]));
}

/* Symmetric, so that |u|² is an entropy. They lean with the velocity, which keeps A from 0. */
static void choose_weights(animal *a, uint64_t *seed) {
    const size_t k = a->k;
    const double share = 1 / (double)a->m;
    const double sign = uniform(seed, 0, 1) < 0.5 ? -1 : 1;
    const double lean = sign * uniform(seed, 0.5, 0.55);
    double mean = 0;
    for (size_t i = 0; i < a->m; i++)
        mean += share * a->lambda[i];
    for (size_t i = 0; i < a->m; i++)
        for (size_t c = 0; c < k; c++)
            a->W[(i * k + c) * k + c] = share * (1 + lean * (a->lambda[i] - mean) / a->speed);
    for (size_t i = 0; i + 1 < a->m; i++) {
        for (size_t e = 0; e < k * k; e++) {
            const double noise = share * uniform(seed, -0.02, 0.02);
            const size_t twin = e % k * k + e / k;
            a->W[i * k * k + e] += noise;
            a->W[i * k * k + twin] += noise;
            a->W[(i + 1) * k * k + e] -= noise;
            a->W[(i + 1) * k * k + twin] -= noise;
        }
        if (a->form == LINEAR)
            continue;
        a->bend[i] = share * uniform(seed, 0.05, 0.15) * (i % 2 ? 1 : -1);
        a->offset[i] = uniform(seed, -0.01, 0.01);
        a->bend[a->m - 1] -= a->bend[i];
        a->offset[a->m - 1] -= a->offset[i];
    }
}

void zoo_rebuild(animal *a) {
    const size_t k = a->k;
    const size_t m = a->m;
    const zoo_form form = a->form;
    taho_model_destroy(a->model);
    if (form == LINEAR) {
        assert_ok(taho_model_create_linear(&a->model, k, m, a->lambda, a->W));
        assert_ok(taho_model_set_rest_state(a->model, a->rest, k));
    } else if (form >= CALLBACK) {
        assert_ok(taho_model_create_callback(&a->model, k, m, a->lambda, zoo_maxwellian,
                                             form == CALLBACK ? zoo_jacobian : NULL, a, a->rest));
    } else {
        make_polynomial(a);
    }
    assert_ok(taho_model_set_tau(a->model, a->tau));
}

void zoo_make(animal *a, uint64_t *seed, size_t k, size_t m, zoo_form form, zoo_order order) {
    *a = (animal){.k = k, .m = m, .form = form};
    a->tau = uniform(seed, 0.5, 2);
    for (size_t c = 0; c < k; c++)
        a->rest[c] = uniform(seed, -0.5, 0.5);
    choose_velocities(a, seed, order);
    choose_weights(a, seed);
    zoo_rebuild(a);
}

void zoo_pick(animal *a, size_t index) {
    static const size_t scalar_m[3] = {2, 3, 5};
    static const zoo_form system_forms[3] = {LINEAR, CALLBACK, BARE_CALLBACK};
    uint64_t seed = 1000003 * index + 1;
    const zoo_order order = (zoo_order)(index % ORDERS);
    const size_t kind = index / ORDERS;
    if (kind < 3 * (size_t)FORMS)
        zoo_make(a, &seed, 1, scalar_m[kind / FORMS], (zoo_form)(kind % FORMS), order);
    else
        zoo_make(a, &seed, 2 + index % 2, order == ASCENDING ? 2 : 3, system_forms[kind % 3],
                 order);
}

double *zoo_data(animal *a, uint64_t *seed, size_t cells) {
    double *u = doubles(a->k * cells);
    double *f = doubles(a->m * a->k * cells);
    for (size_t n = 0; n < a->k * cells; n++)
        u[n] = a->rest[n / cells] + uniform(seed, -0.25, 0.25);
    evaluate(a, cells, u, f, NULL);
    for (size_t n = 0; n < a->m * a->k * cells; n++)
        f[n] += uniform(seed, -0.04, 0.04) / (double)a->m;
    free(u);
    return f;
}
