/* Von Neumann stability, and the choice of a step. */
#ifndef TH_STABILITY_H
#define TH_STABILITY_H

#include "scheme/family.h"

/* The mode that grew in the last test to fail, which the next one tries first. */
typedef struct {
    double theta;
    bool is_alone; /* try no other */
} th_suspect;

/* Whether no mode grows at the rest state. */
taho_status th_is_stable(const th_family *family, th_suspect *suspect, bool *stable);

/* A method, or the caller's own coefficients, from which a member can be made for any step. */
typedef struct {
    const taho_model *model;
    taho_method method;
    double dx;
    const th_family *custom; /* for TAHO_METHOD_CUSTOM */
    bool is_trusted;         /* the caller answers for stability, so it is not checked */
    bool is_smooth;          /* MUSCL limits nothing, so its error is a series in Δx */
} th_recipe;

taho_status th_recipe_family(th_family **out, const th_recipe *recipe, double dt);

/* The member for a step that is stable, or for a safe one if dt is 0. */
taho_status th_stable_family(th_family **out, const th_recipe *recipe, double dt);

#endif
