/* How the edges move in a step. A *gap* is the cells from one front to the next. */
#include "solve/characteristics/mesh.h"

#include <math.h>

static size_t next_front(const th_mesh *mesh, size_t edge) {
    do
        edge++;
    while (!mesh->edges[edge].is_front);
    return edge;
}

double th_mesh_next_crossing(const th_mesh *mesh) {
    double soonest = INFINITY;
    for (size_t a = 0, b = 0; a < mesh->cells; a = b) {
        b = next_front(mesh, a);
        const th_edge *left = mesh->edges + a;
        const th_edge *right = mesh->edges + b;
        if (left->v > right->v && right->origin - left->origin < soonest * (left->v - right->v))
            soonest = (right->origin - left->origin) / (left->v - right->v);
    }
    return soonest;
}

/* The velocity of the finest detail in some cells is flux/sum: the mean of the λ_i, weighted by the
 * tails of the f_i over the widths. That is λ_i for a feature of one f_i, F'(u) near equilibrium,
 * and a shock's speed. */
typedef struct {
    double flux, sum;
} detail;

static detail detail_in(const th_common *common, const th_mesh *mesh, size_t cell) {
    const taho_model *model = common->model;
    const double width = th_cell_width(mesh, cell);
    detail found = {0, 0};
    for (size_t r = 0; r < mesh->rows && width > 0; r++) {
        const double weight =
            th_row_tail(common->basis, th_cell(mesh, cell) + r * TH_NODES) / width;
        found.flux += model->lambda[r / model->k] * weight;
        found.sum += weight;
    }
    return found;
}

/* Cells narrower than `rigid` must move together, so an edge speaks for all such before it. */
static void find_wishes(const th_common *common, th_mesh *mesh, size_t a, size_t b, double rigid) {
    detail before = detail_in(common, mesh, a);
    for (size_t j = a + 1; j < b; j++) {
        const detail after = detail_in(common, mesh, j);
        const detail both = {before.flux + after.flux, before.sum + after.sum};
        mesh->edges[j].wish = both.sum > 0 ? both.flux / both.sum : mesh->edges[j].v;
        before = th_cell_width(mesh, j) < rigid ? both : after;
    }
}

/* The least listed speed from v on, and the greatest up to v. The ends of the list always count. */
static double speed_above(const th_common *common, double v) {
    size_t n = 0;
    while (n + 1 < common->speed_count && common->speeds[n] < v)
        n++;
    return common->speeds[n];
}

static double speed_below(const th_common *common, double v) {
    size_t n = common->speed_count - 1;
    while (n > 0 && common->speeds[n] > v)
        n--;
    return common->speeds[n];
}

/* Lets the free edges of a gap follow the detail, while no cell shrinks or grows faster than these
 * rates. False if the listed speeds do not allow that. On the way out, `v` and `to` hold the least
 * and the greatest velocity that the cells before an edge leave it. */
static bool follow_detail(const th_common *common, th_mesh *mesh, size_t a, size_t b,
                          double shrinking, double growing) {
    th_edge *edges = mesh->edges;
    const double rigid_share = 0.1; /* of the velocities' spread, below which cells cannot part */
    find_wishes(common, mesh, a, b,
                rigid_share * (common->speeds[common->speed_count - 1] - common->speeds[0]) /
                    shrinking);
    edges[a].to = edges[a].v;
    for (size_t j = a + 1; j < b; j++) {
        const double h = th_cell_width(mesh, j - 1);
        edges[j].v = speed_above(common, edges[j - 1].v - shrinking * h);
        edges[j].to = speed_below(common, edges[j - 1].to + growing * h);
    }
    for (size_t j = b - 1; j > a; j--) {
        const double h = th_cell_width(mesh, j);
        const double least = fmax(edges[j].v, speed_above(common, edges[j + 1].v - growing * h));
        const double most = fmin(edges[j].to, speed_below(common, edges[j + 1].v + shrinking * h));
        if (least > most)
            return false;
        const double wanted = fmin(fmax(edges[j].wish, least), most);
        const double below = speed_below(common, wanted);
        const double above = speed_above(common, wanted);
        edges[j].v = wanted - below < above - wanted ? below : above;
    }
    return true;
}

static double end_of(const th_edge *edge, th_motion motion) {
    return edge->is_front ? edge->origin + edge->v * (motion.t + motion.dt)
                          : edge->x + edge->v * motion.dt;
}

/* The fronts of a table cross many at a time, but for the errors of their origins. Two of one
 * velocity that are as near become one. */
static bool closes(const th_edge *left, const th_edge *right, th_motion motion) {
    const double near = left->order > 0 || right->order > 0 ? motion.near : 0;
    return left->v >= right->v &&
           end_of(right, motion) - end_of(left, motion) <= motion.rounding + near;
}

/* Failing all else, a gap is stretched evenly. One that has no width yet keeps its velocities. */
void th_mesh_steer(const th_common *common, th_mesh *mesh, th_motion motion) {
    const double freedom = 4; /* the factor by which a cell may stretch more or less than its gap */
    for (size_t a = 0, b = 0; a < mesh->cells; a = b) {
        b = next_front(mesh, a);
        th_edge *left = mesh->edges + a;
        const th_edge *right = mesh->edges + b;
        const double width = right->x - left->x;
        if (b == a + 1 || width == 0)
            continue;
        const double stretch = 1 + (right->v - left->v) * motion.dt / width;
        const double shrinking = (1 - fmin(stretch, 1) / freedom) / motion.dt;
        const double growing = (fmax(stretch, 1) * freedom - 1) / motion.dt;
        if (closes(left, right, motion) || !follow_detail(common, mesh, a, b, shrinking, growing))
            for (th_edge *edge = left + 1; edge < right; edge++)
                edge->v = left->v + (right->v - left->v) * (edge->x - left->x) / width;
    }
}

void th_mesh_move(th_mesh *mesh, th_motion motion) {
    th_edge *edges = mesh->edges;
    edges[0].to = end_of(edges, motion);
    for (size_t a = 0, b = 0, first = 0, sharpest = 0; a < mesh->cells; a = b) {
        b = next_front(mesh, a);
        for (size_t j = a + 1; j <= b; j++)
            edges[j].to = th_larger(end_of(edges + j, motion), edges[j - 1].to);
        if (!closes(edges + a, edges + b, motion)) {
            first = sharpest = b;
            continue;
        }
        /* Of the fronts from `first` on, which all meet, an anchor or else the sharpest keeps its
         * place. */
        sharpest = edges[b].is_anchored || edges[b].order < edges[sharpest].order ? b : sharpest;
        const double meeting = edges[sharpest].to;
        for (size_t j = first; j <= b; j++)
            edges[j].to = meeting;
    }
}
