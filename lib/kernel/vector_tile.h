/* The layout of a tile: of V vectors, lane n of vector v holds cell n V + v. */
#ifndef TH_VECTOR_TILE_H
#define TH_VECTOR_TILE_H

#include "base/simd.h"
#include "kernel/kernel.h"

/* The cells after and before those of a vector, in either layout. */
INLINE vec next(bool tile, vec here, vec ahead) {
    return tile ? ahead : shift_down(here, ahead);
}

INLINE vec previous(bool tile, vec behind, vec here) {
    return tile ? behind : shift_up(behind, here);
}

INLINE double *scratch(const th_sheet *sheet, size_t row) {
    return sheet->row[TH_SCRATCH] + row * sheet->stride[TH_SCRATCH];
}

/* From the scratch rows of G. */
INLINE void read_flux(const th_sheet *sheet, double *flux) {
    const th_stencil *stencil = sheet->stencil;
    for (size_t c = 0; c < stencil->k; c++) {
        const double *G = scratch(sheet, stencil->flux_row + c);
        flux[c] = *(G - sheet->shift);
        flux[stencil->k + c] = G[sheet->last];
    }
}

/* The places past the last cell all take the right ghost cell's value. */
INLINE void seal_rows(const th_sheet *sheet, size_t rows) {
    const size_t length = sheet->length;
    const size_t vectors = length / LANES;
    const size_t spare = length - sheet->cells;
    const vec first_spare = splat((double)sheet->cells) - lane_numbers() * splat((double)vectors);
    for (size_t r = 0; r < rows; r++) {
        double *y = sheet->row[TH_IN] + r * sheet->stride[TH_IN];
        const vec left = splat(sheet->ghost[0] ? sheet->ghost[0][r] : y[sheet->last]);
        const vec right = splat(sheet->ghost[1] ? sheet->ghost[1][r] : y[0]);
        for (size_t v = spare < vectors ? vectors - spare : 0; v < vectors; v++)
            store(y + v * LANES,
                  choose((mask)(splat((double)v) >= first_spare), right, load(y + v * LANES)));
        store(y - LANES, shift_up(left, load(y + length - LANES)));
        store(y + length, shift_down(load(y), right));
    }
}

static void seal(const th_sheet *sheet) {
    seal_rows(sheet, sheet->stencil->k * sheet->stencil->m);
}

/* Rows move in square blocks. The last block overlaps the one before, rather than be ragged. */
INLINE size_t block_at(size_t v, size_t vectors) {
    return v + LANES <= vectors ? v : vectors - LANES;
}

static vec load_partly(const double *from, size_t j, size_t end) {
    double values[LANES] = {0};
    for (size_t n = 0; n < LANES && j + n < end; n++)
        values[n] = from[j + n];
    return load(values);
}

static void split(const th_sheet *sheet, double *row, const double *from) {
    const size_t cells = sheet->cells;
    const size_t vectors = sheet->length / LANES;
    for (size_t j = 0; vectors < LANES && j < sheet->length; j++)
        row[j % vectors * LANES + j / vectors] = j < cells ? from[j] : 0;
    for (size_t start = 0; vectors >= LANES && start < vectors; start += LANES) {
        const size_t v = block_at(start, vectors);
        vec block[LANES];
        FOR_BELOW (n, LANES, LANES) {
            const size_t j = (size_t)n * vectors + v;
            block[n] = j + LANES <= cells ? load(from + j) : load_partly(from, j, cells);
        }
        transpose(block);
        FOR_BELOW (n, LANES, LANES)
            store(row + (v + (size_t)n) * LANES, block[n]);
    }
}

static void merge(const th_sheet *sheet, const double *row, size_t first, size_t end, double *to) {
    const size_t vectors = sheet->length / LANES;
    for (size_t j = first; vectors < LANES && j < end; j++)
        to[j - first] = row[j % vectors * LANES + j / vectors];
    for (size_t start = 0; vectors >= LANES && start < vectors; start += LANES) {
        const size_t v = block_at(start, vectors);
        vec block[LANES];
        FOR_BELOW (n, LANES, LANES)
            block[n] = load(row + (v + (size_t)n) * LANES);
        transpose(block);
        FOR_BELOW (n, LANES, LANES) {
            const size_t j = (size_t)n * vectors + v;
            if (j >= first && j + LANES <= end)
                store(to + (j - first), block[n]);
            else if (j + LANES > first && j < end)
                for (size_t e = j < first ? first - j : 0; e < LANES && j + e < end; e++)
                    to[j + e - first] = row[(v + e) * LANES + (size_t)n];
        }
    }
}

#endif
