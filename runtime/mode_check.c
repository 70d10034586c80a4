/* Checks a mode in three steps: the stated limits, the requirements, and then whether it strays from the
 * typical values where the datasheet is silent. A side is PANELRT_HAS_MIN or PANELRT_HAS_MAX. */
#include "internal.h"

/* Where each figure of an axis stands, counted from its active size. */
enum { ACTIVE, FRONT, SYNC, BACK, BLANK, TOTAL };

static void axis_figures(uint32_t *axis, uint32_t active, uint32_t front, uint32_t sync, uint32_t back) {
    axis[ACTIVE] = active;
    axis[FRONT] = front;
    axis[SYNC] = sync;
    axis[BACK] = back;
    axis[BLANK] = front + sync + back;
    axis[TOTAL] = active + axis[BLANK];
}

void panelrt_mode_figures(const struct panelrt_mode *mode, uint32_t figures[PANELRT_FIGURE_COUNT]) {
    axis_figures(&figures[PANELRT_H_ACTIVE], mode->h_active, mode->h_front, mode->h_sync, mode->h_back);
    axis_figures(&figures[PANELRT_V_ACTIVE], mode->v_active, mode->v_front, mode->v_sync, mode->v_back);
    figures[PANELRT_PIXEL_CLOCK_HZ] = mode->pixel_clock_hz;
    figures[PANELRT_FRAME_RATE_MILLIHZ] = panelrt_mode_rate_millihz(mode);
    figures[PANELRT_FIGURE_NONE] = figures[PANELRT_PWM_PERIOD_NS] = figures[PANELRT_PWM_HIGH_NS] = 0;
}

/* The side of `mark` on which `value` lies, or 0 when it is there, or a frame rate within its slack. */
static unsigned side_of(unsigned figure, uint32_t value, uint32_t mark) {
    uint32_t distance = value < mark ? mark - value : value - mark;
    uint32_t slack =
        figure == PANELRT_FRAME_RATE_MILLIHZ ? panelrt_divide(mark, PANELRT_FRAME_RATE_SLACK) : 0;
    if (distance <= slack)
        return 0;
    return value < mark ? PANELRT_HAS_MIN : PANELRT_HAS_MAX;
}

/* Whether moving the figure toward `side` can break the comparison. */
static bool comparison_limits(const struct panelrt_comparison *comparison, unsigned figure, unsigned side) {
    for (size_t at = 0; at < comparison->term_count; at++) {
        const struct panelrt_term *term = &comparison->terms[at];
        unsigned tends_to = term->right == (side == PANELRT_HAS_MAX) ? PANELRT_LESS : PANELRT_GREATER;
        for (size_t factor = 0; factor < PANELRT_MAX_FACTORS; factor++)
            if (term->factors[factor] == figure && !(comparison->holds_if & tends_to))
                return true;
    }
    return false;
}

/* By its own row, or by a requirement. */
static bool has_limit(const struct panelrt_timing *timing, unsigned figure, unsigned side) {
    for (size_t at = 0; at < timing->requirement_count; at++)
        for (size_t choice = 0; choice < timing->requirements[at].count; choice++)
            if (comparison_limits(&timing->requirements[at].any_of[choice], figure, side))
                return true;
    return (timing->limits[figure].known & side) != 0;
}

/* A datasheet limits the blanking, the total or the three parts, and each stands for the others. */
static bool blanking_is_limited(const struct panelrt_timing *timing, unsigned axis, unsigned side) {
    unsigned part = FRONT;
    while (part <= BACK && has_limit(timing, axis + part, side))
        part++;
    return part > BACK || has_limit(timing, axis + BLANK, side) || has_limit(timing, axis + TOTAL, side);
}

/* The frame rate needs a limit of its own: that clock and totals can reach a rate does not say that the
 * liquid crystal is fit for it. */
