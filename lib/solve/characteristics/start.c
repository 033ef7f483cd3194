/* The first mesh, from the panels and the breaks of the data. */
#include "base/error.h"
#include "base/matrix.h"
#include "solve/characteristics/march.h"
#include "solve/data/legendre.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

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

static int compare(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

void th_workspace_open(th_workspace *work, const th_problem *problem) {
    const taho_model *model = problem->model;
    th_setting *setting = &work->setting;
    work->problem = problem;
    work->spare.rows = model->m * model->k;
    work->length = fmin(TH_NODES * problem->data.spacing, model->speed * model->tau);
    for (size_t b = 0; b < problem->data.break_count; b++)
        work->length = fmin(work->length, problem->data.panels.height / problem->data.breaks[b].kink);
    setting->model = model;
    for (size_t q = 1; q <= TH_NODES; q++)
        th_basis_make(&setting->bases[q - 1], q);
    setting->basis = &setting->bases[TH_NODES - 1];
    for (size_t side = 0; side < 2; side++) {
        memcpy(setting->far[side], problem->data.far[side], work->spare.rows * sizeof(double));
        to_departures(model, 1, setting->far[side]);
    }
    memcpy(setting->lambda, model->lambda, model->m * sizeof(double));
    qsort(setting->lambda, model->m, sizeof(double), compare);
    th_setting_list_speeds(setting);
}

void th_workspace_close(th_workspace *work) {
    th_slab_free(&work->slab);
    th_mesh_free(&work->spare);
}

/* Projects a panel's polynomials on a cell inside it, and returns the size of the terms lost. */
static double fill_cell(const th_workspace *work, size_t panel, const th_edge *edge,
                        double *values) {
    const th_panels *panels = &work->problem->data.panels;
    const th_basis *basis = work->setting.basis;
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
    to_departures(work->setting.model, TH_NODES, values);
    return error;
}

/* Fills the cells that have an error above a limit, and returns the largest error after that. */
static double fill(th_mesh *mesh, const th_workspace *work, double limit) {
    const th_panels *panels = &work->problem->data.panels;
    double worst = 0;
    for (size_t j = 0, panel = 0; j < mesh->cells; j++) {
        th_edge *edge = mesh->edges + j;
        while (panel + 1 < panels->count && panels->edges[panel + 1] <= edge->x)
            panel++;
        if (edge->error > limit)
            edge->error = fill_cell(work, panel, edge, th_cell(mesh, j));
        worst = fmax(worst, edge->error);
    }
    return worst;
}

/* A jump or a kink that is too small to matter may be the rounding of a break of higher order. */
static int order_of(const th_break *found, const th_data *data, double accuracy) {
    const double least = accuracy * data->panels.height / 10;
    if (found->jump > least)
        return 0;
    return found->kink * TH_NODES * data->spacing > least ? 1 : 2;
}

/* A cell for each panel. The ends of the interval are fronts whatever the data do there. */
static taho_status copy_panels(th_mesh *mesh, const th_data *data, double accuracy) {
    const th_panels *panels = &data->panels;
    TH_TRY(th_mesh_reset(mesh, panels->count));
    mesh->cells = panels->count;
    for (size_t j = 0, b = 0; j <= panels->count; j++) {
        th_edge *edge = mesh->edges + j;
        *edge = (th_edge){.x = panels->edges[j], .order = 2, .error = INFINITY};
        edge->is_front = j == 0 || j == panels->count;
        for (; b < data->break_count && data->breaks[b].x <= edge->x; b++) {
            edge->is_front = true;
            edge->order = order_of(data->breaks + b, data, accuracy);
        }
    }
    return TAHO_OK;
}

static taho_status make_mesh(th_march *run, th_workspace *work) {
    enum { MOST_HALVINGS = 8 }; /* each makes a panel's polynomial 128 times closer */
    th_mesh *mesh = &run->mesh;
    TH_TRY(copy_panels(mesh, &work->problem->data, run->accuracy));
    double worst = fill(mesh, work, -1);
    th_march_measure(run, &work->setting);
    const double limit = run->allowed / 2;
    for (int count = 0; count < MOST_HALVINGS && worst > limit; count++) {
        TH_TRY(th_mesh_split(&work->setting, mesh, &work->spare, limit));
        worst = fill(mesh, work, limit);
    }
    th_march_coarsen(run, &work->setting);
    return th_mesh_open_fans(&work->setting, mesh, &work->spare);
}

taho_status th_march_begin(th_march *run, th_workspace *work, double accuracy) {
    *run = (th_march){.mesh = run->mesh,
                      .accuracy = accuracy,
                      .steps = th_steps_first(accuracy, work->setting.model->tau),
                      .domain = th_domain_of_data(&work->problem->data)};
    run->mesh.rows = work->spare.rows;
    const taho_status status = make_mesh(run, work);
    if (status != TAHO_OK)
        run->mesh.cells = 0;
    return status;
}
