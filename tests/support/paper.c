#include "support/paper.h"

#include <math.h>

taho_model *example_model(example e, double tau) {
    const double flux[] = {0, e.a, e.b};
    taho_model *model = NULL;
    assert_ok(e.beta > 0 ? taho_model_create_three_velocity(&model, e.lambda, e.beta, flux, 3, 0)
                         : taho_model_create_jin_xin(&model, e.lambda, flux, 3));
    assert_ok(taho_model_set_tau(model, tau));
    return model;
}

taho_scheme *scheme_of(const taho_model *model, taho_method method, double dx, double dt) {
    taho_scheme *scheme = NULL;
    assert_ok(taho_scheme_create(&scheme, model, method, dx, dt));
    return scheme;
}

taho_model *linear_test_model(double alpha, double beta) {
    return example_model((example){.lambda = hypot(1, alpha), .a = alpha}, 1 / beta);
}

static printed two_by_two(example e, double rho, double q, double u) {
    const double lambda = e.lambda;
    const double a = e.a;
    const double plus = lambda + a;
    const double minus = lambda - a;
    const double F = a * u + e.b * u * u;
    const double F_slope = a + 2 * e.b * u;
    printed p = {.M = {(u - F / lambda) / 2, (u + F / lambda) / 2},
                 .M_slope = {(1 - F_slope / lambda) / 2, (1 + F_slope / lambda) / 2},
                 .g = {q / (2 * plus) + a * rho / (2 * plus) * (2 * lambda + a),
                       -q / (2 * minus) + a * rho / (2 * minus) * (2 * lambda - a)}};
    const double of_M[2] = {(q - a * a * rho) / (2 * plus), -(q - a * a * rho) / (2 * minus)};
    const double of_u[2] = {-minus * minus / (4 * lambda) * rho, plus * plus / (4 * lambda) * rho};
    for (size_t i = 0; i < 2; i++) {
        p.Gamma[i] = of_M[i] * p.M[i] + of_u[i] * u;
        p.Gamma_slope[i] = of_M[i] * p.M_slope[i] + of_u[i];
    }
    return p;
}

static printed three_by_three(example e, double rho, double u) {
    const double lambda = e.lambda;
    const double a = e.a;
    const double alpha = a + e.beta * lambda;
    const double F = a * (u - u * u);
    const double F_slope = a * (1 - 2 * u);
    const double gamma = u < 0.5 ? F : a / 2 - F;
    const double of_M[3] = {lambda * (1 - rho * alpha) / (2 * (lambda + a)),
                            -rho * lambda * alpha / (2 * a),
                            -lambda * (1 - rho * alpha) / (2 * (lambda - a))};
    const double of_bend[3] = {rho * (alpha - a) / (4 * lambda),
                               rho * (lambda - alpha) / (2 * lambda),
                               rho * (alpha + a) / (4 * lambda)};
    printed p = {.g = {of_M[0] + rho * (lambda + a) / 2, -rho * (lambda * alpha - a * a) / (2 * a),
                       of_M[2] - rho * (lambda - a) / 2}};
    for (size_t i = 0; i < 3; i += 2) {
        const double sign = i ? 1 : -1;
        p.M[i] = ((gamma + sign * F) / lambda + e.beta * u) / 2;
        p.M_slope[i] = ((fabs(F_slope) + sign * F_slope) / lambda + e.beta) / 2;
    }
    p.M[1] = (1 - e.beta) * u - gamma / lambda;
    p.M_slope[1] = 1 - e.beta - fabs(F_slope) / lambda;
    for (size_t i = 0; i < 3; i++) {
        p.Gamma[i] = of_M[i] * p.M[i] + of_bend[i] * (a * u - F);
        p.Gamma_slope[i] = of_M[i] * p.M_slope[i] + of_bend[i] * (a - F_slope);
    }
    return p;
}

printed printed_coefficients(example e, double rho, double q, double u) {
    return e.beta > 0 ? three_by_three(e, rho, u) : two_by_two(e, rho, q, u);
}

taho_state *periodic_state(const taho_model *model, size_t cells, double dx, const double *f) {
    size_t k = 0;
    size_t m = 0;
    taho_state *state = NULL;
    assert_ok(taho_model_get_shape(model, &k, &m));
    assert_ok(taho_state_create(&state, model, cells, 0, dx));
    assert_ok(taho_state_set_boundary_periodic(state));
    assert_ok(taho_state_set_f(state, f, m * k * cells));
    return state;
}

double *stepped(const taho_model *model, const taho_scheme *scheme, size_t cells, const double *f) {
    double dx = 0;
    assert_ok(taho_scheme_get_steps(scheme, &dx, NULL));
    taho_state *state = periodic_state(model, cells, dx, f);
    assert_ok(taho_advance_steps(scheme, state, 1));
    double *next = read_f(state);
    taho_state_destroy(state);
    return next;
}
