/* One step: the discontinuous Galerkin method on the trapezoids that the cells sweep out.
 *
 * In a cell of width h(t), with the a(s) of modes.h,
 *
 *     h ∂t f_i + a ∂s f_i + h (1 − w_i) f_i/τ = h (M_i(u) − w_i f_i)/τ.
 *
 * A medium puts f_i + τ [r (M_i − f_i) − σ f_i + q_i] in place of M_i.
 *
 * Given the right side, each f_i is found cell after cell, downwind. That is repeated until it
 * settles. Any w_i gives the same solution, and one near M_i' gives it soonest. The method is
 * implicit, so a cell may be as narrow as it likes, and may start or end as a point. */
#ifndef TH_SLAB_H
#define TH_SLAB_H

#include "solve/characteristics/domain.h"
#include "solve/characteristics/mesh.h"
#include "solve/characteristics/modes.h"

/* How one f_i passes through a trapezoid. Trapezoids of one shape, as a table makes, share it. */
typedef struct {
    size_t cell;          /* the first that has it */
    double width, growth; /* h at the start, and its change */
    double inwards[2];    /* the speed of f_i through each side */
    double w;
    const th_modes *modes;
    double *inverse; /* [q][q][2] lines: of each mode's system in t, as re and im */
} th_passage;

/* The arrays hold *lines*: the TH_NODES values across a cell at one time, aligned. Zero is an empty
 * slab. */
typedef struct {
    const th_common *common;
    const th_mesh *mesh;
    const th_basis *time; /* its q nodes */
    double t, dt;
    size_t lines;               /* cells × q */
    double *f, *M;              /* [m][k][cells][q], both less M(u*) */
    double *drive;              /* M, or what a medium puts in its place */
    double *u;                  /* [k][cells][q] */
    double *argument, *outputs; /* of a callback: [k] and [outputs], each [cells][q] */
    double *inverses;           /* [m][cells][q][q][2], at most */
    double *first;              /* [m][k][cells]: h f/dt at the start, in modes */
    double *traces;             /* [cells + 1]: one f_i on each edge, at the q times */
    double *entering;           /* [2][m][k]: f at each end, likewise */
    double *places;             /* [cells][q]: x, for Maxwellians that depend on it */
    double *centres, *medium[TH_COEFFICIENTS]; /* [cells] and [rows][cells] of plain doubles */
    double *last;                              /* [cells][m][k]: f at the end, as a mesh holds it */
    double *probes;                            /* [2][m][k][cells]: f and M at the ends of cells */
    const th_passage **passages;               /* [m][cells] */
    th_passage *distinct;                      /* [m][cells], at most */
    size_t distinct_count;
    double beyond[2 * TAHO_MAX_UNKNOWNS]; /* at the end, as a mesh holds it */
    th_domain seen;                       /* the range of u, under a callback */
    double in_time[TH_NODES]; /* the largest Legendre coefficient in t, of each degree */
    size_t new_modes;         /* that it had to find */
    int iterations;
    bool is_settled;
    double change; /* of f, in the latest iteration */
    const struct th_slab_loops *loops;
    th_modes_cache cache;
    void *block;
    size_t bytes;
} th_slab;

/* The loops, in one instruction set. */
typedef struct th_slab_loops {
    /* Fills `inverses` and `first`, and `f` with the values at the start. */
    void (*prepare)(th_slab *slab);
    /* Fills `u`; and for a callback `seen`, and `argument` with u kept within a domain. */
    void (*sum)(th_slab *slab, const th_domain *domain);
    /* Fills `M` from `u`, and for a callback from `outputs`. */
    void (*maxwellians)(th_slab *slab);
    /* Fills `drive` in a medium. */
    void (*medium)(th_slab *slab);
    /* Finds a new `f` from `drive` and `entering`, and returns its largest change, or NaN. */
    double (*transport)(th_slab *slab);
    /* Fills `last` and `in_time`. */
    void (*finish)(th_slab *slab);
} th_slab_loops;

/* Sets up a step of a mesh that has been told how to move, with q nodes in t. Cells whose
 * widths are within `slack` of each other, relatively, may be taken as equal. */
taho_status th_slab_begin(th_slab *slab, const th_common *common, const th_mesh *mesh,
                          th_motion motion, size_t q, double slack);

/* Iterates until f changes by at most `accuracy`, or gives up. It may be called again. */
taho_status th_slab_solve(th_slab *slab, const th_domain *domain, double accuracy);

/* Fills `M` from `f`. */
taho_status th_slab_maxwellians(th_slab *slab, const th_domain *domain);

/* For a settled slab, sets the error of each cell of its mesh, and the last of `in_time` to the
 * error in t. A cell that rounding keeps whole has no error. */
taho_status th_slab_find_errors(th_slab *slab, const th_domain *domain, th_mesh *mesh);

typedef struct {
    double cells, nodes, iterations, passages, new_modes;
} th_slab_work;

th_slab_work th_slab_done(const th_slab *slab);

/* The time that it takes on a Zen 5 core. */
double th_slab_nanoseconds(const taho_model *model, th_slab_work work);

void th_slab_free(th_slab *slab);

/* ends.c */

/* Fills `entering` and `beyond`. What a wall, a ring or an outflow lets in comes from the last
 * iteration. */
void th_slab_enter(th_slab *slab);

/* The flux of component c out through an end, as a panel's coefficients over the step. */
void th_slab_flux(const th_slab *slab, size_t side, size_t c, double *coefficients);

/* medium.c */

/* Fills `centres` and `medium`. */
taho_status th_slab_read_medium(th_slab *slab);

/* The w of a cell, for an f_i whose M_i' is about W. */
double th_slab_retention(const th_slab *slab, double W, size_t cell);

#endif
