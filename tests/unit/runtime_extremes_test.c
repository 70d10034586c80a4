/* Seeded extremes in the runtime's arguments and tables, against the same sums in wider arithmetic. */
#include "panelrt.h"
#include "unit.h"

enum { ROUNDS = 20000, FIT_ROUNDS = 2000, FULL_PPM = 1000000 };

static uint32_t draw(uint32_t count) {
    static uint32_t state = 9;
    state = (uint32_t)((uint64_t)state * 48271 % INT32_MAX);
    return state % count;
}

static uint32_t extreme(void) {
    static const uint32_t values[] = {
        0,        1,        2,          1000,      INT16_MAX, 1U << 15,       UINT16_MAX,
        1U << 16, FULL_PPM, 1000000000, INT32_MAX, 1U << 31,  UINT32_MAX - 1, UINT32_MAX};
    return values[draw(sizeof values / sizeof *values)];
}

static uint16_t extreme_width(void) {
    static const uint16_t values[] = {0, 1, 2, 1000, INT16_MAX, 1U << 15, UINT16_MAX - 1, UINT16_MAX};
    return values[draw(sizeof values / sizeof *values)];
}

static struct panelrt_mode extreme_mode(void) {
    struct panelrt_mode mode = {.pixel_clock_hz = extreme()};
    uint16_t *const widths[] = {&mode.h_active, &mode.h_front, &mode.h_sync, &mode.h_back,
                                &mode.v_active, &mode.v_front, &mode.v_sync, &mode.v_back};
    for (size_t at = 0; at < sizeof widths / sizeof *widths; at++)
        *widths[at] = extreme_width();
    return mode;
}

static struct panelrt_range extreme_range(void) {
    struct panelrt_range range = {.min = extreme()};
    range.typ = extreme();
    range.max = extreme();
    range.known = (uint8_t)draw(8);
    return range;
}

static struct panelrt_timing extreme_timing(void) {
    struct panelrt_timing timing = {.pixels_per_clock = (uint8_t)(1U << draw(4))};
    for (uint32_t rows = draw(4); rows > 0; rows--) {
        const uint32_t figure = PANELRT_H_ACTIVE + draw(PANELRT_TIMING_FIGURES - 1);
        timing.limits[figure] = extreme_range();
    }
    if (draw(4) == 0)
        timing.h_sync_back = extreme_range();
    return timing;
}

static uint64_t h_total(const struct panelrt_mode *mode) {
    return (uint64_t)mode->h_active + mode->h_front + mode->h_sync + mode->h_back;
}

static uint64_t v_total(const struct panelrt_mode *mode) {
    return (uint64_t)mode->v_active + mode->v_front + mode->v_sync + mode->v_back;
}

static bool allows(const struct panelrt_range *range, uint64_t value) {
    return (!(range->known & PANELRT_HAS_MIN) || value >= range->min) &&
           (!(range->known & PANELRT_HAS_MAX) || value <= range->max);
}

static void test_the_rate_is_exact_or_saturates(void) {
    for (int round = 0; round < ROUNDS; round++) {
        const struct panelrt_mode mode = extreme_mode();
        const uint64_t pixels = h_total(&mode) * v_total(&mode);
        const uint64_t rate = pixels > 0 ? (mode.pixel_clock_hz * UINT64_C(2000) + pixels) / (2 * pixels) : 0;
        CU_ASSERT_EQUAL_FATAL(panelrt_mode_rate_millihz(&mode), rate < UINT32_MAX ? rate : UINT32_MAX);
    }
}

static void test_a_split_has_the_totals_asked_for(void) {
    int made = 0;
    for (int round = 0; round < ROUNDS; round++) {
        const struct panelrt_timing timing = extreme_timing();
        struct panelrt_mode mode = extreme_mode();
        const uint32_t width = extreme();
        const uint32_t height = extreme();
        if (panelrt_mode_split(&timing, width, height, &mode) != PANELRT_OK)
            continue;
        CU_ASSERT_FATAL(h_total(&mode) == width && v_total(&mode) == height);
        made++;
    }
    CU_ASSERT(made > 100);
}

