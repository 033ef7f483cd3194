/* The real transform, as a complex one of half the size on z_j = u_{2j} + i u_{2j+1}.
 *
 * Each lane first transforms its own subsequence of z, by Stockham's passes. A twist and a
 * transposition then let the same passes run across the lanes. */
#include "solve/data/vector_complex.h"

INLINE cvec root(const th_fft_plan *plan, size_t j) {
    return (cvec){splat(plan->cosine[j]), splat(plan->sine[j])};
}

/* Splits `stride` interleaved transforms of some length into four times as many. */
static void radix_4(const th_fft_plan *plan, size_t length, size_t stride, const cvec *restrict x,
                    cvec *restrict y) {
    const size_t quarter = length / 4 * stride;
    const size_t turn = plan->size >> __builtin_ctzll(length);
    for (size_t p = 0; p < length / 4; p++, y += 3 * stride) {
        const cvec w1 = root(plan, p * turn);
        const cvec w2 = root(plan, 2 * p * turn);
        const cvec w3 = root(plan, 3 * p * turn);
        for (size_t q = 0; q < stride; q++, x++, y++) {
            const cvec even = plus(x[0], x[2 * quarter]);
            const cvec odd = plus(x[quarter], x[3 * quarter]);
            const cvec a = minus(x[0], x[2 * quarter]);
            const cvec b = turned(minus(x[quarter], x[3 * quarter]));
            y[0] = plus(even, odd);
            y[stride] = times(w1, plus(a, b));
            y[2 * stride] = times(w2, minus(even, odd));
            y[3 * stride] = times(w3, minus(a, b));
        }
    }
}

/* Transforms of length 2, 4 or 8, in place. */
INLINE void butterfly(int length, cvec z[8]) {
    const double s = 0.70710678118654752440;
    const cvec eighths[4] = {
        {splat(1), splat(0)}, {splat(s), splat(-s)}, {splat(0), splat(-1)}, {splat(-s), splat(-s)}};
    UNROLLED
    for (int round = 0; round < 3; round++) {
        const int stride = 1 << round;
        cvec y[8];
        if (stride >= length)
            continue;
        FOR_BELOW (n, length / 2, 4) {
            const int p = n / stride;
            const int angle = 8 * p * stride / length;
            const cvec d = minus(z[n], z[n + length / 2]);
            y[n + p * stride] = plus(z[n], z[n + length / 2]);
            y[n + p * stride + stride] = angle == 0   ? d
                                         : angle == 2 ? turned(d)
                                                      : times(eighths[angle], d);
        }
        FOR_BELOW (n, length, 8)
            z[n] = y[n];
    }
}

INLINE void last_pass(int length, size_t stride, cvec *x) {
    for (size_t q = 0; q < stride; q++) {
        cvec z[8];
        FOR_BELOW (n, length, 8)
            z[n] = x[q + (size_t)n * stride];
        butterfly(length, z);
        FOR_BELOW (n, length, 8)
            x[q + (size_t)n * stride] = z[n];
    }
}

static void across_lanes(const th_fft_plan *plan, size_t count, const cvec *restrict x,
                         cvec *restrict y) {
    for (size_t p = 0; p < count; p += LANES) {
        vec re[LANES];
        vec im[LANES];
        cvec z[8];
        FOR_BELOW (n, LANES, LANES) {
            const double *twist = plan->twist + (p + (size_t)n) * 2 * LANES;
            const cvec product = times((cvec){load(twist), load(twist + LANES)}, x[p + (size_t)n]);
            re[n] = product.re;
            im[n] = product.im;
        }
        transpose(re);
        transpose(im);
        FOR_BELOW (n, LANES, LANES)
            z[n] = (cvec){re[n], im[n]};
        butterfly(LANES, z);
        FOR_BELOW (n, LANES, LANES)
            y[(p + (size_t)n * count) / LANES] = z[n];
    }
}

/* Transforms the first `count` vectors of the plan's work, and returns where the result is. */
static const cvec *transform(const th_fft_plan *plan, size_t count) {
    cvec *x = plan->work;
    cvec *y = x + count;
    size_t length = count;
    size_t stride = 1;
    for (; length > 8; length /= 4, stride *= 4) {
        cvec *from = x;
        radix_4(plan, length, stride, from, y);
        x = y;
        y = from;
    }
    if (length == 8)
        last_pass(8, stride, x);
    else
        last_pass(4, stride, x);
    across_lanes(plan, count, x, y);
    return y;
}

/* The conjugates of the first lane of `above`, and then of the lanes of `below` downwards. */
INLINE cvec mirrored(cvec below, cvec above) {
#define MIRROR(n) (LANES - (n))
    return (cvec){SHUFFLE(below.re, above.re, MIRROR), -SHUFFLE(below.im, above.im, MIRROR)};
}

/* 2 c_p = Z_p + Z*_{−p} − i w^p (Z_p − Z*_{−p}), with w = exp(−2πi/size). */
static void forward(const th_fft_plan *plan, const double *u, size_t octets, th_octet *c) {
#define EVEN(n) (2 * (n))
#define ODD(n) (2 * (n) + 1)
    const size_t count = plan->size / 2 / LANES;
    const double half = 0.5 / (double)plan->size;
    cvec *z = plan->work;
    for (size_t j = 0; j < count; j++) {
        const vec a = load(u + 2 * j * LANES);
        const vec b = load(u + (2 * j + 1) * LANES);
        z[j] = (cvec){SHUFFLE(a, b, EVEN), SHUFFLE(a, b, ODD)};
    }
    const cvec *Z = transform(plan, count);
    for (size_t j = 0, p = 0; p < octets * TH_LINE; j++, p += LANES) {
        const cvec image = mirrored(Z[count - j - 1], Z[j ? count - j : 0]);
        const cvec w = {load(plan->cosine + p), load(plan->sine + p)};
        put(c, p, scaled(half, times_plus(w, turned(minus(Z[j], image)), plus(Z[j], image))));
    }
}

/* The same backwards. To swap real and imaginary parts before and after inverts a transform. */
static void inverse(const th_fft_plan *plan, size_t octets, const th_octet *c, double *u) {
    const size_t count = plan->size / 2 / LANES;
    const size_t modes = octets * TH_LINE;
    const cvec zero = {splat(0), splat(0)};
    cvec *Z = plan->work;
    cvec above = zero;
    for (size_t j = 0, p = 0; j < count; j++, p += LANES) {
        const size_t opposite = (count - j - 1) * LANES;
        const cvec below = opposite < modes ? get(c, opposite) : zero;
        const cvec own = p < modes ? get(c, p) : zero;
        const cvec image = mirrored(below, above);
        const cvec w = {load(plan->cosine + p), -load(plan->sine + p)};
        const cvec sum = times_plus(w, turned(minus(image, own)), plus(own, image));
        Z[j] = (cvec){sum.im, sum.re};
        above = below;
    }
    const cvec *z = transform(plan, count);
    for (size_t j = 0; j < count; j++) {
        store(u + 2 * j * LANES, SHUFFLE(z[j].im, z[j].re, ZIP_LOW));
        store(u + (2 * j + 1) * LANES, SHUFFLE(z[j].im, z[j].re, ZIP_HIGH));
    }
}

extern const th_fft_loops FOR_ISA(th_fft_loops);
const th_fft_loops FOR_ISA(th_fft_loops) = {LANES, forward, inverse};
