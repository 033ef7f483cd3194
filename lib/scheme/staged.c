/* From a model and a step to stages. */
#include "scheme/staged.h"

#include "base/matrix.h"
#include "base/memory.h"
#include "kernel/stages.h"

#include <math.h>

/* Clipping needs the Maxwellians to have their extrema where u has, and flat data to stay as they
 * are. Elsewhere it would cost an order, and there is no maximum principle to keep. */
static bool has_maximum_principle(const taho_model *model) {
    return model->k == 1 && !th_model_has(model, TH_MASS_TERMS | TAHO_TERM_VARYING_MAXWELLIANS);
}

/* The step at which a ν + b μ is 1 for the largest ν and μ. */
static double step_at(const taho_model *model, double dx, double a, double b) {
    return dx / (a * model->speed + b * th_max_abs(model->m * model->k, model->D) / dx);
}

double th_muscl_largest_step(const taho_model *model, double dx) {
    return step_at(model, dx, 1, 2);
}

double th_muscl_usual_step(const taho_model *model, double dx) {
    return has_maximum_principle(model) ? step_at(model, dx, 2, 3)
                                        : 0.8 * th_muscl_largest_step(model, dx);
}

/* A callback's Maxwellian is a multiple of its own component and of its own output. Those that are
 * neither that nor quadratic are worked out apart, and are their own features. */
static void write_maxwellian(const th_stages *stages, size_t r, double *M) {
    const th_space *space = stages->space;
    const double *function = stages->M + r * th_space_width(space);
    if (stages->is_quadratic) {
        th_scale(th_space_columns(space), 1, function, M);
    } else if (space->callback) {
        M[1] = function[1 + r % space->k];
        M[2] = function[1 + space->k + r];
    } else {
        M[2] = 1;
    }
}

static void write_carriers(th_stages *stages, const taho_model *model, double dx) {
    const size_t k = model->k;
    for (size_t r = 0; r < model->m * k; r++) {
        th_carrier *carrier = &stages->carriers[r];
        carrier->nu = stages->dt / dx * fabs(model->lambda[r / k]);
        carrier->mu = stages->dt / dx * (model->D[r] / dx);
        carrier->upwind = model->lambda[r / k] < 0 ? 1 : -1;
        carrier->moves = carrier->nu > 0 || carrier->mu > 0;
        if (r / k + 1 < model->m || stages->is_quadratic)
            write_maxwellian(stages, r, carrier->M);
    }
}

static void write_medium(th_stages *stages, const taho_model *model) {
    const th_terms *terms = &model->terms;
    const bool has_rate = th_model_has(model, TAHO_TERM_RATE);
    stages->varying = terms->varying.function;
    stages->varying_context = terms->varying.context;
    stages->source = terms->source;
    stages->source_context = terms->source_context;
    stages->batch = model->space.callback || terms->source ? model->space.batch : 0;
    stages->is_stiff = th_model_has(model, TAHO_TERM_STIFF_SOURCE);
    stages->absorbs = th_model_has(model, TAHO_TERM_ABSORPTION);
    stages->diffuses = th_model_has(model, TAHO_TERM_DIFFUSION);
    stages->has_fixed_source = th_model_has(model, TAHO_TERM_FIXED_SOURCE);
    stages->is_graded = terms->profile[TH_RATE].function || terms->profile[TH_ABSORPTION].function;
    stages->relaxes = !has_rate || terms->profile[TH_RATE].function ||
                      th_max_abs(model->k, model->constant[TH_RATE]) > 0;
    if (!stages->is_graded)
        th_stages_weigh(stages, model->k, has_rate ? model->constant[TH_RATE] : NULL,
                        1 / model->tau, model->constant[TH_ABSORPTION], stages->weights, model->k);
}

taho_status th_staged_rule(th_rule **out, const taho_scheme *scheme, double dt, double lag) {
    const taho_model *model = scheme->model;
    const th_space *space = &model->space;
    th_rule *rule =
        th_alloc(1, sizeof *rule + sizeof(th_stages) + model->m * model->k * sizeof(th_carrier));
    if (!rule)
        return TAHO_ERROR_MEMORY;
    th_stages *stages = rule->stages = (th_stages *)(rule + 1);
    stages->k = model->k;
    stages->m = model->m;
    stages->dt = rule->dt = dt;
    stages->is_muscl = scheme->method == TAHO_METHOD_MUSCL;
    stages->is_smooth = scheme->is_smooth;
    stages->is_bounded = stages->is_muscl && !scheme->is_smooth && has_maximum_principle(model);
    stages->space = space;
    stages->M = model->M;
    stages->is_quadratic = model->k == 1 && !space->callback && th_space_width(space) <= 3;
    stages->scale = space->scale;
    stages->delay = lag * model->tau;
    write_carriers(stages, model, scheme->family->dx);
    write_medium(stages, model);
    stages->traits = th_stages_traits(stages);
    rule->further = stages->is_muscl;
    rule->lag = stages->is_muscl ? 0 : dt / model->tau / 2;
    *out = rule;
    return TAHO_OK;
}
