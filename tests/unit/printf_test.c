/* printf_into() against the C library's vsnprintf, in buffers of every size. */
#include "base/printf.h"
#include "unit.h"

#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

enum { ROOM = 128 };

static PRINTF_LIKE(1, 2) void compare(const char *format, ...) {
    for (size_t size = 1; size < ROOM; size++) {
        char ours[ROOM];
        char expected[ROOM];
        memset(ours, '#', sizeof ours);
        va_list arguments;
        va_start(arguments, format);
        const int length = printf_into(ours, size, format, arguments);
        const int expected_length = vsnprintf(expected, size, format, arguments);
        va_end(arguments);
        CU_ASSERT_EQUAL(length, expected_length);
        UNIT_ASSERT_STRING(ours, expected);
        CU_ASSERT_EQUAL(ours[size], '#');
    }
}

static void test_strings(void) {
    compare("100%% of %s%s, %c", "µs", "", 'x');
    for (int width = -6; width <= 6; width++) {
        compare("[%*s] %d", width, "abc", 7);
        compare("[%-*s] %d", width, "abc", 7);
    }
}

static void test_numbers(void) {
    compare("%d %d %d %d", 0, -1, INT_MIN, INT_MAX);
    compare("%ld %lld %" PRId64, LONG_MIN, LLONG_MIN, INT64_MAX);
    compare("%u %lu %llu %zu", UINT_MAX, ULONG_MAX, ULLONG_MAX, SIZE_MAX);
    compare("%x %02x %02X %04X %02zX %9u %03d", 0xABCU, 0xAU, 0x1FFU, 0U, (size_t)11, 42U, 7);
    compare("%03d %4d", -7, -7);
}

static void test_other_forms_go_to_the_library(void) {
    compare("%s %g %d", "a", 1.5, 2);
    compare("%d %.*s", 1, 2, "abc");
    compare("%d %-7s|", 1, "abc");
    compare("%d %12d", 1, 2);
    compare("%d %0*d", 1, 5, 2);
    compare("%+d %03o %td %hhu", 1, 8U, (ptrdiff_t)-3, (unsigned char)255);
}

UNIT_MAIN(UNIT_TEST(test_strings), UNIT_TEST(test_numbers), UNIT_TEST(test_other_forms_go_to_the_library))
