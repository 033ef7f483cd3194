/* The calls on the host's arrays, and their checks. */
#include "run/arrays.h"

#include <taho/arrays.h>

/* More doubles than this cannot be addressed, with room for the sums below. */
static const size_t most = PTRDIFF_MAX / sizeof(double) / 2;

static taho_status check_layout(const th_host *h) {
    if (h->cells < 1)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "cells is 0; it must be at least 1");
    if (h->ghosts > most)
        return TH_FAIL(TAHO_ERROR_LIMIT, "ghosts is %zu; the limit is %zu", h->ghosts, most);
    const size_t entries = h->cells + 2 * h->ghosts;
    if (h->cells > most || h->row_stride > most / h->rows || h->cell_stride > most / entries)
        return TH_FAIL(TAHO_ERROR_LIMIT, "%zu cells with the strides %zu and %zu overflow",
                       h->cells, h->row_stride, h->cell_stride);
    const bool rows_apart = h->row_stride > (entries - 1) * h->cell_stride;
    const bool cells_apart = h->cell_stride > (h->rows - 1) * h->row_stride;
    if (!h->row_stride || !h->cell_stride || !(rows_apart || cells_apart))
        return TH_FAIL(TAHO_ERROR_ARGUMENT,
                       "row_stride %zu and cell_stride %zu overlap, for %zu rows of %zu entries",
                       h->row_stride, h->cell_stride, h->rows, entries);
    if (h->f == h->f_new)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "f_new is f; a step cannot be taken in place");
    return TAHO_OK;
}

static void copy_unchanged(const th_host *h) {
    for (size_t r = 0; r < h->rows; r++)
        for (size_t j = 0; j < h->cells; j++)
            h->f_new[r * h->row_stride + j * h->cell_stride] =
                h->f[r * h->row_stride + j * h->cell_stride];
}

/* The host's arrays still start at their first ghost cell. */
static taho_status take_steps(th_host host, size_t steps, double *crossed) {
    const size_t k = host.scheme->model->k;
    host.rows = host.scheme->model->m * k;
    TH_TRY(check_layout(&host));
    host.f += host.ghosts * host.cell_stride;
    host.f_new += host.ghosts * host.cell_stride;
    double flux[2 * TAHO_MAX_COMPONENTS] = {0};
    host.flux = crossed ? flux : NULL;
    th_float_mode caller;
    host.caller = &caller;
    taho_status status = TAHO_OK;
    th_float_enter(&caller);
    if (steps == 0)
        copy_unchanged(&host);
    else if (host.scheme->step->stages)
        status = th_host_stages(&host, steps);
    else
        status = steps == 1 ? th_host_step(&host) : th_host_tiles(&host, steps);
    for (size_t e = 0; crossed && status == TAHO_OK && e < 2 * k; e++)
        crossed[e] = (e < k ? 1 : -1) * host.scheme->family->dx * flux[e];
    th_float_restore(&caller);
    return status;
}

/* NOLINTBEGIN(readability-non-const-parameter): f_new is written through the struct */
taho_status taho_step_arrays(const taho_scheme *scheme, size_t cells, const double *f,
                             double *f_new, size_t row_stride, size_t cell_stride,
                             double *crossed) {
    TH_NEED(scheme);
    TH_NEED(f);
    TH_NEED(f_new);
    if (!scheme->step->stencil)
        return TH_FAIL(TAHO_ERROR_UNSUPPORTED,
                       "taho_step_arrays has one ghost cell and no x or t, so it cannot take %s%s; "
                       "use taho_advance_arrays",
                       scheme->model->terms.present ? "the model's " : "",
                       scheme->model->terms.present ? th_term_name(scheme->model->terms.present)
                                                    : taho_method_name(scheme->method));
    return take_steps((th_host){.scheme = scheme,
                                .cells = cells,
                                .ghosts = 1,
                                .f = f,
                                .f_new = f_new,
                                .row_stride = row_stride,
                                .cell_stride = cell_stride},
                      1, crossed);
}

taho_status taho_advance_arrays(const taho_scheme *scheme, size_t steps, size_t cells,
                                size_t ghosts, const double *f, double *f_new, size_t row_stride,
                                size_t cell_stride, double x0, double t, double *crossed) {
    size_t needed = 0;
    TH_TRY(taho_scheme_count_ghost_cells(scheme, steps, &needed));
    TH_NEED(f);
    TH_NEED(f_new);
    TH_TRY(th_check_finite("x0", x0));
    TH_TRY(th_check_finite("t", t));
    if (ghosts < needed)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "ghosts is %zu, but %zu steps of %s need %zu", ghosts,
                       steps, taho_method_name(scheme->method), needed);
    return take_steps((th_host){.scheme = scheme,
                                .cells = cells,
                                .ghosts = ghosts,
                                .f = f,
                                .f_new = f_new,
                                .row_stride = row_stride,
                                .cell_stride = cell_stride,
                                .x0 = x0,
                                .t = t},
                      steps, crossed);
}
/* NOLINTEND(readability-non-const-parameter) */

taho_status taho_scheme_count_ghost_cells(const taho_scheme *scheme, size_t steps, size_t *ghosts) {
    TH_NEED(scheme);
    TH_NEED(ghosts);
    const size_t reach = th_rule_reach(scheme->step);
    if (steps > most / reach)
        return TH_FAIL(TAHO_ERROR_LIMIT, "steps is %zu; the limit is %zu", steps, most / reach);
    *ghosts = steps * reach;
    return TAHO_OK;
}
