/* Rates, checks and splits, on the timing table of tests/data/example.panel. */
#include "model/runtime_view.h"
#include "unit.h"

enum { ALL_KNOWN = PANELRT_HAS_MIN | PANELRT_HAS_TYP | PANELRT_HAS_MAX };

static const struct panelrt_mode typical = {97680000, 1600, 48, 32, 80, 900, 3, 5, 17, 0};

static const struct panelrt_timing example = {
    .limits =
        {
            [PANELRT_H_ACTIVE] = {1600, 1600, 1600, ALL_KNOWN},
            [PANELRT_H_TOTAL] = {1700, 1760, 1900, ALL_KNOWN},
            [PANELRT_V_TOTAL] = {912, 925, 1000, ALL_KNOWN},
            [PANELRT_PIXEL_CLOCK_HZ] = {84000000, 97680000, 110000000, ALL_KNOWN},
            [PANELRT_FRAME_RATE_MILLIHZ] = {50000, 60000, 65000, ALL_KNOWN},
        },
    .pixels_per_clock = 2,
};

/* h_total / 2 * v_total * 60 Hz < 55 MHz */
static const struct panelrt_term terms[] = {{30, {PANELRT_H_TOTAL, PANELRT_V_TOTAL}, false},
                                            {55000000, {0}, true}};
static const struct panelrt_comparison comparison = {terms, 2, PANELRT_LESS};
static const struct panelrt_requirement footnote = {"footnote", &comparison, 1};

static enum panelrt_status check(struct panelrt_timing timing, const struct panelrt_mode *mode,
                                 struct panelrt_verdict *verdict) {
    timing_mark_bounds(&timing);
    return panelrt_mode_check(&timing, mode, verdict);
}

static void test_rate(void) {
    CU_ASSERT_EQUAL(panelrt_mode_rate_millihz(&typical), 60000);
    /* VESA DMT gives 59.940 Hz for 640x480, and CTA-861 60 fields a second for 1080i. */
    CU_ASSERT_EQUAL(
        panelrt_mode_rate_millihz(&(struct panelrt_mode){25175000, 640, 16, 96, 48, 480, 10, 2, 33, 0}),
        59940);
    struct panelrt_mode interlaced = {74250000, 1920, 88, 44, 148, 540, 2, 5, 15, PANELRT_MODE_INTERLACED};
    CU_ASSERT_EQUAL(panelrt_mode_rate_millihz(&interlaced), 60000);
}

static void test_rate_at_the_extremes(void) {
    CU_ASSERT_EQUAL(panelrt_mode_rate_millihz(NULL), 0);
    CU_ASSERT_EQUAL(panelrt_mode_rate_millihz(&(struct panelrt_mode){.pixel_clock_hz = 1}), 0);
    struct panelrt_mode tiny = {.pixel_clock_hz = 2, .h_active = 3, .v_active = 1};
    CU_ASSERT_EQUAL(panelrt_mode_rate_millihz(&tiny), 667);
    tiny.pixel_clock_hz = UINT32_MAX;
    CU_ASSERT_EQUAL(panelrt_mode_rate_millihz(&tiny), UINT32_MAX);
    struct panelrt_mode huge = {UINT32_MAX, 65535, 65535, 65535, 65535, 65535, 65535, 65535, 65535, 0};
    CU_ASSERT_EQUAL(panelrt_mode_rate_millihz(&huge), 63);
}

static void test_check_names_the_limit(void) {
    struct panelrt_verdict verdict;
    struct panelrt_mode mode = typical;
    CU_ASSERT_EQUAL(check(example, &mode, NULL), PANELRT_OK);
    mode.h_back = 222;
    CU_ASSERT_EQUAL(check(example, &mode, &verdict), PANELRT_OUT_OF_LIMITS);
    CU_ASSERT(verdict.breach == PANELRT_ABOVE_MAX && verdict.figure == PANELRT_H_TOTAL);
    CU_ASSERT(verdict.value == 1902 && verdict.limit == 1900);
    mode.h_back = 81;
    CU_ASSERT_EQUAL(check(example, &mode, &verdict), PANELRT_OUT_OF_LIMITS);
    CU_ASSERT(verdict.breach == PANELRT_PARTIAL_CLOCK && verdict.limit == 2);
    mode = typical;
    mode.pixel_clock_hz = 83999999;
    CU_ASSERT_EQUAL(check(example, &mode, &verdict), PANELRT_OUT_OF_LIMITS);
    CU_ASSERT(verdict.breach == PANELRT_BELOW_MIN && verdict.figure == PANELRT_PIXEL_CLOCK_HZ);
    mode.pixel_clock_hz = 0;
    CU_ASSERT_EQUAL(check(example, &mode, NULL), PANELRT_BAD_ARGUMENT);
    CU_ASSERT_EQUAL(panelrt_mode_check(NULL, &typical, NULL), PANELRT_BAD_ARGUMENT);
}

static void test_frame_rate_has_slack(void) {
    struct panelrt_mode mode = typical;
    mode.pixel_clock_hz = 65325 * 1628;
    CU_ASSERT_EQUAL(check(example, &mode, NULL), PANELRT_OK);
    mode.pixel_clock_hz = 65326 * 1628;
    CU_ASSERT_EQUAL(check(example, &mode, NULL), PANELRT_OUT_OF_LIMITS);
}

