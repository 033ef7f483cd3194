/* A solution as a Fourier series on some windows of the line, outside which it is at rest. */
#ifndef TH_FOURIER_PROFILE_H
#define TH_FOURIER_PROFILE_H

#include "solve/fourier/line.h"
#include "state/curve.h"

#include <float.h>

typedef struct {
    th_box box; /* where the frame is at this time */
    size_t windows;
    double window[TAHO_MAX_COMPONENTS]
                 [2];  /* from the origin, increasing; no two overlap in the box */
    size_t octets;     /* in a row, and between rows */
    const th_octet *c; /* [n][octets]: a state's rows, less their values at rest */
} th_profile;

/* The part of a tolerance that a result's curve may use up. */
static inline double th_sampling_error(double tolerance) {
    return fmax(tolerance / 50, 16 * DBL_EPSILON);
}

/* The largest values, over all components, of |u − u*| and such. */
typedef struct {
    double peak;
    double slope;      /* of u, or a little more */
    double beyond;     /* of the series outside the windows */
    double difference; /* from the other profile */
} th_profile_sizes;

/* `other` may be NULL, or both have one window, the same origin, and lengths that differ by a
 * power of two. */
taho_status th_profile_measure(th_line *line, const th_profile *profile, const th_profile *other,
                               th_octets *work, th_profile_sizes *sizes);

/* The relative error that no refinement removes: rounding, and the misfit of the data's panels. */
double th_profile_noise(const th_line *line, const th_profile *profile,
                        const th_profile_sizes *sizes);

#define TH_NOISE_OBSTACLE "the rounding of the data, and of the solution's place, allows no less"

/* A curve that is within this error of the profile. */
taho_status th_profile_curve(th_line *line, const th_profile *profile, double error,
                             th_octets *work, th_curve **out);

#endif
