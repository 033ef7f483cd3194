#include "solve/fourier/rays.h"

#include "base/eigen.h"
#include "base/matrix.h"

#include <stdlib.h>
#include <string.h>

enum { TERMS = TH_RAY_TERMS, WIDTH = 2 * TH_LINE };

/* C = a A B, for series of matrices that are n × p and p × q. */
static void multiply(size_t n, size_t p, size_t q, double a, const double *A, const double *B,
                     double *C) {
    memset(C, 0, TERMS * n * q * sizeof *C);
    for (size_t sum = 0; sum < TERMS; sum++)
        for (size_t first = 0; first <= sum; first++)
            th_matrix_add_product(n, p, q, a, A + first * n * p, B + (sum - first) * p * q,
                                  C + sum * n * q);
}

/* E = exp(θH) for a series of k × k matrices, by scaling and squaring. */
static void exponential(size_t k, double theta, const double *H, double *E, double *work) {
    const size_t size = TERMS * k * k;
    int squarings = 0;
    (void)frexp(2 * theta * (double)k * th_max_abs(k * k, H), &squarings);
    squarings = squarings > 0 ? squarings : 0;
    memset(E, 0, size * sizeof *E);
    for (int d = 14 + TERMS; d > 0; d--) {
        th_matrix_shift(k, 1, E);
        multiply(k, k, k, ldexp(theta, -squarings) / d, H, E, work);
        memcpy(E, work, size * sizeof *E);
    }
    th_matrix_shift(k, 1, E);
    while (squarings-- > 0) {
        multiply(k, k, k, 1, E, E, work);
        memcpy(E, work, size * sizeof *E);
    }
}

/* The series R of ray j, [terms][n][k], and the H by which its amplitudes change: with S = Σ R_i,
 *
 *     R_j = I,   H = W_j S − I,   (λ_j − λ_i) R_i = ε (R_i W_j S − W_i S) × the spread. */
static void follow(const th_generator *generator, size_t j, double *R, double *H) {
    const taho_model *model = generator->model;
    const size_t k = generator->k;
    const size_t square = k * k;
    const size_t block = generator->n * k;
    th_matrix_scalar(k, 1, R + j * square);
    for (size_t p = 0; p < TERMS; p++) {
        double S[TH_MAX_SQUARE];
        th_matrix_scalar(k, 0, S);
        for (size_t i = 0; i < model->m; i++)
            th_axpy(square, 1, R + p * block + i * square, S);
        th_matrix_product(k, model->W + j * square, S, H + p * square);
        for (size_t i = 0; i < model->m && p + 1 < TERMS; i++) {
            if (i == j)
                continue;
            const double a = generator->spread / (model->lambda[j] - model->lambda[i]);
            double *next = R + (p + 1) * block + i * square;
            th_matrix_add_product(k, k, k, -a, model->W + i * square, S, next);
            for (size_t q = 1; q <= p; q++)
                th_matrix_add_product(k, k, k, a, R + q * block + i * square, H + (p - q) * square,
                                      next);
        }
    }
    th_matrix_shift(k, -1, H);
}

/* The amplitudes at t = 0, [m][terms][k][inputs]: the series c for which Σ R_j c_j is the data's
 * f. `f` is room for [n][inputs]. */
static void launch(const th_line *line, const double *R, double *c, double *f) {
    const taho_model *model = line->generator.model;
    const size_t k = model->k;
    const size_t n = line->generator.n;
    const size_t inputs = line->pulse.rows;
    const size_t one = k * inputs;
    if (inputs == n) {
        th_matrix_scalar(n, 1, f);
        th_rows_to_f(model, n, f, n);
    } else {
        memcpy(f, model->W, n * k * sizeof *f);
    }
    for (size_t p = 0; p < TERMS; p++) {
        for (size_t j = 0; j < model->m; j++)
            for (size_t q = 1; q <= p; q++)
                th_matrix_add_product(n, k, inputs, -1, R + (j * TERMS + q) * n * k,
                                      c + (j * TERMS + p - q) * one, f);
        for (size_t j = 0; j < model->m; j++)
            memcpy(c + (j * TERMS + p) * one, f + j * one, one * sizeof *c);
        memset(f, 0, n * inputs * sizeof *f);
    }
}

/* Rewrites [terms][rows][columns] as [rows][terms][columns], and finds each term's norm. */
static void store_series(size_t rows, size_t columns, const double *from, double *to,
                         double *norms) {
    for (size_t p = 0; p < TERMS; p++) {
        norms[p] = 0;
        for (size_t row = 0; row < rows; row++, from += columns) {
            double sum = 0;
            for (size_t column = 0; column < columns; column++)
                sum += fabs(from[column]);
            norms[p] = fmax(norms[p], sum);
            memcpy(to + (row * TERMS + p) * columns, from, columns * sizeof *to);
        }
    }
}

