/* The solver's route for linear models, against closed forms. */
#include "support/check.h"

#include "base/eigen.h"
#include "solve/data/fft.h"
#include "solve/fourier/fourier.h"
#include "support/route.h"

#include <math.h>

enum { MOST_M = 48 };

static int box(void *context, size_t points, const double *x, double *u) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        u[j] = fabs(x[j]) < 1;
    return 0;
}

static int bell(void *context, size_t points, const double *x, double *u) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        u[j] = exp(-x[j] * x[j]);
    return 0;
}

static forced pose(size_t k, size_t m, const double *lambda, const double *W, double tau,
                   taho_profile_fn data, bool gives_f, double tolerance) {
    taho_model *model = NULL;
    taho_solver *solver = NULL;
    assert_ok(taho_model_create_linear(&model, k, m, lambda, W));
    assert_ok(taho_model_set_tau(model, tau));
    assert_ok((gives_f ? taho_solver_create_f : taho_solver_create)(&solver, model, data, NULL, -7,
                                                                    7, tolerance));
    taho_model_destroy(model);
    return force_route(solver, &th_linear_route);
}

static double u_at(const forced *f, double x) {
    double u[TAHO_MAX_COMPONENTS];
    assert_ok(taho_state_sample_u(f->state, 1, &x, u));
    return u[0];
}

/* Two velocities ∓1, with the weights 1 − w and w. The data are f = (f0, f1) on |x| < 1. */
typedef struct {
    double w, tau, f0, f1;
} telegraph;

/* The density of the time s that a particle has spent going right, and r going left. */
static double occupation(const telegraph *p, double r, double s) {
    const double a = p->w / p->tau;
    const double b = (1 - p->w) / p->tau;
    double I0 = 0;
    double I1 = 0; /* over half its argument */
    double term = exp(-a * r - b * s);
    for (int n = 1; n < 200; n++) {
        I0 += term;
        I1 += term / n;
        term *= a * b * r * s / n / n;
    }
    return (p->f0 * a + p->f1 * b) * I0 + a * b * (p->f0 * r + p->f1 * s) * I1;
}

static double telegraph_at(const telegraph *p, double t, double x) {
    const double low = fmax(0, (t + x - 1) / 2);
    const double high = fmin(t, (t + x + 1) / 2);
    double u = (fabs(x + t) < 1) * p->f0 * exp(-p->w * t / p->tau) +
               (fabs(x - t) < 1) * p->f1 * exp(-(1 - p->w) * t / p->tau);
    for (size_t n = 0; n < TH_PANEL_NODES && low < high; n++) {
        const double s = low + (high - low) * (1 + th_gauss_nodes[n]) / 2;
        u += th_gauss_weights[n] * (high - low) / 2 * occupation(p, t - s, s);
    }
    return u;
}

/* Points across the cone, and then just either side of each jump. */
enum { ACROSS = 40, PLACES = ACROSS + 8 };

static double place(int n, double t) {
    return n < ACROSS ? (t + 1.2) * (2 * (n + 0.37) / ACROSS - 1)
                      : (n & 1 ? t : -t) + (n & 2 ? 1 : -1) + (n & 4 ? 1e-9 : -1e-9);
}

static void a_box_is_exact_on_both_sides_of_its_jumps(void **unused) {
    (void)unused;
    static const double times[] = {1e-3, 0.4, 2.5, 9, 40};
    static const telegraph problems[] = {
        {0.75, 1, 0.25, 0.75}, {0.02, 0.3, 0.98, 0.02}, {0.5, 30, 0.5, 0.5}};
    for (size_t n = 0; n < 2 * COUNT(problems); n++) {
        const telegraph *p = problems + n / 2;
        const double tolerance = n % 2 ? 1e-10 : 1e-3;
        forced f = pose(1, 2, (const double[]){-1, 1}, (const double[]){p->f0, p->f1}, p->tau, box,
                        false, tolerance);
        for (const double *t = times; t < times + COUNT(times); t++) {
            double peak = 0;
            double error = 0;
            assert_ok(forced_advance(&f, *t));
            for (int j = 0; j < PLACES; j++) {
                const double exact = telegraph_at(p, *t, place(j, *t));
                peak = fmax(peak, exact);
                error = fmax(error, fabs(u_at(&f, place(j, *t)) - exact));
            }
            assert_between(error / peak, 0, f.estimate);
        }
        assert_near(forced_count(&f, TAHO_STATISTIC_STEPS), 0, 0);
        forced_close(&f);
    }
}

/* Two such problems a and b, mixed as u = (a + 2b, b − a), each off equilibrium. */
static const telegraph parts[2] = {{0.2, 0.7, 1, -0.5}, {0.9, 0.7, 0.25, 2}};

