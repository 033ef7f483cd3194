/* Between rows, and records that hold nothing but the two or three f_i of a cell. */
#ifndef TH_VECTOR_RECORDS_H
#define TH_VECTOR_RECORDS_H

#include "base/simd.h"

/* Lane n of row r is entry e = 3n + r of three vectors. It is taken from the first two if it is
 * there, and then from the third. */
#define IN_TWO(e) ((e) < 2 * LANES ? (e) : 0)
#define OR_THIRD(n, e) ((e) < 2 * LANES ? (n) : (e)-LANES)
#define ROW_0(n) IN_TWO(3 * (n))
#define ROW_1(n) IN_TWO(3 * (n) + 1)
#define ROW_2(n) IN_TWO(3 * (n) + 2)
#define REST_OF_ROW_0(n) OR_THIRD(n, 3 * (n))
#define REST_OF_ROW_1(n) OR_THIRD(n, 3 * (n) + 1)
#define REST_OF_ROW_2(n) OR_THIRD(n, 3 * (n) + 2)

/* The way back: entry e is lane e/3 of row e mod 3. */
#define IN_TWO_ROWS(e) ((e) % 3 < 2 ? (e) % 3 * LANES + (e) / 3 : 0)
#define OR_THIRD_ROW(n, e) ((e) % 3 < 2 ? (n) : LANES + (e) / 3)
#define PART_0(n) IN_TWO_ROWS(n)
#define PART_1(n) IN_TWO_ROWS((n) + LANES)
#define PART_2(n) IN_TWO_ROWS((n) + 2 * LANES)
#define REST_OF_PART_0(n) OR_THIRD_ROW(n, n)
#define REST_OF_PART_1(n) OR_THIRD_ROW(n, (n) + LANES)
#define REST_OF_PART_2(n) OR_THIRD_ROW(n, (n) + 2 * LANES)

#define EVEN(n) (2 * (n))
#define ODD(n) (2 * (n) + 1)

static size_t unzip(size_t rows, size_t count, const double *records, double *to, size_t stride) {
    size_t j = 0;
    for (; rows == 2 && j + LANES <= count; j += LANES) {
        const vec a = load_once(records + 2 * j);
        const vec b = load_once(records + 2 * j + LANES);
        store(to + j, SHUFFLE(a, b, EVEN));
        store(to + stride + j, SHUFFLE(a, b, ODD));
    }
    for (; rows == 3 && j + LANES <= count; j += LANES) {
        const vec a = load_once(records + 3 * j);
        const vec b = load_once(records + 3 * j + LANES);
        const vec c = load_once(records + 3 * j + LANES + LANES);
        store(to + j, SHUFFLE(SHUFFLE(a, b, ROW_0), c, REST_OF_ROW_0));
        store(to + stride + j, SHUFFLE(SHUFFLE(a, b, ROW_1), c, REST_OF_ROW_1));
        store(to + 2 * stride + j, SHUFFLE(SHUFFLE(a, b, ROW_2), c, REST_OF_ROW_2));
    }
    return j;
}

static size_t zip(size_t rows, size_t count, const double *from, size_t stride, double *records) {
    size_t j = 0;
    for (; rows == 2 && j + LANES <= count; j += LANES) {
        const vec a = load_once(from + j);
        const vec b = load_once(from + stride + j);
        store(records + 2 * j, SHUFFLE(a, b, ZIP_LOW));
        store(records + 2 * j + LANES, SHUFFLE(a, b, ZIP_HIGH));
    }
    for (; rows == 3 && j + LANES <= count; j += LANES) {
        const vec a = load_once(from + j);
        const vec b = load_once(from + stride + j);
        const vec c = load_once(from + 2 * stride + j);
        store(records + 3 * j, SHUFFLE(SHUFFLE(a, b, PART_0), c, REST_OF_PART_0));
        store(records + 3 * j + LANES, SHUFFLE(SHUFFLE(a, b, PART_1), c, REST_OF_PART_1));
        store(records + 3 * j + LANES + LANES, SHUFFLE(SHUFFLE(a, b, PART_2), c, REST_OF_PART_2));
    }
    return j;
}

#endif
