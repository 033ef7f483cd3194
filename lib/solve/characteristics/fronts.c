/* Fans of fronts: at the breaks of the data, where fronts cross, and where they enter at an end. */
#include "base/error.h"
#include "solve/characteristics/mesh.h"

#include <string.h>

/* The fronts that leave one point. */
typedef struct {
    double x, t;
    bool is_anchored;
    const double *beside[2]; /* the values of the cell on each side; NULL beyond the mesh */
    th_orders orders;
    double origin[TH_MOST_FAMILIES];
} fan;

static void begin_fan(const th_common *common, fan *point, double x, const double *after) {
    point->x = x;
    point->is_anchored = false;
    point->beside[0] = point->beside[1];
    point->beside[1] = after;
    for (size_t n = 0; n < common->families; n++) {
        point->orders.of[n] = TH_NO_FRONT;
        point->origin[n] = x - common->lambda[n] * point->t;
    }
}

static void lower(int *order, int to) {
    *order = to < *order ? to : *order;
}

/* Gives a break of this order to every f_i. */
static void break_all(const th_common *common, th_orders *orders, int order) {
    for (size_t n = 0; n < common->families; n++)
        if (common->lambda[n] != 0 || common->has_resting)
            lower(&orders->of[n], order);
}

/* Takes in the fronts among some edges that have met. */
static void collect(const th_common *common, const th_edge *edges, size_t count, fan *point) {
    for (const th_edge *edge = edges; edge < edges + count; edge++)
        for (size_t n = 0; n < common->families && edge->is_front; n++)
            if (edge->v == common->lambda[n] &&
                (edge->is_anchored || edge->order < point->orders.of[n])) {
                point->orders.of[n] = edge->order;
                point->origin[n] = edge->origin;
                point->is_anchored |= edge->is_anchored;
            }
}

/* In a cell that is about to open, each f_i comes from the side that it outruns. */
static void guess_values(const th_common *common, const th_mesh *mesh, const fan *point, double v,
                         double *values) {
    for (size_t r = 0; r < mesh->rows; r++) {
        const size_t side = common->model->lambda[r / common->model->k] <= v;
        const double *cell = point->beside[side];
        const double f = cell ? th_nodes_dot(common->basis->end[1 - side], cell + r * TH_NODES)
                              : mesh->beyond[side * mesh->rows + r];
        for (size_t n = 0; n < TH_NODES; n++)
            values[r * TH_NODES + n] = f;
    }
}

/* Whether a front of this velocity would leave the line at once. */
static bool leaves(const th_common *common, const fan *point, double v) {
    const size_t side = v > 0;
    return v != 0 && common->stops[side] && !point->beside[side];
}

/* Ends a mesh with an edge, or goes on from it with a cell. */
static void append_edge(th_mesh *spare, th_edge edge, const double *values) {
    if (values)
        th_mesh_append(spare, edge, values);
    else
        spare->edges[spare->cells] = edge;
}

/* Appends a fan and the cell after it. `edge` stands in for a fan without fronts. */
static void append_fan(const th_common *common, const th_mesh *mesh, th_mesh *spare,
                       const fan *point, th_edge edge) {
    const double error = edge.error;
    edge = (th_edge){.x = point->x, .v = edge.v};
    for (size_t n = 0; n < common->families; n++) {
        const double v = common->lambda[n];
        if (point->orders.of[n] == TH_NO_FRONT || leaves(common, point, v))
            continue;
        if (edge.is_front)
            guess_values(common, mesh, point, edge.v, th_mesh_append(spare, edge, NULL));
        edge = (th_edge){.x = point->x,
                         .v = v,
                         .is_front = true,
                         .is_anchored = point->is_anchored && v == 0,
                         .origin = point->origin[n],
                         .order = point->orders.of[n]};
    }
    edge.error = error;
    append_edge(spare, edge, point->beside[1]);
}

static size_t count_fronts(const th_mesh *mesh) {
    size_t count = 0;
    for (size_t j = 0; j <= mesh->cells; j++)
        count += mesh->edges[j].is_front;
    return count;
}

static const double *cell_or_null(const th_mesh *mesh, const double *values, size_t cell) {
    return cell < mesh->cells ? values + cell * mesh->rows * TH_NODES : NULL;
}

/* A resting front at each end keeps it from running into the other, where the line stops there. */
taho_status th_mesh_open_fans(const th_common *common, th_mesh *mesh, th_mesh *spare) {
    TH_TRY(th_mesh_reset(spare, mesh->cells + count_fronts(mesh) * common->families));
    fan point = {0};
    for (size_t j = 0; j <= mesh->cells; j++) {
        const th_edge *edge = mesh->edges + j;
        begin_fan(common, &point, edge->x, cell_or_null(mesh, mesh->values, j));
        if (edge->is_anchored || j == 0 || j == mesh->cells)
            collect(common, edge, 1, &point);
        if (edge->is_front)
            break_all(common, &point.orders, edge->order);
        append_fan(common, mesh, spare, &point, *edge);
    }
    th_mesh_swap(mesh, spare);
    return TAHO_OK;
}

