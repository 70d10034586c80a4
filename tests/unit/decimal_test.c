#include "unit.h"

#include "base/unit.h"

#include <string.h>

static Arena arena;

static Decimal number(const char *text) {
    Decimal result = {0};
    CU_ASSERT_TRUE(decimal_parse(text, strlen(text), &result));
    return result;
}

#define ASSERT_READS(decimal, text) CU_ASSERT_STRING_EQUAL(decimal_text(&arena, decimal), text)

static void test_literals_keep_their_digits(void) {
    static const char *const same[] = {"0", "0.0", "3.0", "-0.3", "0.00125", "72.885", "999999999999999"};
    for (size_t i = 0; i < COUNT_OF(same); i++)
        ASSERT_READS(number(same[i]), same[i]);
    ASSERT_READS(number("0x10ED"), "4333");

    static const char *const wrong[] = {"", "-", "1.", ".5", "1.2.3", "1e3", "0x", "0xG", "1234567890123456"};
    Decimal unused;
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        CU_ASSERT_FALSE(decimal_parse(wrong[i], strlen(wrong[i]), &unused));
}

static void test_arithmetic_is_exact(void) {
    ASSERT_READS(decimal_add(number("0.1"), number("0.2")), "0.3");
    ASSERT_READS(decimal_subtract(number("1"), number("1.001")), "-0.001");
    ASSERT_READS(decimal_multiply(number("0.17925"), number("1920")), "344.16000");
    ASSERT_READS(decimal_divide(number("-1"), number("8")), "-0.125");
}

static void test_results_round_at_18_digits(void) {
    ASSERT_READS(decimal_divide(number("2"), number("3")), "0.666666666666666667");
    ASSERT_READS(decimal_multiply(number("123456789012345"), number("987654321098765")),
                 "121932631137021071000000000000");
}

static void test_comparison_spans_any_exponents(void) {
    CU_ASSERT_EQUAL(decimal_compare(number("3.30"), number("3.3")), 0);
    CU_ASSERT_EQUAL(decimal_compare((Decimal){1, 40}, (Decimal){5, -40}), 1);
    CU_ASSERT_EQUAL(decimal_compare((Decimal){-1, 40}, (Decimal){-5, -40}), -1);
    CU_ASSERT_EQUAL(decimal_compare((Decimal){0, 40}, (Decimal){5, -40}), -1);
}

static void test_rounding_directions(void) {
    ASSERT_READS(decimal_round(number("-1.25"), 1, ROUND_DOWN), "-1.3");
    ASSERT_READS(decimal_round(number("-1.25"), 1, ROUND_UP), "-1.2");
    ASSERT_READS(decimal_round(number("1.249"), 1, ROUND_NEAREST), "1.2");
    ASSERT_READS(decimal_round(number("0.001"), 0, ROUND_UP), "1");
    int64_t whole = 0;
    CU_ASSERT_FALSE(decimal_to_integer((Decimal){1, 18}, ROUND_DOWN, &whole));
}

static void test_units_convert_by_dimension(void) {
    ASSERT_READS(unit_convert(number("15.6"), unit_find("in"), unit_find("mm")), "396.24");
    CU_ASSERT_TRUE(unit_converts(unit_find("kHz"), unit_find("MHz")));
    CU_ASSERT_FALSE(unit_converts(unit_find("ms"), unit_find("V")));
    CU_ASSERT_FALSE(unit_converts(unit_find("%"), unit_find("line")));
}

UNIT_MAIN(UNIT_TEST(test_literals_keep_their_digits), UNIT_TEST(test_arithmetic_is_exact),
          UNIT_TEST(test_results_round_at_18_digits), UNIT_TEST(test_comparison_spans_any_exponents),
          UNIT_TEST(test_rounding_directions), UNIT_TEST(test_units_convert_by_dimension))
