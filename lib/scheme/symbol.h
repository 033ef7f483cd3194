/* A member of the family, linearised on a uniform equilibrium, and what it does to small waves. */
#ifndef TH_SYMBOL_H
#define TH_SYMBOL_H

#include "base/peak.h"
#include "scheme/family.h"

#include <complex.h>

/* f_i(j) ← Σ_l [α_{i,l} f_i(j+l) + slope_{i,l} u(j+l)]. One allocation: release it with free(). */
typedef struct {
    const th_family *family; /* borrowed */
    size_t k, m;
    double *alpha, *slope; /* [m][3][k][k] */
    double *W;             /* [m][k][k]: M_i' at the equilibrium */
    double complex *G;     /* [k m][k m], for th_symbol() */
} th_linearised;

taho_status th_linearise(th_linearised **out, const th_family *family, const double *u);

/* Moves it to another equilibrium. */
taho_status th_linearise_again(th_linearised *linear, const double *u);

/* Sets G to the amplification matrix of the mode exp(iθj). */
void th_symbol(th_linearised *linear, double theta);

/* The spectral radius of that matrix. Overwrites G. */
double th_radius(th_linearised *linear, double theta);

/* The spectral radius above which a mode is taken to grow. */
double th_neutral_radius(const th_linearised *linear);

/* The θ with the largest spectral radius, or the first one found with a radius above `enough`. */
th_peak th_fastest_mode(th_linearised *linear, double enough);

#endif
