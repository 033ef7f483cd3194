/* What enters a slab at each end, and the flux out. */
#include "base/matrix.h"
#include "solve/characteristics/slab.h"

#include <math.h>

/* Row r of one of the slab's arrays, just inside an end, at time node n. */
static double inside(const th_slab *slab, const double *array, size_t side, size_t r, size_t n) {
    const size_t line = (r + side) * slab->lines - side * slab->time->count + n;
    return th_nodes_dot(slab->common->basis->end[side], array + line * TH_NODES);
}

static double *entering(const th_slab *slab, size_t side, size_t r) {
    return slab->entering + (side * slab->mesh->rows + r) * TH_NODES;
}

/* No step passes from one of the inflow's panels to the next. */
static void read_inflow(const th_slab *slab, size_t side, size_t r, double *f) {
    const th_panels *inflow = &slab->common->setting->inflow[side];
    const size_t panel = th_inflow_panel(inflow, slab->t);
    const double *edge = inflow->edges + panel;
    for (size_t n = 0; n < slab->time->count; n++) {
        const double since = slab->t - edge[0] + slab->dt * slab->time->node[n];
        f[n] = th_legendre(th_panel(inflow, panel, r), 2 * since / (edge[1] - edge[0]) - 1) -
               slab->common->model->M_rest[r];
    }
}

static void reflect(const th_slab *slab, size_t side, size_t r, double *f) {
    const taho_model *model = slab->common->model;
    const th_end *wall = &slab->common->problem->ends->end[side];
    const size_t c = r % model->k;
    const size_t from = wall->opposite[r / model->k] * model->k + c;
    for (size_t n = 0; n < slab->time->count; n++)
        f[n] = wall->parity[c] * (inside(slab, slab->f, side, from, n) + model->M_rest[from]) -
               model->M_rest[r];
}

/* With no gradient, f_i only collides: the equation of slab.h without ∂s. */
static void collide_at_outflow(const th_slab *slab, size_t side, size_t r, double *f) {
    const th_basis *time = slab->time;
    const size_t q = time->count;
    const size_t cells = slab->mesh->cells;
    const double w = slab->passages[r / slab->common->model->k * cells + side * (cells - 1)]->w;
    const double collisions = slab->dt / slab->common->tau;
    double T[TH_NODES * TH_NODES];
    double inverse[TH_NODES * TH_NODES];
    double known[TH_NODES];
    for (size_t n = 0; n < q; n++) {
        for (size_t l = 0; l < q; l++)
            T[n * q + l] = time->slope[n][l] + time->lift[0][n] * time->end[0][l];
        known[n] = time->lift[0][n] * slab->mesh->beyond[side * slab->mesh->rows + r] +
                   collisions * (inside(slab, slab->drive, side, r, n) -
                                 w * inside(slab, slab->f, side, r, n));
        f[n] = 0;
    }
    th_matrix_shift(q, collisions * (1 - w), T);
    (void)th_matrix_inverse(q, T, inverse); /* it is coercive */
    th_matrix_add_product(q, q, 1, 1, inverse, known, f);
}

void th_slab_enter(th_slab *slab) {
    const th_common *common = slab->common;
    const size_t rows = slab->mesh->rows;
    for (size_t e = 0; e < 2 * rows; e++) {
        const size_t side = e / rows;
        const size_t r = e % rows;
        const taho_boundary kind = common->ends[side];
        const bool is_given = !common->stops[side] || !th_enters(common->model, side, r);
        double *f = entering(slab, side, r);
        for (size_t n = 0; n < TH_NODES; n++)
            f[n] = slab->mesh->beyond[e];
        slab->beyond[e] = f[0];
        if (is_given)
            continue;
        if (kind == TAHO_BOUNDARY_WALL)
            reflect(slab, side, r, f);
        else if (kind == TAHO_BOUNDARY_OUTFLOW)
            collide_at_outflow(slab, side, r, f);
        else if (kind == TAHO_BOUNDARY_PERIODIC)
            for (size_t n = 0; n < slab->time->count; n++)
                f[n] = inside(slab, slab->f, !side, r, n);
        else
            read_inflow(slab, side, r, f);
        slab->beyond[e] = th_nodes_dot(slab->time->end[1], f);
    }
}

void th_slab_flux(const th_slab *slab, size_t side, size_t c, double *coefficients) {
    const taho_model *model = slab->common->model;
    double flux[TH_NODES] = {0};
    for (size_t i = 0, r = c; i < model->m; i++, r += model->k)
        for (size_t n = 0; n < slab->time->count; n++) {
            const double f = th_enters(model, side, r) ? entering(slab, side, r)[n]
                                                       : inside(slab, slab->f, side, r, n);
            flux[n] += (side ? 1 : -1) * model->lambda[i] * (f + model->M_rest[r]);
        }
    for (size_t degree = 0; degree < TH_PANEL_NODES; degree++)
        coefficients[degree] =
            degree < TH_NODES ? th_nodes_dot(slab->time->legendre[degree], flux) : 0;
}
