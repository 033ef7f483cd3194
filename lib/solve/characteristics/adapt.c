/* Halving cells, merging them, and freeing fronts whose breaks have faded. */
#include "base/error.h"
#include "solve/characteristics/mesh.h"

#include <math.h>
#include <string.h>

enum { CELL_SIZE = TAHO_MAX_UNKNOWNS * TH_NODES };

static void apply(const th_map *map, size_t rows, const double *cell, double *result) {
    memset(result, 0, rows * TH_NODES * sizeof *result);
    for (size_t r = 0; r < rows; r++)
        th_map_add(map, 1, cell + r * TH_NODES, result + r * TH_NODES);
}

taho_status th_mesh_split(const th_common *common, th_mesh *mesh, th_mesh *spare, double limit) {
    size_t count = 0;
    for (size_t j = 0; j < mesh->cells; j++)
        count += mesh->edges[j].error > limit;
    if (count == 0)
        return TAHO_OK;
    th_map halves[2];
    th_basis_restriction(common->basis, 0, 0.5, &halves[0]);
    th_basis_restriction(common->basis, 0.5, 1, &halves[1]);
    TH_TRY(th_mesh_reset(spare, mesh->cells + count));
    for (size_t j = 0; j < mesh->cells; j++) {
        const th_edge *edge = mesh->edges + j;
        if (!(edge->error > limit)) {
            th_mesh_append(spare, *edge, th_cell(mesh, j));
            continue;
        }
        const th_edge middle = {.x = (edge[0].x + edge[1].x) / 2,
                                .v = (edge[0].v + edge[1].v) / 2,
                                .error = edge->error};
        apply(&halves[0], mesh->rows, th_cell(mesh, j), th_mesh_append(spare, *edge, NULL));
        apply(&halves[1], mesh->rows, th_cell(mesh, j), th_mesh_append(spare, middle, NULL));
    }
    spare->edges[spare->cells] = mesh->edges[mesh->cells];
    th_mesh_swap(mesh, spare);
    return TAHO_OK;
}

/* Projects two cells on one, of which the first takes this share. That keeps the mass. Returns the
 * largest change at their nodes. */
static double project(const th_basis *basis, size_t rows, const double *const cells[2],
                      double share, double *merged) {
    th_map parts[2];
    th_basis_restriction(basis, 0, share, &parts[0]);
    th_basis_restriction(basis, share, 1, &parts[1]);
    double change = 0;
    for (size_t e = 0; e < rows * TH_NODES; e += TH_NODES) {
        double masses[2][TH_NODES];
        for (size_t n = 0; n < TH_NODES; n++) {
            masses[0][n] = share * basis->weight[n] * cells[0][e + n];
            masses[1][n] = (1 - share) * basis->weight[n] * cells[1][e + n];
        }
        for (size_t j = 0; j < TH_NODES; j++)
            merged[e + j] = (th_nodes_dot(parts[0].column[j], masses[0]) +
                             th_nodes_dot(parts[1].column[j], masses[1])) /
                            basis->weight[j];
        for (size_t side = 0; side < 2; side++) {
            double misfit[TH_NODES];
            memcpy(misfit, cells[side] + e, sizeof misfit);
            th_map_add(&parts[side], -1, merged + e, misfit);
            for (size_t n = 0; n < TH_NODES; n++)
                change = th_larger(change, fabs(misfit[n]));
        }
    }
    return change;
}

/* Whether a cell between two edges would be much wider than a neighbour. A wave that came from
 * there would then need several halvings at once, and each costs a step. */
static bool is_abrupt(const th_edge *left, const th_edge *right) {
    const double most_ratio = 4;
    const double least = (right->x - left->x) / most_ratio;
    return (!left->is_front && left->x - left[-1].x < least) ||
           (!right->is_front && right[1].x - right->x < least);
}

void th_mesh_merge(const th_common *common, th_mesh *mesh, double limit) {
    const size_t cells = mesh->cells;
    double merged[CELL_SIZE];
    mesh->cells = 1; /* it is rebuilt in place */
    for (size_t j = 1; j < cells; j++) {
        th_edge *left = mesh->edges + mesh->cells - 1;
        const th_edge *edge = mesh->edges + j;
        double error = INFINITY;
        if (!edge->is_front && edge[1].x > left->x && left->error < limit && edge->error < limit &&
            !is_abrupt(left, edge + 1)) {
            const double *const pair[2] = {th_cell(mesh, mesh->cells - 1), th_cell(mesh, j)};
            const double share = (edge->x - left->x) / (edge[1].x - left->x);
            error = project(common->basis, mesh->rows, pair, share, merged);
            for (size_t r = 0; r < mesh->rows; r++)
                error = th_larger(error, th_row_tail(common->basis, merged + r * TH_NODES));
        }
        if (error < limit) {
            left->error = error;
            memcpy(th_cell(mesh, mesh->cells - 1), merged, mesh->rows * TH_NODES * sizeof *merged);
        } else
            th_mesh_append(mesh, *edge, th_cell(mesh, j));
    }
    mesh->edges[mesh->cells] = mesh->edges[cells];
}

/* The width that the cells beside a front would have, if no other fronts were crossing it. */
static double room_beside(const th_mesh *mesh, size_t edge) {
    const th_edge *edges = mesh->edges;
    size_t a = edge - 1;
    size_t b = edge + 1;
    while (a > 0 && edges[a].is_front && edges[a].v != edges[edge].v)
        a--;
    while (b < mesh->cells && edges[b].is_front && edges[b].v != edges[edge].v)
        b++;
    return fmax(edges[edge].x - edges[a].x, edges[b].x - edges[edge].x);
}

/* A break shows as the misfit of one polynomial over a short stretch to each side, on which the
 * rest of the solution is smooth. The misfit of a kink grows in proportion to the stretch. */
void th_mesh_release(const th_common *common, th_mesh *mesh, double limit) {
    double near[2][CELL_SIZE];
    double merged[CELL_SIZE];
    for (size_t j = 1; j < mesh->cells; j++) {
        const double widths[2] = {th_cell_width(mesh, j - 1), th_cell_width(mesh, j)};
        const double stretch = fmin(widths[0], widths[1]) / 2;
        if (!mesh->edges[j].is_front || mesh->edges[j].is_anchored || !(stretch > 0))
            continue;
        th_map map;
        th_basis_restriction(common->basis, 1 - stretch / widths[0], 1, &map);
        apply(&map, mesh->rows, th_cell(mesh, j - 1), near[0]);
        th_basis_restriction(common->basis, 0, stretch / widths[1], &map);
        apply(&map, mesh->rows, th_cell(mesh, j), near[1]);
        const double *const pair[2] = {near[0], near[1]};
        const double misfit = project(common->basis, mesh->rows, pair, 0.5, merged);
        if (misfit < limit && misfit * room_beside(mesh, j) < limit * stretch)
            mesh->edges[j].is_front = false;
    }
}
