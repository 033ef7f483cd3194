/* The solver leaves the caller's floating-point mode once, for a whole call. So each callback that
 * it holds is replaced by one that restores that mode around the caller's own. */
#ifndef TH_CALLBACKS_H
#define TH_CALLBACKS_H

#include "solve/meter.h"
#include "solve/problem.h"

typedef struct th_callbacks th_callbacks;

/* The context of a replacement. Only the function of its kind is set. */
typedef struct {
    const th_callbacks *all;
    void *context;
    taho_field_fn field, jacobian;
    taho_profile_fn profile; /* or an inflow, which has the same type */
    taho_varying_fn varying;
    taho_source_fn source;
    taho_progress_fn progress;
    taho_parallel_for_fn parallel_for;
} th_callback;

/* It must not move, since the replacements point into it. */
struct th_callbacks {
    bool is_working; /* the mode is the solver's, and `caller` holds the other */
    th_float_mode caller;
    th_callback maxwellians, coefficient[TH_COEFFICIENTS], source, data, inflow[2], progress, team;
};

void th_callbacks_enter(th_callbacks *all);
void th_callbacks_leave(th_callbacks *all);

/* Each replaces the caller's functions and contexts where they stand. NULL stays NULL. */
void th_wrap_model(th_callbacks *all, taho_model *model);
void th_wrap_profile(th_callbacks *all, th_callback *kept, taho_profile_fn *profile,
                     void **context);
void th_wrap_progress(th_callbacks *all, th_meter *meter);
void th_wrap_team(th_callbacks *all, th_team *team);

/* Puts the caller's own back, in a copy that may outlive the solver. */
void th_unwrap_model(const th_callbacks *all, taho_model *model);
void th_unwrap_state(const th_callbacks *all, taho_state *state);

#endif
