#include "solve/laplace/layer.h"

#include "base/matrix.h"

#include <string.h>

/* A row that diffuses has the entries (F ± K/c)/2, where K = λF/2 − DF'. Its energy flux is F K, so
 * any c > 0 splits it into what goes each way. This one is near that of its waves. */
static double impedance(const taho_model *model, size_t row, th_complex s) {
    return fabs(model->lambda[row / model->k]) / 2 +
           sqrt(model->D[row] * (fabs(creal(s)) + fabs(cimag(s))));
}

/* The last velocity's equations are replaced by the sums over all of them. That keeps s from being
 * lost beside a large r. */
static bool set_uniform(th_system *system, const th_stack *stack, const th_layer *layer,
                        th_complex s, th_complex *matrix) {
    const taho_model *model = stack->problem->model;
    const size_t k = model->k;
    const size_t rows = model->m * k;
    memset(system->f, 0, rows * sizeof *system->f);
    memset(system->y, 0, stack->n * sizeof *system->y);
    if (th_max_abs(rows, layer->f) == 0 && th_max_abs(rows, layer->source) == 0)
        return true;
    for (size_t r = 0; r < rows; r++) {
        const bool is_sum = r >= rows - k;
        const double *loss = is_sum ? layer->total + r % k * rows : layer->loss + r * rows;
        const th_complex given = layer->f[r] + layer->source[r] / s;
        system->f[r] += given;
        system->f[rows - k + r % k] += is_sum ? 0 : given;
        for (size_t other = 0; other < rows; other++)
            matrix[r * rows + other] =
                loss[other] + (other == r || (is_sum && other % k == r % k) ? s : 0);
    }
    if (!th_complex_solve(rows, matrix, 1, system->f))
        return false;
    for (size_t r = 0; r < rows; r++) {
        const double lean = model->D[r] > 0 ? model->lambda[r / k] / 2 / impedance(model, r, s) : 0;
        for (size_t side = 0; side < 2; side++)
            if (stack->entry[r][side] >= 0)
                system->y[stack->entry[r][side]] =
                    system->f[r] * (model->D[r] > 0 ? (1 + (side ? -lean : lean)) / 2 : 1);
    }
    return true;
}

static bool is_static(const th_stack *stack, size_t row) {
    return stack->entry[row][0] < 0 && stack->entry[row][1] < 0;
}

/* A row that neither moves nor diffuses has (s + loss) F = 0, which gives it from the others. */
static bool set_rows(th_system *system, const th_stack *stack, const th_layer *layer, th_complex s,
                     th_complex *matrix) {
    const size_t rows = stack->problem->model->m * stack->problem->model->k;
    const size_t n = stack->n;
    memset(system->to_f, 0, rows * n * sizeof *system->to_f);
    for (size_t r = 0; r < rows; r++) {
        for (size_t side = 0; side < 2; side++)
            if (stack->entry[r][side] >= 0)
                system->to_f[r * n + (size_t)stack->entry[r][side]] = 1;
        for (size_t other = 0; other < rows; other++)
            matrix[r * rows + other] = is_static(stack, r)
                                           ? layer->loss[r * rows + other] + (other == r ? s : 0)
                                           : other == r;
    }
    return th_complex_solve(rows, matrix, n, system->to_f);
}

/* gain = −(loss F + s × the rows from `first` on, `step` apart), as a function of y. */
static void find_gain(const th_system *system, const th_stack *stack, const double *loss,
                      th_complex s, size_t first, size_t step, th_complex *gain) {
    const size_t rows = stack->problem->model->m * stack->problem->model->k;
    memset(gain, 0, stack->n * sizeof *gain);
    for (size_t r = 0; r < rows; r++)
        th_add_multiple(stack->n, -loss[r], system->to_f + r * stack->n, gain);
    for (size_t r = first; r < rows; r += step)
        th_add_multiple(stack->n, -s, system->to_f + r * stack->n, gain);
}

/* A row's entries of A, from the slope of its flux. */
static void set_slopes(th_system *system, const th_stack *stack, size_t row, th_complex s,
                       const th_complex *gain) {
    const taho_model *model = stack->problem->model;
    const double lambda = model->lambda[row / model->k];
    const int *entry = stack->entry[row];
    const size_t n = stack->n;
    const double c = model->D[row] > 0 ? impedance(model, row, s) : 0;
    for (size_t j = 0; j < n; j++) {
        if (model->D[row] == 0) {
            system->A[(size_t)entry[lambda < 0] * n + j] = gain[j] * (1 / lambda);
            continue;
        }
        const double K = c * (((int)j == entry[0]) - ((int)j == entry[1]));
        const double slope = (lambda / 2 * creal(system->to_f[row * n + j]) - K) / model->D[row];
        const th_complex slope_of_K = gain[j] - lambda / 2 * slope;
        system->A[(size_t)entry[0] * n + j] = (slope + slope_of_K * (1 / c)) * 0.5;
        system->A[(size_t)entry[1] * n + j] = (slope - slope_of_K * (1 / c)) * 0.5;
    }
}

/* The last gain of a component comes from their total, again for the sake of s. */
bool th_system_set(th_system *system, const th_stack *stack, const th_layer *layer, th_complex s,
                   th_complex *work) {
    const size_t k = stack->problem->model->k;
    const size_t rows = stack->problem->model->m * k;
    th_complex *gain = work;
    th_complex *left = gain + stack->n;
    if (!set_uniform(system, stack, layer, s, work) || !set_rows(system, stack, layer, s, work))
        return false;
    for (size_t c = 0; c < k; c++) {
        size_t last = rows - k + c;
        last -= is_static(stack, last) ? k : 0;
        find_gain(system, stack, layer->total + c * rows, s, c, k, left);
        for (size_t r = c; r < last; r += k) {
            if (is_static(stack, r))
                continue;
            find_gain(system, stack, layer->loss + r * rows, s, r, rows, gain);
            th_add_multiple(stack->n, -1, gain, left);
            set_slopes(system, stack, r, s, gain);
        }
        set_slopes(system, stack, last, s, left);
    }
    return true;
}
