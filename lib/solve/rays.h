/* Short times, while kinks and jumps still ride on the characteristics.
 *
 * A fixed grid smears a kink, and then converges only as Δx^(2/3). Here each f_i has a grid of its
 * own that moves with λ_i, so transport is exact and a kink stays between the same two nodes. */
#ifndef TH_RAYS_H
#define TH_RAYS_H

#include "solve/problem.h"

/* The cell updates that a step of one node counts for. It does not run on the kernel, and it calls
 * a model's callback once for each velocity. */
static inline double th_rays_weight(const th_problem *problem) {
    return 16 + (problem->model->space.callback ? 4 * (double)problem->model->m : 0);
}

/* A run from t = 0 to the meter's t_end. */
typedef struct {
    double dx;
    double steps;
} th_ray_plan;

/* Half the spread of the velocities: the speed of the outermost in the frame midway between. */
static inline double th_rays_speed(const th_problem *problem) {
    return (problem->rates.fastest[0] + problem->rates.fastest[1]) / 2;
}

/* Errors of a run that a finer one might share. */
typedef struct {
    double misfit; /* how far the first nodes were from describing the data */
    double blur;   /* what sampling may lose where kinks of different f_i crowd together */
} th_ray_flaws;

/* Makes the state at t_end, on a grid some times finer than the plan's. */
taho_status th_rays_run(taho_state **out, th_ray_flaws *flaws, const th_problem *problem,
                        th_ray_plan plan, th_meter *meter);

/* Halves Δx until the estimate meets the tolerance, the count of updates would pass `allowance`,
 * or a jump stops it from falling; *is_jump tells of the last. There may be no result. */
taho_status th_rays_solve(th_result *result, bool *is_jump, const th_problem *problem,
                          th_meter *meter, double allowance);

#endif
