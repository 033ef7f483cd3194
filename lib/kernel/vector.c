/* The kernel. The Makefile compiles this file once for each instruction set. */
#include "kernel/vector_coupled.h"
#include "kernel/vector_faces.h"
#include "kernel/vector_ladder.h"
#include "kernel/vector_program.h"
#include "kernel/vector_records.h"
#include "kernel/vector_rows.h"
#include "kernel/vector_sweep.h"
#include "kernel/vector_tile.h"

static bool fused(const th_sheet *sheet, double *flux) {
    return sheet->stencil->fused.is_coupled ? sweep_together(sheet, flux)
                                            : sweep_components(sheet, 1, flux);
}

extern const struct th_passes FOR_ISA(th_passes);
extern const th_kernel FOR_ISA(th_kernel);
const th_kernel FOR_ISA(th_kernel) = {
    .isa = ISA,
    .lanes = LANES,
    .passes = &FOR_ISA(th_passes),
    .step = {[TH_FUSED] = fused, [TH_LADDER] = ladder, [TH_PROGRAM] = program},
    .march = sweep_components,
    .pack = pack,
    .midpoints = midpoints,
    .psi = evaluate_psi,
    .seal = seal,
    .split = split,
    .merge = merge,
    .to_y = to_y,
    .to_f = to_f,
    .unzip = unzip,
    .zip = zip,
    .finite = all_finite,
};
