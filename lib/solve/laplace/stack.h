/* A problem as a stack of layers, in each of which the medium and the data are constant.
 *
 * The transform of a row that moves is one entry of a slab's y. A row that diffuses has two, which
 * enter from opposite sides, and one that does neither has none. */
#ifndef TH_STACK_H
#define TH_STACK_H

#include "solve/setting.h"

/* In it, ∂t f + λ ∂x f − D ∂xx f = source − loss f. */
typedef struct {
    double rate[TAHO_MAX_COMPONENTS], absorption[TAHO_MAX_COMPONENTS];
    double *f;      /* [m k], at t = 0 */
    double *source; /* [m k]: q, and the constant parts of r M and R */
    double *loss;   /* [m k][m k]: r + σ − r W − ∂R/∂f */
    double *total;  /* [k][m k]: the sum of its rows over the velocities, in which r cancels */
} th_layer;

/* Free it with th_stack_clear(). */
typedef struct {
    const th_problem *problem;
    th_setting setting;
    th_places edges;                 /* where the line goes on, the outer one is beyond all waves */
    th_layer *layers;                /* their arrays follow them */
    size_t n, forward;               /* as in th_slabs */
    int entry[TAHO_MAX_UNKNOWNS][2]; /* of a row: the forward one and the other, or −1 */
} th_stack;

static inline size_t th_stack_layers(const th_stack *stack) {
    return stack->edges.count - 1;
}

/* Whether the model and the data are such, as far as shows without a search of the medium. */
bool th_stack_may_hold(const th_problem *problem);

/* Lays the stack up to a time. It has no layers if the medium turns out to vary in one, or a source
 * not to be linear. */
taho_status th_stack_lay(th_stack *stack, double t);

void th_stack_clear(th_stack *stack);

#endif
