/* Makes a CUnit program of one file, which ends with `UNIT_MAIN(UNIT_TEST(test_x), UNIT_TEST(test_y))`. */
#ifndef PANELC_TESTS_UNIT_H
#define PANELC_TESTS_UNIT_H

#include <CUnit/Basic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *name;
    void (*function)(void);
} UnitTest;

/* Unlike CU_ASSERT_STRING_EQUAL, shows both strings when they differ. */
#define UNIT_ASSERT_STRING(actual, expected) unit_assert_string((actual), (expected), __FILE__, __LINE__)

static inline void unit_assert_string(const char *actual, const char *expected, const char *file,
                                      unsigned line) {
    const int equal = actual != NULL && strcmp(actual, expected) == 0;
    if (!equal)
        printf("%s:%u: expected\n%s\nbut got\n%s\n", file, line, expected, actual != NULL ? actual : "NULL");
    CU_assertImplementation(equal, line, "the strings differ", file, "", CU_FALSE);
}

/* The last line of output is the count that tests/run.py reads. */
static inline int unit_run(const char *name, const UnitTest *tests, size_t count) {
    if (CU_initialize_registry() != CUE_SUCCESS)
        return EXIT_FAILURE;
    CU_pSuite suite = CU_add_suite(name, NULL, NULL);
    for (size_t i = 0; i < count; i++)
        if (CU_add_test(suite, tests[i].name, tests[i].function) == NULL)
            return EXIT_FAILURE;

    CU_run_all_tests();
    for (CU_pFailureRecord failure = CU_get_failure_list(); failure != NULL; failure = failure->pNext)
        printf("%s:%u: %s: %s\n", failure->strFileName, failure->uiLineNumber, failure->pTest->pName,
               failure->strCondition);
    const unsigned failed = CU_get_number_of_tests_failed();
    printf("%u passed, %u failed\n", CU_get_number_of_tests_run() - failed, failed);
    CU_cleanup_registry();
    return failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

#define UNIT_TEST(function) ((UnitTest){#function, function})

#define UNIT_MAIN(...)                                                                                       \
    int main(void) {                                                                                         \
        const UnitTest tests[] = {__VA_ARGS__};                                                              \
        return unit_run(__FILE__, tests, sizeof tests / sizeof tests[0]);                                    \
    }

#endif
