/* Moving values between grids, keeping their mass. */
#ifndef TH_REGRID_H
#define TH_REGRID_H

#include "state/state.h"

#include <taho/regrid.h>

/* A new grid, measured in the old one's cells, so that faces that should meet do so exactly. */
typedef struct {
    size_t cells;
    double offset; /* from the old left end to the new one */
    double ratio;  /* the width of a new cell */
} th_overlay;

taho_status th_state_overlay(taho_state **out, const taho_state *state, th_overlay overlay,
                             taho_regridding regridding);

/* Fills the values of a state on the new grid, which has the old one's lag and may lose it. */
taho_status th_state_remap(taho_state *to, const taho_state *from, th_overlay overlay,
                           bool positive);

/* Takes share δ²/24 from a row. A share of 1 turns cell averages into values at the centres, and
 * −1 turns them back. Nothing passes an end that is not periodic, so the mass stays. */
void th_sharpen(size_t cells, bool periodic, double share, double *row);
void th_state_sharpen(taho_state *state, double share); /* all its rows */

#endif
