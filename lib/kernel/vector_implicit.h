/* A stiff source, by Newton's method in each cell. A lane's iterates depend on no other lane.
 *
 * The unknown is K = gain span R, the source's whole part in the new values Y(K). Solving for it
 * rather than for Y keeps the stiffness from magnifying what Newton leaves. A stage is
 *
 *     K = prior + β gain span R(start + c (Y(K) − start), t + c span).
 *
 * One with c = β = 1 is implicit Euler. For second order, a stage with c = 1/3 and β = 1 gives the
 * prior ¾ K to one with c = 1 and β = ¼. That pair is L-stable, and ends on the source's
 * equilibrium (Liotta, Romano and Russo, SIAM J. Numer. Anal. 38, 2000). */
#ifndef TH_VECTOR_IMPLICIT_H
#define TH_VECTOR_IMPLICIT_H

#include "base/error.h"
#include "kernel/implicit.h"
#include "kernel/vector_retreat.h"

#include <math.h>

/* Solves the n equations of [n][n + 1] vectors, into their last column. Each lane has its own
 * pivots. Returns the sign of the determinant. */
static vec eliminate(size_t n, vec *A) {
    vec sign = splat(1);
    for (size_t p = 0; p < n; p++) {
        vec *pivot = A + p * (n + 1);
        for (vec *row = pivot + n + 1; row < A + n * (n + 1); row += n + 1) {
            const mask larger = (mask)(magnitude(row[p]) > magnitude(pivot[p]));
            sign = choose(larger, -sign, sign);
            for (size_t e = any(larger) ? p : n + 1; e <= n; e++) {
                const vec kept = pivot[e];
                pivot[e] = choose(larger, row[e], kept);
                row[e] = choose(larger, kept, row[e]);
            }
        }
        sign = choose((mask)(pivot[p] < splat(0)), -sign, sign);
        pivot[p] = splat(1) / pivot[p];
        for (vec *row = pivot + n + 1; row < A + n * (n + 1); row += n + 1) {
            const vec factor = -row[p] * pivot[p];
            for (size_t e = p + 1; e <= n; e++)
                row[e] = madd(factor, pivot[e], row[e]);
        }
    }
    for (size_t p = n; p-- > 0;) {
        vec *row = A + p * (n + 1);
        for (size_t e = p + 1; e < n; e++)
            row[n] = madd(-row[e], A[e * (n + 1) + n], row[n]);
        row[n] *= row[p];
    }
    return sign;
}

/* y = base + K, with `nudge` added to one row of K, and its sum u. */
static void add_up_rows(const th_newton *w, size_t nudged) {
    for (size_t r = 0, c = 0; r < w->n; r++, c = c + 1 < w->k ? c + 1 : 0)
        for (size_t j = 0; j < w->points; j += LANES) {
            const size_t at = r * w->points + j;
            double *u = w->u + c * w->points + j;
            vec y = load(w->base + at) + load(w->K + at);
            if (r == nudged)
                y = madd(splat(TH_NUDGE), load(w->scale + c * w->points + j), y);
            store(w->y + at, y);
            store(u, r < w->k ? y : load(u) + y);
        }
}

static void relax_rows(const th_newton *w) {
    const th_stages *s = w->strip->stages;
    for (size_t first = 0; first < w->k * w->points; first += LANES) {
        const th_carrier *carrier = s->carriers + first / w->points;
        const vec u = load(w->u + first);
        vec rest = u;
        for (size_t i = 0, at = first; i < s->m; i++, at += w->k * w->points, carrier += w->k) {
            const double *a = carrier->M;
            vec M = rest;
            if (i + 1 < s->m && s->is_quadratic)
                M = madd(madd(splat(a[2]), u, splat(a[1])), u, splat(a[0]));
            else if (i + 1 < s->m)
                M = madd(splat(a[2]), load(w->features + at), splat(a[1]) * u);
            rest -= M;
            store(w->y + at, madd(load(w->relaxation + first), load(w->y + at) - M, M));
        }
    }
}

/* The stage's β gain span R, for K with one row nudged, or with none if `nudged` is n. */
static taho_status respond(const th_newton *w, size_t nudged, double *response) {
    const size_t size = w->n * w->points;
    add_up_rows(w, nudged);
    if (w->relaxes) {
        TH_TRY(th_stages_evaluate(w->strip, w->points, w->x, w->u, w->features));
        relax_rows(w);
    }
    for (size_t e = 0; e < size && w->c < 1; e += LANES)
        store(w->y + e, madd(splat(w->c), load(w->y + e) - load(w->start + e), load(w->start + e)));
    TH_TRY(th_stages_source(w->strip, w->t, w->points, w->x, w->y, response));
    for (double *R = response; R < response + size; R += w->k * w->points)
        for (size_t e = 0; e < w->k * w->points; e += LANES)
            store(R + e, splat(w->beta) * load(w->gain + e) * load(R + e));
    return TAHO_OK;
}

