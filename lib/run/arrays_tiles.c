/* Many steps on the host's arrays, a stretch of cells at a time with a halo as deep as the steps.
 *
 * A tile is the fast way. A window is the exact one: it takes single steps on just the cells that
 * are still valid, so it can place a failure, and it sees the flux through the stretch's ends. */
#include "base/memory.h"
#include "run/arrays.h"

#include <stdlib.h>
#include <string.h>

enum {
    LEAST_FOR_TILES = 6, /* fewer steps do not repay the change of layout */
    LOGGED_STEPS = 64
};

typedef struct {
    const th_host *host;
    size_t steps, halo;
    size_t first, cells;
    double *memory;
} stretch;

static const th_rule *rule_of(const stretch *s, size_t step) {
    const taho_scheme *scheme = s->host->scheme;
    if (step == s->steps)
        return scheme->exit;
    return step == 0 && scheme->entry ? scheme->entry : scheme->step;
}

static size_t window_stride(size_t width) {
    return th_row_stride(width + 3 * (size_t)TH_LINE);
}

/* Steps the cells from `first` to before `end`. What it spoils beyond them is written later. */
static taho_status step_span(th_sheet *sheet, size_t first, size_t end, double *const rows[2],
                             size_t stride, double *scratch, double *G) {
    if (first == end)
        return TAHO_OK;
    return th_sheet_step(sheet, end - first, rows[0] + first, rows[1] + first, stride, scratch, G);
}

/* Leaves the true f in *result. Adds G at the stretch's ends to `flux`, unless that is NULL. */
static taho_status march_window(const stretch *s, double *flux, double **result) {
    const th_host *host = s->host;
    const th_stencil *stencil = host->scheme->step->stencil;
    const size_t width = s->cells + 2 * s->halo;
    const size_t stride = window_stride(width);
    double *rows[2] = {s->memory + TH_LINE, s->memory + TH_LINE + host->rows * stride};
    double *scratch = s->memory + 2 * host->rows * stride;
    th_sheet sheet = {.kernel = host->scheme->kernel, .caller = host->caller};
    th_host_read(host, (ptrdiff_t)s->first - (ptrdiff_t)s->halo, width, rows[0], stride);
    (void)sheet.kernel->to_y(stencil->k, stencil->m, width, rows[0], stride);
    for (size_t step = 0; step <= s->steps && rule_of(s, step); step++) {
        const size_t stale = th_min(step + 1, s->halo);
        const size_t ends[2] = {flux ? s->halo : stale, flux ? s->halo + s->cells : width - stale};
        double G[2 * TAHO_MAX_COMPONENTS];
        sheet.stencil = rule_of(s, step)->stencil;
        if (step == s->steps)
            th_host_pad(host, rows[0], stride, (ptrdiff_t)stale, (ptrdiff_t)(width - stale) - 1);
        TH_TRY(step_span(&sheet, stale, ends[0], rows, stride, scratch, G));
        TH_TRY(step_span(&sheet, ends[0], ends[1], rows, stride, scratch, G));
        if (flux && step < s->steps)
            for (size_t e = 0; e < 2 * stencil->k; e++)
                flux[e] += G[e];
        TH_TRY(step_span(&sheet, ends[1], width - stale, rows, stride, scratch, G));
        double *old = rows[0];
        rows[0] = rows[1];
        rows[1] = old;
    }
    *result = rows[0] + s->halo;
    return TAHO_OK;
}

static taho_status step_window(const stretch *s) {
    const th_host *host = s->host;
    const size_t stride = window_stride(s->cells + 2 * s->halo);
    double *y = NULL;
    TH_TRY(march_window(s, NULL, &y));
    const taho_model *model = host->scheme->model;
    const bool finite = host->scheme->kernel->to_f(model->k, model->m, s->cells, y, stride);
    th_host_write(host, s->first, s->cells, y, stride);
    return finite ? TAHO_OK : th_host_check(host, s->first, s->cells, s->halo);
}

