/* A run from t = 0, whose cells and steps keep the error of each step within one accuracy. */
#ifndef TH_MARCH_H
#define TH_MARCH_H

#include "solve/characteristics/steps.h"
#include "solve/meter.h"
#include "solve/problem.h"

/* What the runs of one problem share. */
typedef struct {
    const th_problem *problem;
    double length; /* within which the solution cannot change by its height, but at a jump */
    th_setting setting;
    th_slab slab;
    th_mesh spare;
} th_workspace;

typedef struct {
    th_mesh mesh; /* with no cells until the run has begun */
    double t;
    double accuracy;
    /* In the units of u. */
    double peak;     /* of |u − u*| */
    double allowed;  /* the error of a step */
    double rounding; /* of a step */
    th_steps steps;
    double steered; /* the step that the edges' velocities were chosen for; 0 once it is taken */
    th_domain domain;
    int refusals;    /* of the callback */
    double reviewed; /* when fronts were last offered release */
    size_t count;    /* of steps */
    double updates;  /* that they took */
} th_march;

/* start.c */
void th_workspace_open(th_workspace *work, const th_problem *problem);
void th_workspace_close(th_workspace *work);

/* Puts a run at t = 0. Its mesh has no cells after a failure. */
taho_status th_march_begin(th_march *run, th_workspace *work, double accuracy);

/* march.c */

/* Sets `peak`, `allowed` and `rounding` from the values. */
void th_march_measure(th_march *run, const th_setting *setting);

/* Releases faded fronts if that is due, and merges cells. */
void th_march_coarsen(th_march *run, const th_setting *setting);

/* After a failure the run is at some earlier time, and can go on. */
taho_status th_march_to(th_march *run, th_workspace *work, double t, th_meter *meter);

/* result.c */
taho_status th_march_result(const th_march *run, const th_workspace *work, taho_state **out);

#endif
