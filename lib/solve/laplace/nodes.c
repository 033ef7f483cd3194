/* Every wave starts from an edge. One that is a distance d from it has come at a speed of at least
 * d/t, so the filter blurs it over at least 20 d/(Ωt). Nodes that crowd towards the edges in that
 * proportion miss no wave, and resolve the layers there too. */
#include "solve/laplace/nodes.h"

#include "solve/laplace/bromwich.h"

/* The terms of a line for each node across a layer, and for each as the distance grows by e. */
static const double TERMS_ACROSS = 4;
static const double TERMS_IN_A_FOLD = 16;

/* The least distance that matters, over the width: the thinnest boundary layer, or how far the
 * slowest row goes. Nodes must stay apart by more than the rounding of x. */
static double thinnest(const th_stack *stack, size_t layer, double t, double terms) {
    const taho_model *model = stack->problem->model;
    const th_layer *own = &stack->layers[layer];
    const double *edge = stack->edges.at + layer;
    double least = edge[1] - edge[0];
    for (size_t r = 0; r < model->m * model->k; r++) {
        const double rate =
            own->rate[r % model->k] + fabs(own->loss[r * (model->m * model->k + 1)]) + 4 / t;
        const double speed = fabs(model->lambda[r / model->k]) + sqrt(model->D[r] * rate);
        if (speed > 0)
            least = fmin(least, model->D[r] > 0 ? model->D[r] / speed : speed / rate);
    }
    const double rounding = terms * TH_ROUNDING * fmax(fabs(edge[0]), fabs(edge[1]));
    return fmax(least, rounding) / (edge[1] - edge[0]);
}

size_t th_nodes_place(const th_stack *stack, size_t layer, double t, size_t level, uint64_t *places,
                      int *depth) {
    const double terms = th_bromwich_terms(level);
    const double least = thinnest(stack, layer, t, terms);
    const uint64_t whole = (uint64_t)1 << TH_DEPTH;
    const bool is_near[2] = {layer > 0 || stack->problem->stops[0],
                             layer + 1 < th_stack_layers(stack) || stack->problem->stops[1]};
    size_t count = 0;
    int deepest = 0;
    for (uint64_t place = 0; place <= whole; count++) {
        if (places)
            places[count] = place;
        const double from[2] = {is_near[0] ? ldexp((double)place, -TH_DEPTH) : 1,
                                is_near[1] ? ldexp((double)(whole - place), -TH_DEPTH) : 1};
        const double spacing =
            fmin(TERMS_ACROSS, TERMS_IN_A_FOLD * fmax(fmin(from[0], from[1]), least)) / terms;
        const int halvings = (int)fmin(ceil(-log2(spacing)), TH_DEPTH);
        const uint64_t step = whole >> halvings;
        place = (place / step + 1) * step;
        deepest = halvings > deepest ? halvings : deepest;
    }
    if (depth)
        *depth = deepest;
    return count;
}

double th_nodes_guess(const th_stack *stack, size_t layer, double t, size_t level) {
    const double terms = th_bromwich_terms(level);
    const double folds = fmax(-log(4 * thinnest(stack, layer, t, terms)), 0);
    return terms * (1 / TERMS_ACROSS + 3 * folds / TERMS_IN_A_FOLD);
}
