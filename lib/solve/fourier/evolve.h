/* exp(tL) on the data's modes, each octet by the cheapest of three means. */
#ifndef TH_FOURIER_EVOLVE_H
#define TH_FOURIER_EVOLVE_H

#include "solve/fourier/line.h"

/* The nanoseconds for an octet whose wavenumbers reach κ. */
double th_evolve_time(const th_line *line, double kappa, double t);

/* The octets of scratch that it needs. */
size_t th_evolve_scratch(const th_line *line);

/* Takes one octet of a box to the time t. y has a state's n rows, of which those that the pulse has
 * are given, and the others are zero. */
void th_evolve(const th_line *line, double length, size_t octet, double t, th_octet *y,
               th_octet *scratch);

#endif
