/* A linear model has no steps: each mode of the data is multiplied by exp(tL). The modes are
 * doubled until the bound of remainder.h meets the tolerance, so the first level is as a rule the
 * last. */
#include "solve/fourier/fourier.h"

#include "base/eigen.h"
#include "base/error.h"
#include "solve/fourier/evolve.h"
#include "solve/fourier/fronts.h"
#include "solve/fourier/remainder.h"
#include "solve/fourier/windows.h"
#include "solve/result.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* The first level's share of the tolerance, and each level's of the last's. */
static const double SHARE = 0.25;

enum { FIRST_OCTETS = 4 };

typedef struct {
    th_line line;
    th_rays rays;
    th_octets evolved; /* [octets][n] */
    th_octets rows;    /* [n][octets] */
    th_octets work;
    th_curve *curve; /* of the latest level */
} linear_runs;

static bool takes(const th_problem *problem, const th_goal *goal) {
    return goal->count == 0 && th_problem_is_plain(problem) && th_problem_is_pulse(problem) &&
           th_model_is_linear(problem->model);
}

static void close_runs(void *context) {
    linear_runs *runs = context;
    th_line_close(&runs->line);
    free(runs->rays.R);
    free(runs->evolved.block);
    free(runs->rows.block);
    free(runs->work.block);
    free(runs->curve);
    free(runs);
}

static taho_status open_runs(void **out, const th_problem *problem) {
    linear_runs *runs = th_alloc(1, sizeof *runs);
    if (!runs)
        return TAHO_ERROR_MEMORY;
    const taho_status status = th_line_open(&runs->line, problem, problem->data.gives_f);
    if (status == TAHO_OK)
        *out = runs;
    else
        close_runs(runs);
    return status;
}

/* The updates to go from half so many octets to all, and to make a curve of them. */
static double updates(const th_line *line, double t, double length, double octets) {
    const double m = (double)line->generator.model->m;
    const double n = (double)line->generator.n;
    const double modes = TH_LINE * octets;
    const bool has_rays =
        th_waves_damping(&line->at_rest, line) * t < -log(line->problem->tolerance / 100);
    const double each_segment = 1500 + 400 * n + m * (100 + 4 * n + 30 * (double)line->pulse.rows);
    const double curve = has_rays ? th_fronts_segments(line, m, modes) * each_segment : 0;
    return th_problem_updates(line->problem,
                              th_spectrum_time(&line->pulse, length, octets) + curve / 2 +
                                  octets / 2 * th_evolve_time(line, 2 * TH_PI * modes / length, t));
}

/* The wavenumber at which the rays leave exp(−z) of a jump. In a box of many ℓ their terms cancel,
 * so rounding allows only a few. */
static double ray_wavenumber(const th_line *line, double length, double z) {
    const double ell = line->generator.model->tau * line->generator.spread;
    const double digits = fmax(log(line->problem->tolerance / (64 * DBL_EPSILON)), 1);
    const double terms = fmin(1 + floor(digits / log1p(length / (8 * TH_PI * ell))), TH_RAY_TERMS);
    return 2 * exp(z / terms) / ell;
}

/* The modes end where diffusion ends them, or the data's do, or the rays' series has converged. */
static double cost(const void *context, const th_goal *goal, size_t level) {
    const th_line *line = &((const linear_runs *)context)->line;
    const double length = th_windows_find(line, goal->t).box.length;
    const double error = line->problem->tolerance * pow(SHARE, (double)level + 1);
    const double left = exp(-th_waves_damping(&line->at_rest, line) * goal->t) / error;
    const double flight = line->generator.model->tau * line->generator.spread;
    double rough = 1; /* the height of the data's waves that are shorter than a flight */
    while (rough * left > 1 && th_envelope_end(&line->envelope, rough / 8, 1) * flight < 1)
        rough /= 8;
    const double of_data = 2 * th_envelope_end(&line->envelope, error, 1);
    const double diffused = sqrt(-2 * log(error) / (line->at_rest.diffusion[0] * goal->t));
    const double of_rays = ray_wavenumber(line, length, log(fmax(rough * left, 1)));
    const double kappa = fmin(of_data, left < 1 ? diffused : of_rays);
    const double octets = FIRST_OCTETS + 1.5 * kappa * length / (2 * TH_PI * TH_LINE);
    const double most = th_line_most_octets(line);
    /* Past the limit on modes it still has a result to offer, but should come last. */
    return 2 * updates(line, goal->t, length, fmin(octets, most)) * (octets > most ? 2 : 1);
}

static taho_status plan(void *runs, const th_goal *goal, size_t held, th_plan *out) {
    (void)held;
    *out = (th_plan){0, cost(runs, goal, 0)};
    return TAHO_OK;
}

