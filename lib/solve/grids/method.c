#include "solve/grids/method.h"

#include "base/error.h"
#include "base/matrix.h"
#include "scheme/scheme.h"
#include "solve/grids/monotone.h"

/* A step in stages takes about as long as so many of a three-point stencil. */
static const double STAGES = 4;
/* The two calls of a source R make that so many times as long. */
static const double SOURCE = 3;
/* An interval of fewer mean free paths is far from the limit of diffusion. */
static const double FEW_PATHS = 16;

/* Whether the medium has a break, and a layer of it that is nearly transparent. Each f_i then keeps
 * a kink there. */
static bool has_standing_kinks(const th_nest *nest) {
    const th_layers *layers = &nest->setting.layers;
    const th_data *data = &nest->problem->data;
    return layers->breaks.count > 0 &&
           layers->rate[0] * (data->x_max - data->x_min) < FEW_PATHS * data->model->speed;
}

/* KINETIC2 is the most accurate where the solution is smooth. It takes no diffusion, reads a source
 * at the very moment of a switch, and rings at a standing kink and at a shock that it does not
 * resolve, which is what L1 is for. */
taho_status th_method_choose(th_nest *nest) {
    const th_problem *problem = nest->problem;
    if (problem->is_monotone)
        return th_monotone_prepare(nest);
    nest->is_limited = problem->has_method
                           ? problem->method == TAHO_METHOD_MUSCL
                           : problem->norm == TAHO_NORM_L1 ||
                                 (has_standing_kinks(nest) && nest->fronts.count == 0);
    const bool is_switched = nest->setting.layers.switches.count > 0 && nest->fronts.count == 0;
    const bool needs_muscl =
        nest->is_limited || is_switched || th_model_has(problem->model, TAHO_TERM_DIFFUSION);
    nest->method = problem->has_method ? problem->method
                   : needs_muscl       ? TAHO_METHOD_MUSCL
                                       : TAHO_METHOD_KINETIC2;
    return TAHO_OK;
}

/* A limited scalar keeps its range at 1/2. */
double th_method_courant(const th_nest *nest) {
    if (nest->method == TAHO_METHOD_KINETIC2)
        return nest->fronts.count > 0 ? 1 : 0.9;
    return nest->method == TAHO_METHOD_MUSCL && (!nest->is_limited || nest->problem->model->k > 1)
               ? 0.8
               : 0.5;
}

double th_method_guess_step(const th_nest *nest, double dx) {
    const taho_model *model = nest->problem->model;
    const double diffusion = th_max_abs(model->m * model->k, model->D);
    const double courant = th_method_courant(nest);
    const double dt =
        1 / (model->speed / courant / dx + (courant > 0.5 ? 2.5 : 3) * diffusion / dx / dx);
    return th_nest_is_second_order(nest) ? dt : fmin(dt, model->tau / 2);
}

double th_method_weight(const th_nest *nest) {
    const bool is_wide = th_model_has(nest->problem->model, TH_ALL_TERMS);
    if (th_model_has(nest->problem->model, TAHO_TERM_SOURCE))
        return STAGES * SOURCE;
    return nest->method == TAHO_METHOD_MUSCL || is_wide ? STAGES : 1;
}

taho_status th_method_step(th_nest *nest, size_t n, int octave, double *dt) {
    const double dx = th_nest_dx(nest, n, octave);
    double *known = &nest->usual_dt[TH_LEVELS + octave - (int)n];
    *dt = *known > 0 ? *known : th_method_guess_step(nest, dx);
    if (th_nest_is_second_order(nest) || *known > 0)
        return TAHO_OK;
    taho_scheme *scheme = NULL;
    TH_TRY(taho_scheme_create(&scheme, nest->problem->model, nest->method, dx, 0));
    *dt = scheme->family->dt;
    taho_scheme_destroy(scheme);
    if (nest->problem->is_monotone)
        TH_TRY(th_monotone_step(nest, dx, dt));
    *known = *dt;
    return TAHO_OK;
}

/* Stability is not checked again: a step that grew would make the levels disagree. TAHO can have a
 * least monotone step, and the few steps below it fall to STD. */
taho_status th_method_prepare(th_nest *nest, size_t n, double dt) {
    th_level *level = &nest->levels[n];
    const double dx = level->state->dx;
    if (level->scheme && level->scheme->family->dx == dx && level->scheme->family->dt == dt)
        return TAHO_OK;
    bool holds = true;
    if (nest->problem->is_monotone)
        TH_TRY(th_monotone_holds(nest, dx, dt, &holds));
    const taho_method method = level->is_limited ? TAHO_METHOD_MUSCL : nest->method;
    const th_recipe recipe = {.model = nest->problem->model,
                              .method = holds ? method : TAHO_METHOD_STD,
                              .dx = dx,
                              .is_trusted = true,
                              .is_smooth = !level->is_limited};
    taho_scheme_destroy(level->scheme);
    level->scheme = NULL;
    return th_scheme_create(&level->scheme, &recipe, dt);
}
