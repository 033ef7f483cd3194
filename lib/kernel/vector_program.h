/* Running a program of sums of rows, for any k and m. */
#ifndef TH_VECTOR_PROGRAM_H
#define TH_VECTOR_PROGRAM_H

#include "kernel/vector_pieces.h"
#include "kernel/vector_tile.h"

/* Each term is read once for so many vectors, whose sums stay in registers. */
enum { BLOCK = 8, BLOCK_DOUBLES = BLOCK * LANES };

INLINE double *locate(const th_sheet *sheet, th_row at) {
    return sheet->row[at.place] + at.row * sheet->stride[at.place] +
           at.offset * (ptrdiff_t)sheet->shift;
}

INLINE void add_up(const th_sheet *sheet, const th_phase *phase, ptrdiff_t j, int vectors) {
    const th_term *term = phase->terms;
    for (const th_sum *sum = phase->sums; sum < phase->sums + phase->sum_count; sum++) {
        vec total[BLOCK] = {0};
        FOR_BELOW (b, vectors, BLOCK)
            total[b] = splat(sum->constant);
        for (const th_term *end = term + sum->terms; term < end; term++) {
            const double *from = locate(sheet, term->from) + j;
            const vec weight = splat(term->weight);
            FOR_BELOW (b, vectors, BLOCK)
                total[b] = madd(weight, load(from + (ptrdiff_t)b * LANES), total[b]);
        }
        double *to = locate(sheet, sum->to) + j;
        FOR_BELOW (b, vectors, BLOCK)
            store(to + (ptrdiff_t)b * LANES, total[b]);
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

static void evaluate_polynomials(const th_sheet *sheet) {
    const th_stencil *stencil = sheet->stencil;
    const th_space *space = &stencil->space;
    const size_t count = stencil->polynomial_count;
    const size_t terms = th_space_columns(space);
    const size_t width = th_space_width(space);
    const size_t stride = sheet->stride[TH_SCRATCH];
    double *values = scratch(sheet, stencil->scratch_rows - count);
    for (ptrdiff_t j = -LANES; j <= (ptrdiff_t)sheet->length; j += LANES) {
        const vec u = load(sheet->row[TH_U] + j);
        for (size_t n = 0; n < count; n++)
            store(values + n * stride + j, horner(terms, stencil->polynomials + n * width, u));
        for (size_t piece = 1; piece < space->pieces; piece++) {
            const mask lanes = in_piece(space, piece, u);
            for (size_t n = any(lanes) ? 0 : count; n < count; n++) {
                const vec value =
                    horner(terms, stencil->polynomials + n * width + piece * terms, u);
                store(values + n * stride + j, choose(lanes, value, load(values + n * stride + j)));
            }
        }
    }
}

static bool program(const th_sheet *sheet, double *flux) {
    const th_stencil *stencil = sheet->stencil;
    const ptrdiff_t length = (ptrdiff_t)sheet->length;
    if (stencil->polynomial_count > 0)
        evaluate_polynomials(sheet);
    if (stencil->phases[TH_POINTS].sum_count > 0)
        run_phases(sheet, TH_POINTS, TH_POINTS, -LANES, length + LANES);
    run_phases(sheet, TH_FACES, TH_FACES, -LANES, 0);
    run_phases(sheet, TH_FACES, TH_CELLS, 0, length);
    read_flux(sheet, flux);
    return false;
}

#endif