/* Under a nonlinear M, breaks of orders a and b that cross start one of order a + b + 1 along every
 * velocity. So does any break at an anchor. This is the highest order that is worth a front; small
 * cells do for the rest. Each new front crosses the others in turn, so the more there are, the
 * fewer are added. */
static int highest_new_order(size_t fronts) {
    enum { FEW = 40, MANY = 400 };
    return fronts > MANY ? 0 : fronts > FEW ? 1 : 3;
}

static int order_born(const th_common *common, const fan *point, int highest) {
    int lowest[2] = {highest, highest};
    for (size_t n = 0; n < common->families; n++) {
        const int order = point->orders.of[n];
        lower(&lowest[1], order < lowest[0] ? lowest[0] : order);
        lower(&lowest[0], order);
    }
    const int born = lowest[0] + lowest[1] + 1;
    const bool interacts = point->is_anchored || !th_model_is_linear(common->model);
    return interacts && born <= highest ? born : TH_NO_FRONT;
}

/* A wall sends a front back, and a ring brings it in at the other end. */
static void note_leaving(const th_common *common, const fan *point, th_orders entering[2]) {
    for (size_t n = 0; n < common->families; n++) {
        const size_t side = common->lambda[n] > 0;
        if (!leaves(common, point, common->lambda[n]))
            continue;
        if (common->ends[side] == TAHO_BOUNDARY_WALL)
            lower(&entering[side].of[common->families - 1 - n], point->orders.of[n]);
        if (common->ends[side] == TAHO_BOUNDARY_PERIODIC)
            lower(&entering[!side].of[n], point->orders.of[n]);
    }
}

static bool has_closed(const th_edge *left) {
    return left[1].to <= left[0].to && left[1].v <= left[0].v;
}

taho_status th_mesh_arrive(const th_common *common, th_mesh *mesh, th_mesh *spare,
                           const double *values, const double *beyond, double t,
                           th_orders entering[2]) {
    const th_edge *edges = mesh->edges;
    const int highest = highest_new_order(count_fronts(mesh));
    size_t room = mesh->cells;
    for (size_t j = 0; j < mesh->cells; j++)
        room += has_closed(edges + j) ? common->families : 0;
    TH_TRY(th_mesh_reset(spare, room));
    memcpy(mesh->beyond, beyond, 2 * mesh->rows * sizeof *beyond);
    fan point = {.t = t};
    for (size_t first = 0, last = 0; first <= mesh->cells; first = ++last) {
        while (last < mesh->cells && has_closed(edges + last))
            last++;
        th_edge edge = edges[last];
        edge.x = edge.to;
        begin_fan(common, &point, edge.x, cell_or_null(mesh, values, last));
        if (last == first) {
            append_edge(spare, edge, point.beside[1]);
            continue;
        }
        collect(common, edges + first, last - first + 1, &point);
        break_all(common, &point.orders, order_born(common, &point, highest));
        note_leaving(common, &point, entering);
        append_fan(common, mesh, spare, &point, edge);
    }
    th_mesh_swap(mesh, spare);
    return TAHO_OK;
}

/* The new fronts join any that have not yet left the end. */
taho_status th_mesh_admit(const th_common *common, th_mesh *mesh, th_mesh *spare, size_t side,
                          const th_orders *entering, double t) {
    const th_edge *edges = mesh->edges;
    size_t first = side ? mesh->cells : 0;
    size_t last = first;
    while (first > 0 && edges[first - 1].x == edges[last].x)
        first--;
    while (last < mesh->cells && edges[last + 1].x == edges[first].x)
        last++;
    TH_TRY(th_mesh_reset(spare, mesh->cells + common->families));
    for (size_t j = 0; j < first; j++)
        th_mesh_append(spare, edges[j], th_cell(mesh, j));
    fan point = {.t = t, .beside[1] = side ? th_cell(mesh, first - 1) : NULL};
    begin_fan(common, &point, edges[first].x, cell_or_null(mesh, mesh->values, last));
    collect(common, edges + first, last - first + 1, &point);
    for (size_t n = 0; n < common->families; n++)
        lower(&point.orders.of[n], entering->of[n]);
    append_fan(common, mesh, spare, &point, edges[last]);
    for (size_t j = last + 1; j <= mesh->cells; j++)
        append_edge(spare, edges[j], cell_or_null(mesh, mesh->values, j));
    th_mesh_swap(mesh, spare);
    return TAHO_OK;
}
