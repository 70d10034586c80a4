/* Packs a pixel as Linux's devicetree binding lvds.yaml draws it. The first three lanes carry one 21-bit
 * word: six bits of each colour, then the controls. The fourth has each colour's other two bits, which are
 * the lowest in JEIDA 24 and the highest in VESA 24. */
#include "panelrt.h"

enum { COLORS = 3, MAIN_LANES = 3, LANE_BITS = 7, MAIN_BITS = 6, EXTRA_BITS = 2 };

enum panelrt_status panelrt_lvds_pack(enum panelrt_mapping mapping, const struct panelrt_pixel *pixel,
                                      uint8_t lanes[4]) {
    if (pixel == NULL || lanes == NULL || (unsigned)mapping > PANELRT_MAPPING_VESA_24)
        return PANELRT_BAD_ARGUMENT;
    if (mapping == PANELRT_MAPPING_UNKNOWN)
        return PANELRT_UNSTATED;

    const uint8_t colors[COLORS] = {pixel->blue, pixel->green, pixel->red};
    uint32_t word = (uint32_t)(pixel->data_enable << 2 | pixel->v_sync << 1 | pixel->h_sync);
    uint32_t extra = 0;
    for (size_t at = 0; at < COLORS; at++) {
        uint32_t color = colors[at];
        if (mapping == PANELRT_MAPPING_JEIDA_24)
            color = (color >> EXTRA_BITS | color << MAIN_BITS) & UINT8_MAX;
        word = word << MAIN_BITS | (color & ((1U << MAIN_BITS) - 1));
        extra = extra << EXTRA_BITS | color >> MAIN_BITS;
    }
    if (mapping == PANELRT_MAPPING_JEIDA_18 && extra != 0)
        return PANELRT_BAD_ARGUMENT;

    for (size_t lane = 0; lane < MAIN_LANES; lane++, word >>= LANE_BITS)
        lanes[lane] = word & ((1U << LANE_BITS) - 1);
    lanes[MAIN_LANES] = (uint8_t)extra;
    return PANELRT_OK;
}
