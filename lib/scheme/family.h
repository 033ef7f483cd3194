/* The paper's three-point family (see taho/scheme.h), and the methods that choose a member of it.
 *
 * Each method is one function from a model and the steps to q, β and B. */
#ifndef TH_FAMILY_H
#define TH_FAMILY_H

#include "model/model.h"

#include <taho/scheme.h>

/* One allocation: the arrays follow the struct. Release it with free(). */
typedef struct {
    const taho_model *model; /* borrowed */
    double dx, dt;
    double rho;     /* Δt/Δx */
    double h;       /* Δt/τ */
    th_space space; /* of the B */
    double *q;      /* [m][k] */
    double *beta;   /* [m][3][k][k] */
    double *B;      /* [m][3][k] functions */
    bool has_faces; /* the source also has (ρ/2)(W_i − M_i'(ū)) A Δu, averaged over two faces */
    bool is_split;  /* it is the collision f += ω S, followed by transport */
    double omega;
} th_family;

/* A member with q_i = |λ_i| and no source. NULL if out of memory. */
th_family *th_family_allocate(const taho_model *model, const th_space *space, double dx, double dt);

/* The same coefficients with another step, in a space that has the same breaks or more. */
th_family *th_family_copy(const th_family *family, const th_space *space, double dt);

static inline double *th_family_beta(const th_family *family, size_t i, int l) {
    return family->beta + (3 * i + (size_t)(l + 1)) * family->space.k * family->space.k;
}

static inline double *th_family_B(const th_family *family, size_t i, int l) {
    return family->B + (3 * i + (size_t)(l + 1)) * family->space.k * th_space_width(&family->space);
}

/* The k functions M_i. */
static inline const double *th_maxwellian(const taho_model *model, size_t i) {
    return model->M + i * model->k * th_space_width(&model->space);
}

/* The neighbour that a velocity comes from: −1, 1, or 0 if it rests. */
static inline int th_upwind(double lambda) {
    return (lambda < 0) - (lambda > 0);
}

/* Adds a E S_i(j+l) to f_i's source, for a k×k matrix E; NULL stands for the identity. */
void th_family_add_source(th_family *family, size_t i, int l, double a, const double *E);

/* The weight of f_i(j+l), component c, in the transport. */
double th_family_transport(const th_family *family, size_t i, size_t c, int l);

/* The stencil's α, shape [m][3][k][k]: transport less hβ. */
void th_family_alpha(const th_family *family, double *alpha);

/* A method fills a fresh member in the model's space. It may put another in its place, and free it.
 */
typedef taho_status th_method_fn(th_family **family);
th_method_fn th_method_std, th_method_roe, th_method_taho, th_method_aho2p, th_method_wb_gt,
    th_method_taho_d, th_method_kinetic2;

/* A named method's member, with no check of stability. */
taho_status th_family_create(th_family **out, const taho_model *model, taho_method method,
                             double dx, double dt);

/* Fills a fresh member with the collision f += ω S, followed by Lax–Wendroff transport. */
void th_family_split(th_family *family, double omega);

#endif
