/* The loops of a slab. The Makefile compiles this file once for each instruction set. */
#include "solve/characteristics/vector_source.h"
#include "solve/characteristics/vector_transport.h"

/* Σ weights_n f_n over the times. */
INLINE line over_time(const double *weights, const double *f, size_t q) {
    line result = all(0);
    for (size_t n = 0; n < q; n++)
        result = scale_add(weights[n], get(f, n), result);
    return result;
}

static void finish(th_slab *slab) {
    const size_t q = slab->time->count;
    const size_t rows = slab->mesh->rows;
    line sizes[TH_NODES];
    for (size_t degree = 0; degree < TH_NODES; degree++)
        sizes[degree] = all(0);
    for (size_t r = 0; r < rows; r++)
        for (size_t j = 0; j < slab->mesh->cells; j++) {
            const double *f = slab->f + (r * slab->lines + j * q) * TH_NODES;
            put(slab->last, j * rows + r, over_time(slab->time->end[1], f, q));
            for (size_t degree = 2; degree < q; degree++)
                sizes[degree] =
                    larger_size(sizes[degree], over_time(slab->time->legendre[degree], f, q));
        }
    for (size_t degree = 2; degree < q; degree++)
        slab->in_time[degree] = largest(sizes[degree]);
}

extern const th_slab_loops FOR_ISA(th_slab_loops);
const th_slab_loops FOR_ISA(th_slab_loops) = {prepare, sum, maxwellians, medium, transport, finish};
