/* The paper's two examples, with their coefficients written out as it prints them, for τ = 1. */
#ifndef TESTS_PAPER_H
#define TESTS_PAPER_H

#include "support/check.h"

/* F = a u + b u². It is Jin–Xin if β is 0, and else the three-velocity model, with b = −a. */
typedef struct {
    double lambda, a, b, beta;
} example;

/* For the caller to destroy. */
taho_model *example_model(example e, double tau);
taho_scheme *scheme_of(const taho_model *model, taho_method method, double dx, double dt);

/* The paper's linear test: u_t + α u_x + z_x = 0, z_t + u_x − α z_x = −β z. */
taho_model *linear_test_model(double alpha, double beta);

/* The values at one u, and their derivatives. For two velocities the third of each is 0. */
typedef struct {
    double M[3], M_slope[3], g[3], Gamma[3], Gamma_slope[3];
} printed;

/* The viscosity q is that of the two moving velocities. The 3×3 forms need q = λ and a > 0. */
printed printed_coefficients(example e, double rho, double q, double u);

/* A periodic state with these f, of shape [m][k][cells], for the caller to destroy. */
taho_state *periodic_state(const taho_model *model, size_t cells, double dx, const double *f);

/* What one step makes of periodic f, for the caller to free. */
double *stepped(const taho_model *model, const taho_scheme *scheme, size_t cells, const double *f);

/* Lets each allocation of a call fail in turn, and then none. */
#define assert_survives_each_allocation(call)                                                      \
    for (size_t nth = 1, wanted = 1; nth <= wanted + 1; nth++) {                                   \
        fail_allocation(nth);                                                                      \
        const taho_status outcome = (call);                                                        \
        wanted = allocation_count();                                                               \
        fail_allocation(0);                                                                        \
        assert_true(outcome == TAHO_OK || (outcome == TAHO_ERROR_MEMORY && nth <= wanted));        \
    }

#endif
