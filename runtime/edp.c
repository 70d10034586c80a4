/* Tries DisplayPort's four link rates from the least. Those that eDP 1.4 adds between them are optional,
 * so one is used only where the panel states it as its greatest. */
#include "internal.h"

enum {
    COLORS = 3,
    SYMBOL_BITS = 10, /* 8b/10b coding */
    PAYLOAD_BITS = 8,
    PERMILLE = 1000,
    DOWN_SPREAD_PERMILLE = 6,
    RATE_COUNT = 4
};

static const uint32_t rates_kbps[RATE_COUNT] = {1620000, 2700000, 5400000, 8100000};

enum panelrt_status panelrt_edp_rate(const struct panelrt_link *link, uint32_t pixel_clock_hz,
                                     bool down_spread, uint32_t *lane_rate_kbps, uint16_t *load_permille) {
    if (link == NULL || lane_rate_kbps == NULL || link->kind != PANELRT_LINK_EDP || pixel_clock_hz == 0)
        return PANELRT_BAD_ARGUMENT;
    if (link->lanes == 0 || link->bits_per_color == 0)
        return PANELRT_UNSTATED;

    /* Both sides of the comparison are in tenths of a bit a second: kbit/s times permille is bit/s. */
    uint64_t needed = (uint64_t)pixel_clock_hz * (link->bits_per_color * (uint32_t)(COLORS * SYMBOL_BITS));
    uint32_t per_kbps =
        link->lanes * (uint32_t)PAYLOAD_BITS * (down_spread ? PERMILLE - DOWN_SPREAD_PERMILLE : PERMILLE);
    for (size_t at = 0; at < RATE_COUNT; at++) {
        uint32_t rate_kbps = rates_kbps[at];
        if (link->max_lane_rate_kbps != 0 && rate_kbps > link->max_lane_rate_kbps)
            rate_kbps = link->max_lane_rate_kbps;
        uint64_t carried = (uint64_t)rate_kbps * per_kbps;
        if (needed > carried)
            continue;
        *lane_rate_kbps = rate_kbps;
        if (load_permille != NULL)
            *load_permille = (uint16_t)((panelrt_divide(needed * 2 * PERMILLE, carried) + 1) >> 1);
        return PANELRT_OK;
    }
    return PANELRT_OUT_OF_LIMITS;
}
