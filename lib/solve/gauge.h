/* Measuring how large, how wide and how rough a state's departure from rest is. Every measure runs
 * over all the rows y, whose departures are called w. */
#ifndef TH_GAUGE_H
#define TH_GAUGE_H

#include "state/state.h"

typedef struct {
    double peak;      /* max |w| */
    size_t summit;    /* the cell that has it */
    double width;     /* the standard deviation of a Gaussian that is as concentrated */
    double roughness; /* Σ (δ^p w)²/Σ w², for a method of order p */
    double grain;  /* the length over which the slope changes: Δx (Σ (δw)²/Σ (δ²w)²)^½ */
    double ripple; /* max |δ^2p w| of the f_i summed with weights |λ_i|/max |λ|: what moves */
    double unseen; /* max |δ⁴w|/4: about the height of what the grid does not resolve */
} th_gauge;

/* The two outermost cells on each side should be at rest. It writes on the spare rows. */
th_gauge th_gauge_read(const taho_state *state, int order);

/* max |w| over some rows. */
double th_gauge_peak(const taho_state *state, size_t first_row);

/* What rounding alone makes of w. */
double th_gauge_noise(const taho_state *state);

/* The number of cells at one end in which every |w| is at most `cut`. */
size_t th_gauge_quiet(const taho_state *state, size_t side, double cut);

/* Δx Σ (u − u*) for one component, and the largest Δx Σ |u − u*| of any. */
double th_gauge_mass(const taho_state *state, size_t c);
double th_gauge_bulk(const taho_state *state);

#endif
