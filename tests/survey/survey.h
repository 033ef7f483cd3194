/* Seeded random problems for the solver, and references that share no code with it.
 *
 * A problem is drawn and solved in variables of size 1. The solver gets it in random units. */
#ifndef TESTS_SURVEY_H
#define TESTS_SURVEY_H

#include <stdbool.h>
#include <stdint.h>
#include <taho/taho.h>

enum { MOST_K = 2, MOST_M = 32, PULSES = 2, KNOTS = 32 };

typedef enum {
    TELEGRAPH, /* two velocities, linear: any breaks, any time */
    ORDINATES, /* many velocities, linear, smooth data */
    PULSE,     /* a pulse on the line, mostly nonlinear */
    FRONT,     /* two far states */
    SLAB,      /* two ends, and a medium */
    HISTORY,   /* the flux out of a slab */
    COLUMN,    /* the flux out of a column with diffusion */
    SHOCK,     /* a Riemann problem with a tiny τ, in L1 */
    FAMILIES
} family;

/* Each but the first two is Jin–Xin with the velocities ∓1 and F = strength × its flux. */
typedef enum {
    LINEAR,
    LANGMUIR,
    BURGERS,
    TRAFFIC,
    CUBIC,
    BUCKLEY_LEVERETT,
    SHALLOW_WATER,
    THREE_SMOOTH, /* and these two have a resting velocity as well */
    THREE_PIECEWISE,
    PHYSICS
} physics;

typedef enum { GAUSSIAN, BUMP, RIPPLE, PARABOLA, HAT, SINE, TABLE, BOX, LORENTZIAN, SHAPES } shape;

typedef struct {
    shape shape;
    double centre, radius, height;
} pulse;

typedef enum { GOES_ON, WALL, FED, OPEN, RING } end_kind;

typedef struct {
    end_kind kind;
    double u;        /* of the far state or of the feed, less the rest state */
    double duration; /* of the feed */
    bool is_table;   /* the feed is given so, and not by a callback */
} end;

/* A medium has one value on each side of x = `interface`. */
typedef struct {
    uint64_t seed;
    family family;
    physics physics;
    size_t k, m;
    double lambda[MOST_M], weight[MOST_M];
    int shift[MOST_M]; /* on a lattice λ_i = drift + gap shift_i */
    double drift, gap;
    double tau, strength, rest[MOST_K];
    pulse pulses[PULSES];
    double knots[KNOTS + 1];
    double push; /* f_0 starts off equilibrium by this times the pulses, and f_1 the other way */
    double x_min, x_max, t, tolerance;
    end ends[2];
    bool has_medium;
    double interface, rate[2], absorption[2], source[2], lanes[2], diffusion;
    size_t outputs;                    /* the solver stops so many times on its way */
    double origin, length, time, size; /* the units */
} problem;

/* Values at places, or for a history at times. Free `at`, which holds all three arrays. */
typedef struct {
    size_t points;
    double *at;
    double *values, *doubt; /* [k][points]: the doubt bounds a value's own error */
    double size;            /* what the tolerance is relative to */
    double weight;          /* of a point in the L1 norm; 0 for the maximum norm */
} reference;

void draw(problem *p, uint64_t seed);
void describe(const problem *p);
const char *family_name(family which);

double flux_of(const problem *p, double u);
void maxwellian_of(const problem *p, double x, const double *u, double *M);
double pulses_at(const problem *p, double x);
void data_at(const problem *p, double x, double *f);
void feed_of(const problem *p, size_t side, double t, double *f);

reference new_reference(size_t k, size_t points);

/* To keep its own cost down, a lattice may bring p->t forward. */
reference solve_on_lattices(problem *p);
reference solve_telegraph(const problem *p);
reference solve_ordinates(const problem *p);
reference solve_column(const problem *p);
reference solve_shock(const problem *p);

/* How the solver did. Errors are over the reference's size. */
typedef struct {
    taho_status status;
    double seconds, estimate;
    double error;   /* that is sure, after the reference's doubt */
    double where;   /* it is largest */
    double checked; /* the share of the points whose doubt is below a quarter of the tolerance */
    char message[512];
} verdict;

verdict try_solver(problem *p);

#endif
