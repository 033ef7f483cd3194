/* What surrounds the data: the medium, the inflows, and how the equation treats a short wave. */
#ifndef TH_SETTING_H
#define TH_SETTING_H

#include "solve/data/inflow.h"
#include "solve/data/layers.h"
#include "solve/route.h"

/* Free it with th_setting_clear(). */
typedef struct {
    double t; /* up to which it was searched */
    th_layers layers;
    th_panels inflow[2];
    bool drifts;      /* a term of the model may move a far state */
    double height;    /* of the data and the inflows */
    double damping;   /* a break decays at this rate or faster */
    double diffusion; /* and a long wave at this times κ² */
    double curvature; /* the greatest |F''| */
} th_setting;

/* Searches up to t, unless it has. *is_new tells whether the medium has shown more of itself. */
taho_status th_setting_extend(th_setting *setting, const th_problem *problem, double t,
                              bool *is_new);
void th_setting_clear(th_setting *setting);

/* The longest that a wave lasts, and the most of it that is left after a time. */
double th_lifetime(const th_setting *setting, double kappa);
double th_survival(const th_setting *setting, double kappa, double time);

/* The least time in which what an inflow brings can reach the end of a history. */
double th_transit(const th_problem *problem, const th_goal *goal, size_t inlet);

/* About the size, for the goal, of a solution of height 1. */
double th_unit_of(const th_problem *problem, const th_goal *goal);

/* What an error is relative to, as taho/solve.h has it. `greatest` is the greatest size so far, or
 * for a history the greatest peak of u − u*. */
double th_scale_of(const th_problem *problem, const th_goal *goal, double size, double greatest);

/* Puts beyond the open ends of a result the far states as they have drifted: its end cells. */
taho_status th_keep_far_states(const th_setting *setting, const th_problem *problem,
                               taho_state *state);

/* The jump between the data and what enters at an end, at t = 0. */
double th_initial_jump(const th_setting *setting, const th_problem *problem, size_t side);

/* The flux out through an end at t = 0. */
void th_initial_flux(const th_setting *setting, const th_problem *problem, size_t side,
                     double *flux, size_t stride);

#endif
