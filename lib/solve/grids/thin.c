/* Features that are thinner than a level's cells. A layer at an end or at a break of the medium
 * leaves no trace on a grid far coarser than it, but the solution beside it then misses the
 * condition that the layer meets. That miss is the layer's height. */
#include "solve/grids/unseen.h"

#include "base/matrix.h"
#include "solve/grids/layout.h"

/* A layer is resolved by cells this much thinner than it. */
static const double RESOLVED = 0.5;

typedef struct {
    const th_nest *nest;
    const th_curve *profile;
    const taho_state *state;
    double height, area; /* of the layers that are not resolved */
    double at_ends;      /* the height of those at the ends */
} layers;

static void read_f(const layers *l, double x, double *f) {
    th_curve_evaluate(l->profile, 0, l->profile->rows, 1, &x, f, 1);
    th_rows_to_f(l->state->model, 1, f, 1);
}

/* r + σ of a row's component, the greater on the two sides of a face. */
static double collision_rate(const layers *l, size_t row, double x) {
    const taho_state *state = l->state;
    const double face = round((x - state->x0) / state->dx + 0.5);
    double most = 0;
    for (int side = -1; side <= 0; side++) {
        const size_t at = row % state->model->k * state->stride +
                          (size_t)fmax(0, fmin(face + side, (double)state->cells - 1));
        most = fmax(most, (state->medium.rate ? state->medium.rate[at] : 1 / state->model->tau) +
                              (state->medium.absorption ? state->medium.absorption[at] : 0));
    }
    return most;
}

static double note_layer(layers *l, double height, double thickness) {
    if (l->state->dx <= RESOLVED * thickness)
        return 0;
    l->height += height;
    l->area += height * thickness;
    return height;
}

/* An entering row must be what the end makes it. One that diffuses must have that flux, or at a
 * fixed end that value. */
static void check_end(layers *l, size_t side) {
    const th_problem *problem = l->nest->problem;
    const taho_model *model = problem->model;
    const th_end *end = &problem->ends->end[side];
    const double x = l->nest->extent[side];
    const double step = (side ? -1 : 1) * l->state->dx / 16;
    double f[TAHO_MAX_UNKNOWNS];
    double inside[TAHO_MAX_UNKNOWNS];
    double given[TAHO_MAX_UNKNOWNS];
    read_f(l, x, f);
    read_f(l, x + step, inside);
    read_f(l, x, given);
    th_inflow_impose(&l->nest->setting.inflow[side], problem->ends, side, true, given);
    for (size_t r = 0; r < l->profile->rows; r++) {
        const double lambda = model->lambda[r / model->k];
        const double D = model->D[r];
        const double rate = collision_rate(l, r, x);
        const double speed = fabs(lambda) + sqrt(D * rate);
        double miss = f[r] - given[r];
        if (D > 0 && end->kind != TAHO_BOUNDARY_FIXED && end->kind != TAHO_BOUNDARY_WALL)
            miss = (lambda * miss - D * (inside[r] - f[r]) / step) / speed;
        if (speed > 0)
            l->at_ends += note_layer(l, fabs(miss), D > 0 ? D / speed : speed / rate);
    }
}

/* A row that moves or diffuses is continuous. */
static void check_break(layers *l, double x) {
    const taho_model *model = l->state->model;
    double f[2][TAHO_MAX_UNKNOWNS];
    read_f(l, nextafter(x, -HUGE_VAL), f[0]);
    read_f(l, x, f[1]);
    for (size_t r = 0; r < l->profile->rows; r++) {
        const double rate = collision_rate(l, r, x);
        const double speed = fabs(model->lambda[r / model->k]) + sqrt(model->D[r] * rate);
        if (speed > 0)
            note_layer(l, fabs(f[1][r] - f[0][r]), speed / rate);
    }
}

/* Of u within the segments: max |δ⁴u|/6, which is half of a sharp jump and about what a kink errs
 * by; max |δu|; and Σ |δu|. */
typedef struct {
    double kink, step, variation;
} roughness;

static roughness roughness_of(const th_curve *curve, size_t k) {
    roughness most = {0};
    for (size_t r = curve->rows - k; r < curve->rows; r++) {
        const double *u = curve->values + r * curve->nodes;
        double variation = 0;
        for (size_t j = 1; j < curve->nodes; j++) {
            const double step = fabs(u[j] - u[j - 1]);
            most.step = step > most.step ? step : most.step;
            variation += step;
        }
        most.variation = fmax(most.variation, variation);
        for (size_t s = 0; s < curve->segments; s++)
            for (size_t j = curve->first[s] + 2; j + 2 < curve->first[s + 1]; j++) {
                const double kink = fabs((u[j - 2] - u[j]) + (u[j + 2] - u[j]) -
                                         4 * ((u[j - 1] - u[j]) + (u[j + 1] - u[j]))) /
                                    6;
                most.kink = kink > most.kink ? kink : most.kink;
            }
    }
    return most;
}

/* With more than two moving velocities, a layer at an end also decides how much enters. */
static bool layers_reach_far(const taho_model *model) {
    size_t moving = 0;
    for (size_t i = 0; i < model->m; i++)
        moving += model->lambda[i] != 0;
    return moving > 2;
}

double th_thin_features(const th_nest *nest, size_t n, const th_goal *goal,
                        const th_curve *profile) {
    const th_problem *problem = nest->problem;
    const taho_model *model = problem->model;
    const th_level *level = &nest->levels[n];
    const double length = profile->edges[profile->segments] - profile->edges[0];
    layers l = {.nest = nest, .profile = profile, .state = level->state};
    for (size_t side = 0; side < 2; side++)
        if (problem->stops[side] && !th_state_is_periodic(l.state))
            check_end(&l, side);
    for (size_t s = 1; s < profile->segments; s++)
        check_break(&l, profile->edges[s]);
    const double misplaced = th_layout_misplacement(nest, l.state->dx);
    const double far = layers_reach_far(model) ? l.at_ends : 0;
    if (goal->count > 0)
        return model->speed * (far + level->greatest.peak * misplaced / length);
    const roughness rough = roughness_of(profile, model->k);
    if (problem->norm == TAHO_NORM_L1)
        return l.area + far * length + rough.variation * misplaced;
    return l.height + rough.step * misplaced / l.state->dx + rough.kink;
}
