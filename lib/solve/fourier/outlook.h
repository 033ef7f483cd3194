/* What an error that is made now will have become by the output time. */
#ifndef TH_FOURIER_OUTLOOK_H
#define TH_FOURIER_OUTLOOK_H

#include "solve/fourier/line.h"

typedef struct {
    double remaining; /* the time until then */
    th_decay decay;   /* relative to the peak */
    double kept;      /* the share of an error's product with u that stays in the long waves */
} th_outlook;

/* For a pulse of this width, which is ∫u² over the square of its peak. */
th_outlook th_outlook_find(const th_line *line, const th_waves *waves, double width,
                           double remaining);

/* The share of a mode that is left by then. */
double th_outlook_survival(const th_outlook *outlook, double kappa);

/* How far the pulse is moved by modes from κ on that hold this share of its ∫u². */
double th_outlook_shift(const th_outlook *outlook, const th_line *line, const th_waves *waves,
                        double kappa, double share);

#endif
