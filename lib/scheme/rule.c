/* From a member of the family to a stencil. */
#include "base/error.h"
#include "base/matrix.h"
#include "base/memory.h"
#include "kernel/stages.h"
#include "scheme/staged.h"

#include <stdlib.h>
#include <string.h>

void th_rule_destroy(th_rule *rule) {
    if (rule)
        free(rule->stencil);
    free(rule);
}

/* The collision f += ω S takes the place of l = 0. */
static void write_split(const th_family *family, double *alpha, double *phi, double *transport) {
    const size_t k = family->space.k;
    const size_t size = k * th_space_width(&family->space);
    for (size_t t = 0; t < 3 * family->model->m; t++) {
        const int l = (int)(t % 3) - 1;
        transport[t] = th_family_transport(family, t / 3, 0, l);
        th_matrix_scalar(k, l ? 0 : 1 - family->omega, alpha + t * k * k);
        th_scale(size, l ? 0 : family->omega, th_maxwellian(family->model, t / 3), phi + t * size);
    }
}

/* W_i − M_i'(ū) is the combination of the φ'(u*) − φ'(ū) that M_i is of the features φ. A rule
 * for a shorter step takes φ'(u*) from the `usual` one: finite differences are many calls. */
static taho_status write_faces(const th_family *family, const th_rule *usual, double *face,
                               double *rest_slope) {
    const taho_model *model = family->model;
    const th_space *space = &model->space;
    for (size_t r = 0; r < model->m * model->k; r++)
        th_scale(space->features, family->h * family->rho / 4,
                 model->M + r * th_space_width(space) + 1 + space->k, face + r * space->features);
    if (!usual)
        return th_space_callback_jacobian(space, 1, model->rest, rest_slope);
    memcpy(rest_slope, usual->stencil->rest_slope, space->features * space->k * sizeof *rest_slope);
    return TAHO_OK;
}

static taho_status lower(const th_family *family, const th_rule *usual, th_rule *rule,
                         double *work) {
    const taho_model *model = family->model;
    const size_t k = model->k;
    const size_t n = model->m * k;
    double *alpha = work;
    double *phi = alpha + 3 * n * k;
    double *extra = phi + 3 * n * th_space_width(&family->space);
    th_formula formula = {
        .m = model->m, .space = &family->space, .rest = model->rest, .alpha = alpha, .phi = phi};
    th_family_alpha(family, alpha);
    th_scale(3 * n * th_space_width(&family->space), family->h, family->B, phi);
    for (size_t e = 0; e < n * k; e++) {
        const double *own = alpha + e / (k * k) * 2 * k * k + e;
        rule->through[e] = own[0] - own[2 * k * k];
    }
    if (family->is_split) {
        write_split(family, alpha, phi, extra);
        formula.transport = extra;
    } else if (family->has_faces) {
        double *rest_slope = extra + n * model->space.features;
        TH_TRY(write_faces(family, usual, extra, rest_slope));
        formula.face = extra;
        formula.rest_slope = rest_slope;
        formula.A = model->A;
        formula.speed = model->speed;
    }
    rule->stencil = th_stencil_create(&formula);
    return rule->stencil ? TAHO_OK : TAHO_ERROR_MEMORY;
}

static taho_status create_rule(th_rule **out, const th_family *family, const th_rule *usual) {
    const size_t k = family->space.k;
    const size_t n = family->model->m * k;
    const size_t extra = family->has_faces ? n * (n + k) : 3 * family->model->m;
    double *work = th_alloc(3 * n * (k + th_space_width(&family->space)) + extra, sizeof *work);
    th_rule *rule = work ? th_alloc(1, sizeof *rule + n * k * sizeof(double)) : NULL;
    const taho_status status = rule ? lower(family, usual, rule, work) : TAHO_ERROR_MEMORY;
    free(work);
    if (status != TAHO_OK) {
        th_rule_destroy(rule);
        return status;
    }
    rule->dt = family->dt;
    rule->lag = family->is_split ? family->h / 2 : 0;
    rule->omega = family->is_split ? family->omega : 0;
    *out = rule;
    return TAHO_OK;
}

/* A collision by ω, and then transport for dt if it `moves`. */
static taho_status create_split_rule(th_rule **out, const taho_scheme *scheme, double dt,
                                     double omega, bool moves) {
    const taho_model *model = scheme->model;
    th_family *family = th_family_allocate(model, &model->space, scheme->family->dx, dt);
    if (!family)
        return TAHO_ERROR_MEMORY;
    if (!moves)
        family->rho = 0;
    th_family_split(family, omega);
    const taho_status status = create_rule(out, family, NULL);
    free(family);
    return status;
}

taho_status th_scheme_make_rules(taho_scheme *scheme) {
    const th_family *family = scheme->family;
    if (th_is_staged(scheme->model, scheme->method)) {
        TH_TRY(th_staged_rule(&scheme->step, scheme, family->dt, family->h / 2));
        return family->is_split ? th_staged_rule(&scheme->first, scheme, family->dt, 0) : TAHO_OK;
    }
    TH_TRY(create_rule(&scheme->step, family, NULL));
    if (!family->is_split)
        return TAHO_OK;
    TH_TRY(create_split_rule(&scheme->first, scheme, family->dt, th_collision(family->h, 0), true));
    TH_TRY(create_split_rule(&scheme->entry, scheme, family->dt, family->h / 2, true));
    return create_split_rule(&scheme->exit, scheme, family->dt, family->omega / 2, false);
}

taho_status th_scheme_rule(const taho_scheme *scheme, double dt, double lag, const th_rule **rule,
                           th_rule **made) {
    const th_family *own = scheme->family;
    *made = NULL;
    if (dt == own->dt && (lag == scheme->step->lag || lag == 0)) {
        *rule = lag == scheme->step->lag ? scheme->step : scheme->first;
        return TAHO_OK;
    }
    taho_status status = TAHO_OK;
    if (scheme->step->stages) {
        status = th_staged_rule(made, scheme, dt, lag);
    } else if (own->is_split) {
        status =
            create_split_rule(made, scheme, dt, th_collision(dt / scheme->model->tau, lag), true);
    } else {
        const th_recipe recipe = th_scheme_recipe(scheme);
        th_family *family = NULL;
        TH_TRY(th_recipe_family(&family, &recipe, dt));
        status = create_rule(made, family, scheme->step);
        free(family);
    }
    *rule = *made;
    return status;
}
