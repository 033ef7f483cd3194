#include "riemann.h"

#include <math.h>

static double sound_speed(gas_law law, gas g) {
    return sqrt(law.gamma * g.pressure / g.density);
}

static gas mirror(gas g) {
    return (gas){g.density, -g.velocity, g.pressure};
}

/* The gas at pressure p behind a wave that runs to the right into `ahead`. Across a shock
 * Δv² = −Δp Δ(1/ρ), and across a fan v − 2c/(γ − 1) and p/ρ^γ are constant. */
static gas behind(gas_law law, gas ahead, double p) {
    gas g = {.velocity = ahead.velocity, .pressure = p};
    if (p > ahead.pressure) {
        g.density = law.hugoniot(ahead, p);
        g.velocity += sqrt((p - ahead.pressure) * fabs(1 / ahead.density - 1 / g.density));
    } else {
        g.density = ahead.density * pow(p / ahead.pressure, 1 / law.gamma);
        g.velocity += 2 * (sound_speed(law, g) - sound_speed(law, ahead)) / (law.gamma - 1);
    }
    return g;
}

/* The pressure between the waves gives both sides one velocity. It is found by bisection. */
static double middle_pressure(gas_law law, gas left, gas right) {
    double low = 1e-8 * fmin(left.pressure, right.pressure);
    double high = 1e8 * fmax(left.pressure, right.pressure);
    for (int n = 0; n < 60; n++) {
        const double p = sqrt(low * high);
        if (behind(law, right, p).velocity + behind(law, mirror(left), p).velocity > 0)
            high = p;
        else
            low = p;
    }
    return low;
}

static gas right_wave(gas_law law, gas ahead, double p, double xi) {
    const gas middle = behind(law, ahead, p);
    if (p > ahead.pressure) {
        const double speed = (middle.density * middle.velocity - ahead.density * ahead.velocity) /
                             (middle.density - ahead.density);
        return xi < speed ? middle : ahead;
    }
    const double c = sound_speed(law, ahead);
    if (xi >= ahead.velocity + c)
        return ahead;
    if (xi <= middle.velocity + sound_speed(law, middle))
        return middle;
    /* In the fan, v + c = ξ. */
    const double inside = (2 * c + (law.gamma - 1) * (xi - ahead.velocity)) / (law.gamma + 1);
    return behind(law, ahead, ahead.pressure * pow(inside / c, 2 * law.gamma / (law.gamma - 1)));
}

gas riemann_solution(gas_law law, gas left, gas right, double xi) {
    const double p = middle_pressure(law, left, right);
    if (xi > behind(law, right, p).velocity)
        return right_wave(law, right, p, xi);
    return mirror(right_wave(law, mirror(left), p, -xi));
}