static void test_check_names_the_requirement(void) {
    struct panelrt_timing timing = example;
    timing.requirements = &footnote;
    timing.requirement_count = 1;
    struct panelrt_verdict verdict;
    struct panelrt_mode largest = {100000000, 1600, 48, 32, 220, 900, 3, 5, 92, 0};
    CU_ASSERT_EQUAL(check(timing, &typical, NULL), PANELRT_OK);
    CU_ASSERT_EQUAL(check(timing, &largest, &verdict), PANELRT_OUT_OF_LIMITS);
    CU_ASSERT(verdict.breach == PANELRT_REQUIREMENT_BROKEN && verdict.requirement == &footnote);
}

static void test_a_side_without_a_limit_is_unstated(void) {
    struct panelrt_timing timing = example;
    timing.limits[PANELRT_V_TOTAL].known = PANELRT_HAS_TYP;
    struct panelrt_mode longer = typical;
    struct panelrt_mode shorter = typical;
    longer.v_back++;
    shorter.v_back--;
    struct panelrt_verdict verdict;
    CU_ASSERT_EQUAL(check(timing, &longer, &verdict), PANELRT_UNSTATED);
    CU_ASSERT(verdict.breach == PANELRT_NO_LIMIT && verdict.figure == PANELRT_V_TOTAL &&
              verdict.limit == 925);

    timing.requirements = &footnote;
    timing.requirement_count = 1;
    CU_ASSERT_EQUAL(check(timing, &longer, NULL), PANELRT_OK);
    CU_ASSERT_EQUAL(check(timing, &shorter, NULL), PANELRT_UNSTATED);
    timing.preferred = &shorter;
    CU_ASSERT_EQUAL(check(timing, &shorter, NULL), PANELRT_OK);
    timing.preferred = NULL;
    timing.limits[PANELRT_V_BLANK] = (struct panelrt_range){.min = 12, .known = PANELRT_HAS_MIN};
    CU_ASSERT_EQUAL(check(timing, &shorter, NULL), PANELRT_OK);
}

/* "h_front h_sync h_back / v_front v_sync v_back", or "fails". */
static const char *split(const struct panelrt_timing *timing, uint32_t h_total, uint32_t v_total,
                         struct panelrt_mode mode) {
    static char text[64];
    if (panelrt_mode_split(timing, h_total, v_total, &mode) != PANELRT_OK)
        return mode.h_back == 0 ? "fails" : "fails, and changes the mode";
    (void)snprintf(text, sizeof text, "%u %u %u / %u %u %u", mode.h_front, mode.h_sync, mode.h_back,
                   mode.v_front, mode.v_sync, mode.v_back);
    return text;
}

static const struct panelrt_mode bare = {.h_active = 1600, .v_active = 900};

static void test_split_in_quarters(void) {
    UNIT_ASSERT_STRING(split(&example, 1760, 925, bare), "40 40 80 / 6 6 13");
    UNIT_ASSERT_STRING(split(&example, 1700, 925, bare), "24 24 52 / 6 6 13");
    UNIT_ASSERT_STRING(split(&example, 1606, 903, bare), "2 2 2 / 1 1 1");
    UNIT_ASSERT_STRING(split(&example, 9600, 1900, bare), "1022 1022 5956 / 63 63 874");
}

static void test_split_keeps_what_is_given(void) {
    UNIT_ASSERT_STRING(split(&example, 1800, 912, typical), "48 32 120 / 3 5 4");
    UNIT_ASSERT_STRING(split(&example, 1660, 904, typical), "26 32 2 / 1 2 1");
    struct panelrt_timing timing = example;
    timing.limits[PANELRT_H_BACK] = (struct panelrt_range){.typ = 100, .known = PANELRT_HAS_TYP};
    timing.limits[PANELRT_V_BACK] = (struct panelrt_range){.max = 10, .known = PANELRT_HAS_MAX};
    timing.limits[PANELRT_V_SYNC] = (struct panelrt_range){0, 0, 0, ALL_KNOWN};
    UNIT_ASSERT_STRING(split(&timing, 1760, 925, bare), "20 40 100 / 15 0 10");
}

static void test_split_fails_whole(void) {
    UNIT_ASSERT_STRING(split(&example, 1760, 902, bare), "fails");
    UNIT_ASSERT_STRING(split(&example, 1761, 925, bare), "fails");
    UNIT_ASSERT_STRING(split(&example, 1500, 925, bare), "fails");
    UNIT_ASSERT_STRING(split(&example, 1760, UINT32_MAX, bare), "fails");
}

UNIT_MAIN(UNIT_TEST(test_rate), UNIT_TEST(test_rate_at_the_extremes), UNIT_TEST(test_check_names_the_limit),
          UNIT_TEST(test_frame_rate_has_slack), UNIT_TEST(test_check_names_the_requirement),
          UNIT_TEST(test_a_side_without_a_limit_is_unstated), UNIT_TEST(test_split_in_quarters),
          UNIT_TEST(test_split_keeps_what_is_given), UNIT_TEST(test_split_fails_whole))
