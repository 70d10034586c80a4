/* Walks the blocks of a valid EDID and counts their detailed timings. The wanted one is unpacked into wide
 * figures, which are then checked to fit a mode. As in Linux, a border counts as blanking. */
#include "panelrt.h"

enum {
    DESCRIPTORS_AT = 54,
    DESCRIPTOR_SIZE = 18,
    CHECKSUM_AT = 127,
    CLOCK_STEP_KHZ = 10,
    HZ_PER_KHZ = 1000,

    CTA_TAG = 0x02,
    CTA_TIMINGS_OFFSET_AT = 2,
    CTA_HEADER_SIZE = 4,

    DISPLAYID_TAG = 0x70,
    DISPLAYID_LENGTH_AT = 2,
    DISPLAYID_BLOCKS_AT = 5,
    DISPLAYID_END = 126, /* the section's own checksum */
    DATA_HEADER_SIZE = 3,
    TYPE_1_TAG = 0x03,
    TYPE_7_TAG = 0x22,
    TYPE_1_SIZE = 20
};

/* In DisplayID's order: the horizontal figures, then the vertical ones. */
enum { ACTIVE, BLANK, FRONT, SYNC, VERTICAL, FIGURE_COUNT = 2 * VERTICAL };

struct timing {
    uint32_t clock_khz;
    uint32_t flags;
    uint32_t figures[FIGURE_COUNT];
};

static uint32_t little_endian(const uint8_t *bytes) {
    return bytes[0] + ((uint32_t)bytes[1] << 8);
}

/* E-EDID 1.4, tables 3.21 and 3.22. Only digital sync has a polarity, and composite sync just the one. */
static void unpack_descriptor(const uint8_t *bytes, struct timing *timing) {
    static const uint8_t polarities[] = {
        PANELRT_MODE_H_SYNC_NEGATIVE,
        PANELRT_MODE_H_SYNC_POSITIVE,
        PANELRT_MODE_H_SYNC_NEGATIVE,
        PANELRT_MODE_H_SYNC_POSITIVE,
        PANELRT_MODE_H_SYNC_NEGATIVE | PANELRT_MODE_V_SYNC_NEGATIVE,
        PANELRT_MODE_H_SYNC_POSITIVE | PANELRT_MODE_V_SYNC_NEGATIVE,
        PANELRT_MODE_H_SYNC_NEGATIVE | PANELRT_MODE_V_SYNC_POSITIVE,
        PANELRT_MODE_H_SYNC_POSITIVE | PANELRT_MODE_V_SYNC_POSITIVE,
    };
    uint32_t *figures = timing->figures;
    timing->clock_khz = little_endian(bytes) * CLOCK_STEP_KHZ;
    figures[ACTIVE] = bytes[2] | (bytes[4] & 0xF0U) << 4;
    figures[BLANK] = bytes[3] | (bytes[4] & 0x0FU) << 8;
    figures[FRONT] = bytes[8] | (bytes[11] & 0xC0U) << 2;
    figures[SYNC] = bytes[9] | (bytes[11] & 0x30U) << 4;
    figures[VERTICAL + ACTIVE] = bytes[5] | (bytes[7] & 0xF0U) << 4;
    figures[VERTICAL + BLANK] = bytes[6] | (bytes[7] & 0x0FU) << 8;
    figures[VERTICAL + FRONT] = (uint32_t)bytes[10] >> 4 | (bytes[11] & 0x0CU) << 2;
    figures[VERTICAL + SYNC] = (bytes[10] & 0x0FU) | (bytes[11] & 0x03U) << 4;
    timing->flags = bytes[17] & 0x10 ? polarities[bytes[17] >> 1 & 7] : 0;
    if (bytes[17] & 0x80)
        timing->flags |= PANELRT_MODE_INTERLACED;
}

/* DisplayID's types I and VII store each figure less one, the polarity in the top bit of the front porch,
 * and the lines of a whole frame. */
static void unpack_displayid(const uint8_t *bytes, uint32_t step_khz, struct timing *timing) {
    uint32_t interlaced = bytes[3] >> 4 & 1;
    timing->clock_khz = (little_endian(bytes) + ((uint32_t)bytes[2] << 16) + 1) * step_khz;
    timing->flags = interlaced * PANELRT_MODE_INTERLACED |
                    (uint32_t)PANELRT_MODE_H_SYNC_NEGATIVE >> (bytes[9] >> 7) |
                    (uint32_t)PANELRT_MODE_V_SYNC_NEGATIVE >> (bytes[17] >> 7);
    for (size_t at = 0; at < FIGURE_COUNT; at++) {
        uint32_t stored = little_endian(bytes + 4 + 2 * at);
        if (at % VERTICAL == FRONT)
            stored &= 0x7FFF;
        timing->figures[at] = (stored + 1) >> (at >= VERTICAL ? interlaced : 0);
    }
}

