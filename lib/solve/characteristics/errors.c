/* The errors that a solved slab shows. */
#include "base/error.h"
#include "solve/characteristics/slab.h"

#include <float.h>
#include <math.h>

/* The largest difference between a cell's values at the start and those that it was given. */
static double jump_at_start(const th_slab *slab, size_t cell) {
    const size_t q = slab->time->count;
    double jump = 0;
    for (size_t r = 0; r < slab->mesh->rows; r++)
        for (size_t j = 0; j < TH_NODES; j++) {
            const double *f = slab->f + (r * slab->lines + cell * q) * TH_NODES + j;
            double difference = th_cell(slab->mesh, cell)[r * TH_NODES + j];
            for (size_t n = 0; n < q; n++)
                difference -= slab->time->end[0][n] * f[n * TH_NODES];
            jump = th_larger(jump, fabs(difference));
        }
    return jump;
}

/* What a cell held at the start weighs little once it has grown many times. Its loss would not show
 * in the coefficients, and is not made up for at the end of the step. */
static double error_in_time(const th_slab *slab) {
    const double great_growth = 4;
    double error = slab->in_time[slab->time->count - 1];
    for (size_t j = 0; j < slab->mesh->cells; j++) {
        const th_edge *edge = slab->mesh->edges + j;
        const double width = edge[1].x - edge[0].x;
        if (width > 0 && edge[1].to - edge[0].to > great_growth * width)
            error = th_larger(error, jump_at_start(slab, j));
    }
    return error;
}

/* The jump shows what the tails cannot: a layer too thin for the cell. */
static double error_in_x(const th_slab *slab, size_t cell) {
    const th_basis *basis = slab->common->basis;
    const th_mesh *mesh = slab->mesh;
    const size_t q = slab->time->count;
    double error = 0;
    if (mesh->edges[cell + 1].to > mesh->edges[cell].to)
        error = th_cell_jump(slab->common, mesh, slab->last, slab->beyond, cell) / 2;
    for (size_t r = 0; r < mesh->rows; r++) {
        const double *last = slab->last + (cell * mesh->rows + r) * TH_NODES;
        const double *midway = slab->f + (r * slab->lines + cell * q + q / 2) * TH_NODES;
        error = th_larger(error, th_larger(th_row_tail(basis, last), th_row_tail(basis, midway)));
    }
    return error;
}

/* Lane n of a probe is at end n mod 2 of a cell, at one of four times from the first to the last.
 */
static double at_probe(const th_slab *slab, const double *array, size_t r, size_t cell, size_t n) {
    const size_t q = slab->time->count;
    const size_t line = r * slab->lines + cell * q + n / 2 * (q - 1) / 3;
    return th_nodes_dot(slab->common->basis->end[n % 2], array + line * TH_NODES);
}

/* A Maxwellian may have a kink between an edge and the nearest node, where no tail shows it. So M
 * is found at the ends of each cell too, and what its polynomial misses there is counted for the
 * time that an f_i stays so near. */
static taho_status add_hidden_kinks(const th_slab *slab, const th_domain *domain, th_mesh *mesh) {
    const taho_model *model = slab->common->model;
    const size_t cells = mesh->cells;
    th_slab ends = *slab;
    ends.lines = cells;
    ends.f = slab->probes;
    ends.M = slab->probes + mesh->rows * cells * TH_NODES;
    for (size_t r = 0, e = 0; r < mesh->rows; r++)
        for (size_t j = 0; j < cells; j++)
            for (size_t n = 0; n < TH_NODES; n++)
                ends.f[e++] = at_probe(slab, slab->f, r, j, n);
    TH_TRY(th_slab_maxwellians(&ends, domain));
    for (size_t r = 0, e = 0; r < mesh->rows; r++)
        for (th_edge *edge = mesh->edges; edge < mesh->edges + cells; edge++) {
            const double unseen = slab->common->basis->node[0] *
                                  th_larger(edge[1].x - edge[0].x, edge[1].to - edge[0].to);
            double share[2];
            for (size_t side = 0; side < 2; side++) {
                const double speed = fabs(model->lambda[r / model->k] - edge[side].v);
                share[side] = fmin(fmin(slab->dt, unseen / speed) / slab->common->tau, 1);
            }
            for (size_t n = 0; n < TH_NODES; n++) {
                const double missed =
                    ends.M[e++] - at_probe(slab, slab->M, r, (size_t)(edge - mesh->edges), n);
                edge->error = th_larger(fabs(missed) * share[n % 2] / 2, edge->error);
            }
        }
    return TAHO_OK;
}

taho_status th_slab_find_errors(th_slab *slab, const th_domain *domain, th_mesh *mesh) {
    const th_space *space = &slab->common->model->space;
    const double narrowest = 64 * DBL_EPSILON;
    slab->in_time[slab->time->count - 1] = error_in_time(slab);
    for (size_t j = 0; j < mesh->cells; j++)
        mesh->edges[j].error = error_in_x(slab, j);
    if (space->callback || space->pieces > 1)
        TH_TRY(add_hidden_kinks(slab, domain, mesh));
    for (th_edge *edge = mesh->edges; edge < mesh->edges + mesh->cells; edge++)
        if (th_larger(edge[1].x - edge[0].x, edge[1].to - edge[0].to) <= narrowest * fabs(edge->to))
            edge->error = 0;
    return TAHO_OK;
}
