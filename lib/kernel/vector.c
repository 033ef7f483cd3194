/* The kernel. The Makefile compiles this file once for each instruction set. */
#include "kernel/vector_ladder.h"
#include "kernel/vector_program.h"
#include "kernel/vector_sweep.h"
#include "kernel/vector_tile.h"

static void add_to_last(const th_stencil *stencil, double sign, double *rows, size_t count,
                        size_t stride) {
    const size_t kept = (stencil->m - 1) * stencil->k;
    for (size_t r = 0; r < kept; r++) {
        const double *other = rows + r * stride;
        double *last = rows + (kept + r % stencil->k) * stride;
        for (size_t j = 0; j < count; j += LANES)
            store(last + j, madd(splat(sign), load(other + j), load(last + j)));
    }
}

/* An exponent of all ones, and no other, carries into the sign bit. */
static bool all_finite(const double *values, size_t count) {
    typedef unsigned long long bits __attribute__((vector_size(8 * LANES)));
    bits carried = {0};
    size_t j = 0;
    for (; j + LANES <= count; j += LANES)
        carried |= ((bits)load(values + j) & 0x7ffULL << 52) + (1ULL << 52);
    for (; j < count; j++)
        if (!isfinite(values[j]))
            return false;
    return !any((mask)(carried >> 63));
}

extern const th_kernel KERNEL;
const th_kernel KERNEL = {
    .isa = ISA,
    .lanes = LANES,
    .step = {[TH_FUSED] = fused, [TH_LADDER] = ladder, [TH_PROGRAM] = program},
    .march = march,
    .midpoints = midpoints,
    .seal = seal,
    .split = split,
    .merge = merge,
    .add_to_last = add_to_last,
    .finite = all_finite,
};
