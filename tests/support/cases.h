/* The six problems that have reference solutions in tests/data/reference. It needs no CMocka. */
#ifndef TESTS_CASES_H
#define TESTS_CASES_H

#include <taho/taho.h>

typedef enum {
    LINEAR_ALPHA1,
    LINEAR_ALPHA0,
    JIN_XIN_TRAFFIC,
    JIN_XIN_BURGERS,
    THREE_VELOCITY,
    SHALLOW_WATER,
    CASES
} case_name;

typedef struct {
    const char *name;
    size_t k;
    double speed;         /* max |λ_i| */
    double times[2];      /* of the reference */
    taho_profile_fn data; /* at rest outside [−1, 1]; it takes no context */
    int gives_f;          /* the data are f, off equilibrium, and not u */
} reference_case;

extern const reference_case cases[CASES];

taho_status case_model(taho_model **out, case_name name);
taho_status case_init(taho_state *state, case_name name, taho_sampling sampling);

/* Shallow water, u = (h, q): F = (q, q²/h + h²/2), and its Jacobian. */
int water_flux(void *context, size_t points, const double *u, double *F);
int water_jacobian(void *context, size_t points, const double *u, double *J);

enum { REFERENCE_POINTS = 512 };

/* u and v are [k][points]. */
typedef struct {
    size_t points;
    double x[REFERENCE_POINTS], u[2 * REFERENCE_POINTS], v[2 * REFERENCE_POINTS];
} reference;

/* Reads the solution at one of the case's times, from the project's top folder. It has no points
 * if the file cannot be read. */
void read_reference(reference *out, case_name name, double t);

#endif
