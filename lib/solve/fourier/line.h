/* What both routes know of a problem: its pulse, its frame and its generator. The rest
 * state is that of the generator's model. */
#ifndef TH_FOURIER_LINE_H
#define TH_FOURIER_LINE_H

#include "solve/fourier/envelope.h"
#include "solve/fourier/loops.h"
#include "solve/problem.h"

/* How small waves move and fade, at the worst of some states. */
typedef struct {
    double speeds[2];    /* of long waves: the least and the greatest, in the frame */
    double diffusion[2]; /* of long waves: the least and the greatest */
    double weights[2];   /* the least and the greatest eigenvalue of an M_i' */
} th_waves;

typedef struct {
    const th_problem *problem;
    /* With periodic ends: see ring.h. Without, they are NULL and 0. */
    taho_model *about_mean;
    double period;
    double level; /* the largest |mean − u*| */
    const th_mode_loops *loops;
    th_fft fft;
    th_generator generator;
    double rest[TAHO_MAX_UNKNOWNS]; /* in a state's rows */
    th_pulse pulse;
    th_envelope envelope;
    th_spectrum spectrum;
    double origin;        /* of the frame at t = 0 */
    double extent[2];     /* from there, beyond which the pulse is far below the tolerance */
    double velocities[2]; /* the least and the greatest, in the frame */
    th_waves at_rest;
} th_line;

/* Its pulse has all of a state's rows, or else u alone. Its generator has no ψ yet. */
taho_status th_line_open(th_line *line, const th_problem *problem, bool all_rows);
void th_line_close(th_line *line);

/* The least rate at which short waves fade. */
static inline double th_waves_damping(const th_waves *waves, const th_line *line) {
    return fmax(1 - waves->weights[1], 0) / line->generator.model->tau;
}

/* How much more the speeds of long waves differ than at rest. */
static inline double th_waves_shear(const th_waves *waves, const th_line *line) {
    const double *at_rest = line->at_rest.speeds;
    return (at_rest[0] - waves->speeds[0]) + (waves->speeds[1] - at_rest[1]);
}

/* Widens `waves` to take in a state, whose slopes M_i' are given. */
void th_waves_include(th_waves *waves, const th_line *line, const double *slopes);

/* The distances that the fastest long waves have gone, and the variance of diffusion. */
typedef struct {
    double t, distances[2], variance;
} th_travel;

th_travel th_travel_on(th_travel travel, const th_waves *waves, double h);

/* Moves the ends of an interval so far that at most exp(−z) of what was in it has left. */
void th_line_spread(const th_line *line, const th_travel *travel, double z, double ends[2]);

/* Turns rows of modes from a state's rows into moments with the sign −1, and back with 1. */
void th_line_convert(const th_line *line, double sign, size_t octets, th_octet *y, size_t stride);

/* The most octets in a row, which bounds the memory. */
double th_line_most_octets(const th_line *line);
taho_status th_line_check_octets(const th_line *line, size_t octets);

#endif
