#include "solve/setting.h"

#include "base/eigen.h"
#include "base/error.h"
#include "base/matrix.h"
#include "base/memory.h"

#include <math.h>

/* The least shares of the greatest size that a size counts as: of a solution, and of a history. */
static const double DRAINED = 1e-2;
static const double UNBROKEN = 1e-9;

enum { RANGE_POINTS = 9 };

/* From second differences along the range of u. If that is a point, or F refuses it, the bound is
 * what keeps F' between the velocities. */
static double find_curvature(const th_problem *problem, double height) {
    const taho_model *model = problem->model;
    const th_data *data = &problem->data;
    double u[TAHO_MAX_COMPONENTS * RANGE_POINTS];
    double F[TAHO_MAX_COMPONENTS * RANGE_POINTS];
    double step = 0;
    if (th_model_is_linear(model) || height == 0)
        return 0;
    for (size_t c = 0; c < model->k; c++) {
        const double its = (data->high[c] - data->low[c]) / (RANGE_POINTS - 1);
        for (size_t n = 0; n < RANGE_POINTS; n++)
            u[c * RANGE_POINTS + n] = fmin(data->low[c] + (double)n * its, data->high[c]);
        step = fmax(step, its);
    }
    const double most = 2 * model->speed / height;
    if (step * RANGE_POINTS < height / 8 ||
        th_space_evaluate(&model->space, model->k, model->F, RANGE_POINTS, u, RANGE_POINTS, F,
                          RANGE_POINTS) != TAHO_OK)
        return most;
    double bend = 0;
    for (size_t n = 1; n + 1 < model->k * RANGE_POINTS; n++)
        if ((n + 1) % RANGE_POINTS > 1)
            bend = fmax(bend, fabs(F[n - 1] - 2 * F[n] + F[n + 1]));
    return fmin(bend / step / step, 4 * most);
}

/* The least Σ D_i W_i of a component. */
static double mean_diffusion(const taho_model *model) {
    const size_t k = model->k;
    double least = HUGE_VAL;
    for (size_t c = 0; c < k; c++) {
        double sum = 0;
        for (size_t r = c; r < model->m * k; r += k)
            sum += model->D[r] * model->W[r * k + c];
        least = fmin(least, sum);
    }
    return fmax(least, 0);
}

/* Relaxation diffuses long waves by (P − A²)/r. That falls off rest as the damping does. */
static taho_status find_decay(th_setting *setting, const th_problem *problem) {
    const taho_model *model = problem->model;
    const th_layers *layers = &setting->layers;
    double variance[TH_MAX_SQUARE];
    double damping = 0;
    double kept = 0;
    TH_TRY(th_problem_damping(problem, &damping));
    th_model_variance(model, variance);
    for (size_t i = 0; i < model->m; i++)
        kept = fmax(kept, th_greatest_real_part(model->k, 1, model->W + i * model->k * model->k));
    const double share = kept < 1 ? fmin(damping * model->tau / (1 - kept), 1) : 0;
    const double spread = fmax(-th_greatest_real_part(model->k, -1, variance), 0);
    setting->damping = damping * model->tau * layers->rate[0];
    setting->diffusion = layers->rate[0] > 0 ? share * spread / layers->rate[1] : 0;
    setting->diffusion += mean_diffusion(model);
    setting->curvature = find_curvature(problem, setting->height);
    return TAHO_OK;
}

static bool far_state_drifts(const th_problem *problem) {
    const taho_model *model = problem->model;
    bool drifts = false;
    for (size_t side = 0; side < 2; side++) {
        const double *far = problem->data.far[side];
        drifts |= far && (th_model_has(model, TAHO_TERM_FIXED_SOURCE | TH_TERMS_IN_X) ||
                          (th_model_has(model, TAHO_TERM_ABSORPTION) &&
                           th_max_abs(model->m * model->k, far) > 0));
    }
    return drifts;
}

static bool is_same_medium(const th_layers *a, const th_layers *b) {
    return a->breaks.count == b->breaks.count && b->wavenumber <= 2 * a->wavenumber &&
           b->frequency <= 2 * a->frequency && b->driven[0] >= a->driven[0] &&
           b->driven[1] <= a->driven[1];
}

