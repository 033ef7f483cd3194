/* A reference for any model whose velocities fit a lattice: each f_i moves a whole number of cells
 * a step, and the source is taken by the trapezoidal rule along the way. Four lattices, each twice
 * as fine as the last, are extrapolated by Romberg's rule at the faces of the first. */
#include "survey/survey.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LEVELS = 4, STAGES = 16, MOST_STEPS = 6000, ROWS = 5 };

static const double MOST_WORK = 1e5; /* cell updates of the coarsest lattice */
static const double SMOOTH = 2e-3;   /* |δ²u| over the peak, below which cells are joined */
static const double QUIET = 1e-14;   /* a tail that is this near its far state is left alone */

/* The coarsest lattice chooses the steps between doublings of the cells, and the others follow. */
typedef struct {
    size_t stages, steps[STAGES];
    double work;
} schedule;

/* Cell j spans (j h, (j + 1) h), in a frame that drifts. Between steps a row holds f − (Δt/2) S. */
typedef struct {
    const problem *p;
    double h, t;
    long low, high; /* the cells that are stepped */
    double *storage, *row[ROWS];
    double far[2][ROWS];
    double greatest;
    double *out; /* the flux out on the right, in each step */
} lattice;

static bool has_ends(const problem *p) {
    return p->ends[0].kind != GOES_ON;
}

/* Rows slide along their storage, so they need room for all the steps on both sides. */
static void make_rows(lattice *l, size_t steps) {
    const problem *p = l->p;
    const long margin = 2 * (long)(steps + 2) * (long)p->m;
    const size_t length = (size_t)(l->high - l->low + 2 * margin);
    l->storage = calloc(p->m * p->k * length, sizeof(double));
    if (!l->storage)
        abort();
    for (size_t r = 0; r < p->m * p->k; r++) {
        for (size_t j = 0; j < length; j++)
            l->storage[r * length + j] = l->far[2 * j > length][r];
        l->row[r] = l->storage + r * length + margin - l->low;
    }
}

/* From the rows, which hold f − lag S, gives u, f and S in one cell. */
static void read_cell(const lattice *l, long j, double lag, double *u, double *f, double *S) {
    const problem *p = l->p;
    const double x = ((double)j + 0.5) * l->h;
    const size_t side = x > p->interface;
    const double rate = p->has_medium ? p->rate[side] : 1 / p->tau;
    const double sigma = p->absorption[side];
    const double q = p->source[side] / (double)p->m;
    const double gain = 1 / (1 + lag * (rate + sigma));
    double M[ROWS];
    for (size_t c = 0; c < p->k; c++) {
        u[c] = lag * p->source[side];
        for (size_t i = 0; i < p->m; i++)
            u[c] += l->row[i * p->k + c][j];
        u[c] = sigma > 0 ? u[c] / (1 + lag * sigma) : u[c];
    }
    maxwellian_of(p, x, u, M);
    for (size_t r = 0; r < p->m * p->k; r++) {
        f[r] = (l->row[r][j] + lag * (rate * M[r] + q)) * gain;
        S[r] = rate * (M[r] - f[r]) - sigma * f[r] + q;
    }
}

static double half_step(const lattice *l) {
    return l->h / l->p->gap / 2;
}

static double u_at(const lattice *l, long j, size_t c) {
    double u[MOST_K] = {0};
    double f[ROWS];
    double S[ROWS];
    read_cell(l, j, half_step(l), u, f, S);
    return u[c];
}

static void fill_ends(lattice *l) {
    const problem *p = l->p;
    for (size_t side = 0; side < 2; side++) {
        const long inside = side ? l->high - 1 : l->low;
        const size_t entering = side ? 0 : p->m - 1;
        double f[ROWS];
        feed_of(p, side, l->t + half_step(l), f);
        if (p->ends[side].kind == WALL)
            f[entering] = l->row[p->m - 1 - entering][inside];
        if (p->ends[side].kind == RING)
            f[entering] = l->row[entering][l->low + l->high - 1 - inside];
        l->row[entering][side ? l->high : l->low - 1] = f[entering];
    }
    *l->out++ = l->row[p->m - 1][l->high - 1] + p->lambda[0] * l->row[0][l->high];
}

static bool is_quiet(const lattice *l, size_t side, long j) {
    for (size_t r = 0; r < l->p->m * l->p->k; r++)
        if (fabs(l->row[r][j] - l->far[side][r]) > QUIET)
            return false;
    return true;
}

/* f − lag S becomes f + (Δt/2) S, in some cells on one side of the interface. This is read_cell()
 * with its constants taken out of the loop. */
