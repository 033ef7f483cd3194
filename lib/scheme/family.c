/* Members of the three-point family: their storage, and the table of methods. */
#include "scheme/family.h"

#include "base/error.h"
#include "base/matrix.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    th_method_fn *fill; /* NULL if it is no member of the family */
    int terms;          /* those of a medium that it takes */
} methods[] = {
    [TAHO_METHOD_STD] = {"STD", th_method_std, 0},
    [TAHO_METHOD_ROE] = {"ROE", th_method_roe, 0},
    [TAHO_METHOD_TAHO] = {"TAHO", th_method_taho, 0},
    [TAHO_METHOD_AHO2P] = {"AHO2p", th_method_aho2p, 0},
    [TAHO_METHOD_WB_GT] = {"WB-GT", th_method_wb_gt, 0},
    [TAHO_METHOD_TAHO_D] = {"TAHO_D", th_method_taho_d, 0},
    [TAHO_METHOD_KINETIC2] = {"KINETIC2", th_method_kinetic2, TH_ALL_TERMS & ~TAHO_TERM_DIFFUSION},
    [TAHO_METHOD_MUSCL] = {"MUSCL", NULL, TH_ALL_TERMS},
};

enum { METHODS = sizeof methods / sizeof *methods };

const char *taho_method_name(taho_method method) {
    if ((unsigned)method < METHODS)
        return methods[method].name;
    return method == TAHO_METHOD_CUSTOM ? "custom" : "unknown method";
}

th_family *th_family_allocate(const taho_model *model, const th_space *space, double dx,
                              double dt) {
    const size_t k = model->k;
    const size_t rows = model->m * k;
    const size_t doubles = rows * (1 + 3 * k + 3 * th_space_width(space));
    th_family *family = th_alloc(1, sizeof *family + doubles * sizeof(double));
    if (!family)
        return NULL;
    *family = (th_family){
        .model = model, .dx = dx, .dt = dt, .rho = dt / dx, .h = dt / model->tau, .space = *space};
    family->q = (double *)(family + 1);
    family->beta = family->q + rows;
    family->B = family->beta + 3 * rows * k;
    for (size_t r = 0; r < rows; r++)
        family->q[r] = fabs(model->lambda[r / k]);
    return family;
}

th_family *th_family_copy(const th_family *family, const th_space *space, double dt) {
    const size_t rows = family->model->m * space->k;
    th_family *copy = th_family_allocate(family->model, space, family->dx, dt);
    if (!copy)
        return NULL;
    memcpy(copy->q, family->q, rows * (1 + 3 * space->k) * sizeof *copy->q);
    th_space_refine(&family->space, space, 3 * rows, family->B, copy->B);
    return copy;
}

taho_status th_family_create(th_family **out, const taho_model *model, taho_method method,
                             double dx, double dt) {
    *out = NULL;
    if ((unsigned)method >= METHODS)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "method is %d; it must be from 0 to %d", (int)method,
                       METHODS - 1);
    TH_TRY(th_model_check_terms_taken(model, methods[method].terms, methods[method].name));
    th_family *family = th_family_allocate(model, &model->space, dx, dt);
    if (!family)
        return TAHO_ERROR_MEMORY;
    const taho_status status = methods[method].fill ? methods[method].fill(&family) : TAHO_OK;
    if (status == TAHO_OK)
        *out = family;
    else
        free(family);
    return status;
}

void th_family_add_source(th_family *family, size_t i, int l, double a, const double *E) {
    const size_t k = family->space.k;
    double identity[TH_MAX_SQUARE];
    if (!E) {
        th_matrix_scalar(k, 1, identity);
        E = identity;
    }
    th_axpy(k * k, a, E, th_family_beta(family, i, l));
    th_matrix_add_product(k, k, th_space_width(&family->space), a, E,
                          th_maxwellian(family->model, i), th_family_B(family, i, l));
}

double th_family_transport(const th_family *family, size_t i, size_t c, int l) {
    const double q = family->q[i * family->space.k + c];
    return l == 0 ? 1 - family->rho * q : family->rho * (q - l * family->model->lambda[i]) / 2;
}

void th_family_alpha(const th_family *family, double *alpha) {
    const size_t k = family->space.k;
    const size_t parts = 3 * family->model->m;
    th_scale(parts * k * k, -family->h, family->beta, alpha);
    for (size_t t = 0; t < parts; t++)
        for (size_t c = 0; c < k; c++)
            alpha[(t * k + c) * k + c] += th_family_transport(family, t / 3, c, (int)(t % 3) - 1);
}
