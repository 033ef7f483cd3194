/* jin_xin_traffic, and the error of a solution of it. */
#ifndef BENCH_ACCURACY_H
#define BENCH_ACCURACY_H

#include "bench/measure.h"
#include "bench/peers.h"

/* The largest error in u at TRAFFIC_T, over the peak of u. */
double traffic_error(const taho_state *state);

/* A call of taho_solve() on it to TRAFFIC_T, as a subject whose work is 1. */
typedef struct {
    double tolerance;
    double error; /* set by solve_subject() */
} solve_call;

subject solve_subject(solve_call *call);

#endif
