/* What a solver is asked, and the count of its work. */
#ifndef TH_PROBLEM_H
#define TH_PROBLEM_H

#include "state/state.h"

#include <taho/regrid.h>
#include <taho/solve.h>

#include <float.h>
#include <math.h>

/* a/b for a finite a and b ≥ 0. Where that is infinite it is merely huge, as a host may have traps
 * on. */
static inline double th_ratio(double a, double b) {
    return a / fmax(b, fmax(1e-200 * fabs(a), DBL_MIN));
}

/* How the model treats small disturbances of its rest state. */
typedef struct {
    double damping;    /* r: kinks and jumps decay as exp(−r t), or faster */
    double diffusion;  /* D: the least eigenvalue of τ (P − A²) */
    double drift[2];   /* the fastest long wave to the left and to the right, counted outwards */
    double fastest[2]; /* the same for the velocities */
} th_rates;

/* The caller's data. */
typedef struct {
    taho_profile_fn profile;
    void *context;
    bool gives_f;
    double x_min, x_max;
    double detail; /* 0 if not given */
} th_data;

/* What a search of the data found. */
typedef struct {
    taho_state *averages; /* on a grid that misses nothing; NULL until the search is made */
    bool is_at_rest;
    bool is_rough; /* they have a kink or a jump */
    double jump;   /* of one of the rows, at the sharpest place */
    double peak;
    double mass[TAHO_MAX_COMPONENTS];
    double low[TAHO_MAX_COMPONENTS], high[TAHO_MAX_COMPONENTS]; /* of u, with the rest state */
} th_survey;

/* The nearest value to u that component c of the data reaches. */
static inline double th_survey_confine(const th_survey *survey, size_t c, double u) {
    return u < survey->low[c] ? survey->low[c] : u > survey->high[c] ? survey->high[c] : u;
}

typedef struct {
    taho_model *model;
    th_rates rates;
    th_data data;
    th_survey survey;
    double tolerance;
    taho_method method;
    bool is_monotone;
    struct {
        taho_method method;
        double range[2][TAHO_MAX_COMPONENTS]; /* the least and the greatest u */
    } monotone;
    th_team team;
} th_problem;

static inline taho_method th_problem_method(const th_problem *problem) {
    return problem->is_monotone ? problem->monotone.method : problem->method;
}

/* KINETIC2 is the one method of second order. */
static inline int th_problem_order(const th_problem *problem) {
    return problem->method == TAHO_METHOD_KINETIC2 && !problem->is_monotone ? 2 : 1;
}

static inline taho_regridding th_problem_regridding(const th_problem *problem) {
    return problem->is_monotone ? TAHO_REGRIDDING_POSITIVE : TAHO_REGRIDDING_SMOOTH;
}

/* The most cells of one grid, which bounds the memory. */
static inline double th_problem_most_cells(const th_problem *problem) {
    return 0x1p23 / (double)(problem->model->k * problem->model->m);
}

enum { TH_STATISTICS = TAHO_STATISTIC_CELLS + 1 };

typedef struct {
    double counts[TH_STATISTICS];
    double t_end; /* of the call at hand */
    double limit; /* the count of updates that it must not pass */
    taho_progress_fn progress;
    void *context;
} th_meter;

static inline double th_meter_left(const th_meter *meter) {
    return meter->limit - meter->counts[TAHO_STATISTIC_UPDATES];
}

/* Counts steps that are about to be taken, or refuses them with TAHO_ERROR_LIMIT. */
taho_status th_meter_charge(th_meter *meter, double cells, double steps, double updates);

/* Tells the caller's callback of a time. */
taho_status th_meter_report(const th_meter *meter, double t);

/* A state at an output time. */
typedef struct {
    taho_state *state; /* NULL for none */
    double estimate;
} th_result;

#endif
