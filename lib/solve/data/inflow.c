#include "solve/data/inflow.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>
#include <string.h>

typedef struct {
    const taho_state *ends;
    size_t side;
} inlet;

static taho_status ask_caller(const void *context, size_t points, const double *t, double *f) {
    const inlet *in = context;
    const th_end *end = &in->ends->end[in->side];
    TH_TRY(th_check_callback("inflow", end->inflow(end->context, points, t, f), NULL, 0));
    for (size_t r = 0; r < th_state_rows(in->ends); r++) {
        if (th_enters(in->ends->model, in->side, r))
            TH_TRY(th_check_callback("inflow", 0, f + r * points, points));
        else
            memset(f + r * points, 0, points * sizeof *f);
    }
    return TAHO_OK;
}

/* The line that a table or a fixed end follows between two times. */
static void fit_line(const inlet *in, double begin, double end, double *coefficients) {
    const th_end *given = &in->ends->end[in->side];
    double halves[2][TAHO_MAX_UNKNOWNS];
    for (size_t half = 0; half < 2; half++) {
        const double middle = begin + (end - begin) / 2;
        if (given->table) {
            th_table_mean(given->table, half ? middle : begin, half ? end : middle, halves[half],
                          1);
        } else {
            memcpy(halves[half], given->outside, sizeof halves[half]);
            th_rows_to_f(in->ends->model, 1, halves[half], 1);
        }
    }
    for (size_t r = 0; r < th_state_rows(in->ends); r++)
        if (th_enters(in->ends->model, in->side, r)) {
            coefficients[r * TH_PANEL_NODES] = (halves[0][r] + halves[1][r]) / 2;
            coefficients[r * TH_PANEL_NODES + 1] = halves[1][r] - halves[0][r];
        }
}

static void note_break(th_panels *panels, size_t p) {
    const double *edge = panels->edges + p;
    th_break found = {.x = *edge};
    for (size_t r = 0; r < panels->rows; r++) {
        const double *before = th_panel(panels, p - 1, r);
        const double *after = th_panel(panels, p, r);
        const double jump = fabs(after[0] - after[1] - before[0] - before[1]);
        if (!th_same_to_rounding(jump, 0, 64 * panels->height))
            found.jump = fmax(found.jump, jump);
        found.kink = fmax(found.kink, 2 * fabs(after[1] / (edge[1] - edge[0]) -
                                               before[1] / (edge[0] - edge[-1])));
    }
    if (found.jump > 0 || found.kink > 0)
        panels->breaks[panels->break_count++] = found;
}

/* Laid out as th_panels_find() does, with a panel from each time to the next. */
static taho_status tabulate(th_panels *panels, const inlet *in, double t) {
    const th_table *table = in->ends->end[in->side].table;
    const size_t most = table ? table->count + 1 : 1;
    const size_t each = th_state_rows(in->ends) * TH_PANEL_NODES;
    panels->rows = th_state_rows(in->ends);
    panels->breaks = th_alloc(most, sizeof *panels->breaks + (each + 2) * sizeof(double));
    if (!panels->breaks)
        return TAHO_ERROR_MEMORY;
    panels->edges = (double *)(panels->breaks + most);
    panels->coefficients = panels->edges + most + 1;
    for (size_t n = 0; n < most; n++) {
        const double begin = panels->edges[panels->count];
        const double end = n + 1 < most ? table->data[n] : t;
        if (n + 1 < most && (end - begin <= TH_ROUNDING * t || t - end <= TH_ROUNDING * t))
            continue;
        double *c = panels->coefficients + panels->count * each;
        fit_line(in, begin, end, c);
        for (size_t e = 0; e < each; e += TH_PANEL_NODES)
            panels->height = fmax(panels->height, fabs(c[e]) + fabs(c[e + 1]));
        panels->edges[++panels->count] = end;
    }
    panels->noise = TH_ROUNDING * panels->height;
    for (size_t p = 1; p < panels->count; p++)
        note_break(panels, p);
    return TAHO_OK;
}

taho_status th_inflow_find(th_panels *inflow, const taho_state *ends, size_t side, double t,
                           double tolerance) {
    const inlet in = {ends, side};
    const th_end *end = &ends->end[side];
    th_panels_clear(inflow);
    if (end->kind != TAHO_BOUNDARY_INFLOW && end->kind != TAHO_BOUNDARY_FIXED)
        return TAHO_OK;
    if (end->kind == TAHO_BOUNDARY_FIXED || end->table)
        return tabulate(inflow, &in, t);
    return th_panels_find(inflow, &(th_function){.evaluate = ask_caller,
                                                 .context = &in,
                                                 .rows = th_state_rows(ends),
                                                 .high = t,
                                                 .accuracy = tolerance});
}

double th_inflow_last_change(const th_panels *inflow) {
    const double switched = inflow->break_count ? inflow->breaks[inflow->break_count - 1].x : 0;
    for (size_t p = inflow->count; p-- > 0 && inflow->edges[p + 1] > switched;)
        for (size_t r = 0; r < inflow->rows; r++)
            if (th_legendre_degree(th_panel(inflow, p, r), inflow->noise) > 0)
                return inflow->edges[p + 1];
    return switched;
}

void th_inflow_impose(const th_panels *inflow, const taho_state *ends, size_t side, bool is_last,
                      double *f) {
    const th_end *end = &ends->end[side];
    const size_t k = ends->model->k;
    for (size_t r = 0; r < th_state_rows(ends); r++) {
        if (!th_enters(ends->model, side, r))
            continue;
        if (end->kind == TAHO_BOUNDARY_WALL)
            f[r] = end->parity[r % k] * f[end->opposite[r / k] * k + r % k];
        else if (inflow->count > 0)
            f[r] =
                th_legendre(th_panel(inflow, is_last ? inflow->count - 1 : 0, r), is_last ? 1 : -1);
    }
}
