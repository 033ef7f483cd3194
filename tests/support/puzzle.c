#include "support/puzzle.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static double draw(uint64_t *seed, double low, double high) {
    uint64_t z = *seed += 0x9e3779b97f4a7c15U; /* SplitMix64 */
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9U;
    z = (z ^ z >> 27) * 0x94d049bb133111ebU;
    return low + (high - low) * ldexp((double)((z ^ z >> 31) >> 11), -53);
}

/* Symmetric W_i that are positive and sum to I, and bends too slight to undo that for |t| ≤ 1. */
static void draw_model(puzzle *p, uint64_t *seed) {
    p->k = draw(seed, 0, 1) < 0.25 ? 2 : 1;
    p->m = draw(seed, 0, 1) < 0.1 ? PUZZLE_M : (size_t)draw(seed, 2, 4.5);
    for (size_t i = 1; i < p->m; i++)
        p->rung[i] = p->rung[i - 1] + (i > 1 && p->m < 5 && draw(seed, 0, 1) < 0.4 ? 2 : 1);
    p->gap = draw(seed, 1.5, 4) / (double)p->rung[p->m - 1];
    p->slowest =
        draw(seed, 0, 1) < 0.3 ? -p->gap : -p->gap * (double)p->rung[p->m - 1] * draw(seed, 0, 1);
    double least = 1;
    for (size_t c = 0; c < p->k; c++) {
        double sum = 0;
        for (size_t i = 0; i < p->m; i++)
            sum += p->W[i][c][c] = draw(seed, 0.3, 1);
        for (size_t i = 0; i < p->m; i++)
            least = fmin(least, p->W[i][c][c] /= sum);
        p->rest[c] = draw(seed, 0, 1) < 0.5 ? 0 : draw(seed, -2, 2);
    }
    const double coupling = p->k > 1 ? least * draw(seed, -0.3, 0.3) : 0;
    p->W[0][0][1] = p->W[0][1][0] = coupling;
    p->W[p->m - 1][0][1] = p->W[p->m - 1][1][0] = -coupling;
    p->bend[0] = draw(seed, 0, 1) < 0.15 ? 0 : least * draw(seed, -0.45, 0.45) / (double)p->k;
    p->bend[p->m - 1] = -p->bend[0];
}

void puzzle_make(puzzle *p, uint64_t seed, double tau, double collisions) {
    *p = (puzzle){.tau = tau, .x_min = HUGE_VAL, .x_max = -HUGE_VAL};
    draw_model(p, &seed);
    p->count = (size_t)draw(&seed, 1, 2.7);
    const double push = draw(&seed, 0, 1) < 0.25 ? draw(&seed, -0.3, 0.3) : 0;
    for (size_t n = 0; n < p->count; n++) {
        pulse *q = &p->pulses[n];
        q->shape = (pulse_shape)draw(&seed, 0, SHAPES);
        q->radius = floor(draw(&seed, 2, 9)) / 4;
        q->centre = n ? p->x_max + q->radius + floor(exp(draw(&seed, 0, 5))) / 4 : 1;
        for (size_t c = 0; c < p->k; c++)
            q->height[c] = draw(&seed, 0.2, 1) * (draw(&seed, 0, 1) < 0.3 ? -1 : 1);
        q->push = push;
        p->x_min = fmin(p->x_min, q->centre - q->radius);
        p->x_max = q->centre + q->radius;
    }
    p->x_min -= draw(&seed, 0, 1) < 0.5 ? 0 : draw(&seed, 0, 5);
    p->x_max += draw(&seed, 0, 1) < 0.5 ? 0 : draw(&seed, 0, 5);
    p->t_end = ceil(collisions * tau * 8 * p->gap) / (8 * p->gap);
}

static void maxwellian_at(const puzzle *p, const double *u, double *M) {
    const double t[2] = {u[0] - p->rest[0], p->k > 1 ? u[1] - p->rest[1] : 0};
    const double share = 1 / (double)p->m;
    for (size_t i = 0; i < p->m; i++)
        for (size_t c = 0; c < p->k && c < PUZZLE_K; c++)
            M[i * p->k + c] = share * p->rest[c] + p->W[i][c][0] * t[0] + p->W[i][c][1] * t[1] +
                              p->bend[i] * t[0] * t[c];
}

