/* Drawing a problem from a seed. Where a lattice is the reference, every break is at a multiple of
 * 1/8. */
#include "survey/survey.h"

#include <math.h>
#include <stdio.h>

static double uniform(uint64_t *state, double low, double high) { /* SplitMix64 */
    uint64_t z = *state += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return low + (high - low) * (double)((z ^ (z >> 31)) >> 11) * 0x1p-53;
}

static double scale(uint64_t *state, double low, double high) {
    return exp(uniform(state, log(low), log(high)));
}

static size_t below(uint64_t *state, size_t count) {
    return (size_t)uniform(state, 0, (double)count);
}

static bool chance(uint64_t *state, double probability) {
    return uniform(state, 0, 1) < probability;
}

static void draw_weights(problem *p, uint64_t *state) {
    double sum = 0;
    for (size_t i = 0; i < p->m; i++)
        sum += p->weight[i] = scale(state, 0.05, 1);
    for (size_t i = 0; i < p->m; i++)
        p->weight[i] /= sum;
}

/* Between ends the lattice stands still. On the line, two velocities are one node a step apart. */
static void draw_model(problem *p, uint64_t *state, physics which, bool has_ends) {
    p->physics = which;
    p->k = which == SHALLOW_WATER ? 2 : 1;
    p->m = which >= THREE_SMOOTH ? 3 : which == LINEAR ? 2 + below(state, has_ends ? 2 : 4) : 2;
    p->strength = uniform(state, 0.3, 0.95);
    p->rest[0] = which == SHALLOW_WATER ? 1 : 0;
    p->rest[1] = which == SHALLOW_WATER ? uniform(state, -0.1, 0.1) : 0;
    const bool is_column =
        which == LANGMUIR || (which == LINEAR && p->m == 2 && chance(state, 0.5));
    const bool is_halved = !is_column && p->m == 2 && !has_ends;
    p->gap = is_halved ? 2 : 1;
    p->drift = is_halved ? -1 : which == LINEAR && !has_ends ? uniform(state, -1, 1) : 0;
    for (size_t i = 0; i < p->m; i++) {
        p->shift[i] = is_column || is_halved ? (int)i : p->m == 2 ? 2 * (int)i - 1 : (int)i - 1;
        p->lambda[i] = p->drift + p->gap * p->shift[i];
    }
    draw_weights(p, state);
}

static void draw_pulses(problem *p, uint64_t *state, size_t shapes) {
    const size_t count = 1 + chance(state, 0.3);
    const bool is_signed =
        p->physics == LINEAR || p->physics == BURGERS || p->physics == SHALLOW_WATER;
    const bool is_free = p->family == TELEGRAPH || p->family == ORDINATES;
    double reach = 0;
    for (pulse *one = p->pulses; one < p->pulses + count; one++) {
        one->shape = (shape)below(state, shapes);
        one->shape = one->shape == SINE && !is_signed ? BOX : one->shape;
        one->radius = is_free ? scale(state, 0.3, 2) : one->shape == TABLE ? 2 : 1;
        one->centre = is_free ? uniform(state, -1, 1) : floor(uniform(state, -8, 9)) / 8;
        one->height = scale(state, 0.1, 1) / (double)count * (p->k > 1 ? 0.4 : 1);
        const bool is_whole =
            one->shape <= RIPPLE && (p->family == ORDINATES || chance(state, 0.6));
        reach = fmax(reach, fabs(one->centre) + one->radius * (is_whole ? 3 : 1));
    }
    p->x_min = -reach;
    p->x_max = reach + (chance(state, 0.2) ? 4 : 0);
    for (size_t n = 1; n < KNOTS; n++)
        p->knots[n] = uniform(state, 0.2, 1);
    p->push = chance(state, 0.2) ? uniform(state, -0.02, 0.02) : 0;
}

/* A time from 0.1 τ to 1e5 τ, within which the data cross their own width at most 1e4 times. */
static void draw_times(problem *p, uint64_t *state, double least_tau) {
    p->tau = scale(state, least_tau, 100);
    p->t = p->tau * scale(state, 0.1, fmin(1e5, 1e4 / p->tau));
}

static void draw_free_velocities(problem *p, uint64_t *state, size_t m) {
    p->k = 1;
    p->m = m;
    for (size_t i = 0; i < m; i++)
        p->lambda[i] = 2 * ((double)i + uniform(state, 0.1, 0.9)) / (double)m - 1;
    p->lambda[0] = m == 2 && p->lambda[1] > 0.3 && chance(state, 0.3) ? 0 : p->lambda[0];
    draw_weights(p, state);
}

static void draw_feed(end *fed, uint64_t *state, double height) {
    *fed = (end){FED, height, chance(state, 0.3) ? 1e9 : ceil(scale(state, 1, 32)) / 8,
                 chance(state, 0.5)};
}

