/* The arena, its lists, growing text and suggestions. */
#include "base/suggest.h"
#include "base/text.h"
#include "unit.h"

#include <string.h>

static void test_list_keeps_items_as_it_grows(void) {
    Arena arena = {0};
    LIST(long) numbers = {0};
    for (long number = 1; number <= 50000; number++)
        *LIST_ADD(&arena, numbers) = number;
    long sum = 0;
    LIST_EACH (long, number, numbers)
        sum += *number;
    CU_ASSERT_EQUAL(sum, 1250025000L);
    arena_free(&arena);
}

static void test_freed_arena_leaves_nothing_to_the_next(void) {
    enum { SIZE = 1000 };
    static const char zeros[SIZE];
    Arena arena = {0};
    char *used = memset(arena_alloc(&arena, SIZE), 'x', SIZE);
    arena_remember(&arena, zeros, used);
    CU_ASSERT_PTR_EQUAL(arena_recall(&arena, zeros), used);
    CU_ASSERT_PTR_NULL(arena_recall(&arena, used));
    arena_free(&arena);

    CU_ASSERT_PTR_NULL(arena_recall(&arena, zeros));
    UNIT_ASSERT_STRING(arena_copy(&arena, "abc", 2), "ab");
    CU_ASSERT_EQUAL(memcmp(arena_alloc(&arena, SIZE), zeros, SIZE), 0);
    arena_free(&arena);
}

static void test_text_can_be_added_to_itself(void) {
    Arena arena = {0};
    Text text = {.arena = &arena};
    UNIT_ASSERT_STRING(text_string(&text), "");
    text_add(&text, "é");
    for (int i = 0; i < 16; i++)
        text_printf(&text, "%s", text_string(&text));
    CU_ASSERT_EQUAL(text_width(text_string(&text)), 65536);
    arena_free(&arena);
}

static void test_hidden_characters_are_spelt_out(void) {
    Arena arena = {0};
    Text text = {.arena = &arena};
    text_add_visible(&text, "µs\n\033[2J\xC2\x9B\xE2\x80\x8F\xC0\x80\xED\xA0\x80\xE2");
    UNIT_ASSERT_STRING(text_string(&text), "µs\\n\\x1B[2J\\u009B\\u200F\\xC0\\x80\\xED\\xA0\\x80\\xE2");
    arena_free(&arena);
}

static const char *nearest(const char *typed) {
    static const char *const known[] = {"h_total", "v_total", "vdd", "luminance", "V"};
    Suggestion suggestion = {.typed = typed};
    for (size_t i = 0; i < COUNT_OF(known); i++)
        suggestion_offer(&suggestion, known[i]);
    return suggestion.best;
}

static void test_only_likely_slips_get_a_suggestion(void) {
    UNIT_ASSERT_STRING(nearest("v_totla"), "v_total");
    UNIT_ASSERT_STRING(nearest("VDD"), "vdd");
    UNIT_ASSERT_STRING(nearest("luminence"), "luminance");
    CU_ASSERT_PTR_NULL(nearest("weight"));
    CU_ASSERT_PTR_NULL(nearest("x"));
}

UNIT_MAIN(UNIT_TEST(test_freed_arena_leaves_nothing_to_the_next),
          UNIT_TEST(test_list_keeps_items_as_it_grows), UNIT_TEST(test_text_can_be_added_to_itself),
          UNIT_TEST(test_hidden_characters_are_spelt_out), UNIT_TEST(test_only_likely_slips_get_a_suggestion))
