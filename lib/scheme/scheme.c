/* The life of a scheme, and what it tells. */
#include "scheme/scheme.h"

#include "base/error.h"
#include "base/memory.h"

#include <stdlib.h>

static taho_status fill(taho_scheme *scheme, const th_recipe *recipe, double dt) {
    scheme->method = recipe->method;
    scheme->is_smooth = recipe->is_smooth;
    scheme->kernel = th_kernel_find(TAHO_ISA_AUTO);
    TH_TRY(th_stable_family(&scheme->family, recipe, dt));
    TH_TRY(taho_model_clone(&scheme->model, recipe->model));
    scheme->family->model = scheme->model;
    return th_scheme_make_rules(scheme);
}

taho_status th_scheme_create(taho_scheme **out, const th_recipe *recipe, double dt) {
    taho_scheme *scheme = th_alloc(1, sizeof *scheme);
    if (!scheme)
        return TAHO_ERROR_MEMORY;
    const taho_status status = fill(scheme, recipe, dt);
    if (status == TAHO_OK)
        *out = scheme;
    else
        taho_scheme_destroy(scheme);
    return status;
}

th_recipe th_scheme_recipe(const taho_scheme *scheme) {
    return (th_recipe){.model = scheme->model,
                       .method = scheme->method,
                       .dx = scheme->family->dx,
                       .custom = scheme->method == TAHO_METHOD_CUSTOM ? scheme->family : NULL,
                       .is_smooth = scheme->is_smooth};
}

taho_status th_check_three_point(const taho_scheme *scheme, const char *who) {
    if (scheme->method == TAHO_METHOD_MUSCL)
        return TH_FAIL(TAHO_ERROR_UNSUPPORTED,
                       "%s is for three-point schemes, such as TAHO_METHOD_KINETIC2; MUSCL reaches "
                       "two cells each way, and limits its slopes",
                       who);
    return th_model_check_terms_taken(scheme->model, 0, who);
}

taho_status taho_scheme_create(taho_scheme **out, const taho_model *model, taho_method method,
                               double dx, double dt) {
    TH_NEED_OUT(out);
    TH_NEED(model);
    return th_scheme_create(out, &(th_recipe){.model = model, .method = method, .dx = dx}, dt);
}

void taho_scheme_destroy(taho_scheme *scheme) {
    if (!scheme)
        return;
    th_rule_destroy(scheme->step);
    th_rule_destroy(scheme->first);
    th_rule_destroy(scheme->entry);
    th_rule_destroy(scheme->exit);
    free(scheme->family);
    taho_model_destroy(scheme->model);
    free(scheme);
}

taho_status taho_scheme_copy_model(taho_model **out, const taho_scheme *scheme) {
    TH_NEED_OUT(out);
    TH_NEED(scheme);
    return taho_model_clone(out, scheme->model);
}

taho_status taho_scheme_get_shape(const taho_scheme *scheme, size_t *k, size_t *m) {
    TH_NEED(scheme);
    return taho_model_get_shape(scheme->model, k, m);
}

taho_status taho_scheme_get_method(const taho_scheme *scheme, taho_method *method) {
    TH_NEED(scheme);
    TH_NEED(method);
    *method = scheme->method;
    return TAHO_OK;
}

taho_status taho_scheme_get_steps(const taho_scheme *scheme, double *dx, double *dt) {
    TH_NEED(scheme);
    if (dx)
        *dx = scheme->family->dx;
    if (dt)
        *dt = scheme->family->dt;
    return TAHO_OK;
}

taho_status taho_scheme_get_q(const taho_scheme *scheme, double *q, size_t count) {
    TH_NEED(scheme);
    TH_TRY(th_check_three_point(scheme, __func__));
    return th_copy_out("q", q, count, scheme->family->q, scheme->model->m * scheme->model->k);
}

taho_status taho_scheme_get_beta(const taho_scheme *scheme, double *beta, size_t count) {
    TH_NEED(scheme);
    TH_TRY(th_check_three_point(scheme, __func__));
    const size_t k = scheme->model->k;
    return th_copy_out("beta", beta, count, scheme->family->beta, 3 * scheme->model->m * k * k);
}

taho_status taho_scheme_b(const taho_scheme *scheme, size_t points, const double *u, double *b) {
    TH_NEED(scheme);
    TH_TRY(th_check_three_point(scheme, __func__));
    const th_family *family = scheme->family;
    const size_t rows = 3 * scheme->model->m * scheme->model->k;
    TH_TRY(th_model_check_batch(scheme->model, points, u, "b", b, rows));
    return th_space_evaluate(&family->space, rows, family->B, points, u, points, b, points);
}

taho_status taho_scheme_set_isa(taho_scheme *scheme, taho_isa isa) {
    TH_NEED(scheme);
    if ((unsigned)isa > TAHO_ISA_NEON)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "isa is %d; it must be from 0 to %d", (int)isa,
                       TAHO_ISA_NEON);
    const th_kernel *kernel = th_kernel_find(isa);
    if (!kernel)
        return TH_FAIL(TAHO_ERROR_UNSUPPORTED, "this processor cannot run %s", taho_isa_name(isa));
    scheme->kernel = kernel;
    return TAHO_OK;
}

taho_status taho_scheme_get_isa(const taho_scheme *scheme, taho_isa *isa) {
    TH_NEED(scheme);
    TH_NEED(isa);
    *isa = scheme->kernel->isa;
    return TAHO_OK;
}
