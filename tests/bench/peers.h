/* Other ways to solve jin_xin_traffic: u_t + v_x = 0, v_t + λ² u_x = u − u² − v. */
#ifndef BENCH_PEERS_H
#define BENCH_PEERS_H

#include <stdbool.h>
#include <stddef.h>

#define TRAFFIC_LAMBDA 2.1
#define TRAFFIC_T 450.0

/* A peer turns u at t = 0, at equilibrium, into u at TRAFFIC_T, with 0 beyond the ends. `setting`
 * picks one of its configurations. False if it fails. */
typedef bool peer_fn(size_t setting, size_t cells, double dx, double *u);

/* u in a cell, less the mode (−1)^j, to fourth order. Neither peer damps that mode. */
static inline double without_sawtooth(const double *u) {
    return (10 * u[0] + 4 * (u[-1] + u[1]) - u[-2] - u[2]) / 16;
}

/* It needs a Δx that is λT over a whole number. */
peer_fn plain_lattice_boltzmann;

enum { ARKODE_SETTINGS = 12 };
/* Both are NULL in a build without SUNDIALS. */
__attribute__((weak)) peer_fn arkode_lines;
__attribute__((weak)) const char *arkode_setting_name(size_t setting);

/* Centred differences of (u, v), for ARKODE, built with the plain loops' flags. */
void native_lines(size_t cells, double dx, const double *y, double *rate);

/* ARKODE's work on vectors of n values, built likewise: z = Σ c_t x_t, z = c x, z = c, the
 * weights of its errors, and the root mean square of w x. */
void native_combination(size_t n, size_t terms, const double *c, double *const *x, double *z);
void native_scale(size_t n, double c, const double *x, double *z);
void native_fill(size_t n, double c, double *z);
void native_weights(size_t n, double relative, double absolute, const double *y, double *w);
double native_weighted_norm(size_t n, const double *x, const double *w);

#endif
