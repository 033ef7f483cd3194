/* The paper's two models of a scalar law with a polynomial flux. */
#include "base/error.h"
#include "base/matrix.h"
#include "base/memory.h"
#include "base/polynomial.h"
#include "model/model.h"

#include <string.h>

/* Checks the flux and copies it into a zeroed F, with at least the two terms that u itself has. */
static taho_status read_flux(double lambda, const double *flux, size_t *terms, double *F) {
    TH_TRY(th_check_positive("lambda", lambda));
    TH_TRY(th_model_check_terms(*terms, 1));
    TH_TRY(th_check_values("flux", flux, *terms));
    memcpy(F, flux, *terms * sizeof *F);
    *terms = th_max(*terms, 2);
    return TAHO_OK;
}

taho_status taho_model_create_jin_xin_at(taho_model **out, double lambda, const double *flux,
                                         size_t terms, double rest) {
    TH_NEED_OUT(out);
    double F[TAHO_MAX_TERMS] = {0};
    TH_TRY(read_flux(lambda, flux, &terms, F));
    double M[2 * TAHO_MAX_TERMS];
    for (size_t p = 0; p < terms; p++) {
        M[p] = ((p == 1) - F[p] / lambda) / 2;
        M[terms + p] = ((p == 1) + F[p] / lambda) / 2;
    }
    const double velocities[2] = {-lambda, lambda};
    return taho_model_create_piecewise(out, 2, velocities, 1, NULL, M, terms, rest);
}

taho_status taho_model_create_jin_xin(taho_model **out, double lambda, const double *flux,
                                      size_t terms) {
    return taho_model_create_jin_xin_at(out, lambda, flux, terms, 0);
}

taho_status taho_model_create_three_velocity(taho_model **out, double lambda, double beta,
                                             const double *flux, size_t terms, double rest) {
    enum { MOST = TAHO_MAX_TERMS * TAHO_MAX_TERMS };
    TH_NEED_OUT(out);
    double F[TAHO_MAX_TERMS] = {0};
    TH_TRY(read_flux(lambda, flux, &terms, F));
    if (!(beta > 0 && beta < 1))
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "beta is %g; it must lie between 0 and 1", beta);

    /* γ is ±F between the extrema of F, joined up from γ(0) = 0. */
    th_space space = {.k = 1, .features = terms - 2};
    space.pieces = 1 + th_polynomial_extrema(terms, F, space.breaks);
    double gamma[MOST];
    for (size_t piece = 0; piece < space.pieces; piece++) {
        const double slope = th_polynomial_slope(terms, F, th_space_inside(&space, piece));
        th_scale(terms, slope < 0 ? -1 : 1, F, gamma + piece * terms);
        gamma[piece * terms] = 0;
    }
    th_space_join(&space, th_space_piece(&space, 0), gamma);

    const size_t width = th_space_width(&space);
    double M[3 * MOST];
    for (size_t e = 0; e < width; e++) {
        const double u = e % terms == 1;
        M[e] = ((gamma[e] - F[e % terms]) / lambda + beta * u) / 2;
        M[width + e] = (1 - beta) * u - gamma[e] / lambda;
        M[2 * width + e] = ((gamma[e] + F[e % terms]) / lambda + beta * u) / 2;
    }
    const double velocities[3] = {-lambda, 0, lambda};
    return taho_model_create_piecewise(out, 3, velocities, space.pieces, space.breaks, M, terms,
                                       rest);
}
