/* Running a program of sums of rows, for any k and m. */
#ifndef TH_VECTOR_PROGRAM_H
#define TH_VECTOR_PROGRAM_H

#include "kernel/kernel.h"
#include "kernel/vector_pieces.h"

/* Each term is read once for so many vectors, whose sums stay in registers. */
enum { BLOCK = 8, BLOCK_DOUBLES = BLOCK * LANES };

INLINE double *locate(const th_sheet *sheet, th_row at) {
    return sheet->row[at.place] + at.row * sheet->stride[at.place] +
           at.offset * (ptrdiff_t)sheet->shift;
}

INLINE double *scratch(const th_sheet *sheet, size_t row) {
    return sheet->row[TH_SCRATCH] + row * sheet->stride[TH_SCRATCH];
}

INLINE void add_up(const th_sheet *sheet, const th_phase *phase, ptrdiff_t j, size_t vectors) {
    const th_term *term = phase->terms;
    for (const th_sum *sum = phase->sums; sum < phase->sums + phase->sum_count; sum++) {
        vec total[BLOCK];
        UNROLLED
        for (size_t b = 0; b < vectors; b++)
            total[b] = splat(sum->constant);
        for (const th_term *end = term + sum->terms; term < end; term++) {
            const double *from = locate(sheet, term->from) + j;
            const vec weight = splat(term->weight);
            UNROLLED
            for (size_t b = 0; b < vectors; b++)
                total[b] = madd(weight, load(from + b * LANES), total[b]);
        }
        double *to = locate(sheet, sum->to) + j;
        UNROLLED
        for (size_t b = 0; b < vectors; b++)
            store(to + b * LANES, total[b]);
    }
}

/* Runs some phases in turn on each block from j to before `end`, while it is in the nearest cache.
 */
static void run_phases(const th_sheet *sheet, size_t first, size_t last, ptrdiff_t j,
                       ptrdiff_t end) {
    const th_phase *phases = sheet->stencil->phases;
    for (; j + BLOCK_DOUBLES <= end; j += BLOCK_DOUBLES)
        for (size_t p = first; p <= last; p++)
            add_up(sheet, &phases[p], j, BLOCK);
    for (; j < end; j += LANES)
        for (size_t p = first; p <= last; p++)
            add_up(sheet, &phases[p], j, 1);
}

static void midpoints(const th_sheet *sheet) {
    const th_phase *phase = &sheet->stencil->phases[TH_MIDPOINTS];
    run_phases(sheet, TH_MIDPOINTS, TH_MIDPOINTS, -LANES, (ptrdiff_t)sheet->length);
    for (size_t n = 0; n < phase->sum_count; n++) { /* the callbacks see one vector more */
        double *end = locate(sheet, phase->sums[n].to) + sheet->length;
        store(end, load(end - LANES));
    }
}

static void evaluate_polynomials(const th_sheet *sheet) {
    const th_stencil *stencil = sheet->stencil;
    const th_space *space = &stencil->space;
    const size_t count = stencil->polynomial_count;
    const size_t terms = th_space_columns(space);
    for (ptrdiff_t j = -LANES; j <= (ptrdiff_t)sheet->length; j += LANES) {
        const vec u = load(sheet->row[TH_U] + j);
        const size_t lowest = lowest_piece(space, u);
        for (size_t piece = lowest;
             piece == lowest || (piece < space->pieces && reaches(space, piece, u)); piece++)
            for (size_t n = 0; n < count; n++) {
                double *to = scratch(sheet, stencil->scratch_rows - count + n) + j;
                const vec value =
                    horner(terms, stencil->polynomials + (n * space->pieces + piece) * terms, u);
                store(to,
                      piece == lowest ? value : choose(in_piece(space, piece, u), value, load(to)));
            }
    }
}

/* ψ = (φ'(u*) − φ'(ū)) A Δu */
static void contract_slopes(const th_sheet *sheet) {
    const th_stencil *stencil = sheet->stencil;
    const size_t k = stencil->k;
    for (size_t e = 0; e < stencil->space.features * k; e++) {
        const vec rest = splat(stencil->rest_slope[e]);
        const double *slope = scratch(sheet, stencil->slope_row + e);
        const double *drift = scratch(sheet, stencil->drift_row + e % k);
        double *psi = scratch(sheet, stencil->psi_row + e / k);
        const bool first = e % k == 0;
        for (ptrdiff_t j = -LANES; j < (ptrdiff_t)sheet->length; j += LANES)
            store(psi + j,
                  madd(rest - load(slope + j), load(drift + j), first ? splat(0) : load(psi + j)));
    }
}

static void program(const th_sheet *sheet, double *flux) {
    const th_stencil *stencil = sheet->stencil;
    const ptrdiff_t length = (ptrdiff_t)sheet->length;
    if (stencil->polynomial_count > 0)
        evaluate_polynomials(sheet);
    if (stencil->rest_slope)
        contract_slopes(sheet);
    if (stencil->phases[TH_POINTS].sum_count > 0)
        run_phases(sheet, TH_POINTS, TH_POINTS, -LANES, length + LANES);
    run_phases(sheet, TH_FACES, TH_FACES, -LANES, 0);
    run_phases(sheet, TH_FACES, TH_CELLS, 0, length);
    for (size_t c = 0; c < stencil->k; c++) {
        const double *G = scratch(sheet, stencil->flux_row + c);
        flux[c] = *(G - sheet->shift);
        flux[stencil->k + c] = G[sheet->last];
    }
}

#endif
