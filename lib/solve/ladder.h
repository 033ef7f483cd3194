/* A ladder is one run on three nested grids, in lock-step. The finest decides when all three halve
 * or double their Δx, so their errors keep the same shape, and their differences measure them. */
#ifndef TH_LADDER_H
#define TH_LADDER_H

#include "solve/gauge.h"
#include "solve/pace.h"
#include "solve/window.h"

/* Octave n has 2^n times the survey's Δx. Later ones count as the last. */
enum { TH_OCTAVES = 64 };

typedef struct {
    th_window levels[TH_LEVELS]; /* the states are NULL until it starts */
    th_pace pace;
    double t;
    double aim;       /* the strain that the finest grid is kept near; see strain.h */
    double allowance; /* the count of updates by which it should reach the output time */
    double widest;    /* a Δx at which the method was found to have no step */
    bool is_starved;  /* for want of work or memory, it was coarser than the aim asked */
    bool was_rough;   /* it has met something that is as good as a jump on its grid */
    th_gauge gauge;   /* of the finest level */
    /* Errors that all the levels share, so that their differences cannot show them. */
    double unseen; /* the height that features too fine for the grid may still have */
    double cut;    /* the greatest height that was taken as rest */
    double smear;  /* L: the finest level's steps have damped the waves with κ L above about 1 */
    double fading; /* the damping at the summit, summed over time */
    double intact[TH_OCTAVES]; /* the latest time at which the smear was below each octave's Δx */
} th_ladder;

/* Starts a cleared ladder whose aim and allowance are set, at t = 0. */
taho_status th_ladder_start(th_ladder *ladder, const th_problem *problem, th_meter *meter);

/* Goes on to the meter's t_end. After a failure the ladder is whole, at some earlier time. */
taho_status th_ladder_advance(th_ladder *ladder, const th_problem *problem, th_meter *meter);

/* The best state that the three levels give, and its estimate. */
taho_status th_ladder_result(th_result *result, const th_ladder *ladder, const th_problem *problem);

/* Takes the gauge of a new finest level, after a share of what was unseen has survived. */
void th_ladder_note(th_ladder *ladder, th_gauge gauge, double survival);

/* Frees the states and the schemes. It keeps the aim. */
void th_ladder_clear(th_ladder *ladder);

#endif
