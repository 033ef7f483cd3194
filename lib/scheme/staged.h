/* Schemes that step in stages: MUSCL, and KINETIC2 in a medium. */
#ifndef TH_STAGED_H
#define TH_STAGED_H

#include "scheme/scheme.h"

/* Whether the method needs stages for this model. */
static inline bool th_is_staged(const taho_model *model, taho_method method) {
    return method == TAHO_METHOD_MUSCL || (method == TAHO_METHOD_KINETIC2 && model->terms.present);
}

/* MUSCL's safe step, and its largest stable one. */
double th_muscl_usual_step(const taho_model *model, double dx);
double th_muscl_largest_step(const taho_model *model, double dx);

/* The rule for a step of dt, from values with a lag. It borrows from the scheme. */
taho_status th_staged_rule(th_rule **out, const taho_scheme *scheme, double dt, double lag);

#endif