static taho_status march_tile(const stretch *s, th_sheet *sheet, double *log) {
    for (size_t step = 0, done = 0; step <= s->steps && rule_of(s, step); step += done) {
        const th_rule *rule = rule_of(s, step);
        const size_t alike = rule == s->host->scheme->step ? s->steps - step : 1;
        sheet->stencil = rule->stencil;
        TH_TRY(th_tile_march(sheet, th_min(alike, LOGGED_STEPS), log, &done));
    }
    return TAHO_OK;
}

/* False if anything went wrong, which may only have been on the stale rim of the halo. */
static bool step_tile(const stretch *s) {
    const th_host *host = s->host;
    const th_kernel *kernel = host->scheme->kernel;
    const th_stencil *stencil = host->scheme->step->stencil;
    const size_t width = s->cells + 2 * s->halo;
    const ptrdiff_t start = (ptrdiff_t)s->first - (ptrdiff_t)s->halo;
    const bool has_rows = host->cell_stride == 1;
    double *log = s->memory;
    double *rows = log + LOGGED_STEPS * stencil->k * 2;
    double *memory = rows + (has_rows ? 0 : th_round_up(host->rows * width, TH_LINE));
    th_sheet sheet = {.kernel = kernel, .stencil = stencil, .caller = host->caller};
    if (!has_rows)
        th_host_read(host, start, width, rows, width);
    th_tile_load(&sheet, width, has_rows ? host->f + start : rows,
                 has_rows ? host->row_stride : width, 0, width, memory);
    const size_t stride = sheet.stride[TH_IN];
    (void)kernel->to_y(stencil->k, stencil->m, sheet.length, sheet.row[TH_IN], stride);
    double ghost[2][TAHO_MAX_UNKNOWNS]; /* any would do; these keep callbacks near real values */
    for (size_t side = 0; side < 2; side++) {
        th_copy_rows(host->rows, 1, ghost[side], 1, sheet.row[TH_IN] + (side ? sheet.last : 0),
                     stride);
        sheet.ghost[side] = ghost[side];
    }
    if (march_tile(s, &sheet, log) != TAHO_OK ||
        !kernel->to_f(stencil->k, stencil->m, sheet.length, sheet.row[TH_IN], stride))
        return false;
    for (size_t r = 0; r < host->rows; r++)
        kernel->merge(&sheet, sheet.row[TH_IN] + r * stride, s->halo, s->halo + s->cells,
                      has_rows ? host->f_new + r * host->row_stride + s->first : rows + r * width);
    if (!has_rows)
        th_host_write(host, s->first, s->cells, rows, width);
    return true;
}

static taho_status step_stretches(stretch s, size_t most) {
    const th_host *host = s.host;
    for (s.first = 0; s.first < host->cells; s.first += most) {
        s.cells = th_min(most, host->cells - s.first);
        if (s.steps < LEAST_FOR_TILES || !step_tile(&s))
            TH_TRY(step_window(&s));
    }
    const size_t k = host->scheme->model->k;
    for (size_t side = 0; side < 2 && host->flux; side++) {
        double flux[2 * TAHO_MAX_COMPONENTS] = {0};
        double *unused = NULL;
        s.first = side ? host->cells - 1 : 0;
        s.cells = 1;
        TH_TRY(march_window(&s, flux, &unused));
        memcpy(host->flux + side * k, flux + side * k, k * sizeof *flux);
    }
    return TAHO_OK;
}

taho_status th_host_tiles(const th_host *host, size_t steps) {
    const th_stencil *stencil = host->scheme->step->stencil;
    const size_t halo = steps;
    const size_t most = th_host_stretch(host, host->rows, halo);
    const size_t width = window_stride(most + 2 * halo);
    double *memory =
        th_alloc(LOGGED_STEPS * stencil->k * 2 + (host->cell_stride > 1 ? host->rows * width : 0) +
                     th_tile_memory(stencil, width) + 2 * (size_t)TH_LINE,
                 sizeof *memory);
    if (!memory)
        return TAHO_ERROR_MEMORY;
    const taho_status status = step_stretches(
        (stretch){.host = host, .steps = steps, .halo = halo, .memory = th_align(memory)}, most);
    free(memory);
    return status;
}