taho_status th_rays_find(th_rays *rays, const th_line *line, double t) {
    const taho_model *model = line->generator.model;
    const size_t k = model->k;
    const size_t m = model->m;
    const size_t n = line->generator.n;
    const size_t inputs = line->pulse.rows;
    const size_t each_R = TERMS * n * k;
    const size_t each_T = TERMS * k * inputs;
    const size_t each_H = TERMS * k * k;
    free(rays->R);
    rays->R = th_alloc(m * (each_R + each_T) + TERMS * (k + inputs) * WIDTH, sizeof(double));
    double *R = th_alloc(m * (each_R + each_T + each_H) + each_H + TERMS * n * inputs, sizeof *R);
    if (!rays->R || !R) {
        free(R);
        return TAHO_ERROR_MEMORY;
    }
    rays->line = line;
    rays->t = t;
    rays->ell = model->tau * line->generator.spread;
    rays->T = rays->R + m * each_R;
    rays->work = rays->T + m * each_T;
    double *c = R + m * each_R;
    double *H = c + m * each_T;
    double *E = H + m * each_H;
    double *work = E + each_H;

    for (size_t j = 0; j < m; j++)
        follow(&line->generator, j, R + j * each_R, H + j * each_H);
    launch(line, R, c, work);
    for (size_t j = 0; j < m; j++) {
        double norms[2][TERMS];
        exponential(k, t / model->tau, H + j * each_H, E, work);
        multiply(k, k, inputs, 1, E, c + j * each_T, work);
        store_series(k, inputs, work, rays->T + j * each_T, norms[0]);
        for (size_t p = 0; p < TERMS; p++)
            th_rows_to_y(model, k, R + j * each_R + p * n * k, k);
        store_series(n, k, R + j * each_R, rays->R + j * each_R, norms[1]);
        multiply(1, 1, 1, 1, norms[0], norms[1], rays->sizes[j]);
    }
    free(R);
    return TAHO_OK;
}

double th_ray_distance(const th_rays *rays, size_t j) {
    const th_generator *generator = &rays->line->generator;
    return (generator->model->lambda[j] - generator->drift) * rays->t;
}

void th_rays_add(const th_rays *rays, size_t j, const double *powers, size_t row, double *y) {
    const th_line *line = rays->line;
    const size_t k = line->generator.k;
    const size_t n = line->generator.n;
    const size_t inputs = line->pulse.rows;
    double *amplitudes = rays->work; /* [terms][k][16]: ε^p T times the data */
    memset(amplitudes, 0, rays->terms * k * WIDTH * sizeof *amplitudes);
    for (size_t p = 0; p < rays->terms; p++)
        line->loops->combine(k, (rays->terms - p) * inputs, rays->T + j * k * TERMS * inputs,
                             TERMS * inputs, powers + p * inputs * WIDTH,
                             amplitudes + p * k * WIDTH);
    line->loops->combine(n - row, rays->terms * k, rays->R + (j * n + row) * TERMS * k, TERMS * k,
                         amplitudes, y + row * WIDTH);
}

void th_rays_subtract(const th_rays *rays, size_t octet, size_t row, th_octet *y) {
    const th_line *line = rays->line;
    const th_spectrum *data = &line->spectrum;
    const size_t inputs = line->pulse.rows;
    const double dkappa = 2 * TH_PI / data->box.length;
    th_octet *powers = (th_octet *)rays->work + TERMS * line->generator.k;
    double reach[TH_LINE]; /* 1/κℓ; the integrals have no mean */
    for (size_t lane = 0, p = octet * TH_LINE; lane < TH_LINE; lane++, p++)
        reach[lane] = p ? 1 / (dkappa * (double)p * rays->ell) : 0;
    for (size_t j = 0; j < line->generator.model->m && rays->terms > 0; j++) {
        if (!rays->is_taken[j])
            continue;
        const double turn = -dkappa * th_ray_distance(rays, j);
        const double complex step = cexp(th_cartesian(0, turn));
        double complex phase = -cexp(th_cartesian(0, turn * (double)(octet * TH_LINE)));
        for (size_t lane = 0; lane < TH_LINE; lane++) {
            for (size_t input = 0; input < inputs; input++)
                th_set_mode(powers + input, lane,
                            phase * th_mode(data->c.at + input * data->octets + octet, lane));
            phase *= step;
        }
        for (size_t at = inputs; at < rays->terms * inputs; at++) {
            const th_octet lower = powers[at - inputs];
            for (size_t lane = 0; lane < TH_LINE; lane++) {
                powers[at].re[lane] = reach[lane] * lower.im[lane];
                powers[at].im[lane] = -reach[lane] * lower.re[lane];
            }
        }
        th_rays_add(rays, j, (const double *)powers, row, (double *)y);
    }
}