/* Later searches of the medium look twice as far as they must, so that they are few. */
taho_status th_setting_extend(th_setting *setting, const th_problem *problem, double t,
                              bool *is_new) {
    *is_new = false;
    if (t == setting->t)
        return TAHO_OK;
    setting->t = 0;
    setting->drifts = far_state_drifts(problem);
    setting->height = fmax(problem->data.peak, problem->data.panels.height);
    for (size_t side = 0; side < 2; side++)
        if (problem->stops[side]) {
            th_panels *inflow = &setting->inflow[side];
            TH_TRY(th_inflow_find(inflow, problem->ends, side, t, problem->tolerance));
            setting->height = fmax(setting->height, inflow->height);
        }
    if (t > setting->layers.horizon) {
        const bool is_first = setting->layers.horizon == 0;
        th_setting next = *setting;
        TH_TRY(th_layers_find(&next.layers, &problem->data, setting->height, is_first ? t : 2 * t,
                              problem->tolerance));
        const taho_status status = find_decay(&next, problem);
        *is_new =
            status == TAHO_OK && (is_first || !is_same_medium(&setting->layers, &next.layers));
        th_layers_clear(status == TAHO_OK ? &setting->layers : &next.layers);
        TH_TRY(status);
        *setting = next;
    }
    setting->t = t;
    return TAHO_OK;
}

void th_setting_clear(th_setting *setting) {
    th_layers_clear(&setting->layers);
    th_panels_clear(&setting->inflow[0]);
    th_panels_clear(&setting->inflow[1]);
}

/* A wave decays at about the lesser of the damping and D κ², and by absorption. */
double th_lifetime(const th_setting *setting, double kappa) {
    const double relaxing = 1 / (1 / setting->damping + 1 / (setting->diffusion * kappa * kappa));
    return 1 / ((relaxing > 0 ? relaxing : 0) + setting->layers.absorption[0]);
}

double th_survival(const th_setting *setting, double kappa, double time) {
    return exp(-time / th_lifetime(setting, kappa));
}

double th_transit(const th_problem *problem, const th_goal *goal, size_t inlet) {
    const double length = problem->data.x_max - problem->data.x_min;
    return goal->count > 0 && goal->side != inlet ? length / problem->model->speed : 0;
}

double th_unit_of(const th_problem *problem, const th_goal *goal) {
    if (goal->count > 0)
        return problem->model->speed;
    return problem->norm == TAHO_NORM_L1 ? problem->data.x_max - problem->data.x_min : 1;
}

double th_scale_of(const th_problem *problem, const th_goal *goal, double size, double greatest) {
    const bool is_pulse =
        th_problem_is_pulse(problem) && !th_model_has(problem->model, TH_ALL_TERMS);
    if (goal->count > 0)
        size = fmax(size, UNBROKEN * problem->model->speed * greatest);
    else if (!is_pulse)
        size = fmax(size, DRAINED * greatest);
    /* A solution that never leaves the last bits of the rest state is at rest, and has no error. */
    const th_data *data = &problem->data;
    const double noise = th_unit_of(problem, goal) * data->noise;
    return size <= noise && data->peak <= data->noise ? 64 * noise / problem->tolerance
                                                      : fmax(size, DBL_MIN);
}

taho_status th_keep_far_states(const th_setting *setting, const th_problem *problem,
                               taho_state *state) {
    const size_t k = state->model->k;
    for (size_t side = 0; side < 2 && setting->drifts; side++) {
        double u[TAHO_MAX_COMPONENTS];
        th_copy_rows(k, 1, u, 1, th_state_u(state, state->y) + (side ? state->cells - 1 : 0),
                     state->stride);
        const double *far = problem->data.far[side];
        bool has_moved = false;
        for (size_t c = 0; far && c < k; c++)
            has_moved |= u[c] != far[th_state_rows(state) - k + c];
        if (has_moved)
            TH_TRY(taho_state_set_boundary_fixed(state, (taho_side)side, u, k));
    }
    return TAHO_OK;
}

static void read_end_of_data(const th_data *data, size_t side, double *f) {
    th_data_limit(data, side ? TAHO_SIDE_LEFT : TAHO_SIDE_RIGHT, 1,
                  side ? &data->x_max : &data->x_min, f, 1);
    th_rows_to_f(data->model, 1, f, 1);
}

double th_initial_jump(const th_setting *setting, const th_problem *problem, size_t side) {
    const size_t rows = problem->model->m * problem->model->k;
    double own[TAHO_MAX_UNKNOWNS];
    double given[TAHO_MAX_UNKNOWNS];
    read_end_of_data(&problem->data, side, own);
    read_end_of_data(&problem->data, th_state_is_periodic(problem->ends) ? !side : side, given);
    th_inflow_impose(&setting->inflow[side], problem->ends, side, false, given);
    th_axpy(rows, -1, own, given);
    return th_max_abs(rows, given);
}

void th_initial_flux(const th_setting *setting, const th_problem *problem, size_t side,
                     double *flux, size_t stride) {
    const taho_model *model = problem->model;
    double f[TAHO_MAX_UNKNOWNS];
    read_end_of_data(&problem->data, side, f);
    th_inflow_impose(&setting->inflow[side], problem->ends, side, false, f);
    for (size_t c = 0; c < model->k; c++) {
        flux[c * stride] = 0;
        for (size_t i = 0; i < model->m; i++)
            flux[c * stride] += (side ? 1 : -1) * model->lambda[i] * f[i * model->k + c];
    }
}
