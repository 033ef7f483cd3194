/* Fans of fronts: at the breaks of the data, and where fronts cross. */
#include "base/error.h"
#include "solve/characteristics/mesh.h"

#include <limits.h>

enum { NO_FRONT = INT_MAX };

/* The fronts that leave one point. */
typedef struct {
    double x;
    const double *beside[2]; /* the values of the cell on each side; NULL for a far state */
    /* For each velocity, in increasing order. */
    int order[TAHO_MAX_UNKNOWNS]; /* or NO_FRONT */
    double origin[TAHO_MAX_UNKNOWNS];
} fan;

/* In a cell that is about to open, each f_i comes from the side that it outruns. */
static void guess_values(const th_setting *setting, const fan *point, double v, double *values) {
    const taho_model *model = setting->model;
    for (size_t r = 0; r < model->m * model->k; r++) {
        const size_t side = model->lambda[r / model->k] <= v;
        const double *cell = point->beside[side];
        const double f = cell ? th_nodes_dot(setting->basis->end[1 - side], cell + r * TH_NODES)
                              : setting->far[side][r];
        for (size_t n = 0; n < TH_NODES; n++)
            values[r * TH_NODES + n] = f;
    }
}

/* Appends the cells between a fan's fronts, and returns the last front, or `edge` for none. */
static th_edge append_fan(const th_setting *setting, th_mesh *mesh, const fan *point,
                          th_edge edge) {
    edge.is_front = false;
    edge.x = point->x;
    for (size_t i = 0; i < setting->model->m; i++) {
        if (point->order[i] == NO_FRONT)
            continue;
        if (edge.is_front)
            guess_values(setting, point, edge.v, th_mesh_append(mesh, edge, NULL));
        edge.is_front = true;
        edge.v = setting->lambda[i];
        edge.order = point->order[i];
        edge.origin = point->origin[i];
    }
    return edge;
}

static size_t count_fronts(const th_mesh *mesh) {
    size_t count = 0;
    for (size_t j = 0; j <= mesh->cells; j++)
        count += mesh->edges[j].is_front;
    return count;
}

/* Ends a mesh with an edge, or goes on from it with a cell. */
static void append_after(th_mesh *mesh, th_edge edge, const double *values) {
    if (values)
        th_mesh_append(mesh, edge, values);
    else
        mesh->edges[mesh->cells] = edge;
}

taho_status th_mesh_open_fans(const th_setting *setting, th_mesh *mesh, th_mesh *spare) {
    const size_t m = setting->model->m;
    TH_TRY(th_mesh_reset(spare, mesh->cells + count_fronts(mesh) * m));
    fan point = {0};
    for (size_t j = 0; j <= mesh->cells; j++) {
        const th_edge edge = mesh->edges[j];
        point.x = edge.x;
        point.beside[0] = point.beside[1];
        point.beside[1] = j < mesh->cells ? th_cell(mesh, j) : NULL;
        for (size_t i = 0; i < m; i++) {
            point.order[i] = edge.is_front ? edge.order : NO_FRONT;
            point.origin[i] = edge.x;
        }
        append_after(spare, append_fan(setting, spare, &point, edge), point.beside[1]);
    }
    th_mesh_swap(mesh, spare);
    return TAHO_OK;
}

/* Under a nonlinear M, breaks of orders a and b that cross start one of order a + b + 1 along every
 * other velocity. This is the highest order that is worth a front; small cells do for the rest.
 * Each new front crosses the others in its turn, so the more there are, the fewer are added. */
static int highest_new_order(const taho_model *model, size_t fronts) {
    enum { FEW = 40, MANY = 400 };
    if (th_model_is_linear(model) || fronts > MANY)
        return 0;
    return fronts > FEW ? 1 : 3;
}

/* Collects the fronts among some edges that have met. */
static void collect(const th_setting *setting, const th_edge *edges, size_t count, int highest, double t,
                    fan *point) {
    const size_t m = setting->model->m;
    int lowest[2] = {highest, highest};
    for (size_t i = 0; i < m; i++) {
        int order = NO_FRONT;
        point->origin[i] = point->x - setting->lambda[i] * t;
        for (size_t j = 0; j < count; j++)
            if (edges[j].is_front && edges[j].v == setting->lambda[i] && edges[j].order < order) {
                order = edges[j].order;
                point->origin[i] = edges[j].origin;
            }
        point->order[i] = order;
        if (order < lowest[1]) {
            lowest[1] = order < lowest[0] ? lowest[0] : order;
            lowest[0] = order < lowest[0] ? order : lowest[0];
        }
    }
    const int born = lowest[0] + lowest[1] + 1;
    for (size_t i = 0; i < m && born <= highest; i++)
        if (born < point->order[i])
            point->order[i] = born;
}

static bool has_closed(const th_edge *left) {
    return left[1].to <= left[0].to && left[1].v <= left[0].v;
}

taho_status th_mesh_arrive(const th_setting *setting, th_mesh *mesh, th_mesh *spare,
                           const double *values, double t) {
    const th_edge *edges = mesh->edges;
    const int highest = highest_new_order(setting->model, count_fronts(mesh));
    size_t room = mesh->cells;
    for (size_t j = 0; j < mesh->cells; j++)
        room += has_closed(edges + j) ? setting->model->m : 0;
    TH_TRY(th_mesh_reset(spare, room));
    fan point = {0};
    for (size_t first = 0, last = 0; first <= mesh->cells; first = ++last) {
        while (last < mesh->cells && has_closed(edges + last))
            last++;
        th_edge edge = edges[last];
        point.x = edge.x = edge.to;
        point.beside[0] = point.beside[1];
        point.beside[1] = last < mesh->cells ? values + last * mesh->rows * TH_NODES : NULL;
        if (last > first) {
            collect(setting, edges + first, last - first + 1, highest, t, &point);
            edge.error = 0;
            edge = append_fan(setting, spare, &point, edge);
            edge.error = edges[last].error;
        }
        append_after(spare, edge, point.beside[1]);
    }
    th_mesh_swap(mesh, spare);
    return TAHO_OK;
}