static int mixed_boxes(void *context, size_t points, const double *x, double *f) {
    (void)context;
    const double a[2] = {parts[0].f0, parts[0].f1};
    const double b[2] = {parts[1].f0, parts[1].f1};
    for (size_t i = 0; i < 2; i++)
        for (size_t j = 0; j < points; j++) {
            f[2 * i * points + j] = (fabs(x[j]) < 1) * (a[i] + 2 * b[i]);
            f[(2 * i + 1) * points + j] = (fabs(x[j]) < 1) * (b[i] - a[i]);
        }
    return 0;
}

static forced pose_system(double tau, double tolerance) {
    const double a = parts[0].w;
    const double b = parts[1].w;
    const double right[4] = {(a + 2 * b) / 3, 2 * (b - a) / 3, (b - a) / 3, (2 * a + b) / 3};
    const double W[8] = {1 - right[0], -right[1], -right[2], 1 - right[3],
                         right[0],     right[1],  right[2],  right[3]};
    return pose(2, 2, (const double[]){-1, 1}, W, tau, mixed_boxes, true, tolerance);
}

static void a_system_off_equilibrium_keeps_its_jumps(void **unused) {
    (void)unused;
    const double t = 1.7;
    forced f = pose_system(parts[0].tau, 1e-9);
    assert_ok(forced_advance(&f, t));
    for (int j = 0; j < PLACES; j++) {
        const double x = place(j, t);
        const double a = telegraph_at(parts, t, x);
        const double b = telegraph_at(parts + 1, t, x);
        double u[2];
        assert_ok(taho_state_sample_u(f.state, 1, &x, u));
        assert_all_near(2, u, ((const double[]){a + 2 * b, b - a}), 2e-9);
    }
    forced_close(&f);
}

static double heat(double mass, double D, double t, double x) {
    return mass * exp(-x * x / (4 * D * t)) / sqrt(4 * TH_PI * D * t);
}

/* Each wave is a Gaussian, but for a skewness of order 1/√t. */
static void waves_that_part_cost_no_more_later(void **unused) {
    (void)unused;
    for (int digits = 9; digits <= 15; digits += 3) {
        const double t = pow(10, digits);
        forced f = pose_system(parts[0].tau, 1e-7);
        assert_ok(forced_advance(&f, t));
        for (int n = 0; n < 2 * 9; n++) {
            const telegraph *p = parts + n % 2;
            const double A = 2 * p->w - 1;
            const double D = p->tau * (1 - A * A);
            const double mass = (n % 2 ? 4 : 2) * (p->f0 + p->f1);
            const double x = (n - 9) * sqrt(D * t) / 2;
            assert_near(u_at(&f, A * t + x), heat(mass, D, t, x),
                        (2e-7 + 3 / sqrt(t)) * heat(9, 0.25, t, 0));
        }
        assert_near(u_at(&f, 0), 0, 0);
        assert_between(forced_count(&f, TAHO_STATISTIC_CELLS), 1, 1024);
        forced_close(&f);
    }
}

/* Unequal weights on unequal spacings, or else a set that is symmetric about 1/4. */
static void ordinates(size_t m, bool is_symmetric, double *lambda, double *W) {
    double sum = 0;
    for (size_t i = 0; i < m; i++) {
        const double angle = TH_PI * ((double)i + 0.5) / (double)m;
        lambda[i] = 0.25 - cos(angle);
        sum += W[i] = sin(angle) * (is_symmetric ? 1 : 1 + angle);
    }
    for (size_t i = 0; i < m; i++)
        W[i] /= sum;
}

/* The mode κ of u, from u = 1 at equilibrium, by short Taylor steps with τ = 1. */
static double complex plain_mode(size_t m, const double *lambda, const double *W, double kappa,
                                 double t) {
    const int steps = (int)ceil(t * (1 + kappa));
    double complex f[MOST_M];
    double complex u = 1;
    for (size_t i = 0; i < m; i++)
        f[i] = W[i];
    for (int step = 0; step < steps; step++) {
        double complex term[MOST_M];
        double complex sum = u;
        for (size_t i = 0; i < m; i++)
            term[i] = f[i];
        for (int d = 1; d < 20; d++) {
            const double complex last = sum;
            sum = 0;
            for (size_t i = 0; i < m; i++) {
                term[i] =
                    (W[i] * last - th_cartesian(1, kappa * lambda[i]) * term[i]) * (t / steps / d);
                f[i] += term[i];
                sum += term[i];
            }
            u += sum;
        }
    }
    return u;
}