static int maxwellian(void *context, size_t points, const double *u, double *M) {
    const puzzle *p = context;
    for (size_t j = 0; j < points; j++) {
        double values[PUZZLE_M * PUZZLE_K];
        maxwellian_at(p, (const double[]){u[j], u[points + j]}, values);
        for (size_t r = 0; r < p->m * p->k; r++)
            M[r * points + j] = values[r];
    }
    return 0;
}

taho_status puzzle_model(taho_model **out, puzzle *p) {
    double lambda[PUZZLE_M];
    double terms[PUZZLE_M][3];
    const double rest = p->rest[0];
    for (size_t i = 0; i < p->m; i++) {
        lambda[i] = p->slowest + (double)p->rung[i] * p->gap;
        terms[i][2] = p->bend[i];
        terms[i][1] = p->W[i][0][0] - 2 * p->bend[i] * rest;
        terms[i][0] = rest * (1 / (double)p->m - p->W[i][0][0] + p->bend[i] * rest);
    }
    const taho_status status =
        p->k == 1 ? taho_model_create_piecewise(out, p->m, lambda, 1, NULL, &terms[0][0], 3, rest)
                  : taho_model_create_callback(out, 2, p->m, lambda, maxwellian, NULL, p, p->rest);
    return status == TAHO_OK ? taho_model_set_tau(*out, p->tau) : status;
}

/* Fills u, and gives the push. */
static double data_at(const puzzle *p, double x, double *u) {
    double push = 0;
    memcpy(u, p->rest, sizeof p->rest);
    for (const pulse *q = p->pulses; q < p->pulses + p->count; q++) {
        const double s = (x - q->centre) / q->radius;
        const double b = 1 - s * s;
        const double shapes[SHAPES] = {b * b * b * b * b * b, b, 1 - fabs(s), 1, 3 * s * b * b};
        for (size_t c = 0; c < p->k && b > 0; c++)
            u[c] += q->height[c] * shapes[q->shape];
        push += b > 0 ? q->push * shapes[q->shape] : 0;
    }
    return push;
}

static void f_at(const puzzle *p, double x, double *f) {
    double u[PUZZLE_K];
    const double push = data_at(p, x, u);
    maxwellian_at(p, u, f);
    f[0] += push;
    f[p->k] -= push;
}

static int profile(void *context, size_t points, const double *x, double *values) {
    const puzzle *p = context;
    const int gives_f = p->pulses[0].push != 0;
    for (size_t j = 0; j < points; j++) {
        double at[PUZZLE_M * PUZZLE_K] = {0};
        if (gives_f)
            f_at(p, x[j], at);
        else
            data_at(p, x[j], at);
        for (size_t r = 0; r < (gives_f ? p->m : 1) * p->k; r++)
            values[r * points + j] = at[r];
    }
    return 0;
}

taho_status puzzle_solver(taho_solver **out, puzzle *p, double tolerance) {
    taho_model *model = NULL;
    taho_status status = puzzle_model(&model, p);
    if (status == TAHO_OK)
        status = (p->pulses[0].push != 0 ? taho_solver_create_f : taho_solver_create)(
            out, model, profile, p, p->x_min, p->x_max, tolerance);
    taho_model_destroy(model);
    return status;
}

/* In the frame of the slowest velocity, f_i moves by rung_i whole cells a step, so f_i of cell j
 * after n steps is kept at j − n rung_i. Kinks and jumps stay on faces. */
typedef struct {
    const puzzle *p;
    size_t cells, steps;
    double *f; /* [m][k][2 cells], each row about its middle */
} lattice;

static double *entry(const lattice *l, size_t r, size_t n) {
    return l->f + (2 * r + 1) * l->cells - n * l->p->rung[r / l->p->k];
}

