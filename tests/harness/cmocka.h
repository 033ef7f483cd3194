/* As much of CMocka's interface as the tests use, for systems that have no CMocka. */
#ifndef TESTS_HARNESS_CMOCKA_H
#define TESTS_HARNESS_CMOCKA_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef int (*CMFixtureFunction)(void **state);

struct CMUnitTest {
    const char *name;
    void (*test_func)(void **state);
    CMFixtureFunction setup_func, teardown_func;
    void *initial_state;
};

#define cmocka_unit_test_prestate_setup_teardown(test, setup, teardown, state)                     \
    { #test, test, setup, teardown, state }
#define cmocka_unit_test_setup_teardown(test, setup, teardown)                                     \
    cmocka_unit_test_prestate_setup_teardown(test, setup, teardown, NULL)
#define cmocka_unit_test_prestate(test, state)                                                     \
    cmocka_unit_test_prestate_setup_teardown(test, NULL, NULL, state)
#define cmocka_unit_test_setup(test, setup) cmocka_unit_test_setup_teardown(test, setup, NULL)
#define cmocka_unit_test_teardown(test, teardown)                                                  \
    cmocka_unit_test_setup_teardown(test, NULL, teardown)
#define cmocka_unit_test(test) cmocka_unit_test_setup(test, NULL)

#define cmocka_run_group_tests_name(name, tests, setup, teardown)                                  \
    run_group(tests, sizeof(tests) / sizeof *(tests), setup, teardown)
#define cmocka_run_group_tests(tests, setup, teardown)                                             \
    cmocka_run_group_tests_name("", tests, setup, teardown)

#define HARNESS_EXPECT(holds, text) expect_true(holds, text, __FILE__, __LINE__)
#define assert_true(value) HARNESS_EXPECT((value) != 0, #value)
#define assert_false(value) HARNESS_EXPECT(!(value), "not " #value)
#define assert_non_null(pointer) assert_true(pointer)
#define assert_null(pointer) assert_false(pointer)
#define assert_ptr_equal(a, b) HARNESS_EXPECT((const void *)(a) == (const void *)(b), #a " is " #b)
#define assert_ptr_not_equal(a, b) assert_true((const void *)(a) != (const void *)(b))
#define assert_int_not_equal(a, b) HARNESS_EXPECT((uintmax_t)(a) != (uintmax_t)(b), #a " != " #b)
#define assert_int_equal(a, b) expect_equal((uintmax_t)(a), (uintmax_t)(b), __FILE__, __LINE__)
#define assert_in_range(value, low, high)                                                          \
    expect_within((uintmax_t)(value), (uintmax_t)(low), (uintmax_t)(high), __FILE__, __LINE__)
#define assert_memory_equal(a, b, size) HARNESS_EXPECT(same_memory(a, b, size), #a " equals " #b)
#define assert_memory_not_equal(a, b, size) assert_false(same_memory(a, b, size))
#define assert_string_equal(a, b) HARNESS_EXPECT(same_text(a, b), #a " equals " #b)
#define assert_string_not_equal(a, b) assert_false(same_text(a, b))

#define fail() _fail(__FILE__, __LINE__)
#define fail_msg(...) (print_error(__VA_ARGS__), print_error("\n"), fail())
#define skip() skip_test()
#define print_error print_message

/* Returns the number of failures. */
int run_group(const struct CMUnitTest *tests, size_t count, CMFixtureFunction setup,
              CMFixtureFunction teardown);

void expect_true(bool holds, const char *text, const char *file, int line);
void expect_equal(uintmax_t a, uintmax_t b, const char *file, int line);
void expect_within(uintmax_t value, uintmax_t low, uintmax_t high, const char *file, int line);
bool same_memory(const void *a, const void *b, size_t size);
bool same_text(const char *a, const char *b);

void print_message(const char *format, ...);
void skip_test(void);
void _fail(const char *file, int line); /* NOLINT(bugprone-reserved-identifier): CMocka's name */

#endif
