/* Works out, once and at build time, on which sides the datasheet bounds each figure of a mode. A side is
 * PANELRT_HAS_MIN or PANELRT_HAS_MAX. */
#include "model/runtime_view.h"

/* The figures of a comparison that can break it by moving toward `side`, a bit for each. */
static unsigned limited_by(const struct panelrt_comparison *comparison, unsigned side) {
    unsigned limited = 0;
    for (size_t at = 0; at < comparison->term_count; at++) {
        const struct panelrt_term *term = &comparison->terms[at];
        unsigned tends_to = term->right == (side == PANELRT_HAS_MAX) ? PANELRT_LESS : PANELRT_GREATER;
        if (!(comparison->holds_if & tends_to))
            for (size_t factor = 0; factor < PANELRT_MAX_FACTORS; factor++)
                limited |= 1U << term->factors[factor];
    }
    return limited;
}

/* The figures that their own row, or a requirement, limits on this side. */
static unsigned stated_limits(const struct panelrt_timing *timing, unsigned side) {
    unsigned limited = 0;
    for (unsigned figure = PANELRT_TIMING_FIGURES; figure-- > 0;)
        limited = limited << 1 | ((timing->limits[figure].known & side) != 0);
    for (size_t at = 0; at < timing->requirement_count; at++)
        for (size_t choice = 0; choice < timing->requirements[at].count; choice++)
            limited |= limited_by(&timing->requirements[at].any_of[choice], side);
    return limited;
}

/* A datasheet limits the blanking, the total or the three parts, and each stands for the others. A part
 * cannot outgrow the blanking, but it can shrink while another grows. The frame rate needs a limit of its
 * own: that clock and totals can reach a rate does not say that the liquid crystal is fit for it. */
static unsigned all_limits(const struct panelrt_timing *timing, unsigned side) {
    enum {
        PARTS = 1 << AXIS_FRONT | 1 << AXIS_SYNC | 1 << AXIS_BACK,
        SUMS = 1 << AXIS_BLANK | 1 << AXIS_TOTAL,
        BOUND_THE_CLOCK = 1 << PANELRT_H_TOTAL | 1 << PANELRT_V_TOTAL | 1 << PANELRT_FRAME_RATE_MILLIHZ
    };
    unsigned limited = stated_limits(timing, side);
    for (unsigned axis = PANELRT_H_ACTIVE; axis <= PANELRT_V_ACTIVE; axis += AXIS_FIGURES)
        if ((limited >> axis & SUMS) || (limited >> axis & PARTS) == PARTS)
            limited |= (side == PANELRT_HAS_MAX ? 0U + SUMS + PARTS : SUMS) << axis;
    if ((limited & BOUND_THE_CLOCK) == BOUND_THE_CLOCK)
        limited |= 1U << PANELRT_PIXEL_CLOCK_HZ;
    return limited;
}

void timing_mark_bounds(struct panelrt_timing *timing) {
    const unsigned below = all_limits(timing, PANELRT_HAS_MIN);
    const unsigned above = all_limits(timing, PANELRT_HAS_MAX);
    for (unsigned figure = PANELRT_H_ACTIVE; figure < PANELRT_TIMING_FIGURES; figure++)
        timing->bounded[figure] = (uint8_t)((below >> figure & 1 ? PANELRT_HAS_MIN : 0) |
                                            (above >> figure & 1 ? PANELRT_HAS_MAX : 0));
}
