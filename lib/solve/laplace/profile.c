/* The solution at one time, as a curve with a segment for each layer. */
#include "base/error.h"
#include "base/memory.h"
#include "solve/compare.h"
#include "solve/laplace/bromwich.h"
#include "solve/laplace/levels.h"
#include "solve/laplace/nodes.h"

#include <stdlib.h>

enum {
    WIDTH = 8,  /* the nodes of one of the curve's polynomials */
    EARLIER = 8 /* u is also summed at t/2, t/4 and so on, for the greatest size so far */
};

double th_profile_time(const th_stack *stack, double t, size_t level) {
    const taho_model *model = stack->problem->model;
    const double each = (double)(stack->n * stack->n + 3 * model->k * (model->m + EARLIER)) + 10;
    double nodes = 0;
    for (size_t j = 0; j < th_stack_layers(stack); j++)
        nodes += th_nodes_guess(stack, j, t, level);
    return nodes > th_problem_most_cells(stack->problem) / EARLIER
               ? HUGE_VAL
               : th_bromwich_terms(level) * (th_term_time(stack, t, level) + nodes * each);
}

/* The sums of one component at one node. */
typedef struct {
    th_complex band;
    double earlier[EARLIER];
} sums;

typedef struct {
    th_image *image;
    th_curve *curve;
    uint64_t *places; /* [nodes] */
    int *depths;      /* [layers] */
    th_complex *F;    /* [nodes][m k] */
    sums *sums;       /* [nodes][k] */
} inversion;

static taho_status lay_nodes(inversion *v, double t, size_t level) {
    const th_stack *stack = v->image->stack;
    const taho_model *model = stack->problem->model;
    const size_t layers = th_stack_layers(stack);
    size_t nodes = 0;
    for (size_t j = 0; j < layers; j++)
        nodes += th_nodes_place(stack, j, t, level, NULL, NULL);
    th_curve *curve = v->curve = th_curve_allocate(model->m * model->k, layers, nodes, WIDTH);
    v->places = th_alloc(nodes, sizeof *v->places);
    v->depths = th_alloc(layers, sizeof *v->depths);
    v->F = th_alloc(nodes * model->m * model->k, sizeof *v->F);
    v->sums = th_alloc(nodes * model->k, sizeof *v->sums);
    if (!curve || !v->places || !v->depths || !v->F || !v->sums)
        return TAHO_ERROR_MEMORY;
    for (size_t j = 0; j < layers; j++) {
        const double *edge = stack->edges.at + j;
        const size_t first = curve->first[j];
        const size_t end =
            first + th_nodes_place(stack, j, t, level, v->places + first, v->depths + j);
        for (size_t n = first; n < end; n++)
            curve->x[n] = edge[0] + (edge[1] - edge[0]) * ldexp((double)v->places[n], -TH_DEPTH);
        curve->x[end - 1] = nextafter(edge[1], edge[0]);
        curve->first[j + 1] = end;
        curve->edges[j] = edge[0];
        curve->edges[j + 1] = edge[1];
        curve->is_break[j] = j > 0;
    }
    return TAHO_OK;
}

static double real_product(th_complex a, th_complex b) {
    return creal(a) * creal(b) - cimag(a) * cimag(b);
}

static void add_term(const inversion *v, const th_bromwich *line, size_t term, double t) {
    const th_curve *curve = v->curve;
    const size_t k = v->image->stack->problem->model->k;
    const th_complex s = th_bromwich_point(line, term);
    double whole = 0;
    double band = 0;
    th_complex earlier[EARLIER];
    th_bromwich_weights(line, term, &whole, &band);
    const th_complex now = cexp(s * t);
    for (int e = 0; e < EARLIER; e++)
        earlier[e] = whole * cexp(s * ldexp(t, -1 - e));
    for (size_t n = 0; n < curve->nodes; n++)
        for (size_t c = 0; c < k; c++) {
            sums *own = &v->sums[n * k + c];
            th_complex U = 0;
            for (size_t r = c; r < curve->rows; r += k) {
                U += v->F[n * curve->rows + r];
                const th_complex y = r + k < curve->rows ? v->F[n * curve->rows + r] : U;
                curve->values[r * curve->nodes + n] += real_product(whole * now, y);
            }
            own->band += th_times(band * now, U);
            for (size_t e = 0; e < EARLIER; e++)
                own->earlier[e] += real_product(earlier[e], U);
        }
}