/* Collides after n steps in some cells, and leaves their u. */
static void collide(const lattice *l, size_t n, double omega, size_t end, double *u) {
    const size_t k = l->p->k;
    const size_t rows = l->p->m * k;
    double *f[PUZZLE_M * PUZZLE_K];
    for (size_t r = 0; r < rows; r++)
        f[r] = entry(l, r, n);
    for (size_t j = 0; j < end; j++) {
        double sum[PUZZLE_K] = {0};
        double M[PUZZLE_M * PUZZLE_K];
        for (size_t r = 0; r < rows; r++)
            sum[r & (k - 1)] += f[r][j];
        maxwellian_at(l->p, sum, M);
        for (size_t r = 0; r < rows; r++)
            f[r][j] += omega * (M[r] - f[r][j]);
        for (size_t c = 0; c < k; c++)
            u[c * l->cells + j] = sum[c];
    }
}

/* The trapezoidal rule along the characteristics. Gives u, shape [k][cells], to free. */
static double *march(lattice l, double left, double dx) {
    const puzzle *p = l.p;
    const size_t rows = p->m * p->k;
    const double h = dx / p->gap / p->tau;
    double *u = calloc(p->k * l.cells, sizeof *u);
    l.f = malloc(2 * rows * l.cells * sizeof *l.f);
    if (!u || !l.f)
        abort();
    for (size_t j = 0; j < 2 * l.cells; j++) {
        double f[PUZZLE_M * PUZZLE_K] = {0};
        f_at(p, left + ((double)j - (double)l.cells + 0.5) * dx, f);
        for (size_t r = 0; r < rows; r++)
            l.f[2 * r * l.cells + j] = f[r];
    }
    for (size_t n = 0; n <= l.steps; n++)
        collide(&l, n, n ? h / (1 + h / 2) : h / 2, l.cells - (l.steps - n) * p->rung[p->m - 1], u);
    free(l.f);
    return u;
}

/* Grids 1, 3 and 5 times as fine share the centres, and extrapolate to sixth order. */
solution puzzle_solve(const puzzle *p, size_t density) {
    const double dx = 0.125 / (double)density;
    const double left = floor(p->x_min) - 1;
    const size_t steps = (size_t)round(p->t_end * p->gap / dx);
    solution s = {.points = (size_t)((ceil(p->x_max) + 1 - left) / dx) + steps * p->rung[p->m - 1]};
    s.x = malloc((1 + p->k) * s.points * sizeof *s.x);
    if (!s.x)
        abort();
    s.u = s.x + s.points;
    double *u[3];
    for (size_t level = 0; level < 3; level++) {
        const size_t finer = 2 * level + 1;
        u[level] =
            march((lattice){p, finer * s.points, finer * steps, NULL}, left, dx / (double)finer);
    }
    for (size_t e = 0; e < p->k * s.points; e++) {
        const double coarse = (9 * u[1][3 * e + 1] - u[0][e]) / 8;
        const double fine = (25 * u[2][5 * e + 2] - 9 * u[1][3 * e + 1]) / 16;
        s.x[e % s.points] = left + ((double)(e % s.points) + 0.5) * dx + p->slowest * p->t_end;
        s.u[e] = fine + (fine - coarse) / 24;
        s.peak = fmax(s.peak, fabs(s.u[e] - p->rest[e / s.points]));
        s.doubt = fmax(s.doubt, fabs(s.u[e] - fine));
    }
    s.doubt /= s.peak;
    for (size_t level = 0; level < 3; level++)
        free(u[level]);
    return s;
}

double sampled_error(const taho_state *state, size_t k, size_t points, const double *x,
                     const double *exact) {
    double *u = malloc(k * points * sizeof *u);
    if (!u)
        abort();
    double error = taho_state_sample_u(state, points, x, u) == TAHO_OK ? 0 : (double)NAN;
    for (size_t e = 0; e < k * points && !isnan(error); e++)
        error = fabs(u[e] - exact[e]) <= error ? error : fabs(u[e] - exact[e]);
    free(u);
    return error;
}
