#include "solve/laplace/image.h"

#include "base/error.h"
#include "base/memory.h"
#include "solve/laplace/ends.h"
#include "solve/laplace/feed.h"

#include <stdlib.h>
#include <string.h>

static size_t map_size(const th_slabs *slabs) {
    return slabs->n * (slabs->n + 1);
}

static th_complex *take(th_complex **pool, size_t count) {
    *pool += count;
    return *pool - count;
}

taho_status th_image_create(th_image *image, const th_stack *stack) {
    const size_t layers = th_stack_layers(stack);
    const size_t rows = stack->problem->model->m * stack->problem->model->k;
    const size_t n = stack->n;
    const size_t map = n * (n + 1);
    const size_t scratch = 6 * map + rows * rows;
    const size_t each = n * n + rows * n + rows + n + (TH_DEPTH + 1) * map;
    *image = (th_image){.stack = stack, .slabs = {n, stack->forward, NULL}};
    image->systems = th_alloc(layers, sizeof *image->systems);
    th_complex *pool = image->y = th_alloc((layers + 1) * n + 2 * rows + scratch + 3 * map +
                                               (TH_DEPTH + 2) * n + layers * each,
                                           sizeof *pool);
    if (!image->systems || !pool)
        return TAHO_ERROR_MEMORY;
    pool += (layers + 1) * n;
    for (size_t side = 0; side < 2; side++)
        image->degrees[side] = th_feed_degree(&stack->setting.inflow[side]);
    image->fed = take(&pool, 2 * rows);
    image->slabs.scratch = take(&pool, scratch);
    image->maps = take(&pool, 3 * map);
    image->path = take(&pool, (TH_DEPTH + 2) * n);
    for (th_system *system = image->systems; system < image->systems + layers; system++) {
        system->A = take(&pool, n * n);
        system->to_f = take(&pool, rows * n);
        system->f = take(&pool, rows);
        system->y = take(&pool, n);
        system->middles = take(&pool, TH_DEPTH * map);
        system->before = take(&pool, map);
    }
    return TAHO_OK;
}

void th_image_clear(th_image *image) {
    free(image->systems);
    free(image->y);
}

static void swap(th_complex **a, th_complex **b) {
    th_complex *kept = *a;
    *a = *b;
    *b = kept;
}

/* Leaves the layer's map in maps[0], with the help of maps[1]. Each doubling doubles the rounding,
 * so every slab that is thin is made afresh. The uniform solution passes through unchanged, which
 * gives the constant. */
static bool double_up(const th_slabs *slabs, const th_system *system, double width, int depth,
                      th_complex **maps) {
    const size_t n = slabs->n;
    const int thin = th_slab_halvings(n, system->A, width);
    if (thin > TH_DEPTH)
        return false;
    for (int d = depth > thin ? depth : thin; d >= 0; d--) {
        if (d >= thin && !th_slab_thin(slabs, system->A, ldexp(width, -d), maps[0]))
            return false;
        if (d == 0)
            break;
        th_complex *middle = system->middles + (size_t)(d - 1) * map_size(slabs);
        if (!th_slab_join(slabs, maps[0], maps[0], middle, maps[1]))
            return false;
        swap(maps, maps + 1);
    }
    for (size_t i = 0; i < n; i++)
        maps[0][i * (n + 1) + n] = system->y[i] - th_dot(n, maps[0] + i * (n + 1), system->y);
    return true;
}

