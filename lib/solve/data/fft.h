/* The fast Fourier transform of real samples, whose number is a power of two:
 *
 *     u_j = Σ c_p exp(2πi jp/size)  over |p| < modes,  with c_{−p} the conjugate of c_p. */
#ifndef TH_FFT_H
#define TH_FFT_H

#include "base/memory.h"

#include <taho/scheme.h>

#include <complex.h>

/* The fewest samples, at which the widest vectors still make a square; and log2 of the most. */
enum { TH_FFT_LEAST = 2 * TH_LINE * TH_LINE, TH_FFT_OCTAVES = 26 };

/* Eight consecutive coefficients, laid out for vectors. A row of modes is an array of these. */
typedef struct {
    double re[TH_LINE], im[TH_LINE];
} th_octet;

static inline double complex th_cartesian(double re, double im) {
    const union {
        double parts[2];
        double complex z;
    } both = {{re, im}};
    return both.z;
}

static inline double complex th_mode(const th_octet *row, size_t p) {
    return th_cartesian(row[p / TH_LINE].re[p % TH_LINE], row[p / TH_LINE].im[p % TH_LINE]);
}

static inline void th_set_mode(th_octet *row, size_t p, double complex c) {
    row[p / TH_LINE].re[p % TH_LINE] = creal(c);
    row[p / TH_LINE].im[p % TH_LINE] = cimag(c);
}

/* Moves the series of some rows to the right, by a share of their period. */
void th_translate(size_t rows, size_t octets, th_octet *c, size_t stride, double share);

/* Aligned memory that only grows. Start it zeroed, and free() its block. */
typedef struct {
    void *block;
    th_octet *at;
    size_t count;
} th_octets;

/* Makes room for `count`. If that takes new memory, it is zero and the old contents are lost. */
taho_status th_octets_reserve(th_octets *octets, size_t count);

/* The roots of unity of one size. */
typedef struct {
    size_t size;
    const double *cosine; /* [size]: cos(2πj/size) */
    const double *sine;   /* [3 size/4]: −sin(2πj/size) */
    const double *twist;  /* between the transforms along the lanes and the one across them */
    void *work;           /* 2 size doubles */
} th_fft_plan;

/* The transforms in one instruction set. */
typedef struct {
    size_t lanes;
    void (*forward)(const th_fft_plan *plan, const double *u, size_t octets, th_octet *c);
    void (*inverse)(const th_fft_plan *plan, size_t octets, const th_octet *c, double *u);
} th_fft_loops;

/* Plans, made as they are needed. Start it zeroed. */
typedef struct {
    const th_fft_loops *loops;
    th_octets roots[TH_FFT_OCTAVES + 1], work;
} th_fft;

/* The least size of a transform that is `samples` or more. */
size_t th_fft_size(double samples);

/* Must come before the transforms of a size. */
taho_status th_fft_prepare(th_fft *fft, size_t size);

void th_fft_release(th_fft *fft);

/* The first 8 × octets coefficients, at most size/2, of some samples. */
void th_fft_forward(const th_fft *fft, size_t size, const double *u, size_t octets, th_octet *c);

/* The samples of the series that has those coefficients and no others. */
void th_fft_inverse(const th_fft *fft, size_t size, size_t octets, const th_octet *c, double *u);

/* Of the tables that a vector*.c file defines, one for each instruction set, the best that runs. */
#if defined(__x86_64__)
#define TH_EACH_ISA(name) name##_baseline, name##_avx2, name##_avx512
#define TH_BEST_ISA(name)                                                                          \
    (taho_isa_available(TAHO_ISA_AVX512) ? &name##_avx512                                          \
     : taho_isa_available(TAHO_ISA_AVX2) ? &name##_avx2                                            \
                                         : &name##_baseline)
#elif defined(__aarch64__)
#define TH_EACH_ISA(name) name##_baseline, name##_neon
#define TH_BEST_ISA(name) (&name##_neon)
#else
#define TH_EACH_ISA(name) name##_baseline
#define TH_BEST_ISA(name) (&name##_baseline)
#endif

extern const th_fft_loops TH_EACH_ISA(th_fft_loops);

#endif
