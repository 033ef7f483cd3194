/* A level's cells follow its solution. Where the line goes on, they end a margin beyond the last
 * one that differs from the far state. */
#ifndef TH_GRIDS_WINDOW_H
#define TH_GRIDS_WINDOW_H

#include "solve/grids/nest.h"

/* The least cells of a margin, on average. */
enum { TH_MARGIN = 64 };

/* Gives a level its first state: the cell averages of the data. */
taho_status th_window_open(th_nest *nest, size_t n);

/* Sets the level's cut, from its present solution. */
void th_window_set_cut(th_nest *nest, size_t n);

/* Moves the window if its margins are too thin or too wide. *room is the number of steps that
 * nothing can outrun, and *busy the number of cells between the margins. */
taho_status th_window_fit(th_nest *nest, size_t n, double *room, double *busy);

taho_status th_window_coarsen(th_nest *nest, size_t n);

th_size th_window_size(const th_nest *nest, const taho_state *state);

#endif
