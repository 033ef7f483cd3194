/* Laying a medium on a grid. A cell takes the mean of r, σ and q, which keeps its optical depth and
 * its supply wherever a jump lies. */
#include "base/error.h"
#include "state/quadrature.h"
#include "state/state.h"

enum { PARTS = 5 };

/* The rows of each member of th_medium, in order. */
static void count_rows(const taho_model *model, size_t *rows) {
    for (th_coefficient which = 0; which < TH_COEFFICIENTS; which++)
        rows[which] = th_model_has(model, 1 << which) ? th_coefficient_rows(model, which) : 0;
    rows[3] = th_model_has(model, TH_TERMS_IN_X);
    rows[4] = th_added_rows(model);
}

size_t th_medium_rows(const taho_model *model) {
    size_t rows[PARTS];
    size_t sum = 0;
    count_rows(model, rows);
    for (size_t n = 0; n < PARTS; n++)
        sum += rows[n];
    return sum;
}

th_medium th_medium_place(const taho_model *model, double *rows, size_t stride) {
    size_t count[PARTS];
    double *start[PARTS];
    count_rows(model, count);
    for (size_t n = 0, row = 0; n < PARTS; row += count[n++])
        start[n] = count[n] ? rows + row * stride : NULL;
    return (th_medium){start[0], start[1], start[2], start[3], start[4]};
}

taho_status th_coefficient_means(const taho_model *model, th_coefficient which, th_grid grid,
                                 size_t first, size_t cells, double *means, size_t stride) {
    const th_profile profile = {model->terms.profile[which].function,
                                model->terms.profile[which].context,
                                th_coefficient_rows(model, which),
                                grid.cells,
                                grid.x0,
                                grid.dx};
    static const char *const names[] = {"rate", "absorption", "fixed source"};
    if (profile.function)
        return th_profile_inner_means(&profile, names[which], which == TH_FIXED_SOURCE, first,
                                      cells, means, stride);
    for (size_t r = 0; r < profile.rows; r++)
        for (size_t j = 0; j < cells; j++)
            means[r * stride + j] = model->constant[which][r];
    return TAHO_OK;
}

taho_status th_medium_evaluate(taho_state *state) {
    const th_medium *medium = &state->medium;
    double *const rows[] = {medium->rate, medium->absorption, medium->source};
    for (th_coefficient which = 0; which < TH_COEFFICIENTS; which++)
        if (rows[which])
            TH_TRY(th_coefficient_means(state->model, which, th_state_grid(state), state->first,
                                        state->cells, rows[which], state->stride));
    for (size_t j = 0; medium->x && j < state->cells; j++)
        medium->x[j] = th_state_x(state, j);
    return TAHO_OK;
}