/* Adds the layers from the left, meets the ends, and finds y at the edges from the right. */
static bool solve(th_image *image, th_complex s, const int *depths) {
    const th_stack *stack = image->stack;
    const th_slabs *slabs = &image->slabs;
    const size_t layers = th_stack_layers(stack);
    const size_t n = slabs->n;
    th_complex *maps[3];
    for (size_t m = 0; m < 3; m++)
        maps[m] = image->maps + m * map_size(slabs);
    for (size_t j = 0; j < layers; j++) {
        th_system *system = &image->systems[j];
        const double width = stack->edges.at[j + 1] - stack->edges.at[j];
        if (!th_system_set(system, stack, &stack->layers[j], s, slabs->scratch) ||
            !double_up(slabs, system, width, depths ? depths[j] : 0, maps) ||
            (j > 0 && !th_slab_join(slabs, maps[2], maps[0], system->before, maps[1])))
            return false;
        swap(maps + (j > 0), maps + 2);
    }
    const size_t rows = th_state_rows(stack->problem->ends);
    memset(image->fed, 0, 2 * rows * sizeof *image->fed);
    for (size_t side = 0; side < 2; side++)
        if (stack->problem->ends->end[side].kind == TAHO_BOUNDARY_INFLOW)
            th_feed_transform(&stack->setting.inflow[side], image->degrees[side], s,
                              image->fed + side * rows);
    th_complex *y = image->y;
    if (!th_ends_meet(image, s, maps[2], y, y + layers * n))
        return false;
    for (size_t j = layers - 1; j > 0; j--)
        th_slab_apply(slabs, image->systems[j].before, y, y + (j + 1) * n, y + j * n);
    return true;
}

taho_status th_image_solve(th_image *image, th_complex s, const int *depths) {
    if (solve(image, s, depths))
        return TAHO_OK;
    return TH_FAIL(TAHO_ERROR_LIMIT, "the Laplace transform is out of range at s = %g", creal(s));
}

void th_image_flux(const th_image *image, size_t side, th_complex *flux) {
    const th_stack *stack = image->stack;
    const taho_model *model = stack->problem->model;
    const size_t n = stack->n;
    const size_t last = side ? th_stack_layers(stack) - 1 : 0;
    const th_system *system = &image->systems[last];
    const th_complex *y = image->y + (last + side) * n;
    th_complex *departure = image->path;
    th_complex *slope = departure + n;
    for (size_t j = 0; j < n; j++)
        departure[j] = y[j] - system->y[j];
    for (size_t j = 0; j < n; j++)
        slope[j] = th_dot(n, system->A + j * n, departure);
    memset(flux, 0, model->k * sizeof *flux);
    for (size_t r = 0; r < model->m * model->k; r++) {
        const th_complex *row = system->to_f + r * n;
        const th_complex own =
            model->lambda[r / model->k] * th_dot(n, row, y) - model->D[r] * th_dot(n, row, slope);
        if (stack->problem->ends->end[side].kind != TAHO_BOUNDARY_INFLOW ||
            !th_enters(model, side, r))
            flux[r % model->k] += side ? own : -own;
    }
}

/* The departure from the uniform solution is known at `left` and at the places on a stack, the top
 * of which closes a half, a quarter or the like of the layer. Halving that comes to any place. */
void th_image_inside(const th_image *image, size_t layer, size_t count, const uint64_t *places,
                     th_complex *F) {
    const th_slabs *slabs = &image->slabs;
    const th_system *system = &image->systems[layer];
    const taho_model *model = image->stack->problem->model;
    const size_t n = slabs->n;
    th_complex *at_left = image->path;
    th_complex *path = at_left + n;
    uint64_t left = 0;
    uint64_t pending[TH_DEPTH + 1] = {(uint64_t)1 << TH_DEPTH};
    size_t top = 0;
    for (size_t j = 0; j < 2 * n; j++)
        at_left[j] = image->y[layer * n + j] - system->y[j % n];
    for (const uint64_t *place = places; place < places + count; place++) {
        while (*place != left && *place != pending[top]) {
            if (pending[top] < *place) {
                memcpy(at_left, path + top * n, n * sizeof *path);
                left = pending[top--];
                continue;
            }
            const uint64_t width = pending[top] - left;
            const size_t depth = (size_t)(TH_DEPTH - __builtin_ctzll(width));
            th_slab_apply(slabs, system->middles + depth * map_size(slabs), at_left, path + top * n,
                          path + (top + 1) * n);
            pending[++top] = left + width / 2;
        }
        const th_complex *y = *place == left ? at_left : path + top * n;
        for (size_t r = 0; r < model->m * model->k; r++) {
            const int *entry = image->stack->entry[r];
            *F++ = system->f[r] +
                   (entry[0] < 0 && entry[1] < 0
                        ? th_dot(n, system->to_f + r * n, y)
                        : (entry[0] < 0 ? 0 : y[entry[0]]) + (entry[1] < 0 ? 0 : y[entry[1]]));
        }
    }
}
