/* Seeded random models that between them reach every path of the kernel. */
#ifndef TESTS_ZOO_H
#define TESTS_ZOO_H

#include "support/check.h"

typedef enum { LINEAR, QUADRATIC, QUARTIC, PIECEWISE, CALLBACK, BARE_CALLBACK, FORMS } zoo_form;

/* RESTING is ascending, with a velocity of 0. The velocities are symmetric unless they are
 * SHUFFLED, or RESTING with an even m. */
typedef enum { ASCENDING, DESCENDING, RESTING, SHUFFLED, ORDERS } zoo_order;

enum { ZOO_K = 3, ZOO_M = 8 };

/* M_i = offset_i + W_i u + bend_i g(t), with t = u − u*. It is dissipative for |t| up to 0.3.
 * A callback model's context is the animal, so do not move one. */
typedef struct {
    size_t k, m;
    zoo_form form;
    double tau, speed;
    double lambda[ZOO_M], rest[ZOO_K];
    double W[ZOO_M * ZOO_K * ZOO_K], bend[ZOO_M], offset[ZOO_M];
    taho_model *model; /* the caller destroys it */
} animal;

/* For k > 1 the form must be linear or a callback. BARE_CALLBACK has no Jacobian. */
void zoo_make(animal *a, uint64_t *seed, size_t k, size_t m, zoo_form form, zoo_order order);

/* Makes the model anew, after a change to the other fields. */
void zoo_rebuild(animal *a);

/* The animals one after another, from index 0 to before ZOO_SIZE. */
enum { ZOO_SIZE = 3 * FORMS * ORDERS + 3 * ORDERS };
void zoo_pick(animal *a, size_t index);

/* The Maxwellians written out, as a taho_field_fn whose context is the animal. */
int zoo_maxwellian(void *context, size_t points, const double *u, double *M);
int zoo_jacobian(void *context, size_t points, const double *u, double *J);

/* Rough data off equilibrium, shape [m][k][cells], for the caller to free. */
double *zoo_data(animal *a, uint64_t *seed, size_t cells);

#endif
