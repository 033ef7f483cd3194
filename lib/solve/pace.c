#include "solve/pace.h"

#include "base/error.h"
#include "scheme/scheme.h"
#include "solve/monotone.h"

#include <math.h>

void th_pace_clear(th_pace *pace) {
    for (size_t n = 0; n < TH_LEVELS; n++)
        taho_scheme_destroy(pace->schemes[n]);
    *pace = (th_pace){0};
}

/* A scheme of the pace that has these steps already. */
static taho_scheme **find(th_pace *pace, const th_recipe *recipe, double dt) {
    for (size_t n = 0; n < TH_LEVELS; n++) {
        const taho_scheme *scheme = pace->schemes[n];
        if (scheme && scheme->method == recipe->method && scheme->family->dx == recipe->dx &&
            scheme->family->dt == dt)
            return &pace->schemes[n];
    }
    return NULL;
}

/* KINETIC2 below the CFL limit needs no check: if it did grow, the levels would disagree. Nor do
 * shortened steps, which are few or nearly whole. On a coarse grid they can lie below the least
 * stable step. */
static taho_status build(th_pace *pace, const th_problem *problem, taho_method method, double dx,
                         double dt, double usual) {
    th_pace next = {.dx = dx, .dt = dt, .usual = usual};
    taho_scheme **kept[TH_LEVELS];
    taho_status status = TAHO_OK;
    for (int n = 0; n < TH_LEVELS && status == TAHO_OK; n++) {
        const th_recipe recipe = {.model = problem->model,
                                  .method = method,
                                  .dx = ldexp(dx, n),
                                  .is_trusted = method == TAHO_METHOD_KINETIC2 || dt < usual};
        kept[n] = find(pace, &recipe, ldexp(dt, n));
        if (!kept[n])
            status = th_scheme_create(&next.schemes[n], &recipe, ldexp(dt, n));
    }
    if (status != TAHO_OK) {
        th_pace_clear(&next);
        return status;
    }
    for (size_t n = 0; n < TH_LEVELS; n++)
        if (kept[n]) {
            next.schemes[n] = *kept[n];
            *kept[n] = NULL;
        }
    th_pace_clear(pace);
    *pace = next;
    return TAHO_OK;
}

/* The step of the coarsest level binds a first-order method. */
static taho_status safe_step(const th_problem *problem, taho_method method, double dx, double *dt) {
    taho_scheme *coarsest = NULL;
    TH_TRY(taho_scheme_create(&coarsest, problem->model, method, TH_SPAN * dx, 0));
    *dt = coarsest->family->dt / TH_SPAN;
    taho_scheme_destroy(coarsest);
    return TAHO_OK;
}

taho_status th_pace_set_dx(th_pace *pace, const th_problem *problem, double dx) {
    if (pace->dx == dx)
        return th_pace_set_dt(pace, problem, pace->usual);
    const taho_method method = th_problem_method(problem);
    double dt = 0.9 * dx / problem->model->speed;
    if (method != TAHO_METHOD_KINETIC2)
        TH_TRY(safe_step(problem, method, dx, &dt));
    if (problem->is_monotone)
        TH_TRY(th_monotone_step(problem, method, dx, &dt));
    return build(pace, problem, method, dx, dt, dt);
}

/* TAHO can have a least monotone step. Below it, the few steps to an output time fall to STD. */
taho_status th_pace_set_dt(th_pace *pace, const th_problem *problem, double dt) {
    if (pace->dt == dt)
        return TAHO_OK;
    const taho_method method = th_problem_method(problem);
    bool holds = true;
    if (problem->is_monotone)
        TH_TRY(th_monotone_holds(problem, method, pace->dx, dt, &holds));
    return build(pace, problem, holds ? method : TAHO_METHOD_STD, pace->dx, dt, pace->usual);
}
