/* Detailed timings, against the figures that CTA-861 gives for its formats 5 and 16. */
#include "edid/edid.h"
#include "unit.h"

static const uint8_t progressive[] = {0x02, 0x3A, 0x80, 0x18, 0x71, 0x38, 0x2D, 0x40, 0x58,
                                      0x2C, 0x45, 0x00, 0xBA, 0x88, 0x21, 0x00, 0x00, 0x1E};
static const uint8_t interlaced[] = {0x01, 0x1D, 0x80, 0x18, 0x71, 0x1C, 0x16, 0x20, 0x58,
                                     0x2C, 0x25, 0x00, 0xBA, 0x88, 0x21, 0x00, 0x00, 0x9E};

static void test_timings_of_every_block(void) {
    uint8_t bytes[384] = {[128] = 0x02, 0x03, 0x04, [256] = 0x70, 0x12, 0x04};
    bytes[0x5A] = 0x49;             /* a stray byte */
    memset(bytes + 0x6C, 0x01, 18); /* filler */
    memcpy(bytes + 0x48, progressive, sizeof progressive);
    memcpy(bytes + 128 + 4, interlaced, sizeof interlaced);
    memcpy(bytes + 256 + 4, interlaced, sizeof interlaced); /* no CTA extension, so no timing */
    Arena arena = {0};
    ModeList timings = edid_timings(&arena, (Edid){bytes, sizeof bytes});
    CU_ASSERT_EQUAL_FATAL(timings.count, 2);

    const Mode *mode = &timings.items[0];
    CU_ASSERT_EQUAL(mode->pixel_clock_hz, 148500000);
    CU_ASSERT(mode->h.active == 1920 && mode->h.front == 88 && mode->h.sync == 44 && mode->h.back == 148);
    CU_ASSERT(mode->v.active == 1080 && mode->v.front == 4 && mode->v.sync == 5 && mode->v.back == 36);
    CU_ASSERT(mode->width_mm == 698 && mode->height_mm == 392);
    CU_ASSERT_EQUAL(mode->flags, PANELRT_MODE_H_SYNC_POSITIVE | PANELRT_MODE_V_SYNC_POSITIVE);
    CU_ASSERT_EQUAL(decimal_compare(mode_rate_hz(mode), decimal_of(60)), 0);
    CU_ASSERT_EQUAL(timings.items[1].v.active, 540);
    CU_ASSERT_EQUAL(decimal_compare(mode_rate_hz(&timings.items[1]), decimal_of(60)), 0);
    arena_free(&arena);
}

static void test_a_negative_porch_does_not_reach_the_runtime(void) {
    uint8_t bytes[128] = {0};
    memcpy(bytes + 0x36, progressive, sizeof progressive);
    bytes[0x36 + 11] = 0xFF;
    Arena arena = {0};
    Mode mode = edid_timings(&arena, (Edid){bytes, sizeof bytes}).items[0];
    CU_ASSERT(mode.h.front == 856 && mode.h.sync == 812 && mode.v.front == 52 && mode.v.sync == 53);
    CU_ASSERT_EQUAL(axis_total(mode.h), 2200);
    struct panelrt_mode narrow;
    CU_ASSERT_FALSE(mode_to_runtime(&mode, &narrow));
    arena_free(&arena);
}

static void test_identity(void) {
    const uint8_t bytes[128] = {[8] = 0x06, 0xAF, 0xED, 0x10};
    char letters[4];
    edid_manufacturer((Edid){bytes, sizeof bytes}, letters);
    UNIT_ASSERT_STRING(letters, "AUO");
    CU_ASSERT_EQUAL(edid_product((Edid){bytes, sizeof bytes}), 0x10ED);
}

UNIT_MAIN(UNIT_TEST(test_timings_of_every_block), UNIT_TEST(test_a_negative_porch_does_not_reach_the_runtime),
          UNIT_TEST(test_identity))
