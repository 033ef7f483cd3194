/* The closed bounds under which the paper proves TAHO monotone. Here, as there, τ = 1 and a > 0:
 * for a < 0 the problem is mirrored. */
#include "base/error.h"
#include "base/range.h"
#include "base/rounding.h"
#include "model/model.h"

#include <taho/analysis.h>

#include <math.h>

typedef struct {
    double dx_max, rho_min, rho_max;
} bounds;

/* The largest ρ with ρ (b + c ρ) ≤ 1, and all below it. */
static double largest_ratio(double b, double c) {
    const double discriminant = b * b + 4 * c;
    return discriminant < 0 ? HUGE_VAL : 2 / (b + sqrt(discriminant));
}

/* m1 and m2 are the least slopes of the Maxwellians that move against and with the drift a. */
static bounds two_velocities(double lambda, double a, double m1, double m2, double dx) {
    const double plus = lambda + a;
    const double minus = lambda - a;
    const double square = lambda * lambda;
    bounds b = {.dx_max = a * a / plus, .rho_max = 1 / lambda};
    if (lambda < 2 * a)
        b.rho_min = (2 * a - lambda) / (a * a - dx * minus);
    const double limits[] = {
        2 * square * m1 / (2 * a * a * lambda * m1 + plus * minus * minus),
        2 * square * m2 / (2 * a * a * lambda * m2 + plus * plus * minus),
        /* Δt (1 + γ_1) ≤ 1 − λρ and Δt (1 − γ_2) ≤ 1 − λρ, where the γ are linear in ρ. */
        largest_ratio(lambda + dx * (1 + lambda / (2 * plus)),
                      dx * a * (2 * lambda + a) / (2 * plus)),
        largest_ratio(lambda + dx * (1 + lambda / (2 * minus)),
                      -dx * a * (2 * lambda - a) / (2 * minus)),
    };
    for (size_t n = 0; n < sizeof limits / sizeof *limits; n++)
        b.rho_max = fmin(b.rho_max, limits[n]);
    return b;
}

/* max |Γ_2' − g_2|/ρ over [0, 1]. It is linear in u on each side of ½. */
static double resting_spread(double lambda, double a, double alpha) {
    double largest = 0;
    for (int end = -1; end <= 1; end++) {
        const double F_slope = end * a;
        const double M_slope = 1 - (alpha - a + fabs(F_slope)) / lambda;
        largest = fmax(largest, fabs((lambda * alpha * (1 - M_slope) - a * a) / (2 * a) +
                                     (lambda - alpha) * (a - F_slope) / (2 * lambda)));
    }
    return largest;
}

static bounds three_velocities(double lambda, double a, double alpha, double dx) {
    const double mu = (dx + 2 * a) * (lambda + a) - lambda * alpha;
    const double nu1 = lambda / (2 * (lambda - a)) * (1 - (alpha - a) / (2 * lambda));
    const double nu2 = -2 * alpha * nu1 + a * (alpha + a) / lambda + lambda - a;
    bounds b = {.dx_max =
                    fmin(lambda * alpha / (lambda + a), lambda / (nu1 + fmax(nu2, 0) / alpha)),
                .rho_max = 1 / alpha};
    const double limits[] = {
        1 / (lambda + dx),
        2 * a / (a * dx + lambda * alpha),
        /* The paper prints λ for this λα. */
        2 * a * (lambda - alpha) /
            (a * (lambda - alpha) * dx + alpha * (lambda * lambda + lambda * alpha - 2 * a * a)),
        mu > 0 ? (lambda + 2 * a) / mu : HUGE_VAL,
        largest_ratio(dx, dx * resting_spread(lambda, a, alpha)),
        /* The proof takes Γ_3' ≤ 0 for granted. At u = 1 that needs this bound, which it lacks. */
        lambda * (alpha - a) / (lambda * alpha * (alpha - a) + 2 * a * (lambda - a) * (alpha + a)),
    };
    for (size_t n = 0; n < sizeof limits / sizeof *limits; n++)
        b.rho_max = fmin(b.rho_max, limits[n]);
    return b;
}