static void many_ordinates_match_the_fourier_integral(void **unused) {
    (void)unused;
    enum { MODES = 64 };
    static const struct {
        size_t m;
        double t, dkappa;
    } runs[] = {{32, 2, 0.19}, {5, 0.3, 0.19}, {12, 150, 0.015}};
    for (size_t n = 0; n < COUNT(runs); n++) {
        double lambda[MOST_M];
        double W[MOST_M];
        double complex modes[MODES];
        ordinates(runs[n].m, false, lambda, W);
        for (int p = 0; p < MODES; p++) {
            const double kappa = p * runs[n].dkappa;
            modes[p] = plain_mode(runs[n].m, lambda, W, kappa, runs[n].t) *
                       exp(-kappa * kappa / 4) * runs[n].dkappa / sqrt(TH_PI) / (p ? 1 : 2);
        }
        forced f = pose(1, runs[n].m, lambda, W, 1, bell, false, 1e-10);
        assert_ok(forced_advance(&f, runs[n].t));
        for (int j = -8; j <= 8; j++) {
            const double x = 0.4 * runs[n].t + j * (0.3 + sqrt(runs[n].t) / 4);
            double exact = 0;
            for (int p = 0; p < MODES; p++)
                exact += creal(modes[p] * cexp(th_cartesian(0, p * runs[n].dkappa * x)));
            assert_near(u_at(&f, x), exact, 1e-10 / sqrt(1 + runs[n].t));
        }
        forced_close(&f);
    }
}

/* What has not collided on each ordinate makes a jump, in u and in its own f_i. */
static void many_ordinates_each_carry_a_jump(void **unused) {
    (void)unused;
    enum { M = 32 };
    const double t = 0.7;
    double lambda[M];
    double W[M];
    ordinates(M, false, lambda, W);
    forced f = pose(1, M, lambda, W, 1, box, false, 1e-8);
    assert_ok(forced_advance(&f, t));
    for (size_t i = 0; i < M; i++) {
        const double x[2] = {lambda[i] * t - 1 - 1e-11, lambda[i] * t - 1 + 1e-11};
        const double jump = W[i] * exp(-(1 - W[i]) * t);
        double values[M][2];
        assert_near(u_at(&f, x[1]) - u_at(&f, x[0]), jump, 1e-9);
        assert_ok(taho_state_sample_f(f.state, 2, x, values[0]));
        for (size_t l = 0; l < M; l++)
            assert_near(values[l][1] - values[l][0], l == i ? jump : 0, 1e-9);
    }
    size_t breaks = 0;
    for (size_t s = 0; s <= f.state->curve->segments; s++)
        breaks += f.state->curve->is_break[s];
    assert_int_equal(breaks, 2 * M);
    forced_close(&f);
}

/* With no skewness, the heat kernel is right to order τ/t. */
static void the_slow_decay_keeps_its_digits(void **unused) {
    (void)unused;
    static const size_t counts[] = {2, 3, MOST_M};
    for (size_t n = 0; n < COUNT(counts); n++) {
        double lambda[MOST_M];
        double W[MOST_M];
        double D = 0;
        const double t = 1e12;
        ordinates(counts[n], true, lambda, W);
        for (size_t i = 0; i < counts[n]; i++) {
            lambda[i] -= 0.25;
            D += W[i] * lambda[i] * lambda[i];
        }
        forced f = pose(1, counts[n], lambda, W, 1, box, false, 1e-10);
        assert_ok(forced_advance(&f, t));
        for (int j = -8; j <= 8; j++)
            assert_near(u_at(&f, j * 4e5), heat(2, D, t, j * 4e5), 2e-10 * heat(2, D, t, 0));
        forced_close(&f);
    }
}

/* Each wave carries the box, whose edges are error functions but for a skewness of order √τ. */
static void thin_fronts_cost_no_more(void **unused) {
    (void)unused;
    for (int digits = 10; digits <= 16; digits += 3) {
        const double tau = pow(10, -digits);
        forced f = pose_system(tau, 1e-6);
        assert_ok(forced_advance(&f, 1));
        for (int n = 0; n < 4 * 9; n++) {
            const double x = 2 * parts[n % 2].w - 1 + (n & 2 ? 1 : -1) + (n - 18) * sqrt(tau) / 5;
            double exact = 0;
            for (size_t wave = 0; wave < 2; wave++) {
                const double A = 2 * parts[wave].w - 1;
                const double width = sqrt(4 * tau * (1 - A * A));
                exact += (wave ? 1 : 0.5) * (parts[wave].f0 + parts[wave].f1) *
                         (erf((x - A + 1) / width) - erf((x - A - 1) / width));
            }
            assert_near(u_at(&f, x), exact, 5 * (f.estimate + sqrt(tau)));
        }
        assert_near(u_at(&f, 0), 5, 5 * f.estimate);
        assert_between(forced_count(&f, TAHO_STATISTIC_CELLS), 1, 1024);
        forced_close(&f);
    }
}

