/* The passes that make up a strip's step. Each covers the valid cells, in whole vectors. */
#ifndef TH_PASSES_H
#define TH_PASSES_H

#include "kernel/strip.h"

/* Which relaxations a pass does. With neither, it only sets the last f_i to u less the others. */
enum { TH_ENDS_STEP = 1, TH_STARTS_STEP = 2 };

/* to = HALF_DECAY from + gain (span R + fixed_span q), or without the decay. */
typedef struct {
    const double *from;
    double *to;
    double *u; /* NULL, or their sum, which changes with them; the strip's own is tallied */
    bool decays;
    th_weight gain;
    double span, fixed_span; /* either may be 0 */
} th_feed;

typedef struct th_newton th_newton;

/* What is compiled once for each instruction set. */
struct th_passes {
    /* M_i of [k][points] into [m − 1][k][points], where it is neither quadratic nor a callback. */
    void (*maxwellians)(const th_stages *stages, size_t points, const double *u, double *M);
    void (*relax)(const th_strip *strip, int when);
    /* If the stages fuse, it does the faces too. Unless `when` is 0, it first takes the
     * inner cells from the end of one step to the start of the next. */
    void (*slope)(const th_strip *strip, int when);
    void (*face)(const th_strip *strip);
    void (*lax_wendroff)(const th_strip *strip);
    /* If the stages fuse, it relaxes too. It does the inner cells' faces first. */
    void (*update)(const th_strip *strip, int when);
    void (*feed)(const th_strip *strip, const th_feed *feed);
    /* Repeats the first and last valid values of some rows outwards. */
    void (*seal)(const th_strip *strip, double *rows, size_t count);
    /* Copies a row, and tells whether it is finite. */
    bool (*copy)(size_t count, const double *from, double *to);
    /* One iteration for a stiff source. No component's size counts as less than `least`. */
    taho_status (*iterate)(const th_newton *batch, bool is_fresh, double least, double tolerance,
                           bool *is_done);
};

/* The rows that th_stages_evaluate() fills. */
static inline size_t th_stages_features(const th_stages *s) {
    return s->is_quadratic ? 0 : s->space->callback ? s->space->outputs : (s->m - 1) * s->k;
}

/* The features of packed rows of u, and R of packed rows of f. */
taho_status th_stages_evaluate(const th_strip *strip, size_t points, const double *x,
                               const double *u, double *features);
taho_status th_stages_source(const th_strip *strip, double t, size_t points, const double *x,
                             const double *f, double *R);

static inline double th_strip_time(const th_strip *strip, double share) {
    return strip->origin + (strip->count + ((double)strip->done + share)) * strip->stages->dt;
}

/* An end's three parts in a step: the host's cell, b beyond the end, and V and p there. */
taho_status th_strip_ask_host(th_strip *strip, size_t side);
void th_strip_extend(const th_strip *strip, size_t side);
void th_strip_admit(const th_strip *strip, size_t side);

/* Gives the ends that want it the flux of the step at hand. */
void th_strip_record(const th_strip *strip);

static inline bool th_strip_is_hosted(const th_strip *strip, size_t side) {
    return !strip->ends[side].is_cut && strip->ends[side].kind == TAHO_BOUNDARY_GHOST;
}

#endif
