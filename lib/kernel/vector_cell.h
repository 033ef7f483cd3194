/* What the fused loops share: how the parts of one component cross faces and make a new cell.
 *
 * Each cell is divided once into the parts that stay, go left and go right, which are then carried
 * in registers. A `variant` is always a constant, so the compiler writes one loop for each. The
 * three velocities are spelt out, since loops over them take several times as long to compile. */
#ifndef TH_VECTOR_CELL_H
#define TH_VECTOR_CELL_H

#include "kernel/vector_tile.h"

typedef struct {
    int m;
    th_shape shape;
    th_kind kind;
    bool tile;
    bool blends;  /* each cell chooses between two pieces, and no lane follows them */
    bool holds_f; /* as in the sheet; this alone may vary at run time */
} variant;

/* One component of y. With two velocities there is no middle one. */
typedef struct {
    vec first, middle, u;
} unknowns;

/* Of one f_i. When factored, all three are f_i after the collision. */
typedef struct {
    vec stay, left, right;
} division;

typedef struct {
    division first, middle, last;
    vec u;
} parts;

/* What a velocity sends through a face. When factored, `rightward` is its net flux. */
typedef struct {
    vec rightward, leftward;
} passage;

typedef struct {
    passage first, middle;
    vec G;
} crossing;

/* When factored, each velocity's weights of the cells behind and ahead of a face. */
typedef struct {
    vec behind, ahead;
} weights;

typedef struct {
    weights first, middle, last;
} lax_wendroff;

INLINE bool is_factored(variant v) {
    return v.shape >= TH_FACTORED;
}

INLINE bool middle_moves(variant v) {
    return v.m == 3 && v.shape != TH_RESTING;
}

INLINE lax_wendroff read_weights(const th_fused *fused) {
    const double(*w)[2] = fused->flux;
    return (lax_wendroff){{splat(w[0][0]), splat(w[0][1])},
                          {splat(w[1][0]), splat(w[1][1])},
                          {splat(w[2][0]), splat(w[2][1])}};
}

/* The sum of the stored f_i. */
INLINE vec others(variant v, unknowns y) {
    return v.m == 3 ? y.first + y.middle : y.first;
}

INLINE vec last_of(variant v, unknowns y) {
    return v.m == 3 ? y.u - y.first - y.middle : y.u - y.first;
}

/* `row` is the first velocity's, and `stride` leads to the next velocity's. */
INLINE unknowns load_cell(variant v, const double *row, size_t stride) {
    unknowns y = {.first = load_once(row), .u = load_once(row + (size_t)(v.m - 1) * stride)};
    if (v.m == 3)
        y.middle = load_once(row + stride);
    if (v.holds_f)
        y.u += others(v, y);
    return y;
}

/* Returns a sum that stays finite only if all the values are. */
INLINE vec store_cell(variant v, double *row, size_t stride, unknowns y, vec sum) {
    const vec last = v.holds_f ? last_of(v, y) : y.u;
    store(row, y.first);
    if (v.m == 3)
        store(row + stride, y.middle);
    store(row + (size_t)(v.m - 1) * stride, last);
    if (v.tile) /* it is checked once, when it is stored */
        return sum;
    return v.holds_f ? sum + last : madd(others(v, y), last, sum);
}

INLINE division undivided(vec f) {
    return (division){f, f, f};
}

/* The parts of a cell that has collided. */
INLINE parts collided_parts(variant v, unknowns y) {
    return (parts){undivided(y.first), undivided(y.middle), undivided(last_of(v, y)), y.u};
}

INLINE passage pass(variant v, division here, division ahead) {
    return (passage){here.right, next(v.tile, here.left, ahead.left)};
}

INLINE vec net_flux(weights w, passage p) {
    return madd(w.ahead, p.leftward, w.behind * p.rightward);
}

/* The face between a cell and the next. */
INLINE crossing cross(variant v, const lax_wendroff *w, parts here, parts ahead) {
    passage first = pass(v, here.first, ahead.first);
    passage middle = pass(v, here.middle, ahead.middle);
    const passage last = pass(v, here.last, ahead.last);
    if (is_factored(v)) {
        first.rightward = net_flux(w->first, first);
        middle.rightward = net_flux(w->middle, middle);
        const vec H = middle_moves(v) ? first.rightward + middle.rightward : first.rightward;
        return (crossing){
            first, middle,
            madd(w->last.ahead, last.leftward, madd(w->last.behind, last.rightward, H))};
    }
    const vec rightward = v.shape == TH_ASCENDING ? last.rightward : first.rightward;
    const vec leftward = v.shape == TH_ASCENDING ? first.leftward : last.leftward;
    return (crossing){first, middle,
                      v.m == 3 ? (rightward + middle.rightward) - (leftward + middle.leftward)
                               : rightward - leftward};
}

INLINE vec arriving(variant v, vec behind, vec ahead) {
    return previous(v.tile, behind, ahead);
}

/* A cell's new values, from the faces behind and ahead of it. */
INLINE unknowns update(variant v, parts cell, crossing behind, crossing ahead) {
    const vec first = arriving(v, behind.first.rightward, ahead.first.rightward);
    const vec middle = arriving(v, behind.middle.rightward, ahead.middle.rightward);
    unknowns y = {cell.first.stay, cell.middle.stay,
                  cell.u + (arriving(v, behind.G, ahead.G) - ahead.G)};
    if (is_factored(v)) {
        y.first += first - ahead.first.rightward;
        if (middle_moves(v))
            y.middle += middle - ahead.middle.rightward;
    } else {
        y.first += v.shape == TH_ASCENDING ? ahead.first.leftward : first;
        y.middle = y.middle + middle + ahead.middle.leftward;
    }
    return y;
}

/* Where a step of these rows goes. A tile with a callback moves back by a vector. */
INLINE double *destination(variant v, const th_sheet *sheet) {
    if (!v.tile)
        return sheet->row[TH_OUT];
    return sheet->row[TH_IN] - (v.kind == TH_GIVEN ? LANES : 0);
}

#endif
