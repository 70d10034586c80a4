/* Timings and identity from the specs' EDIDs, from units made by changing their bytes, and from noise. */
#include "spec_panel.h"

enum { BLOCK = PANELRT_EDID_BLOCK_SIZE, AW02 = 0, HB01, HTT01, HAN01, PANEL_COUNT };

static struct panelrt_panel panels[PANEL_COUNT];
static const struct panelrt_panel *const list[] = {panels, panels + 1, panels + 2, panels + 3, panels};

static void load(Arena *arena) {
    const char *const stems[] = {"b101aw02_v0", "b156hb01_v0", "b156htt01_0", "b156han01_1"};
    for (size_t at = 0; at < PANEL_COUNT; at++) {
        const Panel *panel = panel_of_spec(arena, stems[at]);
        panels[at] =
            (struct panelrt_panel){.name = panel->name, .edid = panel->edid.bytes, .edid_size = BLOCK};
    }
}

static void seal(uint8_t *edid, size_t size) {
    for (size_t at = 0; at + BLOCK <= size; at += BLOCK)
        edid[at + BLOCK - 1] = panelrt_edid_checksum(edid + at);
}

/* The panel, or the error, for a unit with `count` bytes changed. */
static int unit(size_t panel, size_t at, const char *bytes, size_t count) {
    uint8_t edid[BLOCK];
    memcpy(edid, panels[panel].edid, BLOCK);
    memcpy(edid + at, bytes, count);
    seal(edid, BLOCK);
    size_t index = 0;
    const enum panelrt_status status = panelrt_identify(edid, BLOCK, list, PANEL_COUNT, &index);
    return status == PANELRT_OK ? (int)index : status;
}

static void test_identify(void) {
    Arena arena = {0};
    load(&arena);
    for (size_t panel = 0; panel < PANEL_COUNT; panel++)
        CU_ASSERT_EQUAL(unit(panel, 16, "\x05\x19", 2), (int)panel);      /* date */
    CU_ASSERT_EQUAL(unit(AW02, 25, "\x11\x22\x33", 3), AW02);             /* colours */
    CU_ASSERT_EQUAL(unit(AW02, 54, "\x2C\x15\x00\xA4\x41", 5), AW02);     /* 54.2 MHz */
    CU_ASSERT_EQUAL(unit(HAN01, 111, "\xFE\0B156HAN01.1 \n", 15), HAN01); /* a name that the table lacks */
    CU_ASSERT_EQUAL(unit(HAN01, 111, "\xFE\0B156HTN01.1 \n", 15), PANELRT_NOT_FOUND);
    CU_ASSERT_EQUAL(unit(HB01, 113, "B156HW01", 8), PANELRT_NOT_FOUND);
    CU_ASSERT_EQUAL(unit(HTT01, 20, "\x80", 1), PANELRT_NOT_FOUND); /* interface */
    CU_ASSERT_EQUAL(unit(HTT01, 59, "\x39", 1), PANELRT_NOT_FOUND); /* lines */
    CU_ASSERT_EQUAL(unit(AW02, 10, "\xD3", 1), PANELRT_NOT_FOUND);  /* product */
    size_t index = 0;
    CU_ASSERT_EQUAL(panelrt_identify(panels[AW02].edid, BLOCK, list, 5, &index), PANELRT_AMBIGUOUS);
    CU_ASSERT_EQUAL(panelrt_identify(panels[AW02].edid, BLOCK - 1, list, 4, &index), PANELRT_EDID_SHORT);
    arena_free(&arena);
}

/* CTA-861's 1080p60 in an extension. */
static void test_timings(void) {
    static const uint8_t cta[] = {2,    3,    4,    0,    0x02, 0x3A, 0x80, 0x18, 0x71, 0x38, 0x2D,
                                  0x40, 0x58, 0x2C, 0x45, 0,    0,    0,    0,    0,    0,    0x1E};
    Arena arena = {0};
    load(&arena);
    uint8_t edid[3 * BLOCK] = {0};
    memcpy(edid, panels[HAN01].edid, BLOCK);
    memcpy(edid + BLOCK, cta, sizeof cta);
    edid[126] = 2;
    seal(edid, sizeof edid);
    const uint32_t clocks_hz[] = {141000000, 94000000, 148500000};
    struct panelrt_mode mode = {0};
    for (size_t index = 0; index < 3; index++) {
        CU_ASSERT_EQUAL(panelrt_edid_timing(edid, sizeof edid, index, &mode), PANELRT_OK);
        CU_ASSERT(mode.pixel_clock_hz == clocks_hz[index] && mode.h_active == 1920 && mode.v_active == 1080);
        if (index < 2)
            continue;
        CU_ASSERT(mode.h_front == 88 && mode.h_sync == 44 && mode.h_back == 148);
        CU_ASSERT(mode.v_front == 4 && mode.v_sync == 5 && mode.v_back == 36);
        CU_ASSERT_EQUAL(mode.flags, PANELRT_MODE_H_SYNC_POSITIVE | PANELRT_MODE_V_SYNC_POSITIVE);
    }
    CU_ASSERT_EQUAL(panelrt_edid_timing(edid, sizeof edid, 3, &mode), PANELRT_NOT_FOUND);
    edid[62] = 0xFF; /* a front porch longer than the blanking */
    CU_ASSERT_EQUAL(panelrt_edid_timing(edid, sizeof edid, 0, &mode), PANELRT_EDID_CHECKSUM);
    seal(edid, sizeof edid);
    CU_ASSERT_EQUAL(panelrt_edid_timing(edid, sizeof edid, 0, &mode), PANELRT_OUT_OF_LIMITS);
    arena_free(&arena);
}

/* Buffers are of the exact size, so that a sanitizer sees any read beyond them. */
static void test_noise(void) {
    Arena arena = {0};
    load(&arena);
    uint32_t seed = 1;
    for (size_t round = 0; round < 20000; round++) {
        uint8_t whole[2 * BLOCK];
        for (size_t at = 0; at < sizeof whole; at++)
            whole[at] = (uint8_t)((seed = seed * 1664525 + 1013904223) >> 24);
        memcpy(whole, panels[AW02].edid, 21);
        whole[126] = 1;
        whole[BLOCK] = round & 1 ? 0x02 : 0x70;
        whole[BLOCK + 1] = 2;
        whole[BLOCK + 5] = round & 2 ? 0x03 : 0x22;
        seal(whole, sizeof whole);
        const size_t size = round % 5 == 0 ? 1 + (seed >> 8) % (sizeof whole - 1) : sizeof whole;
        uint8_t *edid = memcpy(malloc(size), whole, size);
        const enum panelrt_status end = size < sizeof whole ? PANELRT_EDID_SHORT : PANELRT_NOT_FOUND;
        struct panelrt_mode mode;
        size_t index = 0;
        while (index <= 10 && panelrt_edid_timing(edid, size, index, &mode) != end)
            index++;
        CU_ASSERT(index <= 10); /* four in the base block, six in an extension */
        CU_ASSERT_EQUAL(panelrt_identify(edid, size, list, PANEL_COUNT, &index), end);
        free(edid);
    }
    arena_free(&arena);
}

UNIT_MAIN(UNIT_TEST(test_identify), UNIT_TEST(test_timings), UNIT_TEST(test_noise))
