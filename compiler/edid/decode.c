/* Reads the identity and the detailed timings out of an EDID's bytes. */
#include "edid/edid.h"
#include "edid/layout.h"

enum { CLOCK_STEP_HZ = 10000, SUSPECT_CLOCK_HZ = 10000000 };
enum { SYNC_DIGITAL_COMPOSITE = 2, SYNC_DIGITAL_SEPARATE = 3 };

static int32_t bits(uint32_t value, unsigned high, unsigned low) {
    return (int32_t)(value >> low & ((1U << (high - low + 1)) - 1));
}

static uint16_t little_endian(const uint8_t *bytes) {
    return (uint16_t)(bytes[0] | bytes[1] << 8);
}

/* E-EDID 1.4, table 3.22. Only digital sync has a polarity, and composite sync has just the one. */
static uint16_t timing_flags(uint8_t features) {
    uint16_t flags = bits(features, 7, 7) ? PANELRT_MODE_INTERLACED : 0;
    int32_t sync = bits(features, 4, 3);
    if (sync == SYNC_DIGITAL_SEPARATE || sync == SYNC_DIGITAL_COMPOSITE)
        flags |= bits(features, 1, 1) ? PANELRT_MODE_H_SYNC_POSITIVE : PANELRT_MODE_H_SYNC_NEGATIVE;
    if (sync == SYNC_DIGITAL_SEPARATE)
        flags |= bits(features, 2, 2) ? PANELRT_MODE_V_SYNC_POSITIVE : PANELRT_MODE_V_SYNC_NEGATIVE;
    return flags;
}

/* E-EDID 1.4, table 3.21. As in Linux, a border is not told apart from the blanking. */
static Mode detailed_timing(const uint8_t *bytes) {
    Mode mode = {
        .pixel_clock_hz = (int64_t)little_endian(bytes) * CLOCK_STEP_HZ,
        .h.active = bytes[2] | bits(bytes[4], 7, 4) << 8,
        .v.active = bytes[5] | bits(bytes[7], 7, 4) << 8,
        .h.front = bytes[8] | bits(bytes[11], 7, 6) << 8,
        .h.sync = bytes[9] | bits(bytes[11], 5, 4) << 8,
        .v.front = bits(bytes[10], 7, 4) | bits(bytes[11], 3, 2) << 4,
        .v.sync = bits(bytes[10], 3, 0) | bits(bytes[11], 1, 0) << 4,
        .width_mm = bytes[12] | bits(bytes[14], 7, 4) << 8,
        .height_mm = bytes[13] | bits(bytes[14], 3, 0) << 8,
        .flags = timing_flags(bytes[17]),
    };
    int32_t h_blank = bytes[3] | bits(bytes[4], 3, 0) << 8;
    int32_t v_blank = bytes[6] | bits(bytes[7], 3, 0) << 8;
    mode.h.back = h_blank - mode.h.front - mode.h.sync;
    mode.v.back = v_blank - mode.v.front - mode.v.sync;
    return mode;
}

static bool is_filled_with(const uint8_t *descriptor, uint8_t filler) {
    for (size_t at = 0; at < EDID_DESCRIPTOR_SIZE; at++)
        if (descriptor[at] != filler)
            return false;
    return true;
}

/* A clock of 0 marks a display descriptor, and EDID 1.0 filled an unused place with 01. edid-decode takes
 * any clock below 10 MHz for stray data; small panels do run that slowly, so here it must also lack pixels.
 */
static void add_if_timing(Arena *arena, ModeList *timings, const uint8_t *descriptor) {
    Mode mode = detailed_timing(descriptor);
    bool stray = mode.pixel_clock_hz < SUSPECT_CLOCK_HZ && (mode.h.active == 0 || mode.v.active == 0);
    if (mode.pixel_clock_hz != 0 && !stray && !is_filled_with(descriptor, 0x01))
        *LIST_ADD(arena, *timings) = mode;
}

static void add_cta_timings(Arena *arena, ModeList *timings, const uint8_t *block) {
    size_t at = block[CTA_TIMINGS_OFFSET_AT];
    if (at < CTA_HEADER_SIZE)
        return;
    for (; at + EDID_DESCRIPTOR_SIZE <= EDID_CHECKSUM_AT && !is_filled_with(block + at, 0x00);
         at += EDID_DESCRIPTOR_SIZE)
        add_if_timing(arena, timings, block + at);
}

ModeList edid_timings(Arena *arena, Edid edid) {
    ModeList timings = {0};
    if (edid.size < EDID_BLOCK_SIZE)
        return timings;
    for (size_t at = EDID_DESCRIPTORS_AT; at < EDID_EXTENSION_COUNT_AT; at += EDID_DESCRIPTOR_SIZE)
        add_if_timing(arena, &timings, edid.bytes + at);
    for (size_t at = EDID_BLOCK_SIZE; at + EDID_BLOCK_SIZE <= edid.size; at += EDID_BLOCK_SIZE)
        if (edid.bytes[at] == CTA_TAG)
            add_cta_timings(arena, &timings, edid.bytes + at);
    return timings;
}

/* Five bits to a letter, with 1 for A. What is no letter becomes `?`. */
void edid_manufacturer(Edid edid, char letters[4]) {
    static const char alphabet[] = "?ABCDEFGHIJKLMNOPQRSTUVWXYZ?????";
    uint32_t code = 0;
    if (edid.size >= EDID_BLOCK_SIZE)
        code = (uint32_t)edid.bytes[EDID_MANUFACTURER_AT] << 8 | edid.bytes[EDID_MANUFACTURER_AT + 1];
    letters[0] = alphabet[bits(code, 14, 10)];
    letters[1] = alphabet[bits(code, 9, 5)];
    letters[2] = alphabet[bits(code, 4, 0)];
    letters[3] = '\0';
}

uint16_t edid_product(Edid edid) {
    return edid.size >= EDID_BLOCK_SIZE ? little_endian(edid.bytes + EDID_PRODUCT_AT) : 0;
}
