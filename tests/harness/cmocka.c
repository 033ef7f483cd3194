/* It prints CMocka's lines, which `make check` counts. */
#include "harness/cmocka.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

typedef enum { PASSED, FAILED, SKIPPED } verdict;

/* Where a test that fails or skips goes on. */
static jmp_buf after_test;

#pragma GCC diagnostic ignored "-Wformat-nonliteral"
void print_message(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vprintf(format, arguments);
    va_end(arguments);
    (void)fflush(stdout);
}

void _fail(const char *file, int line) { /* NOLINT(bugprone-reserved-identifier): CMocka's name */
    print_message("[   LINE   ] --- %s:%d: error: Failure!\n", file, line);
    longjmp(after_test, FAILED);
}

void skip_test(void) {
    longjmp(after_test, SKIPPED);
}

void expect_true(bool holds, const char *text, const char *file, int line) {
    if (holds)
        return;
    print_message("[  ERROR   ] --- expected %s\n", text);
    _fail(file, line);
}

void expect_equal(uintmax_t a, uintmax_t b, const char *file, int line) {
    expect_within(a, b, b, file, line);
}

void expect_within(uintmax_t value, uintmax_t low, uintmax_t high, const char *file, int line) {
    if (value >= low && value <= high)
        return;
    print_message("[  ERROR   ] --- %ju is not from %ju to %ju\n", value, low, high);
    _fail(file, line);
}

bool same_memory(const void *a, const void *b, size_t size) {
    return size == 0 || memcmp(a, b, size) == 0;
}

bool same_text(const char *a, const char *b) {
    return strcmp(a, b) == 0;
}

/* Runs a fixture or a test; either may be NULL. */
static verdict attempt(CMFixtureFunction fixture, void (*test)(void **), void **state) {
    switch (setjmp(after_test)) {
    case PASSED:
        break;
    case SKIPPED:
        return SKIPPED;
    default:
        return FAILED;
    }
    if (test)
        test(state);
    return fixture && fixture(state) != 0 ? FAILED : PASSED;
}

static verdict run_test(const struct CMUnitTest *test, void *shared) {
    void *state = shared ? shared : test->initial_state;
    verdict outcome = attempt(test->setup_func, NULL, &state);
    if (outcome != PASSED)
        return outcome;
    outcome = attempt(NULL, test->test_func, &state);
    return attempt(test->teardown_func, NULL, &state) == FAILED ? FAILED : outcome;
}

int run_group(const struct CMUnitTest *tests, size_t count, CMFixtureFunction setup,
              CMFixtureFunction teardown) {
    static const char *const labels[] = {"       OK ", "  FAILED  ", "  SKIPPED "};
    int totals[3] = {0};
    void *shared = NULL;
    if (attempt(setup, NULL, &shared) != PASSED)
        return 1;
    for (const struct CMUnitTest *test = tests; test < tests + count; test++) {
        print_message("[ RUN      ] %s\n", test->name);
        const verdict outcome = run_test(test, shared);
        print_message("[%s] %s\n", labels[outcome], test->name);
        totals[outcome]++;
    }
    print_message("[  PASSED  ] %d test(s).\n", totals[PASSED]);
    return totals[FAILED] + (attempt(teardown, NULL, &shared) == FAILED);
}
