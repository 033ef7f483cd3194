#include "state/table.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/rounding.h"

#include <string.h>

th_table *th_table_allocate(size_t rows, size_t count, bool ramps) {
    th_table *table = th_alloc(1, sizeof *table + (1 + rows) * count * sizeof(double));
    if (table) {
        table->rows = rows;
        table->count = count;
        table->ramps = ramps;
    }
    return table;
}

static taho_status check(size_t rows, size_t count, const double *times, const double *f,
                         taho_interpolation interpolation) {
    if ((unsigned)interpolation > TAHO_INTERPOLATION_RAMPS)
        return TH_FAIL(TAHO_ERROR_ARGUMENT,
                       "interpolation is %d; it must be 0 (steps) or 1 (ramps)",
                       (int)interpolation);
    if (count == 0)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "the table has 0 times; it needs at least 1");
    TH_TRY(th_check_points(count, rows + 2));
    TH_TRY(th_check_values("times", times, count));
    for (size_t n = 1; n < count; n++)
        if (times[n] < times[n - 1] && !th_same_to_rounding(times[n], times[n - 1], fabs(times[n])))
            return TH_FAIL(TAHO_ERROR_ARGUMENT, "times[%zu] is %.15g, before %.15g", n, times[n],
                           times[n - 1]);
    return th_check_values("f", f, rows * count);
}

taho_status th_table_create(th_table **out, size_t rows, size_t count, const double *times,
                            const double *f, taho_interpolation interpolation) {
    TH_TRY(check(rows, count, times, f, interpolation));
    th_table *table = *out =
        th_table_allocate(rows, count, interpolation == TAHO_INTERPOLATION_RAMPS);
    if (!table)
        return TAHO_ERROR_MEMORY;
    for (size_t n = 0; n < count; n++)
        table->data[n] = n > 0 && times[n] < table->data[n - 1] ? table->data[n - 1] : times[n];
    memcpy(table->data + count, f, rows * count * sizeof *f);
    return TAHO_OK;
}

/* How many of the times are at or before t. */
static size_t times_until(const th_table *table, double t) {
    size_t low = 0;
    for (size_t high = table->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (table->data[middle] <= t)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Adds a share of the values at a time t that lies between time n and the next. */
static void add_values(const th_table *table, size_t n, double t, double share, double *sums,
                       size_t stride) {
    const double *times = table->data;
    const double *f = times + table->count + n;
    const bool slopes = table->ramps && n + 1 < table->count;
    const double along = slopes ? (t / 2 - times[n] / 2) / (times[n + 1] / 2 - times[n] / 2) : 0;
    for (size_t r = 0; r < table->rows; r++, f += table->count)
        sums[r * stride] += share * (slopes ? f[0] + along * (f[1] - f[0]) : f[0]);
}

/* The midpoint rule is exact on each piece. */
void th_table_mean(const th_table *table, double begin, double end, double *means, size_t stride) {
    const double *times = table->data;
    const size_t passed = times_until(table, begin);
    for (size_t r = 0; r < table->rows; r++)
        means[r * stride] = 0;
    if (passed > 0 && !(begin < end))
        add_values(table, passed - 1, begin, 1, means, stride);
    for (size_t n = passed - (passed > 0); n < table->count && times[n] < end; n++) {
        const double from = fmax(begin, times[n]);
        const double to = n + 1 < table->count ? fmin(end, times[n + 1]) : end;
        if (from < to)
            add_values(table, n, from / 2 + to / 2, (to - from) / (end - begin), means, stride);
    }
}
