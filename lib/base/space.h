/* A linear space of functions of u ∈ R^k, in which a function is a row of coefficients.
 *
 * The basis is 1, the components of u, and some features. The features are either u², u³, ...
 * (k = 1; a row then holds one polynomial for each piece between breaks) or the outputs of a
 * callback. So linear formulas in such functions are matrix products on their rows, whichever way
 * the functions were given. */
#ifndef TH_SPACE_H
#define TH_SPACE_H

#include "base/float_mode.h"

#include <taho/model.h>

#include <stdbool.h>

enum { TH_MAX_BREAKS = 127 };

typedef struct {
    size_t k;
    size_t features;
    size_t pieces;
    double breaks[TH_MAX_BREAKS];
    taho_field_fn callback; /* fills `outputs` rows, of which the first are the features */
    taho_field_fn jacobian; /* may be NULL */
    void *context;
    size_t outputs;
    double scale; /* a typical size of u, for finite differences */
    size_t
        batch; /* the cells that a run should give the callback at once; 0 leaves it to the run */
} th_space;

/* The coefficients of one piece. */
static inline size_t th_space_columns(const th_space *space) {
    return 1 + space->k + space->features;
}

/* The coefficients of one function. */
static inline size_t th_space_width(const th_space *space) {
    return space->pieces * th_space_columns(space);
}

/* The piece that holds u; a break belongs to the piece above it. */
static inline size_t th_space_piece(const th_space *space, double u) {
    size_t piece = 0;
    while (piece + 1 < space->pieces && u >= space->breaks[piece])
        piece++;
    return piece;
}

/* A point strictly inside a piece. */
double th_space_inside(const th_space *space, size_t piece);

/* Adds a E u to k functions, for a k×k matrix E. */
void th_space_add_linear(const th_space *space, double a, const double *E, double *functions);

/* Adds a break, unless there is one within rounding of it. False if there is no room. */
bool th_space_add_break(th_space *space, double u);

/* Rewrites functions in a space that has the same breaks and more. */
void th_space_refine(const th_space *from, const th_space *to, size_t count,
                     const double *functions, double *refined);

/* Shifts the pieces of a function by constants, to join the piece `kept` without jumps. */
void th_space_join(const th_space *space, size_t kept, double *function);

/* Evaluates `count` functions. u is [k][points] and values is [count][points], with the given
 * strides between rows. */
taho_status th_space_evaluate(const th_space *space, size_t count, const double *functions,
                              size_t points, const double *u, size_t u_stride, double *values,
                              size_t values_stride);

/* The same at one point, in the stepping mode. Values that are not finite pass, for the step to
 * report as a blow-up. */
taho_status th_space_evaluate_in_step(const th_space *space, size_t count, const double *functions,
                                      const double *u, double *values, th_float_mode *caller);

/* Their gradients, [count][k][points], from a packed u. */
taho_status th_space_differentiate(const th_space *space, size_t count, const double *functions,
                                   size_t points, const double *u, double *gradients);

/* The gradients of a callback's outputs, [outputs][k][points]: from its Jacobian if it has one. */
taho_status th_space_callback_jacobian(const th_space *space, size_t points, const double *u,
                                       double *jacobian);

#endif
