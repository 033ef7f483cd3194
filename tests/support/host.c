#include "support/host.h"

#include <math.h>
#include <stdlib.h>

host open_host(const taho_state *state, size_t rows, size_t cells, size_t layout, size_t ghosts) {
    const size_t n = cells + 2 * ghosts;
    const size_t strides[HOST_LAYOUTS][2] = {
        {n, 1}, {n + 5, 1}, {1, rows}, {2, 2 * rows + 1}, {3 * n - 2, 3}};
    host h = {rows, cells, ghosts, strides[layout][0], strides[layout][1], 0, NULL, NULL};
    h.size = (rows - 1) * h.row_stride + (n - 1) * h.cell_stride + 1;
    h.f = malloc(h.size * sizeof *h.f); /* no more, so that a sanitizer sees any stray access */
    h.f_new = malloc(h.size * sizeof *h.f);
    if (!h.f || !h.f_new)
        abort();
    for (size_t e = 0; e < h.size; e++)
        h.f[e] = h.f_new[e] = NAN;
    double *f = read_f(state);
    for (size_t e = 0; e < rows * cells; e++)
        *host_entry(&h, h.f, e / cells, ghosts + e % cells) = f[e];
    free(f);
    return h;
}

void close_host(host *h) {
    free(h->f);
    free(h->f_new);
}

int host_flux(void *context, size_t points, const double *u, double *F) {
    (void)context;
    for (size_t j = 0; j < points; j++) {
        if (u[j] < -1)
            return 4;
        F[j] = u[j] * u[j];
    }
    return 0;
}
