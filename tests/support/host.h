/* Two arrays of a host's, in one of several layouts. */
#ifndef TESTS_HOST_H
#define TESTS_HOST_H

#include "support/trial.h"

/* Entries that the strides skip are NaN, and must stay so. */
typedef struct {
    size_t rows, cells, ghosts, row_stride, cell_stride, size;
    double *f, *f_new;
} host;

enum { HOST_LAYOUTS = 5 };

/* The cells of f take the state's values. All else is NaN. */
host open_host(const taho_state *state, size_t rows, size_t cells, size_t layout, size_t ghosts);
void close_host(host *h);

/* Entry j of row r, counted from the first ghost cell. */
static inline double *host_entry(const host *h, double *array, size_t r, size_t j) {
    return array + r * h->row_stride + j * h->cell_stride;
}

/* F = u², as a taho_field_fn that returns 4 below u = −1. */
int host_flux(void *context, size_t points, const double *u, double *F);

#endif
