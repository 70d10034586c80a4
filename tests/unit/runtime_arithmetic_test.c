/* The division, against the C compiler's, and the evaluator, against algebraic identities. */
#include "internal.h"
#include "unit.h"

#define SIX(figure)                                                                                          \
    { figure, figure, figure, figure, figure, figure }

static void test_divide(void) {
    uint64_t state = 1;
    for (unsigned round = 0; round < 20000; round++) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        uint64_t dividend = state >> round % 64;
        uint64_t divisor = (state * 31 >> (1 + round / 64 % 63)) | 1;
        uint64_t quotient = dividend / divisor;
        CU_ASSERT_EQUAL_FATAL(panelrt_divide(dividend, divisor),
                              quotient < UINT32_MAX ? quotient : UINT32_MAX);
    }
}

static const uint32_t figures[PANELRT_FIGURE_COUNT] = {[PANELRT_H_TOTAL] = UINT32_MAX, [PANELRT_V_TOTAL] = 2};

/* The one order for which the comparison holds. */
static unsigned order_of(const struct panelrt_term *terms, uint8_t count) {
    unsigned orders = 0;
    for (unsigned order = PANELRT_LESS; order <= PANELRT_GREATER; order *= 2) {
        struct panelrt_comparison comparison = {terms, count, (uint8_t)order};
        if (panelrt_first_broken(&(struct panelrt_requirement){"", &comparison, 1}, 1, figures) == NULL)
            orders |= order;
    }
    return orders;
}

static void test_one_counts_beside_the_widest_sum(void) {
    const struct panelrt_term terms[] = {
        {UINT64_MAX, SIX(PANELRT_H_TOTAL), false}, {UINT64_MAX, SIX(PANELRT_H_TOTAL), false},
        {UINT64_MAX, SIX(PANELRT_H_TOTAL), true},  {UINT64_MAX - 1, SIX(PANELRT_H_TOTAL), true},
        {1, SIX(PANELRT_H_TOTAL), true},           {1, {0}, true},
    };
    CU_ASSERT_EQUAL(order_of(terms, 4), PANELRT_GREATER);
    CU_ASSERT_EQUAL(order_of(terms, 5), PANELRT_EQUAL);
    CU_ASSERT_EQUAL(order_of(terms, 6), PANELRT_LESS);
}

/* With x = 2^32 - 1, x * x + 2 * x is 2^64 - 1. */
static void test_carries(void) {
    const struct panelrt_term terms[] = {{1, {PANELRT_H_TOTAL, PANELRT_H_TOTAL}, false},
                                         {1, {PANELRT_V_TOTAL, PANELRT_H_TOTAL}, false},
                                         {UINT64_MAX, {0}, true}};
    CU_ASSERT_EQUAL(order_of(terms, 3), PANELRT_EQUAL);
}

static void test_a_factor_of_zero(void) {
    const struct panelrt_term terms[] = {{UINT64_MAX, {PANELRT_H_TOTAL, PANELRT_H_SYNC}, false},
                                         {1, {0}, true}};
    CU_ASSERT_EQUAL(order_of(terms, 1), PANELRT_EQUAL);
    CU_ASSERT_EQUAL(order_of(terms, 2), PANELRT_LESS);
}

static void test_any_comparison_meets_a_requirement(void) {
    const struct panelrt_comparison choices[] = {{NULL, 0, PANELRT_LESS}, {NULL, 0, PANELRT_EQUAL}};
    const struct panelrt_requirement requirements[] = {{"met", choices, 2}, {"broken", choices, 1}};
    CU_ASSERT_PTR_EQUAL(panelrt_first_broken(requirements, 2, figures), &requirements[1]);
}

UNIT_MAIN(UNIT_TEST(test_divide), UNIT_TEST(test_one_counts_beside_the_widest_sum), UNIT_TEST(test_carries),
          UNIT_TEST(test_a_factor_of_zero), UNIT_TEST(test_any_comparison_meets_a_requirement))