static int ramps(void *context, size_t points, const double *x, double *u) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        u[j] = fmax(0, 1 - fabs(x[j]));
    return 0;
}

/* A hat is a sum of three ramps max(0, x − a), each of which diffuses into this. */
static double rounded_ramp(double x, double width) {
    return (x * erfc(-x / width) + width * exp(-x * x / width / width) / sqrt(TH_PI)) / 2;
}

static void thin_fronts_round_each_kink(void **unused) {
    (void)unused;
    const double tau = 1e-12;
    const double width = sqrt(4 * tau);
    forced f =
        pose(1, 2, (const double[]){-1, 1}, (const double[]){0.5, 0.5}, tau, ramps, false, 1e-9);
    assert_ok(forced_advance(&f, 1));
    for (int n = 0; n < 60; n++) {
        const double x = n % 3 - 1 + (n - 30) * (n % 2 ? width / 10 : 0.01);
        assert_near(u_at(&f, x),
                    rounded_ramp(x + 1, width) - 2 * rounded_ramp(x, width) +
                        rounded_ramp(x - 1, width),
                    f.estimate);
    }
    forced_close(&f);
}

static int rippled(void *context, size_t points, const double *x, double *u) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        u[j] = exp(-x[j] * x[j]) * (1 + 1e-4 * cos(300 * x[j]));
    return 0;
}

/* The spectrum seems to have ended long before the ripple. Half of that goes each way, and fades as
 * exp(−t/2τ). */
static void a_ripple_beyond_a_gap_in_the_spectrum_is_kept(void **unused) {
    (void)unused;
    const double t = 6;
    const double quarter = TH_PI / 300;
    forced f =
        pose(1, 2, (const double[]){-1, 1}, (const double[]){0.5, 0.5}, 10, rippled, false, 1e-5);
    assert_ok(forced_advance(&f, t));
    const double second = 2 * u_at(&f, t) - u_at(&f, t - quarter) - u_at(&f, t + quarter);
    assert_near(second / 4, exp(-t / 20) / 2 * (1e-4 + quarter * quarter / 2), 4e-6);
    forced_close(&f);
}

static void limits_give_a_result_and_name_the_obstacle(void **unused) {
    (void)unused;
    const telegraph p = {0.5, 0.1, 0.5, 0.5};
    const double lambda[] = {-1, 1};
    const double W[] = {0.5, 0.5};
    forced f = pose(1, 2, lambda, W, p.tau, box, false, 1e-11);
    assert_ok(taho_solver_set_budget(f.solver, 3e5));
    assert_fails(forced_advance(&f, 0.3), TAHO_ERROR_TOLERANCE, "budget");
    assert_near(u_at(&f, 0.5), telegraph_at(&p, 0.3, 0.5), f.estimate * u_at(&f, 0));
    forced_close(&f);
    f = pose(1, 2, lambda, (const double[]){0.25, 0.75}, 1, box, false, 1e-11);
    assert_fails(forced_advance(&f, 1e16), TAHO_ERROR_TOLERANCE, "rounding");
    forced_close(&f);
}

static void each_allocation_may_fail(void **unused) {
    (void)unused;
    static const double taus[] = {1, 1e-3, 1e-12}; /* for rays, a series, and Green's function */
    for (size_t n = 0; n < COUNT(taus); n++) {
        forced sound = pose_system(taus[n], 1e-2);
        assert_ok(forced_advance(&sound, 1));
        taho_status status = TAHO_ERROR_MEMORY;
        for (size_t nth = 1; status != TAHO_OK; nth++) {
            forced f = pose_system(taus[n], 1e-2);
            fail_allocation(nth);
            status = forced_advance(&f, 1);
            assert_int_equal(status, allocation_count() >= nth ? TAHO_ERROR_MEMORY : TAHO_OK);
            fail_allocation(0);
            if (nth % 4 == 0) {
                assert_ok(forced_advance(&f, 1));
                assert_same_bits(f.state, sound.state);
            }
            forced_close(&f);
        }
        forced_close(&sound);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_box_is_exact_on_both_sides_of_its_jumps),
        cmocka_unit_test(a_system_off_equilibrium_keeps_its_jumps),
        cmocka_unit_test(waves_that_part_cost_no_more_later),
        cmocka_unit_test(many_ordinates_match_the_fourier_integral),
        cmocka_unit_test(many_ordinates_each_carry_a_jump),
        cmocka_unit_test(the_slow_decay_keeps_its_digits),
        cmocka_unit_test(thin_fronts_cost_no_more),
        cmocka_unit_test(thin_fronts_round_each_kink),
        cmocka_unit_test(a_ripple_beyond_a_gap_in_the_spectrum_is_kept),
        cmocka_unit_test(limits_give_a_result_and_name_the_obstacle),
        cmocka_unit_test(each_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
