/* A run's solution as a state. */
#include "solve/result.h"
#include "base/matrix.h"
#include "solve/characteristics/march.h"

#include <float.h>
#include <math.h>

static bool is_far_state(const th_march *run, size_t cell, const double *far) {
    const double negligible = 1e-3 * run->allowed;
    for (size_t e = 0; e < run->mesh.rows * TH_NODES; e++)
        if (fabs(th_cell(&run->mesh, cell)[e] - far[e / TH_NODES]) > negligible)
            return false;
    return true;
}

/* Rounding leaves no room for distinct nodes in a very narrow cell, which is given its mean. */
static size_t count_nodes(const th_mesh *mesh, size_t cell) {
    const double width = th_cell_width(mesh, cell);
    const double narrow = fmax(256 * DBL_EPSILON * fabs(mesh->edges[cell].x), 1e-200);
    return width > narrow ? TH_NODES : width > 0;
}

/* Adds a cell to a curve, in the rows of a state. */
static void add_segment(th_curve *curve, size_t segment, const th_common *common,
                        const th_mesh *mesh, size_t cell) {
    const taho_model *model = common->model;
    const size_t count = count_nodes(mesh, cell);
    const size_t first = curve->first[segment];
    const size_t u_row = mesh->rows - model->k;
    curve->edges[segment] = mesh->edges[cell].x;
    curve->edges[segment + 1] = mesh->edges[cell + 1].x;
    curve->first[segment + 1] = first + count;
    for (size_t side = 0; side < 2; side++)
        curve->is_break[segment + side] |=
            mesh->edges[cell + side].is_front && mesh->edges[cell + side].order < 2;
    for (size_t n = 0; n < count; n++) {
        double *y = curve->values + first + n;
        curve->x[first + n] =
            mesh->edges[cell].x + th_cell_width(mesh, cell) * common->bases[count - 1].node[n];
        for (size_t r = 0; r < mesh->rows; r++) {
            const double *row = th_cell(mesh, cell) + r * TH_NODES;
            const double f = count > 1 ? row[n] : th_nodes_dot(common->basis->weight, row);
            y[(u_row + r % model->k) * curve->nodes] += f;
            if (r < u_row)
                y[r * curve->nodes] = model->M_rest[r] + f;
        }
        for (size_t c = 0; c < model->k; c++)
            y[(u_row + c) * curve->nodes] += model->rest[c];
    }
}

taho_status th_march_result(const th_march *run, const th_workspace *work, taho_state **out) {
    const th_mesh *mesh = &run->mesh;
    size_t from = 0;
    size_t to = mesh->cells;
    while (!work->common.stops[0] && from < to && is_far_state(run, from, mesh->beyond))
        from++;
    while (!work->common.stops[1] && from < to &&
           is_far_state(run, to - 1, mesh->beyond + mesh->rows))
        to--;
    if (!(mesh->edges[to].x > mesh->edges[from].x)) { /* a bare step, or nothing */
        from = 0;
        to = mesh->cells;
    }
    size_t segments = 0;
    size_t nodes = 0;
    for (size_t j = from; j < to; j++) {
        segments += count_nodes(mesh, j) > 0;
        nodes += count_nodes(mesh, j);
    }
    th_curve *curve = th_curve_allocate(mesh->rows, segments, nodes, TH_NODES);
    if (!curve)
        return TAHO_ERROR_MEMORY;
    for (size_t j = from, segment = 0; j < to; j++)
        if (count_nodes(mesh, j) > 0)
            add_segment(curve, segment++, &work->common, mesh, j);
    return th_result_from_curve(out, work->common.problem, curve);
}
