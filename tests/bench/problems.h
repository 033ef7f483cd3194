/* The models that are timed, each as a libtaho run and as its plain loop. */
#ifndef BENCH_PROBLEMS_H
#define BENCH_PROBLEMS_H

#include "bench/measure.h"
#include "bench/plain.h"

typedef enum { TWO, THREE, CALLBACK, WATER, EULER, LINEAR_8, LINEAR_32 } problem;

/* Periodic, from a sine wave that crosses every piece of the 3×3 model's coefficients. */
typedef struct {
    taho_model *model;
    taho_scheme *scheme;
    taho_state *state;
    size_t cells, steps;
} library_run;

typedef struct {
    plain arrays;
    plain_fn *step;
    size_t steps;
    double *storage;
    double lambda[32], W[32], g[32], A[9];
} plain_run;

/* Room for so many ghost cells either side of the plain loop's arrays. */
enum { GHOST_ROOM = 32 };

/* `method` is TAHO or KINETIC2. */
void library_open(library_run *run, problem p, taho_method method, size_t cells, size_t steps);
void library_close(library_run *run);
subject library_subject(library_run *run);

/* From the library's data. It first checks that the two compute the same thing. */
void plain_open(plain_run *run, problem p, const library_run *from, size_t steps);
/* The same for TWO or THREE with the true f between steps, as a host has it, in either layout. */
void host_open(plain_run *run, problem p, const library_run *from, size_t steps, bool has_records);
void plain_close(plain_run *run);
subject plain_subject(plain_run *run);

/* Times a problem against its plain loop. */
comparison against_plain(problem p, taho_method method, size_t cells, size_t steps, size_t rounds);

const char *problem_name(problem p, taho_method method);

#endif
