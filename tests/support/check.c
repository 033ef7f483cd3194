#include "support/check.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#ifdef __APPLE__
#include <malloc/malloc.h>
#endif

void check_status(taho_status status, taho_status expected, const char *words, const char *file,
                  int line) {
    if (status == expected && (status == TAHO_OK || strstr(taho_last_error(), words)))
        return;
    print_error("expected %s \"%s\", but got %s \"%s\"\n", taho_status_name(expected), words,
                taho_status_name(status), status == TAHO_OK ? "" : taho_last_error());
    _fail(file, line);
}

void check_between(double value, double low, double high, const char *file, int line) {
    if (value >= low && value <= high)
        return;
    print_error("%.17g is not between %.17g and %.17g\n", value, low, high);
    _fail(file, line);
}

double max_difference(size_t count, const double *a, const double *b) {
    double largest = 0;
    for (size_t n = 0; n < count && !isnan(largest); n++)
        if (!(fabs(a[n] - b[n]) <= largest))
            largest = fabs(a[n] - b[n]);
    return largest;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
void *__real_calloc(size_t count, size_t size);
void *__wrap_calloc(size_t count, size_t size);

#ifdef __APPLE__
/* Its linker cannot wrap. But a program's own calloc() serves only what is linked into it. */
void *__real_calloc(size_t count, size_t size) {
    return malloc_zone_calloc(malloc_default_zone(), count, size);
}

void *calloc(size_t count, size_t size) {
    return __wrap_calloc(count, size);
}
#endif

static atomic_size_t failing, calls, bytes;

void *__wrap_calloc(size_t count, size_t size) {
    bytes += count * size;
    return ++calls == failing ? NULL : __real_calloc(count, size);
}

double *doubles(size_t count) {
    double *zeros = __real_calloc(count + 1, sizeof *zeros);
    if (!zeros)
        abort();
    return zeros;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

void fail_allocation(size_t nth) {
    failing = nth;
    calls = 0;
    bytes = 0;
}

size_t allocation_count(void) {
    return calls;
}

size_t allocated_bytes(void) {
    return bytes;
}

static size_t values_in(const taho_state *state, int every_velocity) {
    size_t k = 0;
    size_t m = 0;
    size_t cells = 0;
    assert_ok(taho_state_get_shape(state, &k, &m));
    assert_ok(taho_state_get_grid(state, &cells, NULL, NULL));
    return (every_velocity ? m : 1) * k * cells;
}

double *read_u(const taho_state *state) {
    double *u = doubles(values_in(state, 0));
    assert_ok(taho_state_get_u(state, u, values_in(state, 0)));
    return u;
}

double *read_f(const taho_state *state) {
    double *f = doubles(values_in(state, 1));
    assert_ok(taho_state_get_f(state, f, values_in(state, 1)));
    return f;
}

void assert_same_bits(const taho_state *a, const taho_state *b) {
    const taho_state *both[2] = {a, b};
    double *u[2];
    double *f[2];
    double rest[2][1 + 2 * TAHO_MAX_COMPONENTS] = {{0}};
    size_t k = 0;
    assert_int_equal(values_in(a, 1), values_in(b, 1));
    assert_ok(taho_state_get_shape(a, &k, NULL));
    for (size_t n = 0; n < 2; n++) {
        u[n] = read_u(both[n]);
        f[n] = read_f(both[n]);
        assert_ok(taho_state_get_time(both[n], rest[n]));
        assert_ok(taho_state_get_crossed(both[n], TAHO_SIDE_LEFT, rest[n] + 1, k));
        assert_ok(taho_state_get_crossed(both[n], TAHO_SIDE_RIGHT, rest[n] + 1 + k, k));
    }
    assert_memory_equal(u[0], u[1], values_in(a, 0) * sizeof(double));
    assert_memory_equal(f[0], f[1], values_in(a, 1) * sizeof(double));
    assert_memory_equal(rest[0], rest[1], sizeof rest[0]);
    for (size_t n = 0; n < 2; n++) {
        free(u[n]);
        free(f[n]);
    }
}

/* A 64-bit linear congruential generator, of which the top 53 bits are used. */
double uniform(uint64_t *seed, double low, double high) {
    *seed = *seed * 6364136223846793005ULL + 1442695040888963407ULL;
    return low + (high - low) * (double)(*seed >> 11) * 0x1p-53;
}
