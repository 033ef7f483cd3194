/* Searching the data: where they are, how much mass they have, and whether they are smooth. */
#include "base/error.h"
#include "base/memory.h"
#include "solve/data.h"
#include "solve/gauge.h"
#include "state/regrid.h"

#include <math.h>
#include <stdlib.h>

enum {
    LEAST_CELLS = 2048, /* the quadrature's nodes are at most 0.224 cells apart */
    MOST_CELLS = 1 << 18,
    RIPPLE_CELLS = 1 << 15, /* it looks no closer for ripples, which may be noise */
    BUSY_CELLS = 512,       /* with fewer of them off rest, it looks closer */
    PAD = 4                 /* cells at rest on each side, so that a jump at an end shows */
};

static double quiet_level(const taho_state *state) {
    return fmax(1e-14 * th_gauge_peak(state, 0), th_gauge_noise(state));
}

static double count_busy(const taho_state *state) {
    const double cut = quiet_level(state);
    size_t busy = 0;
    for (size_t j = 0; j < state->cells; j++) {
        size_t r = th_state_rows(state);
        while (r > 0 &&
               fabs(state->y[(r - 1) * state->stride + j] - state->end[0].outside[r - 1]) <= cut)
            r--;
        busy += r > 0;
    }
    return (double)busy;
}

/* The place in cell j at which the data are tried. The golden ratio falls in step with no wave. */
static double trial_place(size_t j) {
    const double turns = 0.6180339887498949 * (double)j;
    return turns - (double)(size_t)turns - 0.5;
}

/* The most by which the data differ from the parabola with three cells' averages, if that is more
 * than the averages' own δ³ explains. `f` has the data at the trial places, as y. */
static double unexplained(const taho_state *state, const double *f) {
    double misfit = 0;
    double third = 0;
    for (size_t r = 0; r < th_state_rows(state); r++) {
        const double *y = state->y + r * state->stride;
        for (size_t j = 1; j + 2 < state->cells; j++) {
            const double s = trial_place(j);
            const double second = y[j + 1] - 2 * y[j] + y[j - 1];
            const double parabola =
                y[j] + s * (y[j + 1] - y[j - 1]) / 2 + (s * s - 1.0 / 12) * second / 2;
            const double miss = fabs(f[r * state->cells + j] - parabola);
            const double bend = fabs(y[j + 2] - 2 * y[j + 1] + y[j] - second);
            misfit = miss > misfit ? miss : misfit;
            third = bend > third ? bend : third;
        }
    }
    return misfit > 2 * third ? misfit : 0;
}

/* Averages hide a ripple whose period nearly divides the cell. Tells whether one could matter. */
static taho_status find_ripple(const th_problem *problem, const taho_state *state, bool *found) {
    double *x = th_alloc(1 + th_state_rows(state), state->cells * sizeof *x);
    if (!x)
        return TAHO_ERROR_MEMORY;
    double *f = x + state->cells;
    for (size_t j = 0; j < state->cells; j++)
        x[j] = th_state_x(state, j) + trial_place(j) * state->dx;
    const taho_status status = th_data_at(problem, state->cells, x, f);
    th_rows_to_y(state->model, state->cells, f, state->cells);
    const double height = unexplained(state, f);
    *found = height > th_gauge_noise(state) &&
             height > 0.01 * problem->tolerance * th_gauge_peak(state, 0);
    free(x);
    return status;
}

/* Leaves in *state, even if it fails, a state for the caller to destroy or NULL. */
static taho_status search(taho_state **state, const th_problem *problem) {
    const th_data *data = &problem->data;
    const double length = data->x_max - data->x_min;
    const double most = fmin(MOST_CELLS, th_problem_most_cells(problem));
    double cells = data->detail > 0 ? fmax(LEAST_CELLS, ceil(length / data->detail)) : LEAST_CELLS;
    for (;;) {
        TH_TRY(th_data_state(state, problem, (size_t)cells, data->x_min, length / cells,
                             TAHO_SAMPLING_AVERAGES));
        const double busy = count_busy(*state);
        bool has_ripple = false;
        if (busy >= BUSY_CELLS && cells < RIPPLE_CELLS)
            TH_TRY(find_ripple(problem, *state, &has_ripple));
        if ((busy >= BUSY_CELLS && !has_ripple) || 2 * cells > most)
            return TAHO_OK;
        cells = floor(fmin(most, cells * fmax(2, exp2(ceil(log2(BUSY_CELLS / fmax(busy, 1)))))));
        taho_state_destroy(*state);
    }
}

