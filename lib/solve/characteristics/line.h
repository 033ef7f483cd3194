/* Arithmetic on a line: the TH_NODES values across a cell, in as many vectors as that takes. */
#ifndef TH_LINE_H
#define TH_LINE_H

#include "base/simd.h"
#include "solve/characteristics/basis.h"

enum { PARTS = TH_NODES / LANES };

typedef struct {
    vec part[PARTS];
} line;

/* Line n of an array. */
INLINE line get(const double *from, size_t n) {
    line a;
    FOR_BELOW (p, PARTS, PARTS)
        a.part[p] = load(from + n * TH_NODES + (size_t)p * LANES);
    return a;
}

INLINE void put(double *to, size_t n, line a) {
    FOR_BELOW (p, PARTS, PARTS)
        store(to + n * TH_NODES + (size_t)p * LANES, a.part[p]);
}

INLINE line all(double x) {
    line a;
    FOR_BELOW (p, PARTS, PARTS)
        a.part[p] = splat(x);
    return a;
}

/* b where either is NaN. */
INLINE vec larger_lanes(vec a, vec b) {
#if defined(TH_ISA_avx512)
    return _mm512_max_pd(a, b);
#elif defined(TH_ISA_avx2)
    return _mm256_max_pd(a, b);
#else
    return choose((mask)(a > b), a, b);
#endif
}

#define LANEWISE(name, formula)                                                                    \
    INLINE line name(line first, line second) {                                                    \
        FOR_BELOW (p, PARTS, PARTS) {                                                              \
            const vec a = first.part[p];                                                           \
            const vec b = second.part[p];                                                          \
            first.part[p] = (formula);                                                             \
        }                                                                                          \
        return first;                                                                              \
    }

LANEWISE(add, (a + b))
LANEWISE(subtract, (a - b))
LANEWISE(multiply, (a * b))
LANEWISE(divide, (a / b))
LANEWISE(larger, larger_lanes(a, b))
LANEWISE(smaller, -larger_lanes(-a, -b))
LANEWISE(larger_size, larger_lanes(a, larger_lanes(b, -b))) /* of a ≥ 0 and |b| */

/* a b + c */
INLINE line multiply_add(line a, line b, line c) {
    FOR_BELOW (p, PARTS, PARTS)
        c.part[p] = madd(a.part[p], b.part[p], c.part[p]);
    return c;
}

INLINE line scale(double a, line b) {
    return multiply(all(a), b);
}

INLINE line scale_add(double a, line b, line c) {
    return multiply_add(all(a), b, c);
}

/* `above` in the lanes where u ≥ limit, and `below` in the others. */
INLINE line from_limit(line u, double limit, line above, line below) {
    FOR_BELOW (p, PARTS, PARTS)
        below.part[p] = choose((mask)(u.part[p] >= splat(limit)), above.part[p], below.part[p]);
    return below;
}

/* With lanes 0 and 1 exchanged, 2 and 3, and so on. */
INLINE line partners(line a) {
#define PARTNER(n) ((n) + 1 - (n) % 2 * 2)
    FOR_BELOW (p, PARTS, PARTS)
        a.part[p] = SHUFFLE(a.part[p], a.part[p], PARTNER);
    return a;
}

INLINE double total(line a) {
#define LANE(n) a.part[(n) / LANES][(n) % LANES]
    a = add(a, partners(a));
    return (LANE(0) + LANE(2)) + (LANE(4) + LANE(6));
}

INLINE double largest(line a) {
    double lanes[TH_NODES];
    put(lanes, 0, a);
    for (size_t n = 1; n < TH_NODES; n++)
        lanes[0] = lanes[n] > lanes[0] ? lanes[n] : lanes[0];
    return lanes[0];
}

/* map x + sum */
INLINE line map_add(const th_map *map, const double *x, line sum) {
    FOR_BELOW (j, TH_NODES, TH_NODES)
        sum = scale_add(x[j], get(map->column[j], 0), sum);
    return sum;
}

#endif
