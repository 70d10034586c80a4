/* Splits blanking into front porch, sync and back porch, by the rule in panelrt.h. An axis is worked in
 * its own steps, clocks or lines, so that every part comes out whole. */
#include "internal.h"

enum { FRONT, SYNC, BACK, PART_COUNT };

/* The widest front porch or sync that an EDID's detailed timing holds. */
enum { EDID_MAX_PIXELS = 1023, EDID_MAX_LINES = 63 };

struct part {
    uint32_t width;
    uint32_t least;
    uint32_t most;
    bool given; /* by the caller or by the datasheet */
};

static uint32_t smaller(uint32_t left, uint32_t right) {
    return left < right ? left : right;
}

/* Comes as near to `width` as the limits allow. */
static void resize(struct part *part, int32_t width) {
    part->width = width < (int32_t)part->least ? part->least : smaller((uint32_t)width, part->most);
}

/* Fails when no whole number of steps lies within the limits. */
static bool start_part(struct part *part, const struct panelrt_range *range, uint32_t width, uint32_t guess,
                       uint32_t step) {
    part->least = range->known & PANELRT_HAS_MIN ? panelrt_divide((uint64_t)range->min + step - 1, step) : 1;
    part->most =
        panelrt_divide(range->known & PANELRT_HAS_MAX ? smaller(range->max, UINT16_MAX) : UINT16_MAX, step);
    part->given = width != 0 || (range->known & PANELRT_HAS_TYP);
    if (part->least > part->most)
        return false;
    if (width == 0)
        width = part->given ? smaller(range->typ, UINT16_MAX) : guess;
    resize(part, (int32_t)panelrt_divide(width, step));
    return true;
}

/* Hands out `spare` steps, or takes them back, and tells whether all found a place. */
static bool settle(struct part *parts, int32_t spare) {
    static const uint8_t order[PART_COUNT] = {BACK, FRONT, SYNC};
    for (int given = 0; given <= 1; given++) {
        for (size_t at = 0; at < PART_COUNT; at++) {
            struct part *part = &parts[order[at]];
            if (part->given != given)
                continue;
            spare += (int32_t)part->width;
            resize(part, spare);
            spare -= (int32_t)part->width;
        }
    }
    return spare == 0;
}

/* `ranges` and `widths` are in the order front, sync, back. */
static bool split_axis(const struct panelrt_range *ranges, uint32_t blank, uint32_t step,
                       uint32_t widest_guess, uint16_t *widths) {
    uint32_t steps = panelrt_divide(blank, step);
    if (blank > PART_COUNT * UINT16_MAX || steps * step != blank)
        return false;

    struct part parts[PART_COUNT];
    int32_t spare = (int32_t)steps;
    for (size_t at = 0; at < PART_COUNT; at++) {
        uint32_t guess = at == BACK ? 0 : smaller(blank / 4, widest_guess);
        if (!start_part(&parts[at], &ranges[at], widths[at], guess, step))
            return false;
        spare -= (int32_t)parts[at].width;
    }
    if (!settle(parts, spare))
        return false;
    for (size_t at = 0; at < PART_COUNT; at++)
        widths[at] = (uint16_t)(parts[at].width * step);
    return true;
}

enum panelrt_status panelrt_mode_split(const struct panelrt_timing *timing, uint32_t h_total,
                                       uint32_t v_total, struct panelrt_mode *mode) {
    if (timing == NULL || mode == NULL)
        return PANELRT_BAD_ARGUMENT;
    uint16_t h[PART_COUNT] = {mode->h_front, mode->h_sync, mode->h_back};
    uint16_t v[PART_COUNT] = {mode->v_front, mode->v_sync, mode->v_back};
    uint32_t per_clock = timing->pixels_per_clock > 0 ? timing->pixels_per_clock : 1;
    if (h_total < mode->h_active || v_total < mode->v_active ||
        !split_axis(&timing->limits[PANELRT_H_FRONT], h_total - mode->h_active, per_clock, EDID_MAX_PIXELS,
                    h) ||
        !split_axis(&timing->limits[PANELRT_V_FRONT], v_total - mode->v_active, 1, EDID_MAX_LINES, v))
        return PANELRT_OUT_OF_LIMITS;

    mode->h_front = h[FRONT];
    mode->h_sync = h[SYNC];
    mode->h_back = h[BACK];
    mode->v_front = v[FRONT];
    mode->v_sync = v[SYNC];
    mode->v_back = v[BACK];
    return PANELRT_OK;
}
