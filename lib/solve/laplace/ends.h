/* The conditions at a stack's two ends, in Laplace space. */
#ifndef TH_LAPLACE_ENDS_H
#define TH_LAPLACE_ENDS_H

#include "solve/laplace/image.h"

/* Finds y at the two ends, from the map of the whole stack. False if that is singular. */
bool th_ends_meet(const th_image *image, th_complex s, const th_complex *whole, th_complex *left,
                  th_complex *right);

#endif
