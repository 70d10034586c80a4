/* The returned nanoseconds against the datasheets' limits, which are written out again here. */
#include "spec_panel.h"

enum { NS_PER_S = 1000000000, FULL_PPM = 1000000 };

static struct panelrt_pwm pwm_of(const Panel *panel, uint32_t brightness_ppm, uint32_t frequency_hz) {
    struct panelrt_pwm pwm = {0};
    CU_ASSERT_EQUAL(panelrt_backlight_pwm(&panel->backlight, brightness_ppm, frequency_hz, &pwm), PANELRT_OK);
    return pwm;
}

static bool within_hz(struct panelrt_pwm pwm, uint64_t least, uint64_t most) {
    return pwm.period_ns * least <= NS_PER_S && pwm.period_ns * most >= NS_PER_S;
}

static bool under_percent(struct panelrt_pwm pwm, uint64_t percent) {
    return (uint64_t)pwm.high_ns * 100 < pwm.period_ns * percent;
}

static void test_coupled_limits(void) {
    Arena arena = {0};
    const Panel *touch = panel_of_spec(&arena, "b156htt01_0");
    const Panel *netbook = panel_of_spec(&arena, "b101aw02_v0");
    for (uint32_t hz = 1; hz < 100000; hz = hz * 3 + 1) {
        for (uint32_t brightness = 1; brightness <= FULL_PPM; brightness += 3003) {
            struct panelrt_pwm pwm = pwm_of(touch, brightness, hz);
            CU_ASSERT(within_hz(pwm, 150, 10000) && !under_percent(pwm, 1) && pwm.high_ns <= pwm.period_ns);
            CU_ASSERT(!under_percent(pwm, 5) || pwm.period_ns > 1000000);
            pwm = pwm_of(netbook, brightness, hz);
            CU_ASSERT(within_hz(pwm, 0, 1000) && !under_percent(pwm, 5) && pwm.high_ns <= pwm.period_ns);
            CU_ASSERT(!under_percent(pwm, 15) || within_hz(pwm, 100, 300));
        }
    }
    CU_ASSERT_EQUAL(pwm_of(touch, 1, 0).period_ns, 1000001);
    CU_ASSERT_EQUAL(pwm_of(touch, FULL_PPM, 0).high_ns, 1000000);
    CU_ASSERT_EQUAL(pwm_of(touch, 0, 0).high_ns, 0);
    CU_ASSERT_EQUAL(pwm_of(netbook, 1, 0).high_ns, 250000);
    CU_ASSERT_EQUAL(pwm_of(netbook, 1, 1000).period_ns, 3333334);
    CU_ASSERT_EQUAL(pwm_of(netbook, 1, 50).period_ns, 10000000);
    CU_ASSERT_EQUAL(pwm_of(netbook, FULL_PPM, 50).period_ns, 20000000); /* no minimum is stated */
    arena_free(&arena);
}

static const Panel *panel_with(Arena *arena, const char *rows) {
    const char *text = arena_printf(arena, "backlight {\n%s\n}\n", rows);
    return panel_of_source(arena, source_from_bytes(arena, "test", text, strlen(text)));
}

static void test_other_requirements(void) {
    Arena arena = {0};
    CU_ASSERT_EQUAL(pwm_of(panel_with(&arena, "require pwm_frequency == 250 Hz"), 9, 7).period_ns, 4000000);
    const Panel *gap = panel_with(&arena, "require pwm_frequency <= 100 Hz or pwm_frequency >= 1 kHz");
    CU_ASSERT_EQUAL(pwm_of(gap, 9, 540).period_ns, 10000000);
    CU_ASSERT_EQUAL(pwm_of(gap, 9, 560).period_ns, 1000000);

    struct panelrt_pwm pwm;
    const Panel *bright = panel_with(&arena, "require pwm_duty <= 50 %");
    CU_ASSERT_EQUAL(panelrt_backlight_pwm(&bright->backlight, FULL_PPM, 200, &pwm), PANELRT_OUT_OF_LIMITS);
    CU_ASSERT_EQUAL(panelrt_backlight_pwm(&gap->backlight, 1, 0, &pwm), PANELRT_UNSTATED);
    CU_ASSERT_EQUAL(panelrt_backlight_pwm(&gap->backlight, FULL_PPM + 1, 1, &pwm), PANELRT_BAD_ARGUMENT);
    arena_free(&arena);
}

UNIT_MAIN(UNIT_TEST(test_coupled_limits), UNIT_TEST(test_other_requirements))