static taho_status trim(taho_state **out, const taho_state *state) {
    const double cut = quiet_level(state);
    const size_t left = th_min(th_gauge_quiet(state, 0, cut), state->cells - 1);
    const size_t busy =
        state->cells - left - th_min(th_gauge_quiet(state, 1, cut), state->cells - left);
    const th_overlay overlay = {busy + 2 * (size_t)PAD, (double)left - PAD, 1};
    return th_state_overlay(out, state, overlay, TAHO_REGRIDDING_POSITIVE);
}

/* The largest change of any f_i between two of three points. */
static double change(size_t rows, const double *f, size_t from) {
    double most = 0;
    for (size_t r = 0; r < rows; r++)
        most = fmax(most, fabs(f[3 * r + from + 1] - f[3 * r + from]));
    return most;
}

static double sharpest_face(const taho_state *state) {
    double most = 0;
    size_t at = 0;
    for (size_t r = 0; r < th_state_rows(state); r++) {
        const double *y = state->y + r * state->stride;
        for (size_t j = 1; j + 2 < state->cells; j++) {
            const double third = fabs(y[j + 2] - y[j - 1] - 3 * (y[j + 1] - y[j]));
            if (third > most) {
                most = third;
                at = j;
            }
        }
    }
    return th_state_x(state, at) + state->dx / 2;
}

/* Bisection towards the steeper half ends at a jump, or else with no change at all. Each interval
 * is a little more than that half, so that rounding cannot lose a jump at its end. */
static taho_status find_jump(const th_problem *problem, th_survey *survey) {
    const size_t rows = th_state_rows(survey->averages);
    double middle = sharpest_face(survey->averages);
    const double least = fmax(1e-6 * survey->peak, th_gauge_noise(survey->averages));
    double f[3 * TAHO_MAX_UNKNOWNS];
    for (int level = 0; level < 30 && (level == 0 || survey->jump > least); level++) {
        const double half = 1.7 * survey->averages->dx * pow(0.6, level);
        TH_TRY(th_data_at(problem, 3, (const double[]){middle - half, middle, middle + half}, f));
        const double changes[2] = {change(rows, f, 0), change(rows, f, 1)};
        survey->jump = fmax(changes[0], changes[1]);
        middle += changes[1] > changes[0] ? half / 2 : -half / 2;
    }
    if (survey->jump <= least)
        survey->jump = 0;
    return TAHO_OK;
}

/* Doubling Δx multiplies δ⁴ by 16 on smooth data, but by about 2 at a kink. */
static taho_status describe(const th_problem *problem, th_survey *survey) {
    const taho_state *state = survey->averages;
    const th_gauge gauge = th_gauge_read(state, 2);
    survey->peak = gauge.peak;
    survey->is_at_rest = gauge.peak <= th_gauge_noise(state);
    for (size_t c = 0; c < state->model->k; c++) {
        const double *u = th_state_u(state, state->y) + c * state->stride;
        survey->mass[c] = th_gauge_mass(state, c);
        double low = state->model->rest[c];
        double high = low;
        for (size_t j = 0; j < state->cells; j++) {
            low = u[j] < low ? u[j] : low;
            high = u[j] > high ? u[j] : high;
        }
        survey->low[c] = low;
        survey->high[c] = high;
    }
    taho_state *coarse = NULL;
    TH_TRY(th_state_overlay(&coarse, state, (th_overlay){state->cells / 2 + 3, -2, 2},
                            TAHO_REGRIDDING_POSITIVE));
    survey->is_rough =
        gauge.unseen > 1e-11 * gauge.peak && th_gauge_read(coarse, 2).unseen < 8 * gauge.unseen;
    taho_state_destroy(coarse);
    return survey->is_rough ? find_jump(problem, survey) : TAHO_OK;
}

taho_status th_data_survey(th_problem *problem) {
    if (problem->survey.averages)
        return TAHO_OK;
    th_survey survey = {0};
    taho_state *whole = NULL;
    taho_status status = search(&whole, problem);
    if (status == TAHO_OK)
        status = trim(&survey.averages, whole);
    taho_state_destroy(whole);
    if (status == TAHO_OK)
        status = describe(problem, &survey);
    if (status == TAHO_OK)
        problem->survey = survey;
    else
        taho_state_destroy(survey.averages);
    return status;
}
