/* The loops of ARKODE's vector operations. The result may be the first operand. */
#include "bench/peers.h"

#include <math.h>
#include <string.h>

enum { STRIP = 256, LANES = 16 };

void native_combination(size_t n, size_t terms, const double *c, double *const *x, double *z) {
    for (size_t first = 0; first < n; first += STRIP) {
        const size_t count = n - first < STRIP ? n - first : STRIP;
        double sum[STRIP];
        for (size_t j = 0; j < count; j++) /* vectorised */
            sum[j] = c[0] * x[0][first + j];
        for (size_t t = 1; t < terms; t++)
            if (c[t] != 0)
                for (size_t j = 0; j < count; j++) /* vectorised */
                    sum[j] += c[t] * x[t][first + j];
        memcpy(z + first, sum, count * sizeof *z);
    }
}

void native_scale(size_t n, double c, const double *x, double *z) {
    for (size_t j = 0; j < n; j++) /* vectorised */
        z[j] = c * x[j];
}

void native_fill(size_t n, double c, double *z) {
    for (size_t j = 0; j < n; j++) /* vectorised */
        z[j] = c;
}

void native_weights(size_t n, double relative, double absolute, const double *y, double *w) {
    for (size_t j = 0; j < n; j++) /* vectorised */
        w[j] = 1 / (relative * fabs(y[j]) + absolute);
}

double native_weighted_norm(size_t n, const double *x, const double *w) {
    double partial[LANES] = {0};
    size_t j = 0;
    for (; j + LANES <= n; j += LANES)
        for (size_t l = 0; l < LANES; l++)
            partial[l] += (x[j + l] * w[j + l]) * (x[j + l] * w[j + l]);
    double sum = 0;
    for (; j < n; j++)
        sum += (x[j] * w[j]) * (x[j] * w[j]);
    for (size_t l = 0; l < LANES; l++)
        sum += partial[l];
    return sqrt(sum / (double)n);
}
