/* Lowering a small stencil to the table of the fused kernel. */
#include "base/matrix.h"
#include "kernel/stencil.h"

#include <math.h>
#include <string.h>

static bool fits(const th_formula *formula, th_shape shape) {
    const int m = (int)formula->m;
    const size_t square = formula->space->k * formula->space->k;
    const size_t size = formula->space->k * th_space_width(formula->space);
    for (int t = 0; t < 3 * m; t++) {
        const int l = t % 3 - 1;
        if (l != 0 && !th_shape_has(shape, m, t / 3, l) &&
            (th_max_abs(square, formula->alpha + (size_t)t * square) != 0 ||
             th_max_abs(size, formula->phi + (size_t)t * size) != 0))
            return false;
    }
    return true;
}

/* The last velocity takes the third place, also where there are two. */
static size_t place_of(const th_formula *formula, size_t i) {
    return i + 1 == formula->m ? 2 : i;
}

static bool choose_shape(const th_formula *formula, th_fused *fused) {
    const double *w = formula->transport;
    if (!w) {
        fused->shape = fits(formula, TH_ASCENDING) ? TH_ASCENDING : TH_DESCENDING;
        return fits(formula, fused->shape);
    }
    for (size_t i = 0; i < formula->m; i++) {
        fused->flux[place_of(formula, i)][0] = w[3 * i];
        fused->flux[place_of(formula, i)][1] = -w[3 * i + 2];
    }
    fused->shape = formula->m == 3 && w[3] == 0 && w[5] == 0 ? TH_RESTING : TH_FACTORED;
    return true;
}

static th_kind choose_kind(const th_space *space, size_t m) {
    if (space->callback)
        return TH_GIVEN;
    if (space->features == 0 && space->pieces == 1)
        return TH_LINEAR;
    return space->features == 1 && (space->pieces == 1 || m == 3) ? TH_QUADRATIC : TH_POLYNOMIAL;
}

/* Component c of the part t in one piece, by 1, the f, the u and the features. The last velocity's
 * f is u less the others, so there the f stand for their sum. Returns how many entries that is. */
static size_t read_part(const th_formula *formula, size_t t, size_t c, size_t piece, double *row) {
    const th_space *space = formula->space;
    const size_t k = space->k;
    const size_t columns = th_space_columns(space);
    const double *alpha = formula->alpha + (t * k + c) * k;
    const double *phi = formula->phi + ((t * k + c) * space->pieces + piece) * columns;
    const bool last = t / 3 == formula->m - 1;
    row[0] = phi[0];
    th_scale(k, last ? -1 : 1, alpha, row + 1);
    memcpy(row + 1 + k, phi + 1, (columns - 1) * sizeof *row);
    if (last)
        th_axpy(k, 1, alpha, row + 1 + k);
    return k + columns;
}

/* The longest such row, which has a callback's 2k outputs. */
enum { LONGEST = 1 + 4 * TAHO_MAX_COMPONENTS };

/* Whether a callback's outputs are all that one component knows of the others. */
static bool is_uncoupled(const th_formula *formula) {
    const size_t k = formula->space->k;
    if (k == 1 || !formula->space->callback || formula->face)
        return k == 1;
    for (size_t r = 0; r < 3 * formula->m * k; r++) {
        double row[LONGEST];
        for (size_t n = read_part(formula, r / k, r % k, 0, row) - 1; n > 0; n--)
            if ((n - 1) % k != r % k && row[n] != 0)
                return false;
    }
    return true;
}

static void write_uncoupled(const th_formula *formula, th_fused *fused) {
    const size_t k = formula->space->k;
    const size_t pieces = formula->space->pieces;
    for (size_t n = 0; n < k * pieces; n++)
        for (size_t t = 0; t < 3 * formula->m; t++) {
            const size_t c = n / pieces;
            const size_t place = 3 * place_of(formula, t / 3) + t % 3;
            double *to = fused->table + (n * TH_FUSED_PARTS + place) * (1 + fused->terms);
            double row[LONGEST];
            read_part(formula, t, c, n % pieces, row);
            to[0] = row[1 + c];
            to[1] = row[0];
            for (size_t term = 1; term < fused->terms; term++)
                to[1 + term] = row[1 + term * k + c];
        }
}

/* Component c of all three parts of f_0 together. Returns whether it has nothing of the other
 * components, but for the rounding of the sum. */
static bool add_up_first(const th_formula *formula, size_t c, double *whole) {
    const size_t k = formula->space->k;
    double rows[3][LONGEST];
    size_t count = 0;
    for (size_t t = 0; t < 3; t++)
        count = read_part(formula, t, c, 0, rows[t]);
    bool is_diagonal = true;
    for (size_t n = 0; n < count; n++) {
        whole[n] = rows[0][n] + rows[1][n] + rows[2][n];
        if (n > 0 && (n - 1) % k != c &&
            fabs(whole[n]) > 1e-14 * (fabs(rows[0][n]) + fabs(rows[2][n])))
            is_diagonal = false;
    }
    return is_diagonal;
}

static bool fits_coupled(const th_formula *formula, const th_fused *fused) {
    const size_t k = formula->space->k;
    if (formula->m > 2 || fused->kind == TH_LINEAR)
        return formula->m == 2 && k == 2;
    bool fit =
        fused->shape == TH_ASCENDING ? k <= TH_COUPLED_K : fused->shape == TH_DESCENDING && k == 2;
    for (size_t c = 0; fit && c < k; c++)
        fit = add_up_first(formula, c, (double[LONGEST]){0});
    return fit;
}

static void write_coupled(const th_formula *formula, th_fused *fused) {
    const size_t k = formula->space->k;
    const size_t size = k * fused->terms;
    const bool ascending = fused->shape == TH_ASCENDING;
    for (size_t c = 0; c < k; c++) {
        double *to = fused->table + c * fused->terms;
        add_up_first(formula, c, to + TH_WHOLE * size);
        read_part(formula, ascending ? 2 : 0, c, 0, to + TH_OWN * size);
        read_part(formula, ascending ? 3 : 5, c, 0, to + TH_OTHER * size);
        if (formula->face) /* M_0 takes one output for each component */
            fused->face[c] = formula->face[c * k + c];
    }
}

bool th_lower_fused(const th_formula *formula, th_stencil *stencil) {
    const th_space *space = formula->space;
    const size_t k = space->k;
    const size_t m = formula->m;
    th_fused *fused = &stencil->fused;
    if (m > 3 || (space->callback && space->features != k * (m - 1)) ||
        !choose_shape(formula, fused))
        return false;
    for (size_t r = 0; (space->callback || k > 1) && r < 3 * m * k; r++)
        if (formula->phi[r * th_space_width(space)] != 0) /* those loops leave out the constants */
            return false;
    fused->kind = choose_kind(space, m);
    fused->is_coupled = !is_uncoupled(formula);
    if (fused->is_coupled && !fits_coupled(formula, fused))
        return false;
    fused->terms = fused->is_coupled ? k + th_space_columns(space) : 2 + space->features / k;
    fused->table_size = fused->is_coupled ? TH_COUPLED_PARTS * k * fused->terms
                                          : k * space->pieces * TH_FUSED_PARTS * (1 + fused->terms);
    if (fused->table)
        (fused->is_coupled ? write_coupled : write_uncoupled)(formula, fused);
    return true;
}
