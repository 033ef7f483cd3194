/* The first mesh, from the panels and the breaks of the data. */
#include "base/error.h"
#include "base/matrix.h"
#include "solve/characteristics/march.h"
#include "solve/data/legendre.h"

#include <math.h>
#include <stdlib.h>

/* From the rows of a state to f − M(u*), for `count` values in each. */
static void to_departures(const taho_model *model, size_t count, double *values) {
    const size_t rows = model->m * model->k;
    double *last = values + (rows - model->k) * count;
    for (size_t r = 0; r < rows - model->k; r++)
        th_axpy(count, -1, values + r * count, last + r % model->k * count);
    for (size_t r = 0; r < rows; r++)
        for (size_t n = 0; n < count; n++)
            values[r * count + n] -= model->M_rest[r];
}

/* Projects a panel's polynomials on a cell inside it, and returns the size of the terms lost. */
static double fill_cell(const th_workspace *work, size_t panel, const th_edge *edge,
                        double *values) {
    const th_panels *panels = &work->common.problem->data.panels;
    const th_basis *basis = work->common.basis;
    const double left = panels->edges[panel];
    const double width = panels->edges[panel + 1] - left;
    const double from = 2 * (edge[0].x - left) / width - 1;
    const double half = (edge[1].x - edge[0].x) / width;
    double error = 0;
    for (size_t r = 0; r < panels->rows; r++) {
        double samples[TH_PANEL_NODES];
        double terms[TH_PANEL_NODES];
        for (size_t n = 0; n < TH_PANEL_NODES; n++)
            samples[n] =
                th_legendre(th_panel(panels, panel, r), from + half * (1 + th_gauss_nodes[n]));
        th_legendre_fit(samples, terms);
        double lost = fabs(terms[TH_NODES - 1]);
        for (size_t n = TH_NODES; n < TH_PANEL_NODES; n++) {
            lost += fabs(terms[n]);
            terms[n] = 0;
        }
        error = fmax(error, lost);
        for (size_t n = 0; n < TH_NODES; n++)
            values[r * TH_NODES + n] = th_legendre(terms, 2 * basis->node[n] - 1);
    }
    to_departures(work->common.model, TH_NODES, values);
    return error;
}

/* Fills the cells that have an error above a limit, and returns the largest error after that. */
static double fill(th_mesh *mesh, const th_workspace *work, double limit) {
    const th_panels *panels = &work->common.problem->data.panels;
    double worst = 0;
    for (size_t j = 0; j < mesh->cells; j++) {
        th_edge *edge = mesh->edges + j;
        if (edge->error > limit)
            edge->error = fill_cell(work, th_panel_at(panels, (edge[0].x + edge[1].x) / 2), edge,
                                    th_cell(mesh, j));
        worst = fmax(worst, edge->error);
    }
    return worst;
}

/* Adds an edge after the others, unless rounding cannot tell it from the last. Returns either. */
static th_edge *edge_at(th_mesh *mesh, size_t *count, double x, double margin) {
    if (*count == 0 || x > mesh->edges[*count - 1].x + margin)
        mesh->edges[(*count)++] = (th_edge){.x = x, .origin = x, .order = 2, .error = INFINITY};
    return mesh->edges + *count - 1;
}

/* A jump in the medium puts a kink in each f_i that moves, and a jump in one that rests. */
static void anchor(th_edge *edge) {
    edge->is_front = edge->is_anchored = true;
    edge->order = 0;
}

/* The edges of the panels, and the interfaces. The ends are fronts whatever the data do there. */
static taho_status list_edges(th_mesh *mesh, const th_common *common, double accuracy) {
    const th_data *data = &common->problem->data;
    const th_panels *panels = &data->panels;
    const th_places *interfaces = &common->setting->layers.breaks;
    const double margin = th_place_rounding(common, 0);
    TH_TRY(th_mesh_reset(mesh, panels->count + interfaces->count));
    size_t count = 0;
    for (size_t p = 0, b = 0, n = 0; p <= panels->count; p++) {
        const double x = panels->edges[p];
        for (; n < interfaces->count && interfaces->at[n] < x - margin; n++)
            if (p > 0)
                anchor(edge_at(mesh, &count, interfaces->at[n], margin));
        th_edge *edge = edge_at(mesh, &count, x, 0);
        edge->is_front = p == 0 || p == panels->count;
        for (; b < data->break_count && data->breaks[b].x <= x; b++) {
            edge->is_front = true;
            edge->order = th_break_order(panels, data->breaks + b, accuracy);
        }
    }
    mesh->cells = count - 1;
    for (size_t side = 0; side < 2; side++)
        if (common->stops[side])
            anchor(mesh->edges + side * mesh->cells);
    return TAHO_OK;
}

/* The far states, or where the line stops, the data's own values. */
static void set_beyond(th_mesh *mesh, const th_common *common) {
    for (size_t side = 0; side < 2; side++) {
        const double *far = common->problem->data.far[side];
        const double *cell = th_cell(mesh, side * (mesh->cells - 1));
        double *beyond = mesh->beyond + side * mesh->rows;
        for (size_t r = 0; r < mesh->rows; r++)
            beyond[r] = far ? far[r] : th_nodes_dot(common->basis->end[side], cell + r * TH_NODES);
        if (far)
            to_departures(common->model, 1, beyond);
    }
}

static taho_status make_mesh(th_march *run, th_workspace *work) {
    enum { MOST_HALVINGS = 8 }; /* each makes a panel's polynomial 128 times closer */
    th_mesh *mesh = &run->mesh;
    TH_TRY(list_edges(mesh, &work->common, run->accuracy));
    double worst = fill(mesh, work, -1);
    th_march_measure(run, &work->common);
    const double limit = run->allowed / 2;
    for (int count = 0; count < MOST_HALVINGS && worst > limit; count++) {
        TH_TRY(th_mesh_split(&work->common, mesh, &work->spare, limit));
        worst = fill(mesh, work, limit);
    }
    set_beyond(mesh, &work->common);
    th_march_coarsen(run, &work->common);
    return th_mesh_open_fans(&work->common, mesh, &work->spare);
}

static void make_bases(th_workspace *work) {
    for (size_t q = 1; q <= TH_NODES; q++)
        th_basis_make(&work->bases[q - 1], q);
    work->common.bases = work->bases;
    work->common.basis = &work->bases[TH_NODES - 1];
}

taho_status th_march_begin(th_march *run, th_workspace *work, const th_goal *goal,
                           double accuracy) {
    const th_common *common = &work->common;
    if (!common->bases)
        make_bases(work);
    th_march_free(run);
    *run = (th_march){.accuracy = accuracy,
                      .steps = th_steps_first(accuracy, common->tau),
                      .domain = th_domain_of_data(&common->problem->data)};
    run->mesh.rows = work->spare.rows = common->model->m * common->model->k;
    for (size_t n = 0; n < common->families; n++)
        run->entering[0].of[n] = run->entering[1].of[n] = TH_NO_FRONT;
    if (goal->count > 0)
        TH_TRY(th_outflow_begin(&run->outflow, common, goal));
    const taho_status status = make_mesh(run, work);
    if (status != TAHO_OK)
        run->mesh.cells = 0;
    return status;
}

void th_march_free(th_march *run) {
    th_mesh_free(&run->mesh);
    free(run->outflow.flux);
    run->outflow.flux = NULL;
}
