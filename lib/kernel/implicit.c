/* Taking a strip's cells through Newton's method, a batch at a time. */
#include "kernel/implicit.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>
#include <string.h>

enum {
    JACOBIAN_DOUBLES = 16384, /* of a batch, so that it stays in the second cache */
    MOST_DOUBLES = 1 << 21,   /* of a larger one that the callbacks ask for */
    MOST_POINTS = 256,        /* enough to hide the cost of a callback */
    /* By then a cell is taken to be lost in the rounding of R, as where R is the small difference
     * of large terms. It is measured against the model's scale from there on, and more loosely. */
    PATIENCE = 24,
    WARY = 16, /* iterations; later steps are whole, as one that leaves an unstable root must be */
    MOST_ITERATIONS = 160
};

static const double LOOSE_TOLERANCE = 1e-7;
static const double LEAST_SIZE = 1e-280; /* whose nudge is still a normal number */

static size_t batch_for(const th_stages *s, size_t cells) {
    const size_t n = s->m * s->k;
    const size_t cached = th_min(MOST_POINTS, JACOBIAN_DOUBLES / (n * n) + 1);
    const size_t asked = th_min(s->batch, MOST_DOUBLES / (n * n));
    return th_round_up(th_min(cells, th_max(cached, asked)), TH_LINE);
}

/* Counts the doubles, and shares them out if there is memory. */
static size_t lay_out(th_newton *w, const th_stages *s, double *memory) {
    const size_t n = w->n = s->m * s->k;
    const size_t k = w->k = s->k;
    const struct {
        double **rows;
        size_t count;
    } parts[] = {
        {&w->base, n},
        {&w->start, n},
        {&w->prior, n},
        {&w->K, n},
        {&w->step, n},
        {&w->y, n},
        {&w->response, n},
        {&w->differences, n * n},
        {&w->u, k},
        {&w->gain, k},
        {&w->relaxation, k},
        {&w->scale, k},
        {&w->x, 1},
        {&w->last, 1},
        {&w->seen, n + k},
        {&w->bound, 1},
        {&w->features, th_stages_features(s)},
        {&w->matrix, 0},
    };
    size_t size = 0;
    for (size_t p = 0; p < sizeof parts / sizeof *parts; p++) {
        *parts[p].rows = memory ? memory + size : NULL;
        size += parts[p].count * w->points;
    }
    return size + n * (n + 1) * TH_LINE;
}

size_t th_implicit_memory(const th_stages *stages, size_t cells) {
    th_newton counted = {.points = batch_for(stages, cells + 2)};
    return lay_out(&counted, stages, NULL);
}

/* The last cell fills up the batch. */
static void gather(const th_newton *w, size_t rows, size_t cells, const double *from, size_t stride,
                   double *to) {
    for (size_t r = 0; r < rows; r++, to += w->points, from += stride) {
        memcpy(to, from, cells * sizeof *to);
        for (size_t j = cells; j < w->points; j++)
            to[j] = to[cells - 1];
    }
}

static void gather_weight(const th_newton *w, th_weight which, ptrdiff_t first, size_t cells,
                          double *to) {
    const th_strip *strip = w->strip;
    const th_stages *s = strip->stages;
    if (which >= th_stages_weights(s))
        gather(w, s->k, 1, &(double){1}, 0, to);
    else if (s->is_graded)
        gather(w, s->k, cells, strip->weights + which * s->k * strip->stride + first, strip->stride,
               to);
    else
        gather(w, s->k, 1, s->weights + which * s->k, 1, to);
}

/* Newton starts from K = 0, whose values are those of the transport: within the source's domain. */
static void open_all(const th_newton *w) {
    memset(w->K, 0, w->n * w->points * sizeof *w->K);
    memset(w->last, 0, w->points * sizeof *w->last);
}

static bool overshoots(double start, double base, double K) {
    return start * base > 0 && start * (base + K) < -TH_OVERSHOOT * start * start;
}

/* The pair extrapolates, so a source that uses up an f_i or u takes it past 0. This opens those
 * cells again, for implicit Euler. A smooth solution crosses 0 too seldom to lose its order. */
