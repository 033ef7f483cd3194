/* Standard problems from the fields that use these systems, each with its reference solution.
 * One description serves a grid of your choice and the solver alike. */
#ifndef BENCHMARK_H
#define BENCHMARK_H

#include <taho/taho.h>

enum { BENCHMARK_COMPONENTS = 3, BENCHMARK_POINTS = 200 };

typedef enum {
    END_OPEN, /* the line goes on, at the equilibrium of `u` */
    END_WALL,
    END_OUTFLOW,
    END_VACUUM,
    END_FED /* the second of two velocities brings in f = `u` until `feed_time`, and nothing
               afterwards */
} end_kind;

typedef struct {
    end_kind kind;
    double u[BENCHMARK_COMPONENTS];
    double feed_time;
} benchmark_end;

/* How an error e is measured against a reference r. */
typedef enum {
    MEASURE_L1,         /* ∫ |e| dx in the first component, against exact cell averages */
    MEASURE_LARGEST,    /* max |e| */
    MEASURE_OF_PEAK,    /* max |e| / max |r| */
    MEASURE_MEAN,       /* the mean of |e| */
    MEASURE_RELATIVE_L1 /* Σ |e| / Σ |r| */
} measure;

typedef struct benchmark benchmark;
struct benchmark {
    const char *name;
    taho_status (*create_model)(taho_model **out);
    size_t k;
    double x_min, x_max, t_end;
    benchmark_end ends[2];
    /* u at t = 0. If NULL, it jumps at x = 0 from the left end's `u` to the right end's where both
     * are open, and is 0 otherwise. */
    taho_profile_fn data;
    /* If not 0, the result is the outlet's curve: the flux out of the right end over this speed. */
    double outlet_speed;
    /* The reference is either u at (x, t), or a file of rows "x u..." or "t outlet...". */
    void (*exact)(const benchmark *problem, double x, double t, double *u);
    const char *table;
    int leaves_out_first; /* the table is of u − f_0 */
    measure measure;
    taho_norm norm; /* the one to solve in: L1 where there are shocks or thin layers */
    size_t cells;   /* the grid on which the problem is customarily run */
};

extern const benchmark sod, dam_break, dry_dam_break, green_light, red_light;
extern const benchmark column, langmuir, reed, su_olson, tumbling, lane_drop;

/* Both lists end in NULL. */
extern const benchmark *const shock_benchmarks[];
extern const benchmark *const field_benchmarks[];

/* ---- Posing a problem. The caller destroys what these make. */

/* Fills u at t = 0. It is a taho_profile_fn, whose context is the problem. */
int benchmark_data(void *context, size_t points, const double *x, double *u);

/* A fed end as a table of steps: times[2] and f[2][k][2]. */
void benchmark_feed(const benchmark *problem, taho_side side, double *times, double *f);

/* A state at t = 0 on `cells` cells that fill the interval. An open end is held fixed. */
taho_status benchmark_state(taho_state **out, const benchmark *problem, size_t cells);

/* A solver for the problem, in its norm. */
taho_status benchmark_solver(taho_solver **out, const benchmark *problem, double tolerance);

/* ---- Its reference, and errors against it */

/* Values at some places or times, shape [k][points]. */
typedef struct {
    size_t points;
    double at[BENCHMARK_POINTS];
    double values[BENCHMARK_COMPONENTS * BENCHMARK_POINTS];
} benchmark_curve;

/* Reads the problem's table from a folder, or samples its exact solution at t_end. */
taho_status benchmark_reference(benchmark_curve *out, const benchmark *problem, const char *folder);

/* The problem's measure, other than MEASURE_L1, of values at the reference's points. */
double benchmark_error(const benchmark *problem, const benchmark_curve *reference,
                       const double *values);

/* MEASURE_L1 of a state, at its own time and over its own grid. */
taho_status benchmark_l1_error(const benchmark *problem, const taho_state *state, double *error);

#endif
