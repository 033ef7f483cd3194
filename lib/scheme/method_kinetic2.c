/* KINETIC2: the trapezoidal rule along each characteristic, with Lax–Wendroff transport.
 *
 * In the shifted variable f − (h/2) S that rule is explicit: collide with ω = h/(1 + h/2), which is
 * below 2 for any τ, and then transport. */
#include "scheme/family.h"

void th_family_split(th_family *family, double omega) {
    const taho_model *model = family->model;
    family->is_split = true;
    family->omega = omega;
    for (size_t i = 0; i < model->m; i++) {
        for (size_t c = 0; c < model->k; c++)
            family->q[i * model->k + c] = family->rho * model->lambda[i] * model->lambda[i];
        for (int l = -1; l <= 1; l++)
            th_family_add_source(family, i, l,
                                 omega / family->h * th_family_transport(family, i, 0, l), NULL);
    }
}

taho_status th_method_kinetic2(th_family **family) {
    th_family_split(*family, (*family)->h / (1 + (*family)->h / 2));
    return TAHO_OK;
}
