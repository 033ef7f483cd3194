/* The Maxwellians, the data and the feeds of a problem. */
#include "survey/survey.h"

#include <math.h>

static const double PI = 3.14159265358979323846;

/* Each slope is at most 1 for u from 0 to 1, and but for Buckley–Leverett's from −1. */
double flux_of(const problem *p, double u) {
    switch (p->physics) {
    case BURGERS:
        return p->strength * u * u / 2;
    case CUBIC:
        return p->strength * (u * u * u - u * u);
    case BUCKLEY_LEVERETT:
        return p->strength * u * u / (u * u + (1 - u) * (1 - u) / 2) / 2.1;
    default:
        return p->strength * (u - u * u);
    }
}

/* The c for which u = c + capacity c/(1 + c). */
static double dissolved(double capacity, double u) {
    const double b = 1 + capacity - u;
    return 2 * u / (b + sqrt(b * b + 4 * u));
}

/* What the two moving velocities hold between them. */
static double moving(const problem *p, double u) {
    const double beta = (1 - p->strength) / 2;
    if (p->physics == THREE_SMOOTH)
        return (p->strength + beta) * u - beta * u * u / 4;
    if (p->physics == THREE_PIECEWISE) /* ∫ |F'| + β u */
        return (u < 0.5 ? flux_of(p, u) : p->strength / 2 - flux_of(p, u)) + beta * u;
    return u;
}

void maxwellian_of(const problem *p, double x, const double *u, double *M) {
    if (p->physics == LINEAR) {
        for (size_t i = 0; i < p->m; i++)
            M[i] = p->weight[i] * u[0];
    } else if (p->physics == LANGMUIR) {
        M[1] = dissolved(4 * p->strength, u[0]);
        M[0] = u[0] - M[1];
    } else if (p->physics == SHALLOW_WATER) {
        const double F[2] = {u[1], u[1] * u[1] / u[0] + p->strength * u[0] * u[0] / 8};
        for (size_t c = 0; c < 2; c++) {
            M[c] = (u[c] - F[c]) / 2;
            M[2 + c] = (u[c] + F[c]) / 2;
        }
    } else {
        const double F = p->lanes[x > p->interface] * flux_of(p, u[0]);
        const double both = moving(p, u[0]);
        M[1] = u[0] - both;
        M[0] = (both - F) / 2;
        M[p->m - 1] = (both + F) / 2;
    }
}

static double shape_at(const problem *p, shape which, double s) {
    if (which == GAUSSIAN || which == RIPPLE)
        return exp(-4 * s * s) * (which == RIPPLE ? (1 + 0.3 * cos(40 * s)) / 1.3 : 1);
    if (which == LORENTZIAN)
        return 1 / (1 + 16 * s * s);
    if (fabs(s) >= 1)
        return 0;
    const double place = (s + 1) / 2 * KNOTS;
    const size_t knot = (size_t)fmin(place, KNOTS - 1);
    switch (which) {
    case BUMP:
        return pow(1 - s * s, 6);
    case PARABOLA:
        return 1 - s * s;
    case HAT:
        return 1 - fabs(s);
    case SINE:
        return sin(PI * s);
    case TABLE:
        return p->knots[knot] + (place - (double)knot) * (p->knots[knot + 1] - p->knots[knot]);
    default:
        return 1;
    }
}

double pulses_at(const problem *p, double x) {
    double sum = 0;
    for (const pulse *one = p->pulses; one < p->pulses + PULSES; one++)
        if (one->height != 0 && x >= p->x_min && x <= p->x_max)
            sum += one->height * shape_at(p, one->shape, (x - one->centre) / one->radius);
    return sum;
}

void data_at(const problem *p, double x, double *f) {
    const double raised = pulses_at(p, x);
    const end *far = &p->ends[x > 0];
    const double u[MOST_K] = {p->rest[0] + raised + (far->kind == GOES_ON ? far->u : 0),
                              p->rest[1]};
    maxwellian_of(p, x, u, f);
    f[0] += p->push * raised;
    f[p->k] -= p->push * raised;
}

void feed_of(const problem *p, size_t side, double t, double *f) {
    const end *fed = &p->ends[side];
    const double u[MOST_K] = {p->rest[0] + (t < fed->duration ? fed->u : 0), p->rest[1]};
    maxwellian_of(p, side ? p->x_max : p->x_min, u, f);
}
