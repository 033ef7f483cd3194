/* The steps that a run has taken. The next level's are at most half as long, at every time, so that
 * the two cannot share the error of a step, whatever their own estimates say. */
#ifndef TH_FOURIER_SCHEDULE_H
#define TH_FOURIER_SCHEDULE_H

#include <taho/status.h>

/* Steps of one length, up to a time. */
typedef struct {
    double h, until;
} th_stint;

/* Start it zeroed, and free() its stints. */
typedef struct {
    size_t count, room;
    th_stint *stints;
} th_schedule;

taho_status th_schedule_add(th_schedule *schedule, double h, double until);

/* The step that it took at a time, or HUGE_VAL if it has not got there. */
double th_schedule_at(const th_schedule *schedule, double t);

#endif