/* What is measured of a component: u now, its band, or u at an earlier time. */
enum { NOW = EARLIER, BAND };

/* The far states that u is measured from beyond the interval are the curve's outermost values. */
static double norm_of(const inversion *v, size_t c, int what) {
    const th_problem *problem = v->image->stack->problem;
    const th_curve *curve = v->curve;
    const size_t k = problem->model->k;
    const double *now = curve->values + (curve->rows - k + c) * curve->nodes;
    const bool is_l1 = problem->norm == TAHO_NORM_L1;
    double norm = 0;
    for (size_t n = 0; n < curve->nodes; n++) {
        const double x = curve->x[n];
        const bool is_beyond = is_l1 && (x < problem->data.x_min || x > problem->data.x_max);
        const size_t nodes[2] = {n, x < problem->data.x_min ? 0 : curve->nodes - 1};
        double u[2];
        for (size_t e = 0; e < 2; e++)
            u[e] = what >= NOW ? now[nodes[e]] : v->sums[nodes[e] * k + c].earlier[what];
        const double size = what == BAND
                                ? cabs(v->sums[n * k + c].band)
                                : fabs(u[0] - (is_beyond ? u[1] : problem->model->rest[c]));
        const double length = curve->x[th_min(n + 1, curve->nodes - 1)] - curve->x[n - (n > 0)];
        norm = isnan(size) ? HUGE_VAL : is_l1 ? norm + size * length / 2 : fmax(norm, size);
    }
    return norm;
}

/* A jump's envelope is a fifth of it, so the envelope counts twice. An earlier time is blurred
 * more, and may overshoot, so it counts half. */
static th_reading read_sums(const inversion *v, const th_goal *goal, const th_curve *below) {
    const th_problem *problem = v->image->stack->problem;
    double difference = below ? th_curve_distance(problem, goal, v->curve, below) : 0;
    double size = 0;
    double greatest = problem->norm == TAHO_NORM_L1 ? 0 : problem->data.peak;
    for (size_t c = 0; c < problem->model->k; c++) {
        difference = fmax(difference, 2 * norm_of(v, c, BAND));
        size = fmax(size, norm_of(v, c, NOW));
        for (int e = 0; e < EARLIER; e++)
            greatest = fmax(greatest, norm_of(v, c, e) / 2);
    }
    return (th_reading){difference, th_scale_of(problem, goal, size, greatest)};
}

static taho_status sum_terms(inversion *v, double t, size_t level, th_meter *meter) {
    const th_stack *stack = v->image->stack;
    const th_bromwich line = th_bromwich_line(level, t);
    const double terms = (double)line.terms;
    const double updates = th_problem_updates(stack->problem, th_profile_time(stack, t, level));
    TH_TRY(th_meter_charge(meter, 0, 0, 0, updates < HUGE_VAL ? 0 : updates));
    TH_TRY(lay_nodes(v, t, level));
    const th_curve *curve = v->curve;
    for (size_t term = 0; term < line.terms; term++) {
        TH_TRY(th_meter_charge(meter, t * (double)term / terms, (double)curve->nodes, 0,
                               updates / terms));
        TH_TRY(th_image_solve(v->image, th_bromwich_point(&line, term), v->depths));
        for (size_t j = 0; j < curve->segments; j++)
            th_image_inside(v->image, j, curve->first[j + 1] - curve->first[j],
                            v->places + curve->first[j], v->F + curve->first[j] * curve->rows);
        add_term(v, &line, term, t);
    }
    return TAHO_OK;
}

taho_status th_invert_profile(th_curve **out, th_image *image, const th_goal *goal, size_t level,
                              const th_curve *below, th_meter *meter, th_reading *reading) {
    inversion v = {.image = image};
    const taho_status status = sum_terms(&v, goal->t, level, meter);
    if (status == TAHO_OK) {
        *reading = read_sums(&v, goal, below);
        *out = v.curve;
    } else {
        free(v.curve);
    }
    free(v.places);
    free(v.depths);
    free(v.F);
    free(v.sums);
    return status;
}