static void collide(lattice *l, size_t side, long low, long high, double lag) {
    const problem *p = l->p;
    const double rate = p->has_medium ? p->rate[side] : 1 / p->tau;
    const double loss = rate + p->absorption[side];
    const double weight = (lag + half_step(l)) / (1 + lag * loss);
    const double q = p->source[side] / (double)p->m;
    const double kept = 1 / (1 + lag * p->absorption[side]);
    const size_t k = p->k;
    const size_t rows = p->m * k;
    for (long j = low; j < high; j++) {
        double sum[2] = {lag * p->source[side], 0};
        double M[ROWS];
        for (size_t r = 0; r < rows; r += k) {
            sum[0] += l->row[r][j];
            sum[1] += l->row[r + k - 1][j];
        }
        const double u[MOST_K] = {sum[0] * kept, sum[1]};
        maxwellian_of(p, side ? HUGE_VAL : -HUGE_VAL, u, M);
        for (size_t r = 0; r < rows; r++)
            l->row[r][j] += weight * (rate * M[r] + q - loss * l->row[r][j]);
        if (fabs(u[0] - p->rest[0]) > l->greatest)
            l->greatest = fabs(u[0] - p->rest[0]);
    }
}

static void step(lattice *l, bool is_first) {
    const problem *p = l->p;
    const double half = half_step(l);
    const long interface = has_ends(p) ? lround(p->interface / l->h) : l->low;
    collide(l, 0, l->low, interface, is_first ? 0 : half);
    collide(l, 1, interface, l->high, is_first ? 0 : half);
    if (has_ends(p))
        fill_ends(l);
    for (size_t r = 0; r < p->m * p->k; r++)
        l->row[r] -= p->shift[r / p->k];
    l->t += 2 * half;
    if (has_ends(p))
        return;
    l->low += p->shift[0];
    l->high += p->shift[p->m - 1];
    while (l->high - l->low > 2 && is_quiet(l, 0, l->low))
        l->low++;
    while (l->high - l->low > 2 && is_quiet(l, 1, l->high - 1))
        l->high--;
}

static bool is_smooth(const lattice *l) {
    double bend = 0;
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    for (long j = l->low; j < l->high; j++) {
        const double u = u_at(l, j, 0);
        bend = fmax(bend, fabs(u_at(l, j - 1, 0) - 2 * u + u_at(l, j + 1, 0)));
        low = fmin(low, u);
        high = fmax(high, u);
    }
    return bend < SMOOTH * (high - low);
}

/* It joins u and S, since the S of a joined f would be off by O(h²/τ). */
static void join_cells(lattice *l, size_t steps) {
    const problem *p = l->p;
    lattice old = *l;
    l->h *= 2;
    l->low = (long)floor((double)old.low / 2);
    l->high = (long)ceil((double)old.high / 2);
    make_rows(l, steps);
    for (long j = l->low; j < l->high; j++) {
        double u[2][MOST_K];
        double f[ROWS];
        double S[2][ROWS];
        for (long n = 0; n < 2; n++)
            read_cell(&old, 2 * j + n, half_step(&old), u[n], f, S[n]);
        for (size_t c = 0; c < p->k; c++)
            u[0][c] = (u[0][c] + u[1][c]) / 2;
        maxwellian_of(p, 0, u[0], f);
        for (size_t r = 0; r < p->m * p->k; r++)
            l->row[r][j] = f[r] - p->tau * (S[0][r] + S[1][r]) / 2;
    }
    free(old.storage);
}

static lattice start(const problem *p, double h, size_t steps, double *out) {
    lattice l = {
        .p = p, .h = h, .low = lround(p->x_min / h), .high = lround(p->x_max / h), .out = out};
    data_at(p, p->x_min - 1, l.far[0]);
    data_at(p, p->x_max + 1, l.far[1]);
    make_rows(&l, steps);
    for (long j = l.low; j < l.high; j++) {
        double f[ROWS];
        data_at(p, ((double)j + 0.5) * h, f);
        for (size_t r = 0; r < p->m * p->k; r++)
            l.row[r][j] = f[r];
    }
    return l;
}

static lattice lead(const problem *p, double h, schedule *s, double *out) {
    lattice l = start(p, h, MOST_STEPS, out);
    for (s->stages = 1;; s->stages++) {
        size_t *steps = &s->steps[s->stages - 1];
        do {
            s->work += (double)(l.high - l.low);
            step(&l, ++*steps == 1);
            if (l.t + half_step(&l) > p->t || s->work > MOST_WORK || *steps == MOST_STEPS)
                return l;
        } while (*steps % 32 || has_ends(p) || s->stages == STAGES || l.t < 100 * p->tau ||
                 !is_smooth(&l));
        join_cells(&l, MOST_STEPS);
    }
}

static lattice follow(const problem *p, double h, const schedule *s, size_t level, double *out) {
    lattice l = start(p, ldexp(h, -(int)level), s->steps[0] << level, out);
    for (size_t stage = 0; stage < s->stages; stage++) {
        if (stage > 0)
            join_cells(&l, s->steps[stage] << level);
        for (size_t n = 0; n < s->steps[stage] << level; n++)
            step(&l, n == 0);
    }
    return l;
}

/* From the values on both sides of a point. Their mean has a series in h², and their difference
 * ends in a jump, if there is one, at which the mean is no value of the solution. */
