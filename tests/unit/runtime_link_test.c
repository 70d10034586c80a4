/* eDP rates at their boundaries, and each LVDS slot against the drawing in Linux's lvds.yaml. */
#include "spec_panel.h"

static uint32_t rate_for(const struct panelrt_link *link, uint32_t pixel_clock_hz, bool down_spread) {
    uint32_t rate_kbps = 0;
    return panelrt_edp_rate(link, pixel_clock_hz, down_spread, &rate_kbps, NULL) == PANELRT_OK ? rate_kbps
                                                                                               : 0;
}

static void test_edp_rate(void) {
    Arena arena = {0};
    struct panelrt_link link = panel_of_spec(&arena, "b156han01_1")->link;
    uint32_t rate_kbps = 0;
    uint16_t load_permille = 0;
    CU_ASSERT_EQUAL(panelrt_edp_rate(&link, 141000000, false, &rate_kbps, &load_permille), PANELRT_OK);
    CU_ASSERT(rate_kbps == 1620000 && load_permille == 979);
    /* 2 lanes x 1.62 Gbit/s x 8/10 over 18 bits is 144 MHz, and 0.6 % less is 143.136 MHz. */
    link.max_lane_rate_kbps = 0;
    CU_ASSERT_EQUAL(rate_for(&link, 144000000, false), 1620000);
    CU_ASSERT_EQUAL(rate_for(&link, 144000001, false), 2700000);
    CU_ASSERT_EQUAL(rate_for(&link, 143136000, true), 1620000);
    CU_ASSERT_EQUAL(rate_for(&link, 143136001, true), 2700000);
    CU_ASSERT_EQUAL(rate_for(&link, 720000000, false), 8100000);
    CU_ASSERT_EQUAL(panelrt_edp_rate(&link, UINT32_MAX, false, &rate_kbps, NULL), PANELRT_OUT_OF_LIMITS);
    link.max_lane_rate_kbps = 1620000;
    CU_ASSERT_EQUAL(panelrt_edp_rate(&link, 144000001, false, &rate_kbps, NULL), PANELRT_OUT_OF_LIMITS);
    link.lanes = 0;
    CU_ASSERT_EQUAL(panelrt_edp_rate(&link, 1, false, &rate_kbps, NULL), PANELRT_UNSTATED);
    link.kind = PANELRT_LINK_LVDS;
    CU_ASSERT_EQUAL(panelrt_edp_rate(&link, 1, false, &rate_kbps, NULL), PANELRT_BAD_ARGUMENT);
    arena_free(&arena);
}

/* `slots` names the bit in each slot, lane after lane. C0 to C2 are the syncs and data enable. */
static void check_slots(enum panelrt_mapping mapping, const char *slots) {
    for (size_t slot = 0; slot * 2 < strlen(slots); slot++) {
        const char signal = slots[slot * 2];
        const uint8_t bit = (uint8_t)(1 << (slots[slot * 2 + 1] - '0'));
        const struct panelrt_pixel pixel = {signal == 'R' ? bit : 0,   signal == 'G' ? bit : 0,
                                            signal == 'B' ? bit : 0,   signal == 'C' && bit == 1,
                                            signal == 'C' && bit == 2, signal == 'C' && bit == 4};
        uint8_t lanes[4] = {0xFF, 0xFF, 0xFF, 0xFF};
        uint8_t expected[4] = {0};
        expected[slot / 7] = (uint8_t)(signal == '-' ? 0 : 0x40 >> slot % 7);
        CU_ASSERT_EQUAL(panelrt_lvds_pack(mapping, &pixel, lanes), PANELRT_OK);
        CU_ASSERT_EQUAL(memcmp(lanes, expected, sizeof lanes), 0);
    }
}

static void test_lvds_slots(void) {
    check_slots(PANELRT_MAPPING_JEIDA_18, "G0R5R4R3R2R1R0B1B0G5G4G3G2G1C2C1C0B5B4B3B2");
    check_slots(PANELRT_MAPPING_JEIDA_24, "G2R7R6R5R4R3R2B3B2G7G6G5G4G3C2C1C0B7B6B5B4-0B1B0G1G0R1R0");
    check_slots(PANELRT_MAPPING_VESA_24, "G0R5R4R3R2R1R0B1B0G5G4G3G2G1C2C1C0B5B4B3B2-0B7B6G7G6R7R6");
}

static void test_lvds_refusals(void) {
    const struct panelrt_pixel pixel = {.green = 64};
    uint8_t lanes[4];
    CU_ASSERT_EQUAL(panelrt_lvds_pack(PANELRT_MAPPING_JEIDA_18, &pixel, lanes), PANELRT_BAD_ARGUMENT);
    CU_ASSERT_EQUAL(panelrt_lvds_pack(PANELRT_MAPPING_UNKNOWN, &pixel, lanes), PANELRT_UNSTATED);
    CU_ASSERT_EQUAL(panelrt_lvds_pack(PANELRT_MAPPING_VESA_24, NULL, lanes), PANELRT_BAD_ARGUMENT);
}

UNIT_MAIN(UNIT_TEST(test_edp_rate), UNIT_TEST(test_lvds_slots), UNIT_TEST(test_lvds_refusals))
