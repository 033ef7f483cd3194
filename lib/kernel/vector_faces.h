/* The face term ψ = (φ'(u*) − φ'(ū)) A Δu, of TAHO for a callback with k > 1. */
#ifndef TH_VECTOR_FACES_H
#define TH_VECTOR_FACES_H

#include "kernel/vector_tile.h"

/* Component c of A Δu. */
INLINE vec drift_at(const th_sheet *sheet, size_t c, ptrdiff_t j) {
    const size_t k = sheet->stencil->k;
    vec drift = splat(0);
    for (size_t d = 0; d < k; d++) {
        const double *u = sheet->row[TH_U] + d * sheet->stride[TH_U] + j;
        drift = madd(splat(sheet->stencil->A[c * k + d]), load(u + sheet->shift) - load(u), drift);
    }
    return drift;
}

static void midpoints(const th_sheet *sheet) {
    const th_stencil *stencil = sheet->stencil;
    const ptrdiff_t length = (ptrdiff_t)sheet->length;
    for (size_t n = 1; n < stencil->call_count; n++)
        for (size_t c = 0; c < stencil->k; c++) {
            const double epsilon = stencil->calls[n].epsilon;
            const double *u = sheet->row[TH_U] + c * sheet->stride[TH_U];
            const double *ahead = u + sheet->shift;
            double *to = scratch(sheet, stencil->calls[n].from + c);
            for (ptrdiff_t j = -LANES; j < length; j += LANES)
                store(to + j, splat(0.5) * (load(u + j) + load(ahead + j)));
            for (ptrdiff_t j = -LANES; epsilon != 0 && j < length; j += LANES)
                store(to + j, madd(splat(epsilon), drift_at(sheet, c, j), load(to + j)));
            store(to + length, load(to + length - LANES)); /* the callbacks see one vector more */
        }
}

/* Where the calls on faces left their outputs. */
typedef struct {
    const double *first, *second; /* the Jacobian and NULL, or φ above and below */
    size_t stride;
    double scale; /* 1/(2ε) */
} face_calls;

INLINE face_calls find_face_calls(const th_sheet *sheet) {
    const th_call *calls = sheet->stencil->calls;
    const bool differenced = sheet->stencil->call_count > 2;
    return (face_calls){scratch(sheet, calls[1].to),
                        differenced ? scratch(sheet, calls[2].to) : NULL, sheet->stride[TH_SCRATCH],
                        differenced ? 0.5 / calls[1].epsilon : 0};
}

/* ψ of the feature p, from its slope at rest. */
INLINE vec psi_at(const face_calls *calls, size_t k, size_t p, const double *rest_slope,
                  const vec drift[], ptrdiff_t j) {
    vec psi = splat(0);
    if (calls->second)
        psi = splat(calls->scale) * (load(calls->second + p * calls->stride + j) -
                                     load(calls->first + p * calls->stride + j));
    for (size_t d = 0; d < k; d++) {
        vec slope = splat(rest_slope[d]);
        if (!calls->second)
            slope -= load(calls->first + (p * k + d) * calls->stride + j);
        psi = madd(slope, drift[d], psi);
    }
    return psi;
}

static void evaluate_psi(const th_sheet *sheet) {
    const th_stencil *stencil = sheet->stencil;
    const size_t k = stencil->k;
    const face_calls calls = find_face_calls(sheet);
    for (ptrdiff_t j = -LANES; j < (ptrdiff_t)sheet->length; j += LANES) {
        vec drift[TAHO_MAX_COMPONENTS];
        for (size_t c = 0; c < k; c++)
            drift[c] = drift_at(sheet, c, j);
        for (size_t p = 0; p < stencil->space.features; p++)
            store(scratch(sheet, stencil->psi_row + p) + j,
                  psi_at(&calls, k, p, stencil->rest_slope + p * k, drift, j));
    }
}

#endif
