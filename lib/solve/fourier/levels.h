/* The runs of a nonlinear problem, one for each level, and where they start.
 *
 * A jump's energy is spread over so many modes that a tight tolerance is dear, however late the
 * output time. So runs may start from a relay, once the breaks have faded. Each level then has a
 * level of the relay to itself, and their differences show its errors too. */
#ifndef TH_FOURIER_LEVELS_H
#define TH_FOURIER_LEVELS_H

#include "solve/fourier/forecast.h"
#include "solve/relay.h"

/* The levels below the first serve small budgets. Those beyond the last would be below rounding. */
enum { TH_FIRST_LEVEL = 2, TH_LEVELS = 14 };

/* Start it zeroed. */
typedef struct {
    th_stepper stepper;
    th_run runs[TH_LEVELS];
    double surprise; /* the latest run's cost over its forecast */
    th_relay relay;
    double start;       /* the time of the relay, or 0 for none */
    size_t relay_first; /* its level for the first */
} th_levels;

taho_status th_levels_open(th_levels *levels, const th_problem *problem);
void th_levels_close(th_levels *levels);

/* Chooses where to start, unless runs can go on. */
taho_status th_levels_plan(th_levels *levels, double t, size_t held, th_plan *plan);

/* The updates that a level needs to get to a time. */
double th_levels_cost(const th_levels *levels, double t, size_t level);

taho_status th_levels_reach(th_levels *levels, double t, size_t level, th_meter *meter);

#endif
