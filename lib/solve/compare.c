#include "solve/compare.h"

#include "base/matrix.h"
#include "base/memory.h"

#include <math.h>

enum { BATCH = 64 };

/* Beyond its edges a window has the far states, as it does on them. */
static void evaluate(const th_curve *curve, size_t row, size_t rows, size_t points, const double *x,
                     double *values) {
    double inside[BATCH];
    for (size_t p = 0; p < points; p++)
        inside[p] = fmax(curve->edges[0], fmin(x[p], curve->edges[curve->segments]));
    th_curve_evaluate(curve, row, rows, points, inside, values, BATCH);
}

taho_status th_curve_extrapolate(th_curve **out, const th_curve *fine, const th_curve *coarse,
                                 int power) {
    const double weight = 1 / (ldexp(1, power) - 1);
    th_curve *curve = *out = th_curve_clone(fine);
    if (!curve)
        return TAHO_ERROR_MEMORY;
    for (size_t row = 0; row < fine->rows; row += TAHO_MAX_COMPONENTS)
        for (size_t first = 0; first < fine->nodes; first += BATCH) {
            const size_t rows = th_min(TAHO_MAX_COMPONENTS, fine->rows - row);
            const size_t points = th_min(BATCH, fine->nodes - first);
            double others[TAHO_MAX_COMPONENTS * BATCH];
            evaluate(coarse, row, rows, points, fine->x + first, others);
            for (size_t r = 0; r < rows; r++) {
                double *values = curve->values + (row + r) * fine->nodes + first;
                for (size_t p = 0; p < points; p++)
                    values[p] += weight * (values[p] - others[r * BATCH + p]);
            }
        }
    return TAHO_OK;
}

typedef struct {
    const th_curve *fine, *coarse;
    size_t k;
    double largest[TAHO_MAX_COMPONENTS], area[TAHO_MAX_COMPONENTS];
} comparison;

static void note(comparison *c, size_t component, double difference, double weight) {
    const double size = isnan(difference) ? HUGE_VAL : fabs(difference);
    c->largest[component] = size > c->largest[component] ? size : c->largest[component];
    c->area[component] += weight > 0 ? weight * size : 0;
}

static void compare_at(comparison *c, double x, double weight) {
    double values[2][TAHO_MAX_COMPONENTS * BATCH];
    evaluate(c->fine, c->fine->rows - c->k, c->k, 1, &x, values[0]);
    if (c->coarse)
        evaluate(c->coarse, c->fine->rows - c->k, c->k, 1, &x, values[1]);
    for (size_t n = 0; n < c->k; n++)
        note(c, n, values[0][n * BATCH] - (c->coarse ? values[1][n * BATCH] : 0), weight);
}

/* At some nodes of one curve, each of which stands for the way to its neighbours' middles. */
static void compare_nodes(comparison *c, const th_curve *own, const th_curve *other, size_t first,
                          size_t end) {
    const size_t row = own->rows - c->k;
    double others[TAHO_MAX_COMPONENTS * BATCH] = {0};
    for (size_t j = first; j < end; j++) {
        const size_t p = (j - first) % BATCH;
        if (p == 0 && other)
            evaluate(other, row, c->k, th_min(BATCH, end - j), own->x + j, others);
        const double before = j > 0 ? own->x[j - 1] : 2 * own->edges[0] - own->x[j];
        const double after =
            j + 1 < own->nodes ? own->x[j + 1] : 2 * own->edges[own->segments] - own->x[j];
        for (size_t n = 0; n < c->k; n++)
            note(c, n, own->values[(row + n) * own->nodes + j] - others[n * BATCH + p],
                 (after - before) / 2);
    }
}

static size_t nodes_before(const th_curve *curve, size_t known, double x) {
    while (known < curve->nodes && curve->x[known] < x)
        known++;
    return known;
}

static void compare_profiles(comparison *c) {
    const th_curve *fine = c->fine;
    const size_t left = nodes_before(c->coarse, 0, fine->edges[0]);
    compare_nodes(c, fine, c->coarse, 0, fine->nodes);
    compare_nodes(c, c->coarse, fine, 0, left);
    compare_nodes(c, c->coarse, fine, nodes_before(c->coarse, left, fine->edges[fine->segments]),
                  c->coarse->nodes);
    for (size_t s = 0; s <= fine->segments; s++) {
        compare_at(c, fine->edges[s], 0);
        compare_at(c, nextafter(fine->edges[s], -HUGE_VAL), 0);
    }
}

/* All levels have the same value in the middle of a front that they smear. So they are compared
 * around each time too, as far as N steps can smear: over √N of them. */
static void compare_around_times(comparison *c, const th_goal *goal) {
    size_t done = 0;
    size_t node = 0;
    for (size_t n = 0; n < goal->count; n++) {
        if (goal->times[n] == 0)
            continue;
        node = nodes_before(c->fine, node, goal->times[n]);
        const size_t reach = (size_t)sqrt((double)node) + 2;
        const size_t first = th_max(done, node - th_min(node, reach));
        done = th_min(node + reach, c->fine->nodes);
        compare_nodes(c, c->fine, c->coarse, first, done);
        compare_at(c, goal->times[n], 0);
    }
}

double th_curve_distance(const th_problem *problem, const th_goal *goal, const th_curve *fine,
                         const th_curve *coarse) {
    const size_t k = problem->model->k;
    const bool is_l1 = problem->norm == TAHO_NORM_L1;
    comparison whole = {.fine = fine, .coarse = coarse, .k = k};
    comparison listed = whole;
    if (goal->count == 0)
        compare_profiles(&whole);
    else if (is_l1 || !coarse)
        compare_nodes(&whole, fine, coarse, 0, fine->nodes);
    else
        compare_around_times(&whole, goal);
    if (!is_l1)
        return th_max_abs(k, whole.largest);
    for (size_t n = 0; n < goal->count && coarse; n++)
        compare_at(&listed, goal->times[n], goal->times[n] > 0 ? goal->t / (double)goal->count : 0);
    const double area = fmax(th_max_abs(k, whole.area), th_max_abs(k, listed.area));
    return goal->count > 0 ? area / goal->t : area;
}
