/* How findings are ordered, limited and printed. */
#include "base/diagnostics.h"
#include "unit.h"

static Arena arena;

static Span span_of(const char *text, uint32_t start, uint32_t end) {
    return (Span){source_from_bytes(&arena, "a", text, strlen(text)), start, end};
}

static const char *printed(const Diagnostics *diagnostics, bool color) {
    Text out = {.arena = &arena};
    diagnostics_print(&out, diagnostics, color);
    return text_string(&out);
}

static void test_underline_follows_tabs_and_escapes(void) {
    Diagnostics diagnostics = {.arena = &arena};
    const Span span = span_of("x\n\t\033 µs;\n", 5, 8);
    Finding *finding = report_error(&diagnostics, "rule", span, "bad\n");
    remark(&diagnostics, finding, (Span){span.source, 0, 8}, "here");
    remark(&diagnostics, finding, (Span){0}, "why");
    UNIT_ASSERT_STRING(printed(&diagnostics, false), "a:2:4: error: bad\\n [rule]\n"
                                                     "    2 |         \\x1B µs;\n"
                                                     "      |              ^~\n"
                                                     "a:1:1: note: here\n"
                                                     "    1 | x\n"
                                                     "      | ^\n"
                                                     "note: why\n");
    CU_ASSERT_PTR_NOT_NULL(strstr(printed(&diagnostics, true), "\033[1;31merror:\033[0m"));
    arena_free(&arena);
}

static void test_long_line_is_clipped_around_the_span(void) {
    Diagnostics diagnostics = {.arena = &arena};
    report_error(&diagnostics, "rule", span_of(arena_printf(&arena, "%5000s%5000s", "x", "y"), 4999, 5000),
                 "bad");
    UNIT_ASSERT_STRING(printed(&diagnostics, false),
                       arena_printf(&arena,
                                    "a:1:5000: error: bad [rule]\n    1 | ...%61s%99s...\n      | %64s\n",
                                    "x", "", "^"));
    arena_free(&arena);
}

static void test_sorting_is_stable(void) {
    Diagnostics diagnostics = {.arena = &arena};
    const Span late = span_of("abc", 2, 3);
    const Finding *second = report_error(&diagnostics, "rule", late, "second");
    const Finding *third = report_error(&diagnostics, "rule", late, "third");
    const Finding *first = report_error(&diagnostics, "rule", (Span){late.source, 0, 1}, "first");
    diagnostics_sort(&diagnostics);
    CU_ASSERT(diagnostics.first == first && first->next == second && second->next == third);
    CU_ASSERT(diagnostics.last == third && third->next == NULL);
    arena_free(&arena);
}

static void test_many_warnings_do_not_hide_an_error(void) {
    Diagnostics diagnostics = {.arena = &arena};
    for (int i = 0; i < DIAGNOSTICS_MAX_FINDINGS + 7; i++)
        report(&diagnostics, SEVERITY_WARNING, "rule", (Span){0}, "odd");
    report_error(&diagnostics, "rule", span_of("x", 0, 0), "bad");
    diagnostics_sort(&diagnostics);
    diagnostics_sort(&diagnostics);
    UNIT_ASSERT_STRING(strstr(printed(&diagnostics, false), "a: error"),
                       "a: error: bad [rule]\na: note: 7 more findings are not shown [limit]\n");
    arena_free(&arena);
}

static void test_one_place_is_quoted_once(void) {
    Diagnostics diagnostics = {.arena = &arena};
    const Span span = span_of("ab", 0, 1);
    report_error(&diagnostics, "rule", span, "first");
    report_error(&diagnostics, "rule", span, "second");
    report_error(&diagnostics, "rule", (Span){span.source, 0, 2}, "wider");
    UNIT_ASSERT_STRING(printed(&diagnostics, false), "a:1:1: error: first [rule]\n    1 | ab\n      | ^\n"
                                                     "a:1:1: error: second [rule]\n"
                                                     "a:1:1: error: wider [rule]\n    1 | ab\n      | ^~\n");
    arena_free(&arena);
}

UNIT_MAIN(UNIT_TEST(test_one_place_is_quoted_once), UNIT_TEST(test_underline_follows_tabs_and_escapes),
          UNIT_TEST(test_long_line_is_clipped_around_the_span), UNIT_TEST(test_sorting_is_stable),
          UNIT_TEST(test_many_warnings_do_not_hide_an_error))
