/* What a run will cost, to within a small factor, from the data alone. */
#ifndef TH_FORECAST_H
#define TH_FORECAST_H

#include "solve/characteristics/common.h"

typedef struct {
    const th_common *common;
    double damping; /* of the model without its medium */
    double pitch; /* of the lattice that holds the most breaks, whose fronts cross many at a time */
    double strays; /* the breaks that are not on it */
} th_forecast;

taho_status th_forecast_make(th_forecast *forecast, const th_common *common);

/* The least rate at which breaks decay, in the medium as far as it has been searched. */
double th_forecast_damping(const th_forecast *forecast);

/* The updates of a run from 0 to t. */
double th_forecast_updates(const th_forecast *forecast, double accuracy, double t);

#endif
