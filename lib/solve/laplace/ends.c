/* Each entry that enters has one condition, weights · y = value, on y at its end. */
#include "solve/laplace/ends.h"

#include <string.h>

typedef struct {
    const th_stack *stack;
    const th_system *system; /* of the layer at that end */
    th_complex *weights;
    th_complex value;
} condition;

/* Adds a F + b F' of a row that has entries. */
static void add_row(condition *c, size_t row, double a, double b) {
    const size_t n = c->stack->n;
    for (size_t side = 0; side < 2; side++) {
        const int entry = c->stack->entry[row][side];
        if (entry < 0)
            continue;
        const th_complex *slope = c->system->A + (size_t)entry * n;
        c->weights[entry] += a;
        th_add_multiple(n, b, slope, c->weights);
        c->value += b * th_dot(n, slope, c->system->y);
    }
}

/* An inflow gives the whole flux of a row that enters. No diffusive flux leaves by it or by an
 * outflow, and a wall mirrors each row in its opposite. */
static void set_condition(condition *c, size_t side, size_t row, th_complex s, th_complex fed) {
    const taho_model *model = c->stack->problem->model;
    const th_end *end = &c->stack->problem->ends->end[side];
    const size_t k = model->k;
    const bool enters = th_enters(model, side, row);
    if (end->kind == TAHO_BOUNDARY_FIXED) {
        double f[TAHO_MAX_UNKNOWNS];
        memcpy(f, end->outside, model->m * k * sizeof *f);
        th_rows_to_f(model, 1, f, 1);
        add_row(c, row, 1, 0);
        c->value += f[row] / s;
    } else if (end->kind == TAHO_BOUNDARY_WALL) {
        const size_t opposite = end->opposite[row / k] * k + row % k;
        const double parity = end->parity[row % k];
        const bool is_value = enters || (opposite == row && parity < 0);
        add_row(c, row, is_value, !is_value);
        add_row(c, opposite, is_value ? -parity : 0, is_value ? 0 : parity);
    } else if (end->kind == TAHO_BOUNDARY_INFLOW && enters) {
        add_row(c, row, 1, -model->D[row] / model->lambda[row / k]);
        c->value += fed;
    } else {
        add_row(c, row, 0, 1);
    }
}

/* Writes a condition on y at an end as an equation for what enters, scaled to a size near 1. */
static void close_condition(const condition *c, size_t side, const th_complex *whole,
                            th_complex *equation, th_complex *value) {
    const size_t n = c->stack->n;
    double size = 0;
    for (size_t j = 0; j < n; j++)
        size += fabs(creal(c->weights[j])) + fabs(cimag(c->weights[j]));
    *value += c->value * (1 / size);
    for (size_t j = 0; j < n; j++) {
        const th_complex weight = c->weights[j] * (1 / size);
        if ((j >= c->stack->forward) == side) {
            equation[j] += weight;
        } else {
            th_add_multiple(n, weight, whole + j * (n + 1), equation);
            *value -= th_times(weight, whole[j * (n + 1) + n]);
        }
    }
}

/* Where the line goes on, only the uniform solution enters. On a ring, what left does. */
static void set_equations(const th_image *image, size_t side, th_complex s, const th_complex *whole,
                          th_complex *equations, th_complex *values) {
    const th_stack *stack = image->stack;
    const th_problem *problem = stack->problem;
    const size_t n = stack->n;
    const th_system *system = &image->systems[side ? th_stack_layers(stack) - 1 : 0];
    const th_complex *fed = image->fed + side * th_state_rows(problem->ends);
    for (size_t r = 0; r < th_state_rows(problem->ends); r++) {
        if (stack->entry[r][side] < 0)
            continue;
        const size_t j = (size_t)stack->entry[r][side];
        condition c = {stack, system, image->path, 0};
        memset(c.weights, 0, n * sizeof *c.weights);
        if (!problem->stops[side]) {
            c.weights[j] = 1;
            c.value = system->y[j];
        } else if (th_state_is_periodic(problem->ends)) {
            c.weights[j] = -1;
            close_condition(&c, !side, whole, equations + j * n, values + j);
            c.weights[j] = 1;
        } else {
            set_condition(&c, side, r, s, fed[r]);
        }
        close_condition(&c, side, whole, equations + j * n, values + j);
    }
}

bool th_ends_meet(const th_image *image, th_complex s, const th_complex *whole, th_complex *left,
                  th_complex *right) {
    const th_slabs *slabs = &image->slabs;
    const size_t n = slabs->n;
    th_complex *equations = slabs->scratch;
    th_complex *entering = equations + n * n;
    th_complex *leaving = entering + n;
    memset(equations, 0, (n + 1) * n * sizeof *equations);
    for (size_t side = 0; side < 2; side++)
        set_equations(image, side, s, whole, equations, entering);
    if (!th_complex_solve(n, equations, 1, entering))
        return false;
    th_slab_apply(slabs, whole, entering, entering, leaving);
    for (size_t j = 0; j < n; j++) {
        left[j] = (j < slabs->forward ? entering : leaving)[j];
        right[j] = (j < slabs->forward ? leaving : entering)[j];
    }
    return true;
}
