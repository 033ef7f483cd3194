#include "solve/laplace/layer.h"

#include "base/matrix.h"

#include <string.h>

/* A row that diffuses has the entries (F ± K/c)/2, where K = λF/2 − DF'. Its energy flux is F K, so
 * any c > 0 splits it into what goes each way. This one is near that of its waves. */
static double impedance(const taho_model *model, size_t row, th_complex s) {
    return fabs(model->lambda[row / model->k]) / 2 +
           sqrt(model->D[row] * (fabs(creal(s)) + fabs(cimag(s))));
}

static th_complex inverse_of(th_complex z) {
    const double size = fabs(creal(z)) + fabs(cimag(z));
    const th_complex unit = z * (1 / size);
    return conj(unit) * (1 / (size * creal(th_times(unit, conj(unit)))));
}

/* U comes from the sum of the rows, in which r cancels. */
static void set_uniform(th_system *system, const th_stack *stack, const th_layer *layer,
                        th_complex s) {
    const taho_model *model = stack->problem->model;
    const size_t k = model->k;
    th_complex U[TAHO_MAX_COMPONENTS];
    for (size_t r = 0; r < model->m * k; r++) {
        system->f[r] = layer->f[r] + layer->source[r] * inverse_of(s);
        U[r % k] = (r < k ? 0 : U[r % k]) + system->f[r];
    }
    for (size_t c = 0; c < k; c++)
        U[c] = th_times(U[c], inverse_of(s + layer->absorption[c]));
    for (size_t r = 0; r < model->m * k; r++) {
        const double rate = layer->rate[r % k];
        th_complex gain = system->f[r];
        for (size_t d = 0; d < k; d++)
            gain += rate * model->W[r * k + d] * U[d];
        system->f[r] = th_times(gain, inverse_of(s + rate + layer->absorption[r % k]));
        const double lean = model->D[r] > 0 ? model->lambda[r / k] / 2 / impedance(model, r, s) : 0;
        for (size_t side = 0; side < 2; side++)
            if (stack->entry[r][side] >= 0)
                system->y[stack->entry[r][side]] =
                    system->f[r] * (model->D[r] > 0 ? (1 + (side ? -lean : lean)) / 2 : 1);
    }
}

static bool is_static(const th_stack *stack, size_t row) {
    return stack->entry[row][0] < 0 && stack->entry[row][1] < 0;
}

/* A row that neither moves nor diffuses is r W U/(s + r + σ). Fills to_f, and U as [k][n]. */
static bool set_rows(th_system *system, const th_stack *stack, const th_layer *layer, th_complex s,
                     th_complex *U) {
    const taho_model *model = stack->problem->model;
    const size_t k = model->k;
    const size_t n = stack->n;
    th_complex share[TAHO_MAX_COMPONENTS];
    th_complex kept[TH_MAX_SQUARE];
    memset(system->to_f, 0, model->m * k * n * sizeof *U);
    memset(U, 0, k * n * sizeof *U);
    for (size_t c = 0; c < k; c++) {
        share[c] = layer->rate[c] * inverse_of(s + layer->rate[c] + layer->absorption[c]);
        for (size_t d = 0; d < k; d++)
            kept[c * k + d] = c == d;
    }
    for (size_t r = 0; r < model->m * k; r++) {
        for (size_t side = 0; side < 2; side++)
            if (stack->entry[r][side] >= 0)
                system->to_f[r * n + (size_t)stack->entry[r][side]] =
                    U[r % k * n + (size_t)stack->entry[r][side]] = 1;
        for (size_t d = 0; d < k && is_static(stack, r); d++)
            kept[r % k * k + d] -= share[r % k] * model->W[r * k + d];
    }
    if (!th_complex_solve(k, kept, n, U))
        return false;
    for (size_t r = 0; r < model->m * k; r++)
        for (size_t d = 0; d < k && is_static(stack, r); d++)
            th_add_multiple(n, share[r % k] * model->W[r * k + d], U + d * n, system->to_f + r * n);
    return true;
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

/* The gains of a component sum to −(s + σ) U. Taking the last from that keeps s from being lost
 * beside a large r. */
bool th_system_set(th_system *system, const th_stack *stack, const th_layer *layer, th_complex s,
                   th_complex *work) {
    const taho_model *model = stack->problem->model;
    const size_t k = model->k;
    const size_t n = stack->n;
    th_complex *U = work;
    th_complex *gain = U + k * n;
    th_complex *left = gain + n;
    set_uniform(system, stack, layer, s);
    if (!set_rows(system, stack, layer, s, U))
        return false;
    for (size_t c = 0; c < k; c++) {
        const th_complex loss = s + layer->absorption[c];
        size_t last = (model->m - 1) * k + c;
        last -= is_static(stack, last) ? k : 0;
        memset(left, 0, n * sizeof *left);
        th_add_multiple(n, -loss, U + c * n, left);
        for (size_t r = c; r < last; r += k) {
            if (is_static(stack, r))
                continue;
            memset(gain, 0, n * sizeof *gain);
            th_add_multiple(n, -(loss + layer->rate[c]), system->to_f + r * n, gain);
            for (size_t d = 0; d < k; d++)
                th_add_multiple(n, layer->rate[c] * model->W[r * k + d], U + d * n, gain);
            th_add_multiple(n, -1, gain, left);
            set_slopes(system, stack, r, s, gain);
        }
        set_slopes(system, stack, last, s, left);
    }
    return true;
}
