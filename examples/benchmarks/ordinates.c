#include "ordinates.h"

#include <math.h>

/* Newton's method finds each root of Legendre's polynomial from Tricomi's estimate. */
void gauss_ordinates(size_t count, double *mu, double *weights) {
    const double n = (double)count;
    for (size_t i = 0; i < count / 2; i++) {
        double x = cos(acos(-1) * ((double)i + 0.75) / (n + 0.5));
        double slope = 1;
        for (int trial = 0; trial < 6; trial++) {
            double before = 0;
            double value = 1;
            for (int degree = 1; degree <= (int)count; degree++) {
                const double next = ((2 * degree - 1) * x * value - (degree - 1) * before) / degree;
                before = value;
                value = next;
            }
            slope = n * (before - x * value) / (1 - x * x);
            x -= value / slope;
        }
        mu[i] = -x;
        mu[count - 1 - i] = x;
        weights[i] = weights[count - 1 - i] = 1 / ((1 - x * x) * slope * slope);
    }
}

void double_gauss_ordinates(size_t count, double *mu, double *weights) {
    const size_t half = count / 2;
    gauss_ordinates(half, mu + half, weights + half);
    for (size_t i = half; i < count; i++) {
        mu[i] = (1 + mu[i]) / 2;
        mu[count - 1 - i] = -mu[i];
        weights[count - 1 - i] = weights[i] /= 2;
    }
}
