/* Choosing a time step, or refusing one. */
#include "base/error.h"
#include "scheme/staged.h"

#include <math.h>
#include <stdlib.h>

/* The tries at a limit by its suspected mode, before plain bisection takes over. */
enum { GUESSES = 6 };

taho_status th_recipe_family(th_family **out, const th_recipe *recipe, double dt) {
    if (!recipe->custom)
        return th_family_create(out, recipe->model, recipe->method, recipe->dx, dt);
    *out = th_family_copy(recipe->custom, &recipe->custom->space, dt);
    return *out ? TAHO_OK : TAHO_ERROR_MEMORY;
}

/* Leaves *out NULL if the step is unstable. */
static taho_status try_step(th_family **out, const th_recipe *recipe, double dt,
                            th_suspect *suspect) {
    bool stable = false;
    TH_TRY(th_recipe_family(out, recipe, dt));
    if (recipe->is_trusted)
        return TAHO_OK;
    taho_status status = TAHO_OK;
    if (recipe->method == TAHO_METHOD_MUSCL)
        stable = dt <= th_muscl_largest_step(recipe->model, recipe->dx) * (1 + 1e-14);
    else if (th_model_has(recipe->model, TAHO_TERM_RATE)) /* τ does not count */
        stable = (*out)->rho * recipe->model->speed <= 1 + 1e-14;
    else
        status = th_is_stable(*out, suspect, &stable);
    if (status != TAHO_OK || !stable) {
        free(*out);
        *out = NULL;
    }
    return status;
}

static taho_status test_step(const th_recipe *recipe, double dt, th_suspect *suspect,
                             bool *stable) {
    th_family *family = NULL;
    TH_TRY(try_step(&family, recipe, dt, suspect));
    *stable = family != NULL;
    free(family);
    return TAHO_OK;
}

/* So many units of the decimal place 10^power, as a reader of the message would type it. */
static double decimal(double units, double power) {
    return power < 0 ? units / pow(10, -power) : units * pow(10, power);
}

/* Narrows the steps between `below`, which is stable, and `above` until they differ by one unit.
 * The full test is dear, so it bisects on the one mode that grew, and only then tries all the
 * others. */
static taho_status narrow(const th_recipe *recipe, th_suspect *suspect, double power, double *below,
                          double above) {
    for (int round = 0; above - *below > 1 && isfinite(above); round++) {
        double passed = *below;
        bool stable = false;
        suspect->is_alone = true;
        while (above - passed > 1) {
            const double middle = floor((passed + above) / 2);
            TH_TRY(test_step(recipe, decimal(middle, power), suspect, &stable));
            *(stable ? &passed : &above) = middle;
        }
        if (round >= GUESSES) /* ever new modes grow */
            passed = floor((*below + above) / 2);
        suspect->is_alone = false;
        TH_TRY(test_step(recipe, decimal(passed, power), suspect, &stable));
        *(stable ? below : &above) = passed;
    }
    return TAHO_OK;
}

/* To six digits, rounded down. The stable steps need not reach down to 0, so it first searches from
 * above. */
static taho_status largest_step(const th_recipe *recipe, double *dt) {
    const double crossing = recipe->method == TAHO_METHOD_MUSCL
                                ? th_muscl_largest_step(recipe->model, recipe->dx)
                                : recipe->dx / recipe->model->speed;
    /* Below this, growth in one step is too slight to tell from rounding. */
    const double least = 1e-4 * fmin(crossing, recipe->model->tau);
    double low = 2 * crossing;
    double high = low;
    th_suspect suspect = {0};
    for (bool stable = false; !stable;) {
        high = low;
        low *= 0.8;
        if (!(low > least && isnormal(low)))
            return TH_FAIL(TAHO_ERROR_UNSTABLE,
                           "the %s scheme is unstable for this model at dx = %g, whatever dt is; "
                           "try a smaller dx or TAHO_METHOD_KINETIC2",
                           taho_method_name(recipe->method), recipe->dx);
        TH_TRY(test_step(recipe, low, &suspect, &stable));
    }
    const double power = floor(log10(low)) - 5;
    double below = floor(low / decimal(1, power));
    TH_TRY(narrow(recipe, &suspect, power, &below, ceil(high / decimal(1, power))));
    *dt = decimal(below < 1e6 ? below : 10 * floor(below / 10), power);
    return TAHO_OK;
}

static double usual_step(const th_recipe *recipe) {
    const double crossing = recipe->dx / recipe->model->speed;
    if (recipe->method == TAHO_METHOD_MUSCL)
        return th_muscl_usual_step(recipe->model, recipe->dx);
    return recipe->method == TAHO_METHOD_KINETIC2 ? 0.8 * crossing
                                                  : 0.5 * fmin(crossing, recipe->model->tau);
}

static taho_status check_steps(const th_recipe *recipe, double dt) {
    TH_TRY(th_check_positive("dx", recipe->dx));
    if (!(dt >= 0 && isfinite(dt)))
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "dt is %g; it must be above 0, or 0 for a safe step",
                       dt);
    const double step = dt > 0 ? dt : usual_step(recipe);
    const double h = step / recipe->model->tau;
    if (!(step > 1e-290 && h > 1e-290 && h < 1e290))
        return TH_FAIL(TAHO_ERROR_LIMIT,
                       "dt is %g and dt/tau is %g; both must be above 1e-290, and dt/tau below "
                       "1e290",
                       step, h);
    return TAHO_OK;
}

taho_status th_stable_family(th_family **out, const th_recipe *recipe, double dt) {
    TH_TRY(check_steps(recipe, dt));
    TH_TRY(try_step(out, recipe, dt > 0 ? dt : usual_step(recipe), &(th_suspect){0}));
    if (*out)
        return TAHO_OK;
    double largest = 0;
    TH_TRY(largest_step(recipe, &largest));
    if (dt > 0)
        return TH_FAIL(TAHO_ERROR_UNSTABLE,
                       "dt = %g is unstable for the %s scheme at dx = %g and tau = %g%s; the "
                       "largest stable step is %.6g",
                       dt, taho_method_name(recipe->method), recipe->dx, recipe->model->tau,
                       dt < largest ? ", as it is too short for so coarse a grid" : "", largest);
    TH_TRY(try_step(out, recipe, 0.9 * largest, &(th_suspect){0}));
    return *out ? TAHO_OK : th_recipe_family(out, recipe, largest);
}

taho_status taho_method_largest_step(const taho_model *model, taho_method method, double dx,
                                     double *dt) {
    TH_NEED(model);
    TH_NEED(dt);
    const th_recipe recipe = {.model = model, .method = method, .dx = dx};
    TH_TRY(check_steps(&recipe, 0));
    return largest_step(&recipe, dt);
}