static void extrapolate(double sides[LEVELS][2], double *value, double *doubt) {
    double mean[LEVELS];
    double jump[LEVELS];
    for (size_t n = 0; n < LEVELS; n++) {
        mean[n] = (sides[n][0] + sides[n][1]) / 2;
        jump[n] = sides[n][1] - sides[n][0];
    }
    for (int order = 1; order < LEVELS; order++)
        for (int n = LEVELS - 1; n >= order; n--) {
            mean[n] += (mean[n] - mean[n - 1]) / (ldexp(1, 2 * order) - 1);
            jump[n] += (jump[n] - jump[n - 1]) / (ldexp(1, order) - 1);
        }
    *value = mean[LEVELS - 1];
    *doubt = 2 * fabs(mean[LEVELS - 1] - mean[LEVELS - 2]) + fabs(jump[LEVELS - 1]) + 1e3 * QUIET;
}

/* A doubt may vanish by chance, so each point takes its neighbours' too. */
static void spread_doubt(const reference *r, size_t k) {
    for (double *doubt = r->doubt; doubt < r->doubt + k * r->points; doubt += r->points) {
        double before = 0;
        for (size_t j = 0; j < r->points; j++) {
            const double own = doubt[j];
            doubt[j] = fmax(own, fmax(before, j + 1 < r->points ? doubt[j + 1] : 0) / 2);
            before = own;
        }
    }
}

static reference read_history(const lattice *l, double *const *out, size_t steps) {
    reference r = new_reference(1, steps - 1);
    for (size_t j = 0; j < r.points; j++) {
        double sides[LEVELS][2];
        for (size_t n = 0; n < LEVELS; n++)
            memcpy(sides[n], out[n] + ((j + 1) << n) - 1, sizeof sides[n]);
        extrapolate(sides, r.values + j, r.doubt + j);
        r.at[j] = (double)(j + 1) * l->h;
        r.size = fmax(r.size, fmax(fabs(sides[LEVELS - 1][0]), fabs(sides[LEVELS - 1][1])));
    }
    return r;
}

static reference read_profile(const lattice *l) {
    const problem *p = l->p;
    const lattice *finest = &l[LEVELS - 1];
    reference r = new_reference(p->k, (size_t)(l->high - l->low - 1));
    for (size_t e = 0; e < p->k * r.points; e++) {
        const long face = l->low + 1 + (long)(e % r.points);
        double sides[LEVELS][2];
        for (size_t n = 0; n < LEVELS; n++)
            for (long side = 0; side < 2; side++)
                sides[n][side] = u_at(&l[n], face * (1L << n) - 1 + side, e / r.points);
        extrapolate(sides, r.values + e, r.doubt + e);
        r.at[e % r.points] = (double)face * l->h + p->drift * l->t;
    }
    for (size_t c = 0; c < p->k; c++)
        for (long j = finest->low; j < finest->high; j++)
            r.size = fmax(r.size, fabs(u_at(finest, j, c) - p->rest[c]));
    if (p->family != PULSE)
        r.size = fmax(fmax(r.size, finest->greatest / 100),
                      has_ends(p) ? 0 : fmax(p->ends[0].u, p->ends[1].u));
    return r;
}

/* On a break itself the mean of two sides is no value of the solution: it errs by half a jump, or
 * to first order at a kink, however faint those have grown. */
static void doubt_breaks(const problem *p, const reference *r) {
    const double step = 1e-7;
    for (size_t e = 0; e < p->k * r->points; e++)
        for (size_t i = 0; i < p->m; i++) {
            const double start = r->at[e % r->points] - p->lambda[i] * p->t;
            double f[4][ROWS];
            for (size_t n = 0; n < 4; n++)
                data_at(p, start + ((double)n - 1.5) * step, f[n]);
            const size_t row = i * p->k;
            const double before = f[1][row] - f[0][row];
            const double across = f[2][row] - f[1][row];
            const double after = f[3][row] - f[2][row];
            if (fmax(fabs(across - before), fabs(after - across)) > 1e-4 * step)
                r->doubt[e] = HUGE_VAL;
        }
}

reference solve_on_lattices(problem *p) {
    const bool has_ripple = p->pulses[0].shape == RIPPLE || p->pulses[1].shape == RIPPLE;
    const double reach = p->gap * fmin(p->tau / 2, p->t / 4);
    const double h =
        exp2(fmax(-11, floor(log2(fmin(reach, has_ripple || has_ends(p) ? 0x1p-6 : 0x1p-5)))));
    lattice l[LEVELS];
    double *out[LEVELS];
    schedule s = {0};
    for (size_t n = 0; n < LEVELS; n++) {
        out[n] = calloc((size_t)MOST_STEPS << n, sizeof(double));
        l[n] = n == 0 ? lead(p, h, &s, out[n]) : follow(p, h, &s, n, out[n]);
    }
    p->t = l->t;
    const reference r = p->family == HISTORY ? read_history(l, out, s.steps[0]) : read_profile(l);
    spread_doubt(&r, p->k);
    if (p->family != HISTORY)
        doubt_breaks(p, &r);
    for (size_t n = 0; n < LEVELS; n++) {
        free(l[n].storage);
        free(out[n]);
    }
    return r;
}