/* Copies the evolved modes to the profile's rows, less the rays if those are given. */
static void fill_rows(linear_runs *runs, const th_rays *rays, th_profile *profile) {
    const size_t n = runs->line.generator.n;
    for (size_t o = 0; o < profile->octets; o++) {
        if (rays)
            th_rays_subtract(rays, o, 0, runs->evolved.at + o * n);
        for (size_t row = 0; row < n; row++)
            runs->rows.at[row * profile->octets + o] = runs->evolved.at[o * n + row];
    }
    profile->c = runs->rows.at;
}

static taho_status extend(linear_runs *runs, double t, size_t octets, th_profile *profile) {
    th_line *line = &runs->line;
    const size_t n = line->generator.n;
    th_octets more = {0};
    TH_TRY(th_spectrum_find(&line->spectrum, &line->fft, &line->pulse,
                            (th_box){line->origin, profile->box.length}, octets));
    TH_TRY(th_octets_reserve(&runs->work, th_evolve_scratch(line)));
    TH_TRY(th_octets_reserve(&runs->rows, octets * n));
    TH_TRY(th_octets_reserve(&more, octets * n));
    if (profile->octets > 0)
        memcpy(more.at, runs->evolved.at, profile->octets * n * sizeof *more.at);
    free(runs->evolved.block);
    runs->evolved = more;
    for (; profile->octets < octets; profile->octets++)
        th_evolve(line, profile->octets, t, more.at + profile->octets * n, runs->work.at);
    fill_rows(runs, NULL, profile);
    return TAHO_OK;
}

/* Makes the curve, and adds its error to `error`. Gibbs's overshoot may be in the peak so far. */
static taho_status draw(linear_runs *runs, th_profile *profile, double tolerance,
                        th_profile_sizes *sizes, double *error) {
    th_line *line = &runs->line;
    th_curve *curve = NULL;
    double missed = th_sampling_error(tolerance) * sizes->peak;
    if (runs->rays.terms == 0) {
        TH_TRY(th_profile_curve(line, profile, missed, &runs->work, &curve));
        missed += sizes->beyond;
    } else {
        fill_rows(runs, &runs->rays, profile);
        TH_TRY(th_fronts_curve(line, &runs->rays, profile, missed, &curve, &missed));
        sizes->peak = 0;
        for (size_t row = line->generator.n - line->generator.k; row < curve->rows; row++)
            for (size_t node = 0; node < curve->nodes; node++)
                sizes->peak = fmax(
                    sizes->peak, fabs(curve->values[row * curve->nodes + node] - line->rest[row]));
    }
    free(runs->curve);
    runs->curve = curve;
    *error += missed;
    return TAHO_OK;
}

static taho_status reach(void *context, const th_goal *goal, size_t level, th_meter *meter,
                         th_trial *trial) {
    linear_runs *runs = context;
    th_line *line = &runs->line;
    const double tolerance = line->problem->tolerance * pow(SHARE, (double)level);
    th_profile profile = th_windows_find(line, goal->t);
    th_profile_sizes sizes = {0};
    double error = HUGE_VAL;
    double noise = 0;
    *trial = (th_trial){.ratio = SHARE, .is_bounded = true};
    TH_TRY(th_rays_find(&runs->rays, line, goal->t));
    meter->counts[TAHO_STATISTIC_ATTEMPTS]++;
    for (size_t octets = FIRST_OCTETS;; octets *= 2) {
        const double modes = (double)(TH_LINE * octets);
        const double work = updates(line, goal->t, profile.box.length, (double)octets);
        if (octets > FIRST_OCTETS && work > th_meter_left(meter))
            trial->obstacle = "more modes do not fit in the budget";
        if (octets > FIRST_OCTETS && (double)octets > th_line_most_octets(line))
            trial->obstacle = "more modes do not fit in the limit on cells";
        if (trial->obstacle)
            break;
        TH_TRY(th_meter_charge(meter, 0, modes, 0, work));
        TH_TRY(extend(runs, goal->t, octets, &profile));
        TH_TRY(th_profile_measure(line, &profile, NULL, &runs->work, &sizes));
        noise = th_profile_noise(line, &profile, &sizes);
        const double target = fmax(SHARE * tolerance, noise) * sizes.peak;
        error = th_remainder_choose(&runs->rays, line, runs->evolved.at, target);
        if (error <= target)
            break;
    }
    TH_TRY(draw(runs, &profile, tolerance, &sizes, &error));
    trial->bound = (error > 0 ? error / sizes.peak : 0) + noise;
    if (noise > SHARE * tolerance && !trial->obstacle)
        trial->obstacle = TH_NOISE_OBSTACLE;
    return TAHO_OK;
}

static taho_status result(void *context, const th_goal *goal, size_t level, taho_state **out) {
    linear_runs *runs = context;
    th_curve *curve = runs->curve;
    (void)goal;
    (void)level;
    runs->curve = NULL;
    return th_result_from_curve(out, runs->line.problem, curve);
}

const th_route th_linear_route = {takes, open_runs, close_runs, plan, cost, reach, result, NULL};