/* A clock of 0 marks a display descriptor, and EDID 1.0 filled an unused place with 01. What has no pixels
 * is stray data. */
static bool is_timing(const uint8_t *descriptor, const struct timing *timing) {
    size_t filled = 0;
    while (filled < DESCRIPTOR_SIZE && descriptor[filled] == 0x01)
        filled++;
    return filled < DESCRIPTOR_SIZE && timing->clock_khz != 0 && timing->figures[ACTIVE] != 0 &&
           timing->figures[VERTICAL + ACTIVE] != 0;
}

/* Both searches count `index` down by each timing that they pass. */
static bool find_descriptor(const uint8_t *block, size_t at, size_t *index, struct timing *timing) {
    for (; at >= CTA_HEADER_SIZE && at + DESCRIPTOR_SIZE <= CHECKSUM_AT; at += DESCRIPTOR_SIZE) {
        unpack_descriptor(block + at, timing);
        if (is_timing(block + at, timing) && (*index)-- == 0)
            return true;
    }
    return false;
}

static bool find_displayid(const uint8_t *block, size_t *index, struct timing *timing) {
    size_t end = DISPLAYID_BLOCKS_AT + (size_t)block[DISPLAYID_LENGTH_AT];
    if (end > DISPLAYID_END)
        end = DISPLAYID_END;
    for (size_t at = DISPLAYID_BLOCKS_AT; at + DATA_HEADER_SIZE <= end;) {
        const uint8_t *header = block + at;
        size_t next = at + DATA_HEADER_SIZE + header[2];
        bool type_7 = header[0] == TYPE_7_TAG;
        size_t size = TYPE_1_SIZE + (type_7 ? header[1] >> 4 & 7U : 0);
        if (next <= end && (type_7 || header[0] == TYPE_1_TAG))
            for (at += DATA_HEADER_SIZE; at + size <= next; at += size)
                if ((*index)-- == 0) {
                    unpack_displayid(block + at, type_7 ? 1 : CLOCK_STEP_KHZ, timing);
                    return true;
                }
        at = next;
    }
    return false;
}

static enum panelrt_status to_mode(const struct timing *timing, struct panelrt_mode *mode) {
    const uint32_t *h = timing->figures;
    const uint32_t *v = timing->figures + VERTICAL;
    uint32_t h_back = h[BLANK] - h[FRONT] - h[SYNC]; /* one below 0 wraps, and so is too large */
    uint32_t v_back = v[BLANK] - v[FRONT] - v[SYNC];
    if ((h[ACTIVE] | v[ACTIVE] | h_back | v_back) > UINT16_MAX || timing->clock_khz > UINT32_MAX / HZ_PER_KHZ)
        return PANELRT_OUT_OF_LIMITS;
    mode->pixel_clock_hz = timing->clock_khz * HZ_PER_KHZ;
    mode->h_active = (uint16_t)h[ACTIVE];
    mode->h_front = (uint16_t)h[FRONT];
    mode->h_sync = (uint16_t)h[SYNC];
    mode->h_back = (uint16_t)h_back;
    mode->v_active = (uint16_t)v[ACTIVE];
    mode->v_front = (uint16_t)v[FRONT];
    mode->v_sync = (uint16_t)v[SYNC];
    mode->v_back = (uint16_t)v_back;
    mode->flags = (uint16_t)timing->flags;
    return PANELRT_OK;
}

enum panelrt_status panelrt_edid_timing(const uint8_t *edid, size_t size, size_t index,
                                        struct panelrt_mode *mode) {
    enum panelrt_status status = mode == NULL ? PANELRT_BAD_ARGUMENT : panelrt_edid_validate(edid, size);
    if (status != PANELRT_OK)
        return status;
    const uint8_t *block = edid;
    for (size_t left = panelrt_edid_block_count(edid, size); left > 0; left--) {
        struct timing timing;
        size_t at = block[0] == CTA_TAG ? block[CTA_TIMINGS_OFFSET_AT] : 0;
        if (block[0] == DISPLAYID_TAG
                ? find_displayid(block, &index, &timing)
                : find_descriptor(block, block == edid ? DESCRIPTORS_AT : at, &index, &timing))
            return to_mode(&timing, mode);
        block += PANELRT_EDID_BLOCK_SIZE;
    }
    return PANELRT_NOT_FOUND;
}