static bool open_overshot(const th_newton *w) {
    bool is_any = false;
    for (size_t j = 0; j < w->points; j++) {
        bool is_past = false;
        for (size_t c = 0; c < w->k; c++) {
            double u[3] = {0};
            for (size_t at = c * w->points + j; at < w->n * w->points; at += w->k * w->points) {
                is_past |= overshoots(w->start[at], w->base[at], w->K[at]);
                u[0] += w->start[at];
                u[1] += w->base[at];
                u[2] += w->K[at];
            }
            is_past |= overshoots(u[0], u[1], u[2]);
        }
        for (size_t r = 0; is_past && r < w->n; r++)
            w->K[r * w->points + j] = w->prior[r * w->points + j] = 0;
        w->last[j] = is_past ? 0 : -1;
        is_any |= is_past;
    }
    return is_any;
}

/* Solves for the cells that are open. */
static taho_status solve_stage(th_strip *strip, th_newton *w, const th_implicit *problem, double c,
                               double beta, ptrdiff_t first) {
    w->c = c;
    w->beta = beta * problem->span;
    w->t = problem->t + c * problem->span;
    memset(w->step, 0, w->n * w->points * sizeof *w->step);
    memset(w->seen, 0, (w->n + w->k) * w->points * sizeof *w->seen);
    for (size_t j = 0; j < w->points; j++)
        w->bound[j] = HUGE_VAL;
    bool is_done = false;
    for (int n = 0; n < MOST_ITERATIONS && !is_done; n++) {
        w->is_wary = n < WARY;
        TH_TRY(strip->passes->iterate(w, n % 2 == 0,
                                      n < PATIENCE ? LEAST_SIZE : strip->stages->scale / 100,
                                      n < PATIENCE ? TH_TOLERANCE : LOOSE_TOLERANCE, &is_done));
    }
    if (is_done)
        return TAHO_OK;
    size_t j = 0;
    while (w->last[j] < 0)
        j++;
    strip->failed = first + (ptrdiff_t)j;
    strip->is_placed = true;
    for (size_t r = 0; r < w->n; r++)
        if (th_first_nonfinite(w->base + r * w->points + j, 1) == 0)
            return TH_FAIL(TAHO_ERROR_BLOW_UP, "the solution stopped being finite");
    return TH_FAIL(TAHO_ERROR_BLOW_UP, "the stiff source is not finite, or grows too fast for this "
                                       "step: its implicit equation found no solution");
}

static taho_status solve_batch(th_strip *strip, th_newton *w, const th_implicit *problem,
                               ptrdiff_t first, size_t cells) {
    const size_t size = w->n * w->points;
    gather(w, w->n, cells, problem->base + first, strip->stride, w->base);
    gather(w, 1, cells, strip->x + first, strip->stride, w->x);
    gather_weight(w, problem->gain, first, cells, w->gain);
    gather_weight(w, problem->relaxation, first, cells, w->relaxation);
    memset(w->prior, 0, size * sizeof *w->prior);
    open_all(w);
    if (problem->start) {
        gather(w, w->n, cells, problem->start + first, strip->stride, w->start);
        TH_TRY(solve_stage(strip, w, problem, 1.0 / 3, 1, first));
        for (size_t e = 0; e < size; e++)
            w->prior[e] = 0.75 * w->K[e];
        open_all(w);
        TH_TRY(solve_stage(strip, w, problem, 1, 0.25, first));
    }
    if (!problem->start || open_overshot(w))
        TH_TRY(solve_stage(strip, w, problem, 1, 1, first));
    for (size_t r = 0; r < w->n; r++) {
        const double *gain = w->gain + r % w->k * w->points;
        double *R = strip->source + r * strip->stride + first;
        for (size_t j = 0; j < cells; j++)
            R[j] = w->K[r * w->points + j] / (gain[j] * problem->span);
    }
    return TAHO_OK;
}

taho_status th_implicit_solve(th_strip *strip, const th_implicit *problem) {
    const size_t most = batch_for(strip->stages, (size_t)(strip->high - strip->low));
    for (ptrdiff_t first = strip->low; first < strip->high; first += (ptrdiff_t)most) {
        const size_t cells = th_min(most, (size_t)(strip->high - first));
        th_newton w = {.strip = strip,
                       .points = th_round_up(cells, TH_LINE),
                       .relaxes = problem->relaxation < TH_WEIGHTS && strip->stages->relaxes};
        (void)lay_out(&w, strip->stages, strip->work);
        TH_TRY(solve_batch(strip, &w, problem, first, cells));
    }
    return TAHO_OK;
}