static void test_a_fitted_mode_keeps_to_the_limits(void) {
    int made = 0;
    for (int round = 0; round < FIT_ROUNDS; round++) {
        struct panelrt_timing timing = extreme_timing();
        const struct panelrt_mode preferred = extreme_mode();
        timing.preferred = &preferred;
        const uint32_t clock_hz = extreme();
        struct panelrt_mode mode;
        if (panelrt_mode_fit(&timing, clock_hz, extreme(), &mode, NULL) != PANELRT_OK)
            continue;
        CU_ASSERT_EQUAL_FATAL(mode.pixel_clock_hz, clock_hz);
        CU_ASSERT_FATAL(mode.h_active == preferred.h_active && mode.v_active == preferred.v_active);
        CU_ASSERT_FATAL(allows(&timing.limits[PANELRT_H_TOTAL], h_total(&mode)));
        CU_ASSERT_FATAL(allows(&timing.limits[PANELRT_V_TOTAL], v_total(&mode)));
        made++;
    }
    CU_ASSERT(made > 100);
}

/* The largest frames here have more half pixels than 32 bits count. */
static void test_a_frame_beyond_32_bits_is_not_taken_for_a_small_one(void) {
    struct panelrt_timing timing = {0};
    timing.limits[PANELRT_H_ACTIVE] = timing.limits[PANELRT_V_ACTIVE] =
        (struct panelrt_range){.typ = 1000, .known = PANELRT_HAS_TYP};
    timing.limits[PANELRT_V_TOTAL] = (struct panelrt_range){.min = 50000, .known = PANELRT_HAS_MIN};
    struct panelrt_mode mode;
    CU_ASSERT_EQUAL_FATAL(panelrt_mode_fit(&timing, 4000000000, 2000, &mode, NULL), PANELRT_OK);
    CU_ASSERT(h_total(&mode) == 40000 && v_total(&mode) == 50000);
}

static void test_an_edp_rate_carries_its_mode(void) {
    int made = 0;
    for (int round = 0; round < ROUNDS; round++) {
        struct panelrt_link link = {.kind = PANELRT_LINK_EDP, .max_lane_rate_kbps = extreme()};
        link.lanes = (uint8_t)draw(256);
        link.bits_per_color = (uint8_t)draw(256);
        const uint32_t clock_hz = extreme();
        uint32_t rate_kbps = 0;
        uint16_t load_permille = 0;
        if (panelrt_edp_rate(&link, clock_hz, false, &rate_kbps, &load_permille) != PANELRT_OK)
            continue;
        const uint64_t needed = UINT64_C(3) * clock_hz * link.bits_per_color;
        const uint64_t carried = UINT64_C(800) * rate_kbps * link.lanes;
        CU_ASSERT_FATAL(needed <= carried && load_permille == (needed * 2000 + carried) / (2 * carried));
        made++;
    }
    CU_ASSERT(made > 100);
}

static void test_a_pwm_keeps_to_the_limits(void) {
    int made = 0;
    for (int round = 0; round < ROUNDS; round++) {
        struct panelrt_backlight backlight = {.pwm_frequency_hz = extreme_range()};
        backlight.pwm_duty_ppm = extreme_range();
        const uint32_t brightness_ppm = extreme();
        struct panelrt_pwm pwm;
        if (panelrt_backlight_pwm(&backlight, brightness_ppm, extreme(), &pwm) != PANELRT_OK)
            continue;
        CU_ASSERT_FATAL(pwm.period_ns > 0 && pwm.high_ns <= pwm.period_ns);
        const uint32_t period_ns = pwm.period_ns > 0 ? pwm.period_ns : 1;
        CU_ASSERT_FATAL(allows(&backlight.pwm_frequency_hz, 1000000000 / period_ns));
        CU_ASSERT_FATAL(brightness_ppm == 0 ||
                        allows(&backlight.pwm_duty_ppm, (uint64_t)pwm.high_ns * FULL_PPM / period_ns));
        made++;
    }
    CU_ASSERT(made > 100);
}

UNIT_MAIN(UNIT_TEST(test_the_rate_is_exact_or_saturates), UNIT_TEST(test_a_split_has_the_totals_asked_for),
          UNIT_TEST(test_a_fitted_mode_keeps_to_the_limits), UNIT_TEST(test_an_edp_rate_carries_its_mode),
          UNIT_TEST(test_a_frame_beyond_32_bits_is_not_taken_for_a_small_one),
          UNIT_TEST(test_a_pwm_keeps_to_the_limits))
