#include "solve/gauge.h"

#include "base/matrix.h"
#include "state/measure.h"

#include <float.h>
#include <math.h>
#include <string.h>

static double rest_of(const taho_state *state, size_t row) {
    return state->end[0].outside[row];
}

static double larger(double a, double b) {
    return a > b ? a : b;
}

static double find_peak(const taho_state *state, size_t first_row, size_t *summit) {
    double peak = 0;
    for (size_t r = first_row; r < th_state_rows(state); r++) {
        const double *y = state->y + r * state->stride;
        const double rest = rest_of(state, r);
        for (size_t j = 0; j < state->cells; j++)
            if (fabs(y[j] - rest) > peak) {
                peak = fabs(y[j] - rest);
                *summit = j;
            }
    }
    return peak;
}

double th_gauge_peak(const taho_state *state, size_t first_row) {
    size_t summit = 0;
    return find_peak(state, first_row, &summit);
}

/* Sums of w in units of the peak, so that no square overflows or underflows. */
typedef struct {
    double bulk, energy, slope, bend, fourth;
} row_sums;

static row_sums sum_row(size_t cells, const double *y, double rest, double scale) {
    row_sums sums = {0};
    double behind[4] = {0}; /* w, δw, δ²w and δ³w at the cell before */
    for (size_t j = 0; j < cells; j++) {
        const double w = (y[j] - rest) * scale;
        const double first = w - behind[0];
        const double second = first - behind[1];
        const double third = second - behind[2];
        sums.bulk += fabs(w);
        sums.energy += w * w;
        sums.slope += first * first;
        sums.bend += second * second;
        sums.fourth = larger(sums.fourth, fabs(third - behind[3]));
        behind[0] = w;
        behind[1] = first;
        behind[2] = second;
        behind[3] = third;
    }
    return sums;
}

/* The last row holds u, which is every f_i at once. */
static double moving_ripple(const taho_state *state, int order) {
    const taho_model *model = state->model;
    const double last = fabs(model->lambda[model->m - 1]);
    double *w = state->spare;
    double ripple = 0;
    for (size_t c = 0; c < model->k; c++) {
        memset(w, 0, state->cells * sizeof *w);
        for (size_t i = 0; i < model->m; i++) {
            const double weight = i + 1 < model->m ? fabs(model->lambda[i]) - last : last;
            if (weight != 0)
                th_axpy(state->cells, weight / model->speed,
                        state->y + (i * model->k + c) * state->stride, w);
        }
        for (size_t j = 2; j + 2 < state->cells; j++) {
            const double second = w[j - 1] - 2 * w[j] + w[j + 1];
            ripple = larger(
                ripple, fabs(order == 1 ? second : w[j - 2] - 2 * w[j] + w[j + 2] - 4 * second));
        }
    }
    return ripple;
}

th_gauge th_gauge_read(const taho_state *state, int order) {
    th_gauge gauge = {.width = state->dx};
    gauge.peak = find_peak(state, 0, &gauge.summit);
    if (gauge.peak <= th_gauge_noise(state))
        return gauge;
    double energy = 0;
    double slope = 0;
    double bend = 0;
    double largest = 0;
    for (size_t r = 0; r < th_state_rows(state); r++) {
        const row_sums sums =
            sum_row(state->cells, state->y + r * state->stride, rest_of(state, r), 1 / gauge.peak);
        energy += sums.energy;
        slope += sums.slope;
        bend += sums.bend;
        gauge.unseen = fmax(gauge.unseen, gauge.peak * sums.fourth / 4);
        if (sums.energy > largest) {
            largest = sums.energy;
            gauge.width = state->dx * sums.bulk * sums.bulk / sums.energy / 3.545; /* 2√π */
        }
    }
    gauge.ripple = moving_ripple(state, order);
    gauge.roughness = (order == 1 ? slope : bend) / energy;
    gauge.grain = state->dx * sqrt(slope / bend);
    return gauge;
}

double th_gauge_noise(const taho_state *state) {
    return 64 * DBL_EPSILON * th_max_abs(th_state_rows(state), state->end[0].outside) + 1e-300;
}

size_t th_gauge_quiet(const taho_state *state, size_t side, double cut) {
    size_t quiet = state->cells;
    for (size_t r = th_state_rows(state); r-- > 0;) {
        const double *y = state->y + r * state->stride;
        size_t n = 0;
        while (n < quiet && fabs(y[side ? state->cells - 1 - n : n] - rest_of(state, r)) <= cut)
            n++;
        quiet = n;
    }
    return quiet;
}

double th_gauge_mass(const taho_state *state, size_t c) {
    return th_state_power_sums(state, c, state->x0).power[0];
}

double th_gauge_bulk(const taho_state *state) {
    double bulk = 0;
    for (size_t r = th_state_rows(state) - state->model->k; r < th_state_rows(state); r++)
        bulk = fmax(
            bulk,
            state->dx *
                sum_row(state->cells, state->y + r * state->stride, rest_of(state, r), 1).bulk);
    return bulk;
}
