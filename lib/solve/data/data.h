/* The caller's data: their values, and what a search of them finds. */
#ifndef TH_DATA_H
#define TH_DATA_H

#include "solve/data/panels.h"
#include "state/state.h"

/* Values are in the rows of a state, y = (f_0, ..., f_{m−2}, u), unless they are called f. */
typedef struct {
    /* As the caller gave them. */
    const taho_model *model;
    taho_profile_fn profile;
    void *context;
    bool gives_f;
    double x_min, x_max;
    double detail; /* 0 if not given */
    size_t stated;
    double *statement;    /* [stated]: breaks that the caller knows of */
    const double *far[2]; /* y beyond each end, where the line goes on; NULL where it stops */
    /* What th_data_search() finds. */
    th_panels panels; /* of y over the interval, with its height counted from the rest state */
    size_t break_count;
    th_break *breaks;  /* those of the panels, and each end beyond which the line goes on */
    double support[2]; /* outside it they equal the far states, or rest, to the panels' accuracy */
    /* They are resolved, to the tolerance and between breaks, by polynomials of degree 7 through
     * nodes this far apart. It is at most an eighth of the support, and can be tiny beside a
     * singularity such as that of √x. */
    double spacing;
    double peak;                      /* of |u − u*|, with the far states */
    double noise;                     /* the rounding of a value */
    double mass[TAHO_MAX_COMPONENTS]; /* ∫ (u − u*) over the interval */
    double low[TAHO_MAX_COMPONENTS], high[TAHO_MAX_COMPONENTS]; /* of u, with the far states */
} th_data;

/* Fills the second half, unless it is filled. */
taho_status th_data_search(th_data *data, double tolerance);

/* Empties the second half. */
void th_data_forget(th_data *data);

/* Fills y, [m k][points], from the panels or a far state: it calls nothing back. At a break it
 * gives the limit from that side. It is quickest if the points increase. */
void th_data_limit(const th_data *data, taho_side side, size_t points, const double *x, double *y,
                   size_t stride);

/* Fills a state's rows with the exact cell averages of the panels and the far states. */
void th_data_average(const th_data *data, taho_state *state);

#endif
