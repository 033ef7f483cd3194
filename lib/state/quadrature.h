/* Cell averages and point values of a function of x. */
#ifndef TH_QUADRATURE_H
#define TH_QUADRATURE_H

#include <taho/state.h>

#include <stdbool.h>

/* A function with `rows` outputs, on cells centred at x0 + j dx. */
typedef struct {
    taho_profile_fn function;
    void *context;
    size_t rows;
    size_t cells;
    double x0, dx;
} th_profile;

/* Fills `rows` rows with the averages or the point values of some cells, from `first` on and round
 * the grid as a ring. */
taho_status th_profile_part(const th_profile *profile, bool averages, size_t first, size_t cells,
                            double *values, size_t stride);

/* The averages of a coefficient that may jump, from points strictly inside the cells. So a jump on
 * a face, to rounding, leaves no trace in the cell beside it, however large it is. Messages call
 * the function by its name, and a negative value is refused unless it is signed. */
taho_status th_profile_inner_means(const th_profile *profile, const char *name, bool is_signed,
                                   size_t first, size_t cells, double *values, size_t stride);

#endif
