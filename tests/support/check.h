/* CMocka, and the assertions that the tests share. */
#ifndef TESTS_CHECK_H
#define TESTS_CHECK_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <taho/taho.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

#define assert_ok(call) check_status(call, TAHO_OK, "", __FILE__, __LINE__)
/* The call gives this status, and a message with these words in it. */
#define assert_fails(call, status, words) check_status(call, status, words, __FILE__, __LINE__)
#define assert_near(value, expected, tolerance)                                                    \
    check_between(value, (expected) - (tolerance), (expected) + (tolerance), __FILE__, __LINE__)
#define assert_between(value, low, high) check_between(value, low, high, __FILE__, __LINE__)
#define assert_all_near(count, values, expected, tolerance)                                        \
    check_between(max_difference(count, values, expected), 0, tolerance, __FILE__, __LINE__)

void check_status(taho_status status, taho_status expected, const char *words, const char *file,
                  int line);
void check_between(double value, double low, double high, const char *file, int line);

/* NaN if any value is. */
double max_difference(size_t count, const double *a, const double *b);

/* Zeros, for the caller to free. They do not count as the library's allocations. */
double *doubles(size_t count);

/* A state's u and f, for the caller to free. */
double *read_u(const taho_state *state);
double *read_f(const taho_state *state);

/* Two states have the same time, values and crossed mass, to the bit. */
void assert_same_bits(const taho_state *a, const taho_state *b);

/* Uniform numbers from a seed that it advances. */
double uniform(uint64_t *seed, double low, double high);

/* The library allocates only by calloc, which the tests wrap. Makes the nth call from now fail,
 * counting from 1, or none for 0, and restarts the counts. */
void fail_allocation(size_t nth);
size_t allocation_count(void);
size_t allocated_bytes(void);

#endif
