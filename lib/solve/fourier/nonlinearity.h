/* The part of the Maxwellians that L leaves out, M_i(u) − M_i(u*) − W_i (u − u*), as C ψ(u) with as
 * few functions ψ as will do. Values of u are measured from the rest state.
 *
 * A series overshoots, and may leave the domain of a callback. Where the callback then fails, u is
 * confined to the range of the data. */
#ifndef TH_FOURIER_NONLINEARITY_H
#define TH_FOURIER_NONLINEARITY_H

#include "solve/fourier/line.h"

/* Free its functions. */
typedef struct {
    const th_line *line;
    double *functions; /* [rank], in the model's space; polynomials are in powers of u − u* */
    th_waves waves;    /* over the range of the data */
    bool is_trapped;   /* the solution cannot leave that range, so to confine it is no error */
    unsigned walls;    /* the sides of it that are known to be needed */
    double excess;     /* the largest share of ∫|u| that was cut off, if that is an error */
} th_nonlinearity;

/* Also gives the line's generator its rank and its C. */
taho_status th_nonlinearity_open(th_nonlinearity *nonlinearity, th_line *line);

/* Fills psi[rank][count] from u[k][count], for a multiple of 32 points. `work` is as large as u.
 * If u is not finite, nor is psi. */
taho_status th_nonlinearity_evaluate(th_nonlinearity *nonlinearity, size_t count, const double *u,
                                     double *psi, double *work);

/* Widens `waves` to take in the states between rest and u, as far as the model knows them. A
 * slight u is tried alone. */
taho_status th_nonlinearity_probe(const th_nonlinearity *nonlinearity, const double *u,
                                  bool is_slight, th_waves *waves);

#endif
