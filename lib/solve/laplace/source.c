#include "solve/laplace/source.h"

#include "base/error.h"
#include "base/matrix.h"
#include "base/memory.h"

#include <stdlib.h>

enum {
    POINTS = 256, /* at which R is checked at each of some times; more than a layer has rows */
    MOMENTS = 16,
    OCTAVES = 40 /* that the sizes of those f span, to a thousand times the solution's */
};

/* The e-foldings of growth until t that leave the inversion's aliasing negligible. */
static const double MOST_GROWTH = 1;

typedef struct {
    const taho_model *model;
    size_t rows;
    const double *edge;
    double unit;          /* about the solution's size */
    double *x, *f, *r;    /* a batch */
    double *constant, *J; /* R = constant + J f */
} probe;

/* It need not be defined for every f, but a linear one is. */
static bool ask(const probe *p, double t) {
    const th_terms *terms = &p->model->terms;
    return terms->source(terms->source_context, t, POINTS, p->x, p->f, p->r) == 0 &&
           th_first_nonfinite(p->r, p->rows * POINTS) == p->rows * POINTS;
}

/* Evenly spread over (0, 1), with no pattern that a source could share. */
static double scatter(size_t n) {
    return fmod(0.5 + 0.6180339887498949 * (double)(n * (n + 1) / 2 % 1000003), 1);
}

static bool differentiate(const probe *p, double t) {
    for (size_t j = 0; j < POINTS; j++)
        p->x[j] = (p->edge[0] + p->edge[1]) / 2;
    for (size_t r = 0; r < p->rows; r++)
        p->f[r * POINTS + r] = p->unit;
    if (!ask(p, t / 2))
        return false;
    for (size_t r = 0; r < p->rows; r++) {
        p->constant[r] = p->r[r * POINTS + p->rows];
        for (size_t other = 0; other < p->rows; other++)
            p->J[r * p->rows + other] = (p->r[r * POINTS + other] - p->constant[r]) / p->unit;
    }
    return true;
}

static bool agrees_at(const probe *p, size_t j) {
    bool agrees = true;
    for (size_t r = 0; r < p->rows; r++) {
        double value = p->constant[r];
        double size = fabs(value);
        for (size_t other = 0; other < p->rows; other++) {
            const double f = p->f[other * POINTS + j];
            value += p->J[r * p->rows + other] * f;
            size += (fabs(p->J[r * p->rows + other]) + fabs(p->constant[r]) / p->unit) * fabs(f);
        }
        agrees &= th_same_to_rounding(value, p->r[r * POINTS + j], 16 * size);
    }
    return agrees;
}

/* Every other point has f of one sign, as most solutions do. */
static bool agrees_everywhere(const probe *p, double t) {
    bool agrees = true;
    for (size_t moment = 0, n = 0; moment < MOMENTS && agrees; moment++) {
        for (size_t j = 0; j < POINTS; j++) {
            const double size = p->unit * exp2(10 - OCTAVES * scatter(n++));
            p->x[j] = p->edge[0] + (p->edge[1] - p->edge[0]) * (0.001 + 0.998 * scatter(n++));
            for (size_t r = 0; r < p->rows; r++)
                p->f[r * POINTS + j] = size * (scatter(n++) - (j % 2 ? 0.5 : 0));
        }
        agrees = ask(p, t * ((double)moment + 0.5) / MOMENTS);
        for (size_t j = 0; j < POINTS && agrees; j++)
            agrees = agrees_at(p, j);
    }
    return agrees;
}

/* Σ |f| grows at most at the greatest J_jj + Σ |J_ij| over i ≠ j. */
static double growth_rate(const probe *p, const th_layer *layer) {
    double most = -HUGE_VAL;
    for (size_t j = 0; j < p->rows; j++) {
        double sum = -layer->absorption[j % p->model->k];
        for (size_t i = 0; i < p->rows; i++)
            sum += i == j ? p->J[i * p->rows + j] : fabs(p->J[i * p->rows + j]);
        most = fmax(most, sum);
    }
    return most;
}

taho_status th_source_fold(const th_stack *stack, size_t layer, double t, bool *is_linear) {
    const taho_model *model = stack->problem->model;
    const size_t rows = model->m * model->k;
    const th_layer *own = &stack->layers[layer];
    double size = fmax(stack->setting.height, th_max_abs(rows, own->f));
    size = fmax(size, t * th_max_abs(rows, own->source));
    probe p = {model, rows, stack->edges.at + layer, size > 0 ? exp2(ceil(log2(size))) : 1,
               .x = th_alloc((1 + 2 * rows) * POINTS + (1 + rows) * rows, sizeof(double))};
    if (!p.x)
        return TAHO_ERROR_MEMORY;
    p.f = p.x + POINTS;
    p.r = p.f + rows * POINTS;
    p.constant = p.r + rows * POINTS;
    p.J = p.constant + rows;
    *is_linear =
        differentiate(&p, t) && agrees_everywhere(&p, t) && growth_rate(&p, own) * t <= MOST_GROWTH;
    th_axpy(rows, 1, p.constant, own->source);
    th_axpy(rows * rows, -1, p.J, own->loss);
    for (size_t r = 0; r < rows; r++)
        th_axpy(rows, -1, p.J + r * rows, own->total + r % model->k * rows);
    free(p.x);
    return TAHO_OK;
}