static void draw_slab(problem *p, uint64_t *state) {
    static const physics kinds[] = {LINEAR,  LINEAR,  LINEAR,      LANGMUIR,
                                    TRAFFIC, BURGERS, THREE_SMOOTH};
    draw_model(p, state, kinds[below(state, sizeof kinds / sizeof *kinds)], true);
    const bool is_column = p->lambda[0] == 0;
    const bool is_fed = is_column || chance(state, 0.5);
    if (!is_fed || chance(state, 0.3))
        draw_pulses(p, state, SHAPES);
    p->x_min = -1;
    p->x_max = 1;
    p->tau = scale(state, 0.02, 10);
    p->t = scale(state, 0.5, 30);
    /* A wall turns back all that comes, which would overfill a nonlinear model. */
    const end_kind closed = p->physics == LINEAR ? WALL : FED;
    p->ends[0].kind = chance(state, 0.5) ? closed : FED;
    p->ends[1].kind = is_column ? OPEN : p->family == SLAB && chance(state, 0.4) ? closed : FED;
    if (is_fed)
        draw_feed(&p->ends[0], state, uniform(state, 0.2, 0.8));
    else if (p->family == SLAB && chance(state, 0.4))
        p->ends[0].kind = p->ends[1].kind = RING;
    p->has_medium = chance(state, 0.6);
    p->interface = floor(uniform(state, -5, 6)) / 8;
    for (size_t side = 0; side < 2 && p->has_medium; side++) {
        p->rate[side] = chance(state, 0.1) ? 0 : scale(state, 0.3, 3) / p->tau;
        p->absorption[side] = chance(state, 0.5) ? scale(state, 0.03, 3) : 0;
        p->source[side] = p->physics == LINEAR && chance(state, 0.3) ? uniform(state, 0, 0.5) : 0;
    }
    if (p->has_medium && p->physics == BURGERS && chance(state, 0.5))
        p->lanes[0] = uniform(state, 0.5, 1);
}

static void draw_column(problem *p, uint64_t *state) {
    p->k = 1;
    p->m = 2;
    p->lambda[1] = 1;
    draw_weights(p, state);
    p->x_max = 1;
    p->tau = scale(state, 0.003, 1);
    p->diffusion = scale(state, 1e-3, 0.1);
    draw_feed(&p->ends[0], state, 1);
    p->ends[1].kind = OPEN;
    p->t = scale(state, 1, 4) / p->weight[1];
}

static void draw_front(problem *p, uint64_t *state, physics which) {
    draw_model(p, state, which, false);
    p->x_min = -1;
    p->x_max = 1;
    for (size_t side = 0; side < 2; side++)
        p->ends[side].u = uniform(state, 0, p->k > 1 ? 0.4 : 1);
}

static family draw_family(uint64_t *state) {
    static const double shares[FAMILIES] = {0.15, 0.07, 0.48, 0.06, 0.1, 0.06, 0.03, 0.05};
    double left = uniform(state, 0, 1);
    size_t n = 0;
    while (n + 1 < FAMILIES && (left -= shares[n]) > 0)
        n++;
    return (family)n;
}

void draw(problem *p, uint64_t seed) {
    uint64_t random = seed * 0xd1342543de82ef95U;
    uint64_t *state = &random;
    *p = (problem){.seed = seed, .family = draw_family(state), .lanes = {1, 1}};
    p->tolerance = scale(state, p->family <= PULSE ? 1e-8 : 1e-5, 1e-2);
    p->outputs = chance(state, 0.15) ? 2 + below(state, 4) : 1;
    if (p->family == TELEGRAPH || p->family == ORDINATES) {
        draw_free_velocities(p, state,
                             p->family == TELEGRAPH ? 2 : (size_t)scale(state, 3, MOST_M + 1));
        draw_pulses(p, state, p->family == TELEGRAPH ? SHAPES : 1);
        draw_times(p, state, 1e-4);
    } else if (p->family == PULSE) {
        draw_model(p, state, (physics)below(state, PHYSICS), false);
        draw_pulses(p, state, SHAPES);
        draw_times(p, state, 1e-3);
    } else if (p->family == FRONT) {
        draw_front(p, state, (physics)below(state, PHYSICS));
        draw_times(p, state, 1e-2);
    } else if (p->family == SHOCK) {
        draw_front(p, state, (physics)(BURGERS + below(state, 4)));
        p->tau = scale(state, 1e-12, 1e-8);
        p->t = uniform(state, 0.2, 1);
        p->tolerance = scale(state, 3e-4, 1e-2);
    } else if (p->family == COLUMN) {
        draw_column(p, state);
    } else {
        draw_slab(p, state);
    }
    const bool has_units = chance(state, 0.5);
    p->length = has_units ? scale(state, 1e-6, 1e4) : 1;
    p->time = has_units ? scale(state, 1e-6, 1e4) : 1;
    p->size = has_units ? scale(state, 1e-6, 1e6) : 1;
    p->origin = has_units ? p->length * uniform(state, -20, 20) : 0;
}

const char *family_name(family which) {
    static const char *const names[FAMILIES] = {"telegraph", "ordinates", "pulse",  "front",
                                                "slab",      "history",   "column", "shock"};
    return names[which];
}

void describe(const problem *p) {
    static const char *const models[PHYSICS] = {"linear",        "Langmuir",     "Burgers",
                                                "traffic",       "cubic",        "Buckley-Leverett",
                                                "shallow water", "three smooth", "three piecewise"};
    static const char *const shapes[SHAPES] = {"Gaussian", "bump",  "ripple", "parabola",  "hat",
                                               "sine",     "table", "box",    "Lorentzian"};
    static const char *const ends[] = {"", " wall", " fed", " open", " ring"};
    printf("seed %llu, %s: %s, m %zu,", (unsigned long long)p->seed, family_name(p->family),
           models[p->physics], p->m);
    for (const pulse *one = p->pulses; one < p->pulses + PULSES && one->height != 0; one++)
        printf(" %s", shapes[one->shape]);
    printf("%s%s%s%s, tau %.2g, t %.3g in %zu, tolerance %.1e", ends[p->ends[0].kind],
           ends[p->ends[1].kind], p->has_medium ? " medium" : "", p->length != 1 ? " units" : "",
           p->tau, p->t, p->outputs, p->tolerance);
}
