#include "solve/laplace/stack.h"

#include "base/error.h"
#include "base/matrix.h"
#include "base/memory.h"
#include "solve/data/terms.h"
#include "solve/laplace/source.h"

#include <stdlib.h>
#include <string.h>

/* The work grows as the layers times the cube of the unknowns, and past these the grids win. */
enum { MOST_LAYERS = 256, MOST_ROWS = 64 };

/* A wall mirrors diffusion only between rows that diffuse alike. */
static bool mirrors_diffusion(const taho_model *model, const th_end *end) {
    const size_t k = model->k;
    bool mirrors = true;
    for (size_t r = 0; r < model->m * k && end->kind == TAHO_BOUNDARY_WALL; r++)
        mirrors &= model->D[r] == model->D[end->opposite[r / k] * k + r % k];
    return mirrors;
}

bool th_stack_may_hold(const th_problem *problem) {
    const taho_model *model = problem->model;
    const th_panels *panels = &problem->data.panels;
    bool holds = th_model_is_linear(model) && !th_model_has(model, TAHO_TERM_VARYING_MAXWELLIANS) &&
                 model->m * model->k <= MOST_ROWS && panels->count <= MOST_LAYERS &&
                 mirrors_diffusion(model, &problem->ends->end[0]) &&
                 mirrors_diffusion(model, &problem->ends->end[1]);
    for (size_t n = 0; holds && n < panels->count * panels->rows; n++)
        holds = th_legendre_degree(panels->coefficients + n * TH_PANEL_NODES, panels->noise) == 0;
    return holds;
}

static void number_entries(th_stack *stack) {
    const taho_model *model = stack->problem->model;
    stack->n = 0;
    for (size_t side = 0; side < 2; side++) {
        stack->forward = stack->n;
        for (size_t r = 0; r < model->m * model->k; r++)
            stack->entry[r][side] =
                model->D[r] > 0 || th_enters(model, side, r) ? (int)stack->n++ : -1;
    }
}

static taho_status find_edges(th_stack *stack) {
    const th_data *data = &stack->problem->data;
    const th_layers *medium = &stack->setting.layers;
    const double margin = 1e-11 * fmax(fabs(data->x_min), fabs(data->x_max));
    stack->edges.count = 0;
    for (size_t side = 0; side < 2; side++)
        TH_TRY(th_places_add(&stack->edges, medium->span[side], margin));
    for (size_t n = 0; n < data->break_count; n++)
        if (data->breaks[n].jump > 0)
            TH_TRY(th_places_add(&stack->edges, data->breaks[n].x, margin));
    for (size_t n = 0; n < medium->breaks.count; n++)
        TH_TRY(th_places_add(&stack->edges, medium->breaks.at[n], margin));
    return TAHO_OK;
}

static taho_status read_layer(const th_problem *problem, double x, th_layer *layer) {
    const taho_model *model = problem->model;
    const size_t k = model->k;
    double *const values[] = {layer->rate, layer->absorption, layer->source};
    for (th_coefficient which = 0; which < TH_COEFFICIENTS; which++) {
        memcpy(values[which], model->constant[which],
               th_coefficient_rows(model, which) * sizeof(double));
        if (model->terms.profile[which].function)
            TH_TRY(th_term_coefficient(&(th_term){.model = model, .which = which}, 1, &x,
                                       values[which]));
    }
    for (size_t c = 0; c < k && !th_model_has(model, TAHO_TERM_RATE); c++)
        layer->rate[c] = 1 / model->tau;
    double constant[TAHO_MAX_UNKNOWNS];
    TH_TRY(th_space_evaluate(&model->space, model->m * k, model->M, 1,
                             (const double[TAHO_MAX_COMPONENTS]){0}, 1, constant, 1));
    const size_t rows = model->m * k;
    for (size_t r = 0; r < rows; r++) {
        layer->source[r] += layer->rate[r % k] * constant[r];
        for (size_t other = 0; other < rows; other++)
            layer->loss[r * rows + other] =
                layer->rate[r % k] * ((r == other) - model->W[r * k + other % k]);
        layer->loss[r * rows + r] += layer->absorption[r % k];
        layer->total[r % k * rows + r] = layer->absorption[r % k];
    }
    th_data_limit(&problem->data, TAHO_SIDE_RIGHT, 1, &x, layer->f, 1);
    th_rows_to_f(model, 1, layer->f, 1);
    return TAHO_OK;
}

static taho_status read_layers(th_stack *stack, double t, bool *are_linear) {
    const taho_model *model = stack->problem->model;
    const size_t rows = model->m * model->k;
    const size_t each = (2 + rows + model->k) * rows;
    const size_t count = th_stack_layers(stack);
    stack->layers = th_alloc(count, sizeof *stack->layers + each * sizeof(double));
    if (!stack->layers)
        return TAHO_ERROR_MEMORY;
    for (size_t j = 0; j < count && *are_linear; j++) {
        const double *edge = stack->edges.at + j;
        th_layer *layer = &stack->layers[j];
        layer->f = (double *)(stack->layers + count) + j * each;
        layer->source = layer->f + rows;
        layer->loss = layer->source + rows;
        layer->total = layer->loss + rows * rows;
        TH_TRY(read_layer(stack->problem, (edge[0] + edge[1]) / 2, layer));
        if (th_model_has(model, TAHO_TERM_SOURCE))
            TH_TRY(th_source_fold(stack, j, t, are_linear));
    }
    return TAHO_OK;
}

static void drop_layers(th_stack *stack) {
    free(stack->layers);
    stack->layers = NULL;
}

taho_status th_stack_lay(th_stack *stack, double t) {
    const th_layers *medium = &stack->setting.layers;
    bool is_new = false;
    drop_layers(stack);
    TH_TRY(th_setting_extend(&stack->setting, stack->problem, t, &is_new));
    TH_TRY(find_edges(stack));
    number_entries(stack);
    bool holds = medium->is_layered && medium->switches.count == 0 && medium->frequency == 0 &&
                 th_stack_layers(stack) <= MOST_LAYERS;
    if (holds)
        TH_TRY(read_layers(stack, t, &holds));
    if (!holds)
        drop_layers(stack);
    return TAHO_OK;
}

void th_stack_clear(th_stack *stack) {
    th_setting_clear(&stack->setting);
    free(stack->edges.at);
    free(stack->layers);
}
