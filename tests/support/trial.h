/* A random model with a scheme and a state, for any method and any two boundaries. */
#ifndef TESTS_TRIAL_H
#define TESTS_TRIAL_H

#include "support/zoo.h"

#include <stdbool.h>

#define TRIAL_DX 0.1

enum { METHODS = 8, BOUNDARIES = 7 };
extern const taho_method every_method[METHODS];

typedef struct {
    taho_method method;
    size_t index; /* seeds the model, which is one that the method and the ends allow */
    size_t cells;
    taho_boundary ends[2];
    bool even;     /* the model is its own mirror image */
    bool mirrored; /* x is −x: in the model, the data and the ends */
    bool calm;     /* the data and the ends are all at one equilibrium */
} trial_plan;

/* Callbacks point into it, so do not move one. */
typedef struct {
    animal a;
    taho_scheme *scheme;
    taho_state *state;
    size_t cells, rows;
    double dt;
    double level[ZOO_K], M[ZOO_M * ZOO_K]; /* the equilibrium at a fixed, inflow or ghost end */
    double swing;                          /* how far the last two stray from it in time */
} trial;

/* Plans from 0 to before TRIALS give each method every pair of ends. Later ones do so again, on
 * other models. */
enum { TRIALS = METHODS * ((BOUNDARIES - 1) * (BOUNDARIES - 1) + 1) };
trial_plan trial_pick(size_t index, size_t cells);

void trial_open(trial *t, trial_plan plan);
void trial_close(trial *t);

/* What feeds the inflow and ghost ends. Their context is the trial. */
int trial_inflow(void *context, size_t points, const double *times, double *f);
int trial_ghost(void *context, double time, const double *edge, double *ghost);

/* For the caller to destroy. */
taho_state *clone_of(const taho_state *state);

double time_of(const taho_state *state);

/* Δx Σ u of one component, summed in extended precision. */
double mass_of(const taho_state *state, size_t c);

/* The mass of one component that came in at one end. */
double crossed_at(const taho_state *state, taho_side side, size_t c);

/* Reverses each row. */
void mirror_rows(size_t rows, size_t cells, double *values);

#endif