/* The size of each component. One that is all but 0 takes that of the change it is due. */
static void measure(const th_newton *w, double least) {
    for (size_t j = 0; j < w->points; j += LANES) {
        vec all = splat(0);
        for (size_t at = j; at < w->n * w->points; at += w->points)
            all = greater(magnitude(load(w->y + at)), all);
        for (size_t first = j; first < w->k * w->points; first += w->points) {
            vec size = splat(least);
            for (size_t at = first; at < w->n * w->points; at += w->k * w->points) {
                size = greater(magnitude(load(w->y + at)), size);
                size = greater(magnitude(load(w->K + at)), size);
                size = greater(lesser(magnitude(load(w->response + at)), all), size);
            }
            store(w->scale + first, size);
        }
    }
}

/* Newton's step for some lanes, in units of each component's size. Returns its largest entry.
 *
 * Where the determinant is negative, the nearest root is one that the source drives away from, so
 * the step is turned round. One that is very long is cut back. */
static vec find_step(const th_newton *w, size_t j, vec *A) {
    const size_t n = w->n;
    for (size_t r = 0, c = 0; r < n; r++, c = c + 1 < w->k ? c + 1 : 0) {
        const size_t at = r * w->points + j;
        const vec unit = splat(1) / load(w->scale + c * w->points + j);
        const vec slope = splat(-1 / TH_NUDGE) * unit;
        for (size_t e = 0; e < n; e++)
            A[r * (n + 1) + e] =
                madd(slope, load(w->differences + e * n * w->points + at), splat(e == r));
        A[r * (n + 1) + n] =
            unit * (load(w->prior + at) + load(w->response + at) - load(w->K + at));
    }
    const vec sign = eliminate(n, A);
    vec largest = splat(0);
    vec excess = splat(1);
    for (size_t r = 0, c = 0; r < n; r++, c = c + 1 < w->k ? c + 1 : 0) {
        const vec step = magnitude(A[r * (n + 1) + n]);
        const vec size = load(w->scale + c * w->points + j);
        const vec stride = greater(splat(TH_STRIDE) * size, splat(w->strip->stages->scale));
        largest = greater(step, largest) + (vec)flaws(step);
        excess = greater(step * size / stride, excess);
    }
    for (size_t r = 0; r < n; r++)
        A[r * (n + 1) + n] *= sign / excess;
    return largest / excess;
}

/* An old Jacobian's step counts only if it converges. Where R is not finite, half of the last step
 * is taken back. `last` is that step's size, or −1 once a lane is done. */
static bool improve(const th_newton *w, size_t j, bool is_fresh, double tolerance) {
    const vec last = load(w->last + j);
    const mask open = (mask)(last >= splat(0));
    if (!any(open))
        return true;
    vec *A = (vec *)(void *)w->matrix;
    const vec size = find_step(w, j, A);
    const mask taken = open & (mask)(size < (is_fresh ? splat(HUGE_VAL) : last * splat(0.5)));
    mask lost = {0};
    for (size_t at = j; at < w->n * w->points; at += w->points)
        lost |= flaws(load(w->response + at));
    lost = open & (mask)((vec)lost != splat(0));
    for (size_t r = 0, c = 0; r < w->n; r++, c = c + 1 < w->k ? c + 1 : 0) {
        const size_t at = r * w->points + j;
        const vec K = load(w->K + at);
        const vec step = A[r * (w->n + 1) + w->n] * load(w->scale + c * w->points + j);
        const vec half = splat(0.5) * load(w->step + at);
        store(w->K + at, choose(taken, K + step, choose(lost, K - half, K)));
        store(w->step + at, choose(taken, step, choose(lost, half, load(w->step + at))));
    }
    const vec left = is_fresh ? size : size * (size / last); /* the steps still to come */
    const mask done =
        taken & ((mask)(size <= splat(tolerance)) | (mask)(left <= splat(TH_TOLERANCE)));
    store(w->last + j, choose(done, splat(-1), choose(taken, size, last)));
    return !any(open & ~done);
}

static taho_status differentiate(const th_newton *w) {
    const size_t size = w->n * w->points;
    for (size_t r = 0; r < w->n; r++) {
        double *column = w->differences + r * size;
        TH_TRY(respond(w, r, column));
        for (size_t e = 0; e < size; e += LANES)
            store(column + e, load(column + e) - load(w->response + e));
    }
    return TAHO_OK;
}

/* One iteration of a batch. Every other one renews the Jacobian. */
static taho_status iterate(const th_newton *w, bool is_fresh, double least, double tolerance,
                           bool *is_done) {
    TH_TRY(respond(w, w->n, w->response));
    for (int n = 0; n < TH_RETREATS && w->is_wary && retreat(w); n++)
        TH_TRY(respond(w, w->n, w->response));
    if (is_fresh) {
        measure(w, least);
        TH_TRY(differentiate(w));
    }
    *is_done = true;
    for (size_t j = 0; j < w->points; j += LANES)
        *is_done &= improve(w, j, is_fresh, tolerance);
    return TAHO_OK;
}

#endif
