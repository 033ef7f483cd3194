/* A run from t = 0, whose cells and steps keep the error of each step within one accuracy. */
#ifndef TH_MARCH_H
#define TH_MARCH_H

#include "solve/characteristics/history.h"
#include "solve/characteristics/steps.h"

/* What the runs of one problem share. */
typedef struct {
    th_setting setting;
    th_common common;
    th_basis bases[TH_NODES];
    th_slab slab;
    th_mesh spare;
} th_workspace;

typedef struct {
    th_mesh mesh; /* with no cells until the run has begun */
    double t;
    double accuracy;
    /* In the units of u. */
    double peak;     /* of |u − u*| */
    double greatest; /* peak so far */
    double excess;   /* of the last step over a domain that the callback has insisted on */
    double allowed;  /* the error of a step */
    double rounding; /* of a step */
    th_steps steps;
    double steered; /* the step that the edges' velocities were chosen for; 0 once it is taken */
    th_orders entering[2]; /* the fronts that the next step starts at each end */
    double switched[2];    /* when each inflow last started some */
    th_outflow outflow;
    th_domain domain;
    int refusals;    /* of the callback */
    double reviewed; /* when fronts were last offered release */
    size_t kept;     /* the cells after the last good step */
    size_t count;    /* of steps */
    double updates;  /* that they took */
} th_march;

/* start.c */

/* Puts a run at t = 0. Its mesh has no cells after a failure. */
taho_status th_march_begin(th_march *run, th_workspace *work, const th_goal *goal, double accuracy);

void th_march_free(th_march *run);

/* inlets.c */

/* When a step must end, for the sake of the inflows. */
double th_march_next_switch(const th_march *run, const th_common *common);

/* Starts the fronts that are due at the ends. */
taho_status th_march_admit(th_march *run, th_workspace *work);

/* accuracy.c */

/* Sets `peak`, `allowed` and `rounding` from the values. */
void th_march_measure(th_march *run, const th_common *common);

/* Solves a slab, and learns from it. If it settles, the cells have their errors. */
taho_status th_march_judge(th_march *run, th_slab *slab, bool *is_good);

/* march.c */

/* Releases faded fronts if that is due, and merges cells. */
void th_march_coarsen(th_march *run, const th_common *common);

/* After a failure the run is at some earlier time, and can go on. */
taho_status th_march_to(th_march *run, th_workspace *work, double t, th_meter *meter);

/* result.c */
taho_status th_march_result(const th_march *run, const th_workspace *work, taho_state **out);

#endif
