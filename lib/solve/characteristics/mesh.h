/* The solution at one time: cells between moving edges, and on each a polynomial for each f_i.
 *
 * An edge is a *front* if it rides on a characteristic that carries a break, and is otherwise free
 * to move as suits the solution. An end of the line or an interface of the medium is an *anchor*: a
 * front that rests, and never fades. The outermost edges are fronts. Fronts that leave one point
 * start with cells of no width between them. */
#ifndef TH_MESH_H
#define TH_MESH_H

#include "solve/characteristics/common.h"

typedef struct {
    double x;
    double v;      /* its velocity */
    double wish;   /* the velocity that would suit the solution, if it is free */
    double to;     /* its place at the end of the step at hand */
    double error;  /* that the last step showed in the cell after the edge */
    double origin; /* a front is at origin + v t, unless it has just been made to meet another */
    int order;     /* of the lowest derivative that jumps across a front */
    bool is_front, is_anchored;
} th_edge;

/* Zero, but for `rows`, is an empty mesh. */
typedef struct {
    size_t rows; /* m k */
    size_t cells, room;
    th_edge *edges;                       /* [cells + 1] */
    double *values;                       /* [cells][rows][TH_NODES], of f − M(u*) */
    double beyond[2 * TAHO_MAX_UNKNOWNS]; /* [2][rows]: the same where it enters at each end */
} th_mesh;

/* The order of a break in each family of fronts. */
enum { TH_NO_FRONT = 100 };
typedef struct {
    int of[TH_MOST_FAMILIES];
} th_orders;

static inline double *th_cell(const th_mesh *mesh, size_t cell) {
    return mesh->values + cell * mesh->rows * TH_NODES;
}

static inline double th_cell_width(const th_mesh *mesh, size_t cell) {
    return mesh->edges[cell + 1].x - mesh->edges[cell].x;
}

static inline double th_larger(double a, double b) {
    return a > b ? a : b;
}

/* mesh.c */

/* Empties a mesh, and makes room in it for so many cells. */
taho_status th_mesh_reset(th_mesh *mesh, size_t room);
void th_mesh_free(th_mesh *mesh);
/* Exchanges their cells. */
void th_mesh_swap(th_mesh *a, th_mesh *b);

/* Adds a cell after this edge, with a copy of these values unless they are NULL, and returns its
 * values. The last edge is the caller's to set. */
double *th_mesh_append(th_mesh *mesh, th_edge edge, const double *values);

/* The size of a row's last Legendre coefficients, which is a few times its error. */
double th_row_tail(const th_basis *basis, const double *row);

/* The largest jump where an f_i enters a cell, in `values` and `beyond` laid out as the mesh's own.
 * The exact solution has none. */
double th_cell_jump(const th_common *common, const th_mesh *mesh, const double *values,
                    const double *beyond, size_t cell);

typedef struct {
    double peak;   /* the largest |u − u*| at the nodes */
    double height; /* the same of f − M(u*) */
    double area;   /* the integral of the largest |f − M(u*)| at each x */
} th_sizes;

th_sizes th_mesh_sizes(const th_common *common, const th_mesh *mesh);

/* The largest difference in u between two meshes at one time. */
double th_mesh_distance(const th_common *common, const th_mesh *a, const th_mesh *b, double blur);

/* motion.c */

/* A step, and how near two fronts must come in it to be made to meet. */
typedef struct {
    double t, dt;
    double rounding; /* if both are jumps */
    double near;     /* further, if not */
} th_motion;

/* When two fronts next meet; infinite if none will. */
double th_mesh_next_crossing(const th_mesh *mesh);

/* Sets the velocities of free edges, for a step that passes no crossing. They suit a shorter one.
 */
void th_mesh_steer(const th_common *common, th_mesh *mesh, th_motion motion);

/* Sets `to`. */
void th_mesh_move(th_mesh *mesh, th_motion motion);

/* fronts.c. Each of these builds its result in `spare`, and swaps the two. */

/* Turns each front of the data into a fan of fronts, one for each velocity. */
taho_status th_mesh_open_fans(const th_common *common, th_mesh *mesh, th_mesh *spare);

/* Puts the edges at `to`, with the values of time t between and beyond them, and lets fronts that
 * have met cross. Those that leave at an end and must enter again are added to `entering`. */
taho_status th_mesh_arrive(const th_common *common, th_mesh *mesh, th_mesh *spare,
                           const double *values, const double *beyond, double t,
                           th_orders entering[2]);

/* Starts fronts at an end where the line stops. */
taho_status th_mesh_admit(const th_common *common, th_mesh *mesh, th_mesh *spare, size_t side,
                          const th_orders *entering, double t);

/* adapt.c */

/* Halves the cells whose error is above a limit, as far as rounding allows. */
taho_status th_mesh_split(const th_common *common, th_mesh *mesh, th_mesh *spare, double limit);

/* Removes free edges, where the cell that results has an error within a limit. */
void th_mesh_merge(const th_common *common, th_mesh *mesh, double limit);

/* Frees the fronts whose breaks would make errors within a limit, were they inside a cell. */
void th_mesh_release(const th_common *common, th_mesh *mesh, double limit);

#endif
