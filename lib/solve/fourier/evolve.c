#include "solve/fourier/evolve.h"

#include "base/eigen.h"

enum { WIDTH = 2 * TH_LINE };

typedef enum { SQUARING, SERIES, SLOW_ROOT, MEANS } means;

/* For k = 1 and κτ max |λ_i − a| ≤ 1/4, all eigenvalues but one have real parts below −0.7/τ. After
 * 64 τ they have left nothing. */
static bool has_one_root(const th_generator *generator, double kappa, double t) {
    const double tau = generator->model->tau;
    return generator->k == 1 && kappa * tau * generator->spread <= 0.25 && t >= 64 * tau;
}

static means choose(const th_generator *generator, double kappa, double t, double *nanoseconds) {
    const double n = (double)generator->n;
    const double stretches = th_series_stretches(generator, kappa, t);
    const double times[MEANS] = {
        [SQUARING] = (10 + log2(1 + stretches)) * n * n * (n + 2),
        [SERIES] = (stretches + 1) * TH_SERIES_TERMS * (5 + n * (1 + (double)generator->k / 2)),
        [SLOW_ROOT] = has_one_root(generator, kappa, t) ? 400 + 200 * n : HUGE_VAL,
    };
    means best = times[SERIES] < times[SQUARING] ? SERIES : SQUARING;
    best = times[SLOW_ROOT] < times[best] ? SLOW_ROOT : best;
    *nanoseconds = times[best] + 20 * n;
    return best;
}

double th_evolve_time(const th_line *line, double kappa, double t) {
    double nanoseconds = 0;
    (void)choose(&line->generator, kappa, t, &nanoseconds);
    return nanoseconds;
}

size_t th_evolve_scratch(const th_line *line) {
    return 2 * th_propagator_size(&line->generator);
}

static double complex reciprocal(double complex z) {
    return conj(z) * (1 / (creal(z) * creal(z) + cimag(z) * cimag(z)));
}

/* L is diagonal plus rank one. With z_i = σ + iκτ(λ_i − a), its eigenvalues σ/τ are the roots of
 * Σ W_i/(1 + z_i) = 1. As a is the mean of the λ_i, that is σ = Σ W_i z_i²/(1 + z_i), in which
 * nothing cancels. The eigenvectors are W_i/(1 + z_i) on the right and 1/(1 + z_i) on the left. */
static void follow_slow_root(const th_generator *generator, double kappa, double t, th_octet *f,
                             size_t lane) {
    const taho_model *model = generator->model;
    double complex left[TAHO_MAX_UNKNOWNS];
    double complex sigma = 0;
    double complex slope = 1;
    for (int newton = 0; newton < 6; newton++) { /* from 1e-1 to rounding, and once more */
        double complex sum = 0;
        slope = 0;
        for (size_t i = 0; i < model->m; i++) {
            const double complex z =
                sigma + th_cartesian(0, kappa * model->tau * (model->lambda[i] - generator->drift));
            left[i] = reciprocal(1 + z);
            sum += model->W[i] * z * z * left[i];
            slope += model->W[i] * left[i] * left[i];
        }
        sigma += (sum - sigma) * reciprocal(slope);
    }
    double complex amplitude = 0;
    for (size_t i = 0; i < model->m; i++)
        amplitude += left[i] * th_mode(f + i, lane);
    amplitude *= cexp(sigma * (t / model->tau)) * reciprocal(slope);
    for (size_t i = 0; i < model->m; i++)
        th_set_mode(f + i, lane, model->W[i] * left[i] * amplitude);
}

void th_evolve(const th_line *line, double length, size_t octet, double t, th_octet *y,
               th_octet *scratch) {
    const th_generator *generator = &line->generator;
    const double dkappa = 2 * TH_PI / length;
    const size_t p = octet * TH_LINE;
    if (line->pulse.row > 0) /* at equilibrium, where g = 0 */
        th_line_convert(line, 1, 1, y, 1);

    double nanoseconds = 0;
    const means how = choose(generator, dkappa * (double)(p + TH_LINE), t, &nanoseconds);
    if (how == SQUARING) {
        th_line_convert(line, -1, 1, y, 1);
        line->loops->square(generator, dkappa, p, t, y, scratch);
        th_line_convert(line, 1, 1, y, 1);
        return;
    }
    th_rows_to_f(generator->model, WIDTH, (double *)y, WIDTH);
    if (how == SERIES)
        line->loops->sum_series(generator, dkappa, p, t, y, scratch);
    else
        for (size_t lane = 0; lane < TH_LINE; lane++)
            follow_slow_root(generator, dkappa * (double)(p + lane), t, y, lane);
    th_rows_to_y(generator->model, WIDTH, (double *)y, WIDTH);
}
