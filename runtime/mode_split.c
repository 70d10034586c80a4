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
    if (width > (int32_t)part->most)
        width = (int32_t)part->most;
    part->width = width < (int32_t)part->least ? part->least : (uint32_t)width;
}

/* Fails when no whole number of steps lies within the limits. */
static bool start_part(struct part *part, const struct panelrt_range *range, uint32_t width, uint32_t guess,
                       uint32_t step) {
    uint32_t least = range->known & PANELRT_HAS_MIN ? smaller(range->min, UINT16_MAX + 1) : 1;
    part->least = panelrt_divide(least + step - 1, step);
    part->most =
        panelrt_divide(range->known & PANELRT_HAS_MAX ? smaller(range->max, UINT16_MAX) : UINT16_MAX, step);
    part->given = width != 0 || (range->known & PANELRT_HAS_TYP);
    if (width == 0)
        width = part->given ? smaller(range->typ, UINT16_MAX) : guess;
    resize(part, (int32_t)panelrt_divide(width, step));
    return part->least <= part->most;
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

/* Fixes the front porch at what sync and back porch leave, when they have limits as one part. */
static void fix_front(struct part *parts, struct part *joint, uint32_t steps) {
    struct part *front = &parts[FRONT];
    joint->most = smaller(joint->most, parts[SYNC].most + parts[BACK].most);
    if (joint->least < parts[SYNC].least + parts[BACK].least)
        joint->least = parts[SYNC].least + parts[BACK].least;
    resize(joint, (int32_t)(joint->given && !front->given ? joint->width : steps - front->width));
    resize(front, (int32_t)(steps - joint->width));
    front->least = front->most = front->width;
}

/* `ranges` and `widths` are in the order front, sync, back. */
static bool split_axis(const struct panelrt_range *ranges, const struct panelrt_range *sync_back,
                       uint32_t blank, uint32_t step, uint32_t widest_guess, uint16_t *const *widths) {
    uint32_t steps = panelrt_divide(smaller(blank, PART_COUNT * UINT16_MAX), step);
    bool exact = steps * step == blank;

    struct part parts[PART_COUNT];
    int32_t spare = (int32_t)steps;
    for (size_t at = 0; at < PART_COUNT; at++) {
        uint32_t guess = at == BACK ? 0 : smaller(blank / 4, widest_guess);
        exact &= start_part(&parts[at], &ranges[at], *widths[at], guess, step);
        spare -= (int32_t)parts[at].width;
    }
    if (sync_back->known != 0) {
        struct part joint;
        exact &= start_part(&joint, sync_back, 0, 0, step);
        spare += (int32_t)parts[FRONT].width;
        fix_front(parts, &joint, steps);
        spare -= (int32_t)parts[FRONT].width;
        exact &= steps - parts[FRONT].width >= joint.least && steps - parts[FRONT].width <= joint.most;
    }
    exact &= settle(parts, spare);
    for (size_t at = 0; at < PART_COUNT; at++)
        *widths[at] = (uint16_t)(parts[at].width * step);
    return exact;
}

bool panelrt_mode_stretch(const struct panelrt_timing *timing, uint32_t h_blank, uint32_t v_blank,
                          struct panelrt_mode *mode) {
    uint16_t *const h[PART_COUNT] = {&mode->h_front, &mode->h_sync, &mode->h_back};
    uint16_t *const v[PART_COUNT] = {&mode->v_front, &mode->v_sync, &mode->v_back};
    uint32_t per_clock = timing->pixels_per_clock > 0 ? timing->pixels_per_clock : 1;
    bool exact = split_axis(&timing->limits[PANELRT_H_FRONT], &timing->h_sync_back, h_blank, per_clock,
                            EDID_MAX_PIXELS, h);
    return split_axis(&timing->limits[PANELRT_V_FRONT], &timing->v_sync_back, v_blank, 1, EDID_MAX_LINES,
                      v) &&
           exact;
}

enum panelrt_status panelrt_mode_split(const struct panelrt_timing *timing, uint32_t h_total,
                                       uint32_t v_total, struct panelrt_mode *mode) {
    if (timing == NULL || mode == NULL)
        return PANELRT_BAD_ARGUMENT;
    /* A total below the active size wraps to a blanking that no parts can fill. */
    struct panelrt_mode split = *mode;
    if (!panelrt_mode_stretch(timing, h_total - mode->h_active, v_total - mode->v_active, &split))
        return PANELRT_OUT_OF_LIMITS;
    *mode = split;
    return PANELRT_OK;
}
