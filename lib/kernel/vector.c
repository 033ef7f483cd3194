/* The kernel. The Makefile compiles this file once for each instruction set. */
#include "kernel/vector_ladder.h"
#include "kernel/vector_program.h"
#include "kernel/vector_rows.h"
#include "kernel/vector_sweep.h"
#include "kernel/vector_tile.h"

extern const th_kernel FOR_ISA(th_kernel);
const th_kernel FOR_ISA(th_kernel) = {
    .isa = ISA,
    .lanes = LANES,
    .step = {[TH_FUSED] = fused, [TH_LADDER] = ladder, [TH_PROGRAM] = program},
    .march = march,
    .midpoints = midpoints,
    .seal = seal,
    .split = split,
    .merge = merge,
    .to_y = to_y,
    .to_f = to_f,
    .finite = all_finite,
};