typedef struct {
    const taho_model *model;
    double a, alpha;
    double least[3]; /* slope of each Maxwellian */
    double misfit;   /* the most that one differs from that of the paper's 3×3 example */
} survey;

static taho_status visit(void *context, const double *u) {
    survey *s = context;
    const taho_model *model = s->model;
    const double F_slope = s->a * (1 - 2 * u[0]);
    const double outer = (fabs(F_slope) + s->alpha - fabs(s->a)) / model->speed;
    double slopes[3];
    TH_TRY(th_space_differentiate(&model->space, model->m, model->M, 1, u, slopes));
    for (size_t i = 0; i < model->m; i++) {
        const double sign = round(model->lambda[i] / model->speed);
        const double example = sign != 0 ? (outer + sign * F_slope / model->speed) / 2 : 1 - outer;
        s->least[i] = fmin(s->least[i], slopes[i]);
        s->misfit = fmax(s->misfit, fabs(slopes[i] - example));
    }
    return TAHO_OK;
}

static taho_status refuse(const char *fault) {
    return TH_FAIL(TAHO_ERROR_UNSUPPORTED,
                   "the paper's propositions do not cover this case: %s; use "
                   "taho_scheme_monotone_steps",
                   fault);
}

static taho_status check_shape(const taho_model *model) {
    if (model->k != 1 || model->m > 3)
        return refuse("it has k > 1 or m > 3");
    double sum = 0;
    for (size_t i = 0; i < model->m; i++) {
        const double sign = th_snap(model->lambda[i] / model->speed, 1);
        sum += sign == round(sign) ? sign : HUGE_VAL;
    }
    if (sum != 0)
        return refuse("its velocities are not symmetric");
    return th_model_is_driftless(model) ? refuse("it has F' = 0 at the rest state") : TAHO_OK;
}

static taho_status find_bounds(const taho_model *model, double dx, const th_range *range,
                               bounds *b) {
    const double lambda = model->speed;
    const double a = fabs(model->A[0]);
    survey s = {model, model->A[0], model->P[0] / lambda, {1, 1, 1}, 0};
    if (model->m == 2) {
        TH_TRY(th_range_search(range, &model->space, 2, model->M, visit, &s));
        if (!(fmin(s.least[0], s.least[1]) > 0))
            return refuse("|F'| reaches lambda between u_min and u_max");
        const size_t along = model->lambda[1] * s.a > 0;
        *b = two_velocities(lambda, a, s.least[1 - along], s.least[along], dx);
        return TAHO_OK;
    }
    if (*range->low < 0 || *range->high > 1)
        return refuse("u_min or u_max lies outside [0, 1]");
    TH_TRY(th_range_sample(&(th_range){1, &(double){0}, &(double){1}}, visit, &s));
    if (s.misfit > 1e-5 || model->rest[0] != 0 || !(s.alpha > a))
        return refuse("it is not the three-velocity model of F = a (u - u^2) at rest at 0");
    if (!(lambda > 2 * a))
        return refuse("lambda is not above 2 |a|");
    *b = three_velocities(lambda, a, s.alpha, dx);
    return TAHO_OK;
}

taho_status taho_model_monotone_bounds(const taho_model *model, double dx, const double *u_min,
                                       const double *u_max, double *dx_max, double *dt_min,
                                       double *dt_max) {
    TH_NEED(model);
    TH_TRY(th_model_check_terms_taken(model, 0, "TAHO"));
    TH_NEED(dt_min);
    TH_NEED(dt_max);
    TH_TRY(th_check_positive("dx", dx));
    TH_TRY(check_shape(model));
    const th_range range = {1, u_min, u_max};
    TH_TRY(th_range_check(&range));
    bounds b;
    TH_TRY(find_bounds(model, dx / model->tau, &range, &b));
    const bool any = dx <= b.dx_max * model->tau && b.rho_min <= b.rho_max;
    if (dx_max)
        *dx_max = b.dx_max * model->tau;
    *dt_min = any ? b.rho_min * dx : 0;
    *dt_max = any ? b.rho_max * dx : 0;
    return TAHO_OK;
}
