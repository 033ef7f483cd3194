/* Geometrical optics: the part of a linear solution that carries the data's breaks.
 *
 * For short waves exp(tL) splits into one ray for each velocity, as a series in ε = 1/(iκℓ), where
 * ℓ is τ times the generator's spread:
 *
 *     exp(tL) ≈ Σ_j exp(−iκ(λ_j − a)t) R_j(ε) T_j(ε).
 *
 * T_j gives the ray's k amplitudes from the data, and R_j gives f from those. The first term is
 * the part that has not collided. In space each ε is an integral over x/ℓ, so the series can be
 * summed there exactly, and what its first P terms leave is P orders smoother than the data. */
#ifndef TH_FOURIER_RAYS_H
#define TH_FOURIER_RAYS_H

#include "solve/fourier/line.h"

/* With this many terms, ten times the wavenumber gains eight digits. */
enum { TH_RAY_TERMS = 8 };

/* Free its R. */
typedef struct {
    const th_line *line;
    double t, ell;
    double *R;                                     /* [m][n][terms][k], for a state's rows */
    double *T;                                     /* [m][k][terms][the pulse's rows] */
    double *work;                                  /* for th_rays_add() */
    double sizes[TAHO_MAX_UNKNOWNS][TH_RAY_TERMS]; /* at least the norm of each ray's terms */
    /* The caller's choice. */
    size_t terms;
    bool is_taken[TAHO_MAX_UNKNOWNS];
} th_rays;

taho_status th_rays_find(th_rays *rays, const th_line *line, double t);

/* How far a ray has gone in the frame. */
double th_ray_distance(const th_rays *rays, size_t j);

/* Adds ray j to a state's rows, from `row` on, at 16 places. `powers` is [terms][the pulse's
 * rows][16]: ε^p times the data, where the ray set out from. */
void th_rays_add(const th_rays *rays, size_t j, const double *powers, size_t row, double *y);

/* Takes the chosen rays from the rows of one octet, from `row` on. `y` holds just that octet. */
void th_rays_subtract(const th_rays *rays, size_t octet, size_t row, th_octet *y);

#endif
