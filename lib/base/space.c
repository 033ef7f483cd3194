/* Algebra on the coefficients of functions. */
#include "base/space.h"

#include "base/matrix.h"
#include "base/polynomial.h"

#include <math.h>
#include <string.h>

double th_space_inside(const th_space *space, size_t piece) {
    const double *breaks = space->breaks;
    if (space->pieces == 1)
        return 0;
    if (piece == 0)
        return breaks[0] - 1 - fabs(breaks[0]);
    if (piece + 1 == space->pieces)
        return breaks[piece - 1] + 1 + fabs(breaks[piece - 1]);
    return breaks[piece - 1] / 2 + breaks[piece] / 2;
}

void th_space_add_linear(const th_space *space, double a, const double *E, double *functions) {
    const size_t k = space->k;
    for (size_t c = 0; c < k; c++)
        for (size_t piece = 0; piece < space->pieces; piece++)
            th_axpy(k, a, E + c * k,
                    functions + (c * space->pieces + piece) * th_space_columns(space) + 1);
}

bool th_space_add_break(th_space *space, double u) {
    const size_t count = space->pieces - 1;
    for (size_t b = 0; b < count; b++)
        if (fabs(space->breaks[b] - u) <= 1e-13 * fabs(u))
            return true;
    if (count == TH_MAX_BREAKS)
        return false;
    const size_t place = th_space_piece(space, u);
    memmove(space->breaks + place + 1, space->breaks + place, (count - place) * sizeof u);
    space->breaks[place] = u;
    space->pieces++;
    return true;
}

void th_space_refine(const th_space *from, const th_space *to, size_t count,
                     const double *functions, double *refined) {
    const size_t columns = th_space_columns(from);
    for (size_t piece = 0; piece < to->pieces; piece++) {
        const size_t source = th_space_piece(from, th_space_inside(to, piece));
        for (size_t n = 0; n < count; n++)
            memcpy(refined + (n * to->pieces + piece) * columns,
                   functions + (n * from->pieces + source) * columns, columns * sizeof *refined);
    }
}

static void meet(size_t terms, double u, const double *fixed, double *moved) {
    moved[0] += th_polynomial_value(terms, fixed, u) - th_polynomial_value(terms, moved, u);
}

void th_space_join(const th_space *space, size_t kept, double *function) {
    const size_t terms = th_space_columns(space);
    for (size_t b = kept; b + 1 < space->pieces; b++)
        meet(terms, space->breaks[b], function + b * terms, function + (b + 1) * terms);
    for (size_t b = kept; b-- > 0;)
        meet(terms, space->breaks[b], function + (b + 1) * terms, function + b * terms);
}
