/* TAHO. Theorem 3.1 fixes β_1 − β_{−1} = g, B_1 − B_{−1} = Γ and the sums over l. What is left is
 * chosen for monotonicity, as in the paper's 2×2 and 3×3 cases: each difference is one-sided. */
#include "base/error.h"
#include "base/matrix.h"
#include "base/polynomial.h"
#include "scheme/family.h"
#include "scheme/theorem.h"

#include <stdlib.h>
#include <string.h>

/* Puts g_i and Γ_i on one side: upwind, or for a resting velocity where β is positive. */
static int difference_on_one_side(th_family *family, size_t i) {
    const taho_model *model = family->model;
    const size_t k = model->k;
    double g[TH_MAX_SQUARE];
    th_theorem_g(model, family->rho, NULL, i, g);
    double trace = 0;
    for (size_t c = 0; c < k; c++)
        trace += g[c * k + c];
    const int l = model->lambda[i] != 0 ? th_upwind(model->lambda[i]) : trace < 0 ? -1 : 1;
    th_scale(k * k, l, g, th_family_beta(family, i, l));
    th_theorem_add_gamma(model, family->rho, g, i, l, th_family_B(family, i, l));
    return l;
}

/* Adds the points where B' − β changes sign to the breaks. False if there are too many. */
static bool find_breaks(const th_space *from, const double *B, double beta, th_space *to) {
    const size_t terms = th_space_columns(from);
    for (size_t piece = 0; piece < from->pieces; piece++) {
        double p[TAHO_MAX_TERMS];
        double extrema[TAHO_MAX_TERMS];
        memcpy(p, B + piece * terms, terms * sizeof *p);
        p[1] -= beta;
        for (size_t e = th_polynomial_extrema(terms, p, extrema); e-- > 0;)
            if (th_space_piece(from, extrema[e]) == piece && !th_space_add_break(to, extrema[e]))
                return false;
    }
    return true;
}

/* A resting velocity has no transport to outweigh a negative B_l' − β_l. Where it is negative,
 * move it to the other side with its sign changed: this is the paper's piecewise B_0. With
 * `everywhere`, the sign at the rest state decides for all u. */
static void move_decreasing_part(th_family *family, size_t i, int l, bool everywhere) {
    const taho_model *model = family->model;
    const th_space *space = &family->space;
    const size_t terms = th_space_columns(space);
    const double beta = *th_family_beta(family, i, l);
    double *B = th_family_B(family, i, l);
    double *other = th_family_B(family, i, -l);
    /* Γ'(u*) = (g − ρA/2) W for a resting velocity. */
    const double rest_slope = (beta - l * family->rho * model->A[0] / 2) * model->W[i];
    for (size_t piece = 0; piece < space->pieces; piece++) {
        double *p = B + piece * terms;
        const double slope =
            everywhere ? rest_slope : th_polynomial_slope(terms, p, th_space_inside(space, piece));
        if (slope < beta) {
            th_scale(terms, -1, p, other + piece * terms);
            other[piece * terms + 1] += beta;
            memset(p, 0, terms * sizeof *p);
            p[1] = beta;
        }
    }
    const size_t home = th_space_piece(space, model->rest[0]);
    th_space_join(space, home, B);
    th_space_join(space, home, other);
}

static taho_status make_resting_monotone(th_family **family, size_t i, int l) {
    th_space space = (*family)->space;
    const bool piecewise =
        !space.callback && find_breaks(&(*family)->space, th_family_B(*family, i, l),
                                       *th_family_beta(*family, i, l), &space);
    if (piecewise) {
        th_family *refined = th_family_copy(*family, &space, (*family)->dt);
        if (!refined)
            return TAHO_ERROR_MEMORY;
        free(*family);
        *family = refined;
    }
    move_decreasing_part(*family, i, l, !piecewise);
    return TAHO_OK;
}

/* β_0 and B_0 are what is left of (1 − h/2) I and (1 − h/2) M_i. */
static void close_sums(th_family *family, size_t i) {
    const size_t k = family->space.k;
    const size_t size = k * th_space_width(&family->space);
    double *beta = th_family_beta(family, i, 0);
    double *B = th_family_B(family, i, 0);
    th_matrix_scalar(k, 1 - family->h / 2, beta);
    th_space_refine(&family->model->space, &family->space, k, th_maxwellian(family->model, i), B);
    th_scale(size, 1 - family->h / 2, B, B);
    for (int l = -1; l <= 1; l += 2) {
        th_axpy(k * k, -1, th_family_beta(family, i, l), beta);
        th_axpy(size, -1, th_family_B(family, i, l), B);
    }
}

taho_status th_method_taho(th_family **family) {
    const taho_model *model = (*family)->model;
    if (th_model_is_driftless(model))
        return th_method_roe(family); /* the theorem needs A ≠ 0; see the remark after it */
    TH_TRY(th_check_resonance(model, 0.01));
    size_t resting = model->m;
    int side = 0;
    for (size_t i = 0; i < model->m; i++) {
        const int l = difference_on_one_side(*family, i);
        if (model->lambda[i] == 0) {
            resting = i;
            side = l;
        }
    }
    if (resting < model->m && model->k == 1)
        TH_TRY(make_resting_monotone(family, resting, side));
    for (size_t i = 0; i < model->m; i++)
        close_sums(*family, i);
    (*family)->has_faces = model->k > 1 && model->space.callback;
    return TAHO_OK;
}
