/* jin_xin_traffic through the solver, with what the solver counted. */
#ifndef BENCH_SOLVE_H
#define BENCH_SOLVE_H

typedef struct {
    double estimate;
    double updates, attempts;
    double cells; /* of the largest grid */
} solve_statistics;

/* Does all that a caller would, from making the model to freeing the result. */
solve_statistics solve_traffic(double t_end, double tolerance);

#endif
