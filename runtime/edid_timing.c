/* Walks the blocks of a valid EDID and counts their detailed timings. The wanted one is unpacked into wide
 * figures, which are then checked to fit a mode. As in Linux, a border counts as blanking. */
#include "panelrt.h"

enum {
    DESCRIPTORS_AT = 54,
    DESCRIPTOR_SIZE = 18,
    CHECKSUM_AT = 127,
    CLOCK_STEP_HZ = 10000,

    CTA_TAG = 0x02,
    CTA_TIMINGS_OFFSET_AT = 2,
    CTA_HEADER_SIZE = 4
};

/* The horizontal figures, then the vertical ones. */
enum { ACTIVE, BLANK, FRONT, SYNC, VERTICAL, FIGURE_COUNT = 2 * VERTICAL };

struct timing {
    uint32_t clock_hz;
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
    timing->clock_hz = little_endian(bytes) * CLOCK_STEP_HZ;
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

/* A clock of 0 marks a display descriptor, and EDID 1.0 filled an unused place with 01. What has no pixels
 * is stray data. */
static bool is_timing(const uint8_t *descriptor, const struct timing *timing) {
    size_t filled = 0;
    while (filled < DESCRIPTOR_SIZE && descriptor[filled] == 0x01)
        filled++;
    return filled < DESCRIPTOR_SIZE && timing->clock_hz != 0 && timing->figures[ACTIVE] != 0 &&
           timing->figures[VERTICAL + ACTIVE] != 0;
}

/* Counts `index` down by each timing that it passes. */
static bool find_descriptor(const uint8_t *block, size_t at, size_t *index, struct timing *timing) {
    for (; at >= CTA_HEADER_SIZE && at + DESCRIPTOR_SIZE <= CHECKSUM_AT; at += DESCRIPTOR_SIZE) {
        unpack_descriptor(block + at, timing);
        if (is_timing(block + at, timing) && (*index)-- == 0)
            return true;
    }
    return false;
}

static enum panelrt_status to_mode(const struct timing *timing, struct panelrt_mode *mode) {
    const uint32_t *h = timing->figures;
    const uint32_t *v = timing->figures + VERTICAL;
    uint32_t h_back = h[BLANK] - h[FRONT] - h[SYNC]; /* one below 0 wraps, and so is too large */
    uint32_t v_back = v[BLANK] - v[FRONT] - v[SYNC];
    if ((h_back | v_back) > UINT16_MAX)
        return PANELRT_OUT_OF_LIMITS;
    mode->pixel_clock_hz = timing->clock_hz;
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
        if (find_descriptor(block, block == edid ? DESCRIPTORS_AT : at, &index, &timing))
            return to_mode(&timing, mode);
        block += PANELRT_EDID_BLOCK_SIZE;
    }
    return PANELRT_NOT_FOUND;
}
