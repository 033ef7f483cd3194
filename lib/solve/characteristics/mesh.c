/* A mesh's storage, and measures of the solution on it. */
#include "solve/characteristics/mesh.h"

#include "base/matrix.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

taho_status th_mesh_reset(th_mesh *mesh, size_t room) {
    mesh->cells = 0;
    if (mesh->room >= room)
        return TAHO_OK;
    th_mesh_free(mesh);
    room += room / 2;
    mesh->edges = th_alloc(room + 1, sizeof *mesh->edges);
    mesh->values = th_alloc(room, mesh->rows * TH_NODES * sizeof *mesh->values);
    if (!mesh->edges || !mesh->values)
        return TAHO_ERROR_MEMORY;
    mesh->room = room;
    return TAHO_OK;
}

void th_mesh_free(th_mesh *mesh) {
    free(mesh->edges);
    free(mesh->values);
    mesh->edges = NULL;
    mesh->values = NULL;
    mesh->cells = mesh->room = 0;
}

void th_mesh_swap(th_mesh *a, th_mesh *b) {
    char kept[offsetof(th_mesh, beyond)];
    memcpy(kept, a, sizeof kept);
    memcpy(a, b, sizeof kept);
    memcpy(b, kept, sizeof kept);
}

double *th_mesh_append(th_mesh *mesh, th_edge edge, const double *values) {
    double *cell = th_cell(mesh, mesh->cells);
    mesh->edges[mesh->cells++] = edge;
    if (values)
        memmove(cell, values, mesh->rows * TH_NODES * sizeof *cell);
    return cell;
}

/* The last coefficient alone vanishes in a row that is even about the cell's centre. */
double th_row_tail(const th_basis *basis, const double *row) {
    const double decay = 0.25; /* from one coefficient to the next, in a cell that is resolved */
    return th_larger(fabs(th_nodes_dot(basis->legendre[TH_NODES - 1], row)),
                     fabs(th_nodes_dot(basis->legendre[TH_NODES - 2], row)) * decay);
}

/* Even an f_i that rides on a free edge is continuous there. A jump in it cannot be undone, so it
 * counts only against a cell that is much wider than the neighbour. */
static double jump_at_end(const th_common *common, const th_mesh *mesh, const double *values,
                          const double *beyond, size_t cell, size_t side) {
    const taho_model *model = common->model;
    const th_basis *basis = common->basis;
    const th_edge *edge = mesh->edges + cell + side;
    const size_t other = cell + 2 * side - 1; /* past the cells at either end of the mesh */
    const bool is_coarse =
        !edge->is_front && th_cell_width(mesh, cell) > 4 * th_cell_width(mesh, other);
    double jump = 0;
    for (size_t i = 0; i < model->m; i++) {
        const double inwards = side ? edge->v - model->lambda[i] : model->lambda[i] - edge->v;
        if (inwards < 0 || (inwards == 0 && !is_coarse))
            continue;
        for (size_t r = i * model->k; r < (i + 1) * model->k; r++) {
            const double inside =
                th_nodes_dot(basis->end[side], values + (cell * mesh->rows + r) * TH_NODES);
            const double outside = other < mesh->cells
                                       ? th_nodes_dot(basis->end[1 - side],
                                                      values + (other * mesh->rows + r) * TH_NODES)
                                       : beyond[side * mesh->rows + r];
            jump = th_larger(jump, fabs(inside - outside));
        }
    }
    return jump;
}

double th_cell_jump(const th_common *common, const th_mesh *mesh, const double *values,
                    const double *beyond, size_t cell) {
    return th_larger(jump_at_end(common, mesh, values, beyond, cell, 0),
                     jump_at_end(common, mesh, values, beyond, cell, 1));
}

/* Component c of u − u* at a cell's nodes. */
static void sum_rows(const th_mesh *mesh, size_t cell, size_t k, size_t c, double *u) {
    double sum[TH_NODES] = {0};
    for (size_t r = c; r < mesh->rows; r += k)
        for (size_t n = 0; n < TH_NODES; n++)
            sum[n] += th_cell(mesh, cell)[r * TH_NODES + n];
    memcpy(u, sum, sizeof sum);
}

static void keep_larger_sizes(double *restrict sizes, const double *restrict values) {
    for (size_t n = 0; n < TH_NODES; n++)
        sizes[n] = th_larger(sizes[n], fabs(values[n]));
}

th_sizes th_mesh_sizes(const th_common *common, const th_mesh *mesh) {
    const size_t k = common->model->k;
    double peaks[TH_NODES] = {0};
    double heights[TH_NODES] = {0};
    th_sizes sizes = {0};
    for (size_t j = 0; j < mesh->cells; j++) {
        double u[TH_NODES];
        double f[TH_NODES] = {0};
        for (size_t c = 0; c < k && th_cell_width(mesh, j) > 0; c++) {
            sum_rows(mesh, j, k, c, u);
            keep_larger_sizes(peaks, u);
        }
        for (size_t r = 0; r < mesh->rows; r++)
            keep_larger_sizes(f, th_cell(mesh, j) + r * TH_NODES);
        keep_larger_sizes(heights, f);
        sizes.area += th_cell_width(mesh, j) * th_nodes_dot(common->basis->weight, f);
    }
    sizes.peak = th_max_abs(TH_NODES, peaks);
    sizes.height = th_max_abs(TH_NODES, heights);
    return sizes;
}

/* Between two points that lie in cell j[0] of one mesh and in cell j[1] of the other. */
static double distance_between(const th_common *common, const th_mesh *const meshes[2],
                               const size_t j[2], double from, double to) {
    const th_basis *basis = common->basis;
    const size_t k = common->model->k;
    th_map maps[2];
    for (size_t n = 0; n < 2; n++) {
        const double x = meshes[n]->edges[j[n]].x;
        const double h = th_cell_width(meshes[n], j[n]);
        th_basis_restriction(basis, (from - x) / h, (to - x) / h, &maps[n]);
    }
    double distance = 0;
    for (size_t c = 0; c < k; c++) {
        double u[TH_NODES];
        double difference[TH_NODES] = {0};
        for (size_t n = 0; n < 2; n++) {
            sum_rows(meshes[n], j[n], k, c, u);
            th_map_add(&maps[n], n ? -1 : 1, u, difference);
        }
        for (size_t n = 0; n < TH_NODES; n++)
            distance = th_larger(distance, fabs(difference[n]));
        for (size_t side = 0; side < 2; side++)
            distance = th_larger(distance, fabs(th_nodes_dot(basis->end[side], difference)));
    }
    return distance;
}

double th_mesh_distance(const th_common *common, const th_mesh *a, const th_mesh *b, double blur) {
    const th_mesh *const meshes[2] = {a, b};
    double distance = 0;
    for (size_t j[2] = {0, 0}; j[0] < a->cells && j[1] < b->cells;) {
        const double from = fmax(a->edges[j[0]].x, b->edges[j[1]].x);
        const double to = fmin(a->edges[j[0] + 1].x, b->edges[j[1] + 1].x);
        const double narrower = fmin(th_cell_width(a, j[0]), th_cell_width(b, j[1]));
        if (to - from > fmin(blur, narrower / 2))
            distance = fmax(distance, distance_between(common, meshes, j, from, to));
        j[a->edges[j[0] + 1].x > to]++;
    }
    return distance;
}
