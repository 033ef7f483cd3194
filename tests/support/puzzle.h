/* Seeded random problems on the whole line, and their solutions by a method that shares no code
 * with the library. It needs no CMocka. */
#ifndef TESTS_PUZZLE_H
#define TESTS_PUZZLE_H

#include <stdint.h>
#include <taho/taho.h>

enum { PUZZLE_K = 2, PUZZLE_M = 8, PUZZLE_PULSES = 3 };

/* On |s| < 1: (1 − s²)⁶, 1 − s², 1 − |s|, 1, and 3s(1 − s²)², which has no mass. */
typedef enum { SMOOTH, PARABOLA, HAT, BOX, ODD, SHAPES } pulse_shape;

typedef struct {
    pulse_shape shape;
    double centre, radius; /* multiples of 1/4 */
    double height[PUZZLE_K];
    double push; /* takes f_0 off equilibrium by this times the pulse, and f_1 the other way */
} pulse;

/* M_i = u* / m + W_i t + bend_i (t_0², t_0 t_1), with t = u − u*, and λ_i = slowest + rung_i gap.
 * A model's context is the puzzle, so do not move one. */
typedef struct {
    size_t k, m, count;
    size_t rung[PUZZLE_M]; /* increasing from 0 */
    double slowest, gap, tau;
    double rest[PUZZLE_K], W[PUZZLE_M][PUZZLE_K][PUZZLE_K], bend[PUZZLE_M];
    pulse pulses[PUZZLE_PULSES];
    double x_min, x_max;
    double t_end; /* a multiple of 1/(8 gap) */
} puzzle;

/* With a time of about `collisions` τ. */
void puzzle_make(puzzle *p, uint64_t seed, double tau, double collisions);

taho_status puzzle_model(taho_model **out, puzzle *p);
taho_status puzzle_solver(taho_solver **out, puzzle *p, double tolerance);

/* u is [k][points]. Free x, which holds both. */
typedef struct {
    size_t points;
    double *x, *u;
    double peak;  /* of |u − u*| */
    double doubt; /* a bound on its own error, over the peak */
} solution;

/* At points 1/(8 density) apart. */
solution puzzle_solve(const puzzle *p, size_t density);

/* The largest |u − exact| at some points; NaN if the state cannot be sampled. */
double sampled_error(const taho_state *state, size_t k, size_t points, const double *x,
                     const double *exact);

#endif
