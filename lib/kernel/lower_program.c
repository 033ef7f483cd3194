/* Lowering any stencil to a program of weighted sums of rows. Zero weights cost nothing. */
#include "base/matrix.h"
#include "kernel/stencil.h"

#include <string.h>

/* The widest function: 16 terms in each piece, or a callback's 3 k m outputs. */
enum { MAX_WIDTH = (TH_MAX_BREAKS + 1) * TAHO_MAX_TERMS };

typedef struct {
    const th_formula *formula;
    th_stencil *stencil;
    size_t k;
    size_t kept; /* the rows of f that are stored: all but the last velocity's */
    size_t polynomial_row;
    th_phase *phase; /* of the sum being written */
    th_sum *sum;
    th_sum uncounted;
} writer;

static th_row row(th_place place, size_t index, int offset) {
    return (th_row){(uint8_t)place, (int8_t)offset, (uint16_t)index};
}

static void begin(writer *w, th_phase_name phase, th_place place, size_t index) {
    w->phase = &w->stencil->phases[phase];
    w->sum = w->phase->sums ? &w->phase->sums[w->phase->sum_count] : &w->uncounted;
    w->phase->sum_count++;
    *w->sum = (th_sum){.to = row(place, index, 0)};
}

static void add(writer *w, double weight, th_row from) {
    if (weight == 0)
        return;
    if (w->phase->terms)
        w->phase->terms[w->phase->term_count] = (th_term){weight, from};
    w->phase->term_count++;
    w->sum->terms++;
}

/* Has a function evaluated into a scratch row of its own. */
static size_t add_polynomial(writer *w, const double *function) {
    th_stencil *stencil = w->stencil;
    const size_t width = th_space_width(&stencil->space);
    if (stencil->polynomials)
        memcpy(stencil->polynomials + stencil->polynomial_count * width, function,
               width * sizeof *function);
    stencil->polynomial_count++;
    return th_stencil_reserve(w->stencil, 1);
}

/* One polynomial is a sum of the powers of u, which all functions share. */
static void share_powers(writer *w) {
    const th_space *space = w->formula->space;
    w->polynomial_row = space->callback ? w->stencil->calls[0].to : w->stencil->scratch_rows;
    for (size_t p = 0; !space->callback && space->pieces == 1 && p < space->features; p++) {
        double power[TAHO_MAX_TERMS] = {0};
        power[2 + p] = 1;
        add_polynomial(w, power);
    }
}

static void add_function(writer *w, const double *function, int offset) {
    const th_space *space = w->formula->space;
    if (space->pieces > 1) {
        if (th_max_abs(th_space_width(space), function) != 0)
            add(w, 1, row(TH_SCRATCH, add_polynomial(w, function), offset));
        return;
    }
    w->sum->constant += function[0];
    for (size_t d = 0; d < w->k; d++)
        add(w, function[1 + d], row(TH_U, d, offset));
    for (size_t p = 0; p < space->features; p++)
        add(w, function[1 + w->k + p], row(TH_SCRATCH, w->polynomial_row + p, offset));
}

/* Row r = i k + c of f is row c of the part (i, l). */
static size_t part(const writer *w, size_t r, int l) {
    return (r / w->k * 3 + (size_t)(l + 1)) * w->k + r % w->k;
}

static void add_part(writer *w, size_t r, int l) {
    const th_formula *formula = w->formula;
    for (size_t d = 0; d < w->k; d++)
        add(w, formula->alpha[part(w, r, l) * w->k + d], row(TH_IN, r - r % w->k + d, l));
    add_function(w, formula->phi + part(w, r, l) * th_space_width(formula->space), l);
}

/* Adds to G_c what all velocities send in the direction −l, from the cell on that side. */
static void add_crossing(writer *w, size_t c, int l) {
    const th_formula *formula = w->formula;
    const size_t k = w->k;
    const size_t width = th_space_width(formula->space);
    const double *last = formula->alpha + part(w, w->kept + c, l) * k;
    double function[MAX_WIDTH];
    memset(function, 0, width * sizeof *function);
    for (size_t r = c; r < w->kept + k; r += k) {
        th_axpy(width, -l, formula->phi + part(w, r, l) * width, function);
        for (size_t d = 0; d < k && r < w->kept; d++)
            add(w, -l * (formula->alpha[part(w, r, l) * k + d] - last[d]),
                row(TH_IN, r - c + d, l > 0));
    }
    for (size_t piece = 0; piece < formula->space->pieces; piece++)
        th_axpy(k, -l, last, function + piece * th_space_columns(formula->space) + 1);
    add_function(w, function, l > 0);
}

static void write_direct(writer *w) {
    const th_formula *formula = w->formula;
    const size_t features = formula->space->features;
    share_powers(w);
    for (size_t c = 0; c < w->k; c++) {
        begin(w, TH_FACES, TH_SCRATCH, w->stencil->flux_row + c);
        add_crossing(w, c, -1);
        add_crossing(w, c, 1);
    }
    for (size_t r = 0; r < w->kept; r++) {
        begin(w, TH_CELLS, TH_OUT, r);
        for (int l = -1; l <= 1; l++)
            add_part(w, r, l);
        for (size_t p = 0; formula->face && p < features; p++)
            for (int l = -1; l <= 0; l++)
                add(w, formula->face[r * features + p],
                    row(TH_SCRATCH, w->stencil->psi_row + p, l));
    }
}

static void write_factored(writer *w) {
    const size_t k = w->k;
    const double *transport = w->formula->transport;
    const double *last = transport + 3 * (w->formula->m - 1);
    const size_t collided = th_stencil_reserve(w->stencil, w->kept);
    share_powers(w);
    for (size_t r = 0; r < w->kept; r++) {
        begin(w, TH_POINTS, TH_SCRATCH, collided + r);
        add_part(w, r, 0);
        begin(w, TH_CELLS, TH_OUT, r);
        for (int l = -1; l <= 1; l++)
            add(w, transport[part(w, r, l) / k], row(TH_SCRATCH, collided + r, l));
    }
    for (size_t c = 0; c < k; c++) {
        begin(w, TH_FACES, TH_SCRATCH, w->stencil->flux_row + c);
        for (int l = -1; l <= 1; l += 2) {
            add(w, -l * last[l + 1], row(TH_U, c, l > 0));
            for (size_t r = c; r < w->kept; r += k)
                add(w, -l * (transport[part(w, r, l) / k] - last[l + 1]),
                    row(TH_SCRATCH, collided + r, l > 0));
        }
    }
}

void th_lower_program(const th_formula *formula, th_stencil *stencil) {
    const size_t k = stencil->k;
    writer w = {.formula = formula, .stencil = stencil, .k = k, .kept = (formula->m - 1) * k};
    stencil->flux_row = th_stencil_reserve(stencil, k);
    if (formula->transport)
        write_factored(&w);
    else
        write_direct(&w);
    for (size_t c = 0; c < k; c++) { /* in this order, equal fluxes leave u as it is */
        begin(&w, TH_CELLS, TH_OUT, w.kept + c);
        add(&w, 1, row(TH_SCRATCH, stencil->flux_row + c, -1));
        add(&w, -1, row(TH_SCRATCH, stencil->flux_row + c, 0));
        add(&w, 1, row(TH_U, c, 0));
    }
}
