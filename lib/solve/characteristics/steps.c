#include "solve/characteristics/steps.h"

enum { LEAST_NODES = 3 };

/* One more node for each two digits was the cheapest over a range of problems. */
th_steps th_steps_first(double accuracy, double tau) {
    const double base_nodes = 2.9;
    const double nodes_per_digit = 0.5;
    const double nodes = ceil(base_nodes - nodes_per_digit * log10(accuracy));
    th_steps steps = {.most_nodes = (size_t)fmin(nodes, TH_NODES), .settling = 4 * tau};
    steps.accurate[steps.most_nodes] = tau;
    return steps;
}

size_t th_steps_nodes(const th_steps *steps, double dt) {
    size_t nodes = LEAST_NODES;
    while (nodes < steps->most_nodes && steps->accurate[nodes] < dt)
        nodes++;
    return nodes;
}

/* The coefficient of degree n grows as dt^n. */
static void learn_accuracy(th_steps *steps, const th_slab *slab, double limit) {
    const double safety = 0.85;
    const double most_growth = 3;
    const double gain_of_node = 1.5; /* hoped for, where more nodes have not been tried */
    const size_t q = slab->time->count;
    const double most_guess = 30; /* by which the step for fewer nodes is extrapolated */
    double *full = steps->accurate + steps->most_nodes;
    const double before = *full;
    for (size_t nodes = LEAST_NODES; nodes <= q; nodes++) {
        const double growth = pow(limit / slab->in_time[nodes - 1], 1 / (double)(nodes - 1));
        steps->accurate[nodes] = slab->dt * fmin(safety * growth, most_guess);
    }
    for (size_t nodes = q; nodes > LEAST_NODES; nodes--)
        steps->accurate[nodes - 1] = fmin(steps->accurate[nodes - 1], steps->accurate[nodes]);
    const bool has_room = steps->accurate[q] > slab->dt;
    for (size_t nodes = q + 1; nodes <= steps->most_nodes; nodes++)
        steps->accurate[nodes] = fmax(steps->accurate[nodes], gain_of_node * steps->accurate[q]);
    *full = fmin(*full, most_growth * slab->dt);
    /* A step that was cut short says little about a full one. */
    if (has_room || q < steps->most_nodes)
        *full = fmax(*full, before);
}

/* The iterations grow about as the step. */
void th_steps_learn(th_steps *steps, const th_slab *slab, double limit) {
    const double best_iterations = 20;
    if (!slab->is_settled) {
        steps->settling = slab->dt / 3;
        return;
    }
    const double growth = best_iterations / slab->iterations;
    steps->settling = growth < 1 ? slab->dt * fmax(growth, 0.5)
                                 : fmax(steps->settling, slab->dt * fmin(growth, 2));
    learn_accuracy(steps, slab, limit);
}
