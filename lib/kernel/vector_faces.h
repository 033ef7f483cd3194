/* What a callback is given, and the face term ψ = (φ'(u*) − φ'(ū)) A Δu of TAHO with k > 1. */
#ifndef TH_VECTOR_FACES_H
#define TH_VECTOR_FACES_H

#include "kernel/vector_tile.h"

/* For loops over components, which are written out where k is the constant 2 or 3. */
enum { FEW_K = 3 };
#define FEW _Pragma("GCC unroll 3")

/* For natural order. The ghost cells are repeated, where a callback would else see values that
 * belong to no cell. */
static void pack(const th_sheet *sheet) {
    const size_t length = sheet->length;
    const mask beyond =
        (mask)(lane_numbers() + splat((double)(length - LANES)) >= splat((double)sheet->cells));
    for (size_t c = 0; c < sheet->stencil->k; c++) {
        const double *u = sheet->row[TH_U] + c * sheet->stride[TH_U];
        const vec right = splat(u[sheet->cells]);
        double *to = scratch(sheet, c);
        store(to - LANES, splat(u[-1]));
        memcpy(to, u, length * sizeof *u);
        store(to + length - LANES, choose(beyond, right, load(u + length - LANES)));
        store(to + length, right);
    }
}

/* A Δu at the faces from j on. */
INLINE void find_drift(const th_sheet *sheet, const double *A, size_t k, ptrdiff_t j, vec drift[]) {
    vec jump[TAHO_MAX_COMPONENTS];
    FEW for (size_t d = 0; d < k; d++) {
        const double *u = sheet->row[TH_U] + d * sheet->stride[TH_U] + j;
        jump[d] = load(u + sheet->shift) - load(u);
    }
    FEW for (size_t c = 0; c < k; c++) {
        drift[c] = splat(A[c * k]) * jump[0];
        FEW for (size_t d = 1; d < k; d++) drift[c] = madd(splat(A[c * k + d]), jump[d], drift[c]);
    }
}

/* Moves the inputs of the two calls from ū to ū ± ε A Δu. */
INLINE void straddle(const th_sheet *sheet, size_t k) {
    const th_stencil *stencil = sheet->stencil;
    const vec epsilon = splat(stencil->calls[1].epsilon);
    double *above = scratch(sheet, stencil->calls[1].from);
    double *below = scratch(sheet, stencil->calls[2].from);
    for (ptrdiff_t j = -LANES; j < (ptrdiff_t)sheet->length; j += LANES) {
        vec drift[TAHO_MAX_COMPONENTS];
        find_drift(sheet, stencil->A, k, j, drift);
        FEW for (size_t c = 0; c < k; c++) {
            const ptrdiff_t at = (ptrdiff_t)(c * sheet->stride[TH_SCRATCH]) + j;
            const vec mean = load(above + at);
            store(above + at, madd(epsilon, drift[c], mean));
            store(below + at, madd(-epsilon, drift[c], mean));
        }
    }
}

static void midpoints(const th_sheet *given) {
    const th_sheet sheet = *given;
    const th_stencil *stencil = sheet.stencil;
    const size_t k = stencil->k;
    for (size_t c = 0; c < k; c++) {
        const double *u = sheet.row[TH_U] + c * sheet.stride[TH_U];
        double *to = scratch(&sheet, stencil->calls[1].from + c);
        FEW for (ptrdiff_t j = -LANES; j < (ptrdiff_t)sheet.length; j += LANES)
            store(to + j, splat(0.5) * (load(u + j) + load(u + sheet.shift + j)));
    }
    if (stencil->call_count > 2 && k == 2)
        straddle(&sheet, 2);
    else if (stencil->call_count > 2 && k == 3)
        straddle(&sheet, 3);
    else if (stencil->call_count > 2)
        straddle(&sheet, k);
    for (size_t n = 1; n < stencil->call_count; n++)
        for (size_t c = 0; c < k; c++) { /* the callbacks see one vector more */
            double *end = scratch(&sheet, stencil->calls[n].from + c) + sheet.length;
            store(end, load(end - LANES));
        }
}

/* From the Jacobian, or from φ above and below. */
INLINE void find_psi(const th_sheet *sheet, size_t k, bool is_few, bool differenced) {
    const th_stencil *stencil = sheet->stencil;
    const size_t features = is_few ? k : stencil->space.features;
    double few[2][FEW_K * FEW_K]; /* copies that no store can change, so they stay in registers */
    FOR_BELOW (e, is_few ? (int)(k * k) : 0, FEW_K * FEW_K) {
        few[0][e] = stencil->A[e];
        few[1][e] = stencil->rest_slope[e];
    }
    const double *A = is_few ? few[0] : stencil->A;
    const double *rest_slope = is_few ? few[1] : stencil->rest_slope;
    const size_t stride = sheet->stride[TH_SCRATCH];
    const double *first = scratch(sheet, stencil->calls[1].to);
    const double *second = scratch(sheet, stencil->calls[2].to);
    const vec scale = splat(differenced ? 0.5 / stencil->calls[1].epsilon : 0);
    for (ptrdiff_t j = -LANES; j < (ptrdiff_t)sheet->length; j += LANES) {
        vec drift[TAHO_MAX_COMPONENTS];
        find_drift(sheet, A, k, j, drift);
        FEW for (size_t p = 0; p < features; p++) {
            vec psi = splat(0);
            if (differenced)
                psi = scale * (load(second + p * stride + j) - load(first + p * stride + j));
            FEW for (size_t d = 0; d < k; d++) {
                vec slope = splat(rest_slope[p * k + d]);
                if (!differenced)
                    slope -= load(first + (p * k + d) * stride + j);
                psi = madd(slope, drift[d], psi);
            }
            store(sheet->row[TH_OUT] + p * sheet->stride[TH_OUT] + j, psi);
        }
    }
}

static void evaluate_psi(const th_sheet *given) {
    const th_sheet sheet = *given;
    const size_t k = sheet.stencil->k;
    const size_t features = sheet.stencil->space.features;
    const bool differenced = sheet.stencil->call_count > 2;
    if (features == 2 && !differenced)
        find_psi(&sheet, 2, true, false);
    else if (features == 3 && !differenced)
        find_psi(&sheet, 3, true, false);
    else if (features == 2)
        find_psi(&sheet, 2, true, true);
    else if (features == 3)
        find_psi(&sheet, 3, true, true);
    else
        find_psi(&sheet, k, false, differenced);
}

#endif
