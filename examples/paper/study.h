/* What the paper's experiments share: a converged solution, and a table of errors against it.
 * Results go to the standard output, and curves to files in the current folder. */
#ifndef STUDY_H
#define STUDY_H

#include <taho/taho.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

enum { TIMES = 45 }; /* t = 10, 20, ..., 450 */

/* A scalar problem with at most three velocities. It is solved on a ring so long that the pulse
 * never meets its own tail, which costs far less than a grid that spans the light cone. */
typedef struct {
    const char *name;
    taho_model *model;
    double (*u0)(double x);
    double v0;             /* the data have the flux v0 u0; 0 puts them at equilibrium */
    double length, centre; /* of the ring */
    double D[9];           /* gives (u, Z) from f; all 0 for the library's convention */
    taho_state *reference[TIMES];
} problem;

/* A line of a table. The published values are C_u, γ_u, C_z and γ_z, or 0. */
typedef struct {
    taho_method method;
    enum { SHOWN, MATCHED } published_are; /* matched: C within 30%, and γ within 0.1 */
    double published[4];
} entry;

/* Ends the program with the library's message if a call failed. */
void check(taho_status status);

/* max(0, 1 − x²) */
double parabola(double x);

/* Solves the problem on a fine grid. Ends the program unless u then agrees, within a
 * tolerance, with the spectral solution in `folder`. */
void find_reference(problem *p, double dx, const char *folder, double tolerance);

/* Runs each method with Δt = ρ Δx, or its own safe step for ρ = 0. Δx is a multiple of the
 * reference's. Returns how many lines miss the published values that they must match. */
int tabulate(const problem *p, double dx, double rho, taho_sampling sampling, size_t count,
             const entry *entries);

/* Frees the model and the reference. */
void finish(problem *p);

/* The problem's state at t = 0, for the caller to destroy. */
taho_state *start(const problem *p, double dx, taho_sampling sampling);

#endif
