/* The loops over modes, in vectors. Mode p has the wavenumber κ = p dκ.
 *
 * They work on the moments y = (g_0, ..., g_{m−2}, u), where g_i = f_i − W_i u and all are measured
 * from the rest state. In a frame that drifts at the speed a,
 *
 *     ∂t y = L y + C ψ(u)/τ,    L = −iκ V − (the projection on g)/τ,
 *
 * where V is Λ − a in these variables and C ψ is the nonlinear part of the M_i. In them the slow
 * decay of u is never found as a difference, so it keeps its digits at any t/τ. */
#ifndef TH_FOURIER_LOOPS_H
#define TH_FOURIER_LOOPS_H

#include "model/model.h"
#include "solve/data/fft.h"

#include <math.h>

typedef struct {
    const taho_model *model;
    size_t k, n, rank; /* the rows of u, of y and of ψ */
    double drift;      /* a */
    double spread;     /* max |λ_i − a| */
    double coupling;   /* the largest sum of a column of |C| */
    double *V;         /* [n][n] */
    double *C;         /* [n][rank] */
} th_generator;

/* The propagator of one octet for a step h is the matrix of n + 3 rank columns
 *
 *     exp(hL) − I,  Q_1,  Q_2,  Q_3,    with Q_j = (h/τ) φ_j(hL) C,
 *
 * followed by the k rows for u of the same at h/2. */
static inline size_t th_propagator_size(const th_generator *generator) {
    return (generator->n + generator->k) * (generator->n + 3 * generator->rank);
}

/* The norm of hL, and the terms, of a stretch of Taylor's series: 4^32/32! is below rounding. */
enum { TH_SERIES_NORM = 4, TH_SERIES_TERMS = 32 };

/* The stretches for a time, once L is shifted to centre its collisions' eigenvalues. */
static inline double th_series_stretches(const th_generator *generator, double kappa, double t) {
    return ceil(t * (kappa * generator->spread + 0.5 / generator->model->tau) / TH_SERIES_NORM);
}

/* Rows of modes, `stride` octets apart, of which the first `octets` are in use. The grid shows ψ
 * further, to the octet before `seen`. */
typedef struct {
    size_t octets, seen, stride;
    double dkappa;
    th_octet *y, *next;    /* n rows each: before and after a step */
    th_octet *u;           /* k rows: the latest stage */
    th_octet *psi;         /* ψ at the four stages: see th_psi_row() */
    th_octet *gauge;       /* one double row, which `weigh` fills */
    th_octet *propagators; /* one for each octet */
    th_octet *scratch;     /* the size of 2 propagators */
} th_modes;

/* The last stage's rows are twice as long, to hold all that is seen. */
static inline th_octet *th_psi_row(const th_modes *modes, size_t rank, size_t stage, size_t r) {
    return modes->psi + (stage * rank + (stage == 3 ? 2 * r : r)) * modes->stride;
}

/* A mode decays by exp(−X), where 1/X = 1/(Dκ²) + 1/most: long waves diffuse, short ones collide.
 */
typedef struct {
    double D, most;
} th_decay;

typedef struct {
    th_decay to_come; /* before the output time */
    th_decay rates;   /* in unit time */
    double h;         /* the step that was just tried; 0 to weigh y, and not `next` */
    double age;       /* of the solution after it */
    double noise;     /* of a mode of ψ */
} th_scales;

/* Sums over the modes. Of a mode's moments, g counts as far as it can turn into u. */
typedef struct {
    double size, energy;   /* of |y|, and of |y|² */
    double lasting, mixed; /* of the step's error times exp(−X) to come, and times |y| */
    double skipped;        /* the part of `lasting` from modes whose ψ the step does not resolve */
} th_sums;

typedef struct {
    /* Makes the propagators of the octets from `first` on. */
    void (*exponentiate)(const th_generator *generator, const th_modes *modes, size_t first,
                         double h);
    /* Doubles the step of the first `octets`. */
    void (*redouble)(const th_generator *generator, const th_modes *modes, size_t octets);
    /* Given ψ at the stages up to this one, finds u at the next, or after stage 3 `next`. */
    void (*stage)(const th_generator *generator, const th_modes *modes, int stage);
    /* Also leaves s exp(−X) and s² as the two parts of `gauge`, where s is the larger of |y| and
     * what ψ would make of that mode. */
    th_sums (*weigh)(const th_generator *generator, const th_modes *modes, const th_scales *scales);
    /* Apply exp(tL) to the n rows of the octet that starts at mode p: to y by squaring, or to f
     * itself by Taylor's series, which needs no matrix. `scratch` holds 2 propagators. */
    void (*square)(const th_generator *generator, double dkappa, size_t p, double t, th_octet *y,
                   th_octet *scratch);
    void (*sum_series)(const th_generator *generator, double dkappa, size_t p, double t,
                       th_octet *f, th_octet *scratch);
    /* sum += A x, for rows of 16 numbers; A is rows × terms, with this stride between its rows. */
    void (*combine)(size_t rows, size_t terms, const double *A, size_t stride, const double *x,
                    double *sum);
    /* Lowers `low` and raises `high` to take in a multiple of 32 values. False if one is not
     * finite. */
    bool (*range)(size_t count, const double *u, double *low, double *high);
    /* p[0] + p[1] u + ... at each value that is not below `least`. */
    void (*polynomial)(size_t terms, const double *p, double least, size_t count, const double *u,
                       double *psi);
} th_mode_loops;

extern const th_mode_loops TH_EACH_ISA(th_mode_loops);

#endif
