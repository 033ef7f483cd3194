/* The terms of a medium as functions of one variable, to be resolved. */
#ifndef TH_DATA_TERMS_H
#define TH_DATA_TERMS_H

#include "solve/data/panels.h"
#include "state/state.h"

/* The context of the functions below. M and R are taken at a state that is the same everywhere. */
typedef struct {
    const taho_model *model;
    th_coefficient which;
    double u[TAHO_MAX_COMPONENTS], f[TAHO_MAX_UNKNOWNS];
    double t;      /* at which R is taken along x */
    size_t places; /* at which it is taken along t */
    const double *x;
} th_term;

/* r, σ or q; M(u, x); and R(f, x, t). */
th_evaluate_fn th_term_coefficient, th_term_maxwellians, th_term_source;

/* One row: a weighted sum of R over its rows and the places. */
th_evaluate_fn th_term_source_in_time;

#endif
