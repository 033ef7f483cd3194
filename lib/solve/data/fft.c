#include "solve/data/fft.h"

#include "base/eigen.h"
#include "base/error.h"

#include <math.h>
#include <stdlib.h>

void th_translate(size_t rows, size_t octets, th_octet *c, size_t stride, double share) {
    const double complex turn = cexp(th_cartesian(0, -2 * TH_PI * share));
    double complex phase = 1;
    for (size_t p = 0; p < octets * TH_LINE && share != 0; p++) {
        if (p % 32 == 31) /* before rounding has built up */
            phase = cexp(th_cartesian(0, -2 * TH_PI * remainder(share * (double)p, 1)));
        for (size_t row = 0; row < rows; row++)
            th_set_mode(c + row * stride, p, phase * th_mode(c + row * stride, p));
        phase *= turn;
    }
}

taho_status th_octets_reserve(th_octets *octets, size_t count) {
    if (octets->block && count <= octets->count)
        return TAHO_OK;
    void *block = th_alloc(count + 1, sizeof(th_octet));
    if (!block)
        return TAHO_ERROR_MEMORY;
    free(octets->block);
    *octets = (th_octets){block, (th_octet *)th_align(block), count};
    return TAHO_OK;
}

size_t th_fft_size(double samples) {
    size_t size = TH_FFT_LEAST;
    while ((double)size < samples && size >> TH_FFT_OCTAVES <= 1)
        size *= 2;
    return size;
}

static size_t octave(size_t size) {
    return (size_t)__builtin_ctzll(size);
}

/* One table of 5 size/4 cosines holds the sines too, a quarter turn on. The twist follows it. */
static th_fft_plan plan(const th_fft *fft, size_t size) {
    const double *cosine = (const double *)fft->roots[octave(size)].at;
    return (th_fft_plan){size, cosine, cosine + size / 4, cosine + size + size / 4, fft->work.at};
}

static void fill_roots(size_t size, size_t lanes, double *cosine) {
    const size_t quarter = size / 4;
    for (size_t j = 0; j <= quarter / 2; j++) {
        const double angle = 2 * TH_PI * (double)j / (double)size;
        cosine[quarter - j] = sin(angle);
        cosine[j] = cos(angle);
    }
    for (size_t j = 0; j < quarter; j++) {
        cosine[2 * quarter - j] = cosine[2 * quarter + j] = -cosine[j];
        cosine[4 * quarter - j] = cosine[4 * quarter + j] = cosine[j];
    }
    double *twist = cosine + 5 * quarter;
    for (size_t p = 0; p < size / 2 / lanes; p++, twist += 2 * lanes)
        for (size_t lane = 0; lane < lanes; lane++) {
            twist[lane] = cosine[2 * p * lane];
            twist[lanes + lane] = cosine[2 * p * lane + quarter];
        }
}

taho_status th_fft_prepare(th_fft *fft, size_t size) {
    if (octave(size) > TH_FFT_OCTAVES)
        return TH_FAIL(TAHO_ERROR_LIMIT, "a Fourier transform of more than 2^%d points is needed",
                       TH_FFT_OCTAVES);
    th_octets *roots = &fft->roots[octave(size)];
    if (roots->block)
        return TAHO_OK;
    if (!fft->loops)
        fft->loops = TH_BEST_ISA(th_fft_loops);
    TH_TRY(th_octets_reserve(&fft->work, size / TH_LINE));
    TH_TRY(th_octets_reserve(roots, 9 * size / 8 / TH_LINE));
    fill_roots(size, fft->loops->lanes, (double *)roots->at);
    return TAHO_OK;
}

void th_fft_release(th_fft *fft) {
    for (size_t n = 0; n <= TH_FFT_OCTAVES; n++)
        free(fft->roots[n].block);
    free(fft->work.block);
    *fft = (th_fft){0};
}

void th_fft_forward(const th_fft *fft, size_t size, const double *u, size_t octets, th_octet *c) {
    const th_fft_plan roots = plan(fft, size);
    fft->loops->forward(&roots, u, octets, c);
}

void th_fft_inverse(const th_fft *fft, size_t size, size_t octets, const th_octet *c, double *u) {
    const th_fft_plan roots = plan(fft, size);
    fft->loops->inverse(&roots, octets, c, u);
}
