/* The ladder kernel, for linear stencils with k = 1 and any m.
 *
 * It holds u and G for a few vectors in registers, and climbs through the velocities. Each f_i is
 * loaded and stored once, so the cost is linear in m. */
#ifndef TH_VECTOR_LADDER_H
#define TH_VECTOR_LADDER_H

#include "kernel/vector_tile.h"

enum { SPAN = REGISTERS / 8 };

/* Always a constant. Only the faces of the vector before the first cell are wanted, not its step.
 */
typedef struct {
    bool tile, factored, steps;
    int vectors;
} stance;

/* Some vectors and the one after them, and the faces in between. */
typedef struct {
    vec u[SPAN + 1], others[SPAN + 1], G[SPAN];
} window;

INLINE vec linear_part(const double part[3], vec f, vec u) {
    return madd(splat(part[0]), f, madd(splat(part[2]), u, splat(part[1])));
}

/* Adds what a velocity sends through each face to G, and what arrives in each cell to y. */
INLINE void exchange(stance s, const th_rung *rung, window *w, const vec f[], vec y[], vec *carry) {
    if (rung->has[2]) {
        vec left[SPAN + 1] = {0};
        FOR_BELOW (b, s.vectors + 1, SPAN + 1)
            left[b] = linear_part(rung->part[2], f[b], w->u[b]);
        FOR_BELOW (b, s.vectors, SPAN) {
            const vec leftward = next(s.tile, left[b], left[b + 1]);
            w->G[b] -= leftward;
            y[b] += leftward;
        }
    }
    if (rung->has[0]) {
        vec behind = *carry;
        FOR_BELOW (b, s.vectors, SPAN) {
            const vec right = linear_part(rung->part[0], f[b], w->u[b]);
            w->G[b] += right;
            y[b] += previous(s.tile, behind, right);
            behind = right;
        }
        *carry = behind;
    }
}

/* The same for the transport of a velocity that has collided. */
INLINE void transport(stance s, const th_rung *rung, window *w, const vec f[], vec y[],
                      vec *carry) {
    vec behind = *carry;
    FOR_BELOW (b, s.vectors, SPAN) {
        const vec H =
            madd(splat(rung->flux[1]), next(s.tile, f[b], f[b + 1]), splat(rung->flux[0]) * f[b]);
        w->G[b] += H;
        y[b] = f[b] + (previous(s.tile, behind, H) - H);
        behind = H;
    }
    *carry = behind;
}

/* `carries` holds what each velocity sent through the face before these vectors. */
INLINE void climb(stance s, const th_sheet *sheet, size_t kept, const th_rung *rungs, ptrdiff_t j,
                  vec carries[]) {
    const size_t stride = sheet->stride[TH_IN];
    const double *in = sheet->row[TH_IN] + j;
    double *out = sheet->row[s.tile ? TH_IN : TH_OUT] + j;
    window w = {0};
    vec f[SPAN + 1] = {0};
    vec y[SPAN] = {0};
    FOR_BELOW (b, s.vectors + 1, SPAN + 1)
        w.u[b] = load(in + kept * stride + (ptrdiff_t)b * LANES);
    for (size_t i = 0; i < kept; i++, in += stride, out += stride) {
        const th_rung rung = rungs[i];
        FOR_BELOW (b, s.vectors + 1, SPAN + 1) {
            f[b] = load(in + (ptrdiff_t)b * LANES);
            if (b < s.vectors && b * LANES % 8 == 0) /* too many rows for the hardware to follow */
                __builtin_prefetch(in + (ptrdiff_t)(b + 1 + SPAN) * LANES);
            if (s.factored)
                f[b] = linear_part(rung.part[1], f[b], w.u[b]);
            w.others[b] += f[b];
        }
        FOR_BELOW (b, s.vectors, SPAN)
            y[b] = linear_part(rung.part[1], f[b], w.u[b]);
        if (s.factored)
            transport(s, &rung, &w, f, y, &carries[i]);
        else
            exchange(s, &rung, &w, f, y, &carries[i]);
        FOR_BELOW (b, s.steps ? s.vectors : 0, SPAN)
            store(out + (ptrdiff_t)b * LANES, y[b]);
    }

    vec unused = {0};
    FOR_BELOW (b, s.vectors + 1, SPAN + 1)
        f[b] = w.u[b] - w.others[b];
    if (s.factored)
        transport(s, &rungs[kept], &w, f, y, &unused);
    else
        exchange(s, &rungs[kept], &w, w.others, y, &unused);
    FOR_BELOW (b, s.vectors, SPAN) {
        if (s.steps)
            store(out + (ptrdiff_t)b * LANES,
                  w.u[b] + (previous(s.tile, carries[kept], w.G[b]) - w.G[b]));
        store(sheet->row[TH_SCRATCH] + j + (ptrdiff_t)b * LANES, w.G[b]);
        carries[kept] = w.G[b];
    }
}

INLINE void climb_all(bool tile, bool factored, const th_sheet *given) {
    const th_sheet sheet = *given;
    const size_t kept = sheet.stencil->m - 1;
    const th_rung *rungs = sheet.stencil->rungs;
    const ptrdiff_t length = (ptrdiff_t)sheet.length;
    const ptrdiff_t whole = (ptrdiff_t)SPAN * LANES;
    vec carries[TAHO_MAX_UNKNOWNS];
    memset(carries, 0, (kept + 1) * sizeof *carries);
    climb((stance){tile, factored, false, 1}, &sheet, kept, rungs, -LANES, carries);
    ptrdiff_t j = 0;
    for (; j + whole <= length; j += whole)
        climb((stance){tile, factored, true, SPAN}, &sheet, kept, rungs, j, carries);
    for (; j < length; j += LANES)
        climb((stance){tile, factored, true, 1}, &sheet, kept, rungs, j, carries);
}

static bool ladder(const th_sheet *sheet, double *flux) {
    const bool tile = sheet->shift > 1;
    if (sheet->stencil->is_factored && tile)
        climb_all(true, true, sheet);
    else if (sheet->stencil->is_factored)
        climb_all(false, true, sheet);
    else if (tile)
        climb_all(true, false, sheet);
    else
        climb_all(false, false, sheet);
    read_flux(sheet, flux);
    return false;
}

#endif
