/* The highest point of a function of one variable. */
#ifndef TH_PEAK_H
#define TH_PEAK_H

#include <taho/status.h>

typedef struct {
    double x, height;
} th_peak;

typedef taho_status th_height_fn(void *context, double x, double *height);

/* Improves a point between low and high that is no lower than they are, by so many golden
 * sections. It stops early at a height above `enough`. */
taho_status th_peak_climb(th_peak *peak, double low, double high, int sections, double enough,
                          th_height_fn *height, void *context);

#endif