static bool is_limited(const struct panelrt_timing *timing, unsigned figure, unsigned side) {
    if (has_limit(timing, figure, side))
        return true;
    if (figure == PANELRT_PIXEL_CLOCK_HZ)
        return has_limit(timing, PANELRT_FRAME_RATE_MILLIHZ, side) &&
               blanking_is_limited(timing, PANELRT_H_ACTIVE, side) &&
               blanking_is_limited(timing, PANELRT_V_ACTIVE, side);
    unsigned axis = figure < PANELRT_V_ACTIVE ? PANELRT_H_ACTIVE : PANELRT_V_ACTIVE;
    if (figure == axis + ACTIVE || figure == PANELRT_FRAME_RATE_MILLIHZ)
        return false;
    /* A part cannot outgrow the blanking, but it can shrink while another grows. */
    return (figure >= axis + BLANK || side == PANELRT_HAS_MAX) && blanking_is_limited(timing, axis, side);
}

static bool found(struct panelrt_verdict *verdict, enum panelrt_breach breach, unsigned figure,
                  const uint32_t *figures, uint32_t limit) {
    verdict->breach = breach;
    verdict->figure = (enum panelrt_figure)figure;
    verdict->value = figures[figure];
    verdict->limit = limit;
    return breach != PANELRT_BREACH_NONE;
}

static bool breaks_limit(const struct panelrt_timing *timing, const uint32_t *figures,
                         struct panelrt_verdict *verdict) {
    for (unsigned figure = PANELRT_H_ACTIVE; figure < PANELRT_TIMING_FIGURES; figure++) {
        const struct panelrt_range *range = &timing->limits[figure];
        if (range->known & PANELRT_HAS_MIN & side_of(figure, figures[figure], range->min))
            return found(verdict, PANELRT_BELOW_MIN, figure, figures, range->min);
        if (range->known & PANELRT_HAS_MAX & side_of(figure, figures[figure], range->max))
            return found(verdict, PANELRT_ABOVE_MAX, figure, figures, range->max);
    }
    uint32_t per_clock = timing->pixels_per_clock;
    uint32_t h_total = figures[PANELRT_H_TOTAL];
    if (per_clock > 1 && panelrt_divide(h_total, per_clock) * per_clock != h_total)
        return found(verdict, PANELRT_PARTIAL_CLOCK, PANELRT_H_TOTAL, figures, per_clock);

    verdict->requirement = panelrt_first_broken(timing->requirements, timing->requirement_count, figures);
    return found(verdict, verdict->requirement != NULL ? PANELRT_REQUIREMENT_BROKEN : PANELRT_BREACH_NONE,
                 PANELRT_FIGURE_NONE, figures, 0);
}

static bool strays(const struct panelrt_timing *timing, const uint32_t *figures,
                   struct panelrt_verdict *verdict) {
    uint32_t preferred[PANELRT_FIGURE_COUNT];
    if (timing->preferred != NULL)
        panelrt_mode_figures(timing->preferred, preferred);
    for (unsigned figure = PANELRT_H_ACTIVE; figure < PANELRT_TIMING_FIGURES; figure++) {
        const struct panelrt_range *range = &timing->limits[figure];
        unsigned side = range->known & PANELRT_HAS_TYP ? side_of(figure, figures[figure], range->typ) : 0;
        if (timing->preferred != NULL)
            side &= side_of(figure, figures[figure], preferred[figure]);
        if (side != 0 && !is_limited(timing, figure, side))
            return found(verdict, PANELRT_NO_LIMIT, figure, figures, range->typ);
    }
    return false;
}

enum panelrt_status panelrt_mode_check(const struct panelrt_timing *timing, const struct panelrt_mode *mode,
                                       struct panelrt_verdict *verdict) {
    struct panelrt_verdict unwanted;
    if (verdict == NULL)
        verdict = &unwanted;
    *verdict = (struct panelrt_verdict){.breach = PANELRT_BREACH_NONE};
    if (timing == NULL || mode == NULL || mode->pixel_clock_hz == 0 || mode->h_active == 0 ||
        mode->v_active == 0)
        return PANELRT_BAD_ARGUMENT;

    uint32_t figures[PANELRT_FIGURE_COUNT];
    panelrt_mode_figures(mode, figures);
    if (breaks_limit(timing, figures, verdict))
        return PANELRT_OUT_OF_LIMITS;
    return strays(timing, figures, verdict) ? PANELRT_UNSTATED : PANELRT_OK;
}
