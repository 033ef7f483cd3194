/* The ends of a strip. A boundary gives the end cell a neighbour for its slope, and then gives the
 * outer face what enters there. So no callback is asked about a place beyond the grid. */
#include "base/error.h"
#include "kernel/passes.h"

#include <math.h>

/* One f_i at one end. */
typedef struct {
    const th_strip *strip;
    const th_strip_end *end;
    size_t row, component;
    ptrdiff_t at;  /* the end cell, from the start of the first row */
    ptrdiff_t out; /* from there to the cell beyond */
    ptrdiff_t far; /* and to the cell at the other end */
    const th_carrier *carrier;
} place;

static place first_place(const th_strip *strip, size_t side) {
    const ptrdiff_t span = strip->high - 1 - strip->low;
    return (place){.strip = strip,
                   .end = &strip->ends[side],
                   .at = side ? strip->high - 1 : strip->low,
                   .out = side ? 1 : -1,
                   .far = side ? -span : span,
                   .carrier = strip->stages->carriers};
}

/* False after the last. */
static bool next_place(place *p) {
    const th_stages *s = p->strip->stages;
    p->component = p->component + 1 < s->k ? p->component + 1 : 0;
    p->at += (ptrdiff_t)p->strip->stride;
    p->carrier++;
    return ++p->row < s->m * s->k;
}

static bool enters(const place *p) {
    return p->carrier->nu > 0 && p->carrier->upwind == p->out;
}

static double outside(const place *p) {
    const size_t k = p->strip->stages->k;
    const size_t kept = (p->strip->stages->m - 1) * k;
    double f = p->end->outside[p->row];
    for (size_t r = p->component; p->row >= kept && r < kept; r += k)
        f -= p->end->outside[r];
    return f;
}

static size_t opposite_row(const place *p) {
    const size_t k = p->strip->stages->k;
    return p->end->opposite[p->row / k] * k + p->component;
}

static double mirrored(const place *p, const double *rows) {
    const ptrdiff_t apart = (ptrdiff_t)opposite_row(p) - (ptrdiff_t)p->row;
    return p->end->parity[p->component] * rows[p->at + apart * (ptrdiff_t)p->strip->stride];
}

static double minmod(double a, double b) {
    return a > 0 && b > 0 ? (a < b ? a : b) : a < 0 && b < 0 ? (a > b ? a : b) : 0;
}

/* The value beyond the end that gives the end cell the slope of the cells within. A limited slope
 * is the lesser of the two nearest, and leaves the outer face with the sign that both cells have.
 */
static double extrapolated(const place *p) {
    const th_stages *s = p->strip->stages;
    const double *b = p->strip->f + p->at;
    const ptrdiff_t within = -p->out;
    const ptrdiff_t cells = p->far * within + 1;
    if (cells < 2)
        return b[0];
    const double rise = b[within] - b[0];
    if (!s->is_muscl || s->is_smooth)
        return b[0] - rise;
    double half = cells > 2 ? minmod(rise, b[2 * within] - b[within]) / 2 : 0;
    if (b[0] == 0 || (b[0] > 0) == (rise > 0))
        half = minmod(half, s->k == 1 && !enters(p) ? b[0] / 2 : b[0]);
    if (s->k == 1) /* Koren's half slope is at most the lesser difference */
        return b[0] - 2 * half;
    /* Van Leer's half slope of the differences d and `rise` is d rise/(d + rise). */
    return half == 0 ? b[0] : b[0] - half * (rise / (rise - half));
}

static double beyond(const place *p) {
    const double *b = p->strip->f;
    const th_carrier *carrier = p->carrier;
    switch (p->end->kind) {
    case TAHO_BOUNDARY_REST:
    case TAHO_BOUNDARY_FIXED:
        return outside(p);
    case TAHO_BOUNDARY_PERIODIC:
        return b[p->at + p->far];
    case TAHO_BOUNDARY_WALL:
        return mirrored(p, b);
    case TAHO_BOUNDARY_INFLOW:
        return extrapolated(p);
    case TAHO_BOUNDARY_OUTFLOW:
        if (p->strip->stages->is_smooth && !enters(p) && carrier->mu == 0)
            return extrapolated(p);
        break;
    case TAHO_BOUNDARY_GHOST:
        break;
    }
    return b[p->at];
}

void th_strip_extend(const th_strip *strip, size_t side) {
    place p = first_place(strip, side);
    for (bool more = !p.end->is_cut; more; more = next_place(&p))
        if (p.carrier->moves)
            strip->f[p.at + p.out] = beyond(&p);
}

/* The maximum principle in the end cell: V may not leave b by more than b leaves the inflow. */
static double fed(const place *p) {
    const th_strip *strip = p->strip;
    const double f = p->end->inflow[p->row * strip->steps + strip->done];
    const double b = strip->f[p->at];
    if (strip->stages->is_bounded)
        strip->face[p->at] = b + minmod(strip->face[p->at] - b, b - f);
    return f;
}

