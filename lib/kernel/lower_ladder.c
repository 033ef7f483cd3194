/* Lowering a linear stencil with k = 1 to the rungs of the ladder kernel. */
#include "kernel/stencil.h"

bool th_lower_ladder(const th_formula *formula, th_stencil *stencil) {
    const th_space *space = formula->space;
    if (space->k > 1 || th_space_width(space) > 2)
        return false;
    stencil->flux_row = th_stencil_reserve(stencil, 1);
    for (size_t t = 0; stencil->rungs && t < 3 * formula->m; t++) {
        th_rung *rung = &stencil->rungs[t / 3];
        double *part = rung->part[t % 3];
        const double alpha = formula->alpha[t];
        const bool last = t / 3 == formula->m - 1; /* whose f is u less the others */
        part[0] = last ? -alpha : alpha;
        part[1] = formula->phi[2 * t];
        part[2] = formula->phi[2 * t + 1] + (last ? alpha : 0);
        rung->has[t % 3] = part[0] != 0 || part[1] != 0 || part[2] != 0;
        if (formula->transport && t % 3 != 1)
            rung->flux[t % 3 / 2] = t % 3 ? -formula->transport[t] : formula->transport[t];
    }
    return true;
}