static double entering(const place *p) {
    const th_strip *strip = p->strip;
    const th_stages *s = strip->stages;
    const double *b = strip->f + p->at;
    const double nu = p->carrier->nu;
    if (p->end->kind == TAHO_BOUNDARY_PERIODIC)
        return strip->face[p->at + p->far];
    if (p->end->kind == TAHO_BOUNDARY_WALL) /* the speeds may differ by rounding */
        return mirrored(p, strip->face) * (s->carriers[opposite_row(p)].nu / nu);
    if (p->end->kind == TAHO_BOUNDARY_INFLOW)
        return fed(p);
    if (!s->is_muscl)
        return b[p->out] + (1 - nu) / 2 * (b[0] - b[p->out]);
    return p->end->kind <= TAHO_BOUNDARY_FIXED ? b[p->out] : strip->face[p->at];
}

/* No diffusion crosses an inflow or an outflow, and at a wall it only passes between the mirror
 * images. */
static double diffusing(const place *p) {
    const double *half = p->strip->half;
    const double mu = p->carrier->mu;
    if (p->end->kind <= TAHO_BOUNDARY_FIXED)
        return outside(p);
    if (p->end->kind == TAHO_BOUNDARY_PERIODIC)
        return half[p->at + p->far];
    if (p->end->kind != TAHO_BOUNDARY_WALL || mu == 0)
        return half[p->at];
    const double share = fmin(1, p->strip->stages->carriers[opposite_row(p)].mu / mu);
    return half[p->at] + share * (mirrored(p, half) - half[p->at]);
}

static void record_flux(const th_strip *strip, size_t side) {
    const th_stages *s = strip->stages;
    const th_strip_end *end = &strip->ends[side];
    const bool is_wall = !end->is_cut && end->kind == TAHO_BOUNDARY_WALL;
    for (size_t c = 0; c < s->k; c++) {
        double G = 0;
        for (size_t r = c; r < s->m * s->k; r += s->k) {
            const th_carrier *carrier = &s->carriers[r];
            const ptrdiff_t after =
                (ptrdiff_t)(r * strip->stride + (side ? strip->end : strip->first));
            if (carrier->nu > 0)
                G += carrier->upwind < 0 ? carrier->nu * strip->face[after - 1]
                                         : -carrier->nu * strip->face[after];
            if (carrier->mu > 0)
                G -= carrier->mu * (strip->half[after] - strip->half[after - 1]);
        }
        end->flux[2 * strip->done * s->k + c] = is_wall && end->parity[c] > 0 ? 0 : G;
    }
}

void th_strip_admit(const th_strip *strip, size_t side) {
    place p = first_place(strip, side);
    for (bool more = !p.end->is_cut; more; more = next_place(&p)) {
        if (!p.carrier->moves)
            continue;
        strip->face[p.at + p.out] = enters(&p) ? entering(&p) : 0;
        if (strip->stages->diffuses)
            strip->half[p.at + p.out] = diffusing(&p);
    }
}

void th_strip_record(const th_strip *strip) {
    for (size_t side = 0; side < 2; side++)
        if (strip->ends[side].flux)
            record_flux(strip, side);
}

taho_status th_strip_ask_host(th_strip *strip, size_t side) {
    const th_strip_end *end = &strip->ends[side];
    const size_t k = strip->stages->k;
    const size_t kept = (strip->stages->m - 1) * k;
    const ptrdiff_t cell = side ? (ptrdiff_t)strip->cells - 1 : 0;
    double edge[TAHO_MAX_UNKNOWNS] = {0};
    double ghost[TAHO_MAX_UNKNOWNS] = {0};
    double *y = strip->f + cell;
    double *u = strip->u + cell;
    for (size_t r = 0; r < kept + k; r++)
        ghost[r] = edge[r] = r < kept ? y[r * strip->stride] : u[(r - kept) * strip->stride];
    for (size_t r = 0; r < kept; r++)
        ghost[kept + r % k] = edge[kept + r % k] -= edge[r];

    const double t = th_strip_time(strip, 0);
    th_float_restore(strip->caller);
    const int returned = end->ghost(end->context, t, edge, ghost);
    th_float_enter(strip->caller);
    strip->failed = cell;
    strip->is_placed = true;
    TH_TRY(th_check_callback("ghost cell", returned, ghost, kept + k));
    strip->is_placed = false;

    y += side ? 1 : -1;
    u += side ? 1 : -1;
    for (size_t r = 0; r < kept; r++) {
        y[r * strip->stride] = ghost[r];
        ghost[kept + r % k] += ghost[r];
    }
    for (size_t c = 0; c < k; c++)
        u[c * strip->stride] = ghost[kept + c];
    return TAHO_OK;
}
