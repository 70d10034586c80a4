/* Checks a mode in three steps: the stated limits, the requirements, and then whether it strays from the
 * typical values where the datasheet is silent. A side is PANELRT_HAS_MIN or PANELRT_HAS_MAX. */
#include "internal.h"

static void axis_figures(uint32_t *axis, uint32_t active, uint32_t front, uint32_t sync, uint32_t back) {
    axis[AXIS_ACTIVE] = active;
    axis[AXIS_FRONT] = front;
    axis[AXIS_SYNC] = sync;
    axis[AXIS_BACK] = back;
    axis[AXIS_BLANK] = front + sync + back;
    axis[AXIS_TOTAL] = active + axis[AXIS_BLANK];
}

void panelrt_mode_figures(const struct panelrt_mode *mode, uint32_t figures[PANELRT_FIGURE_COUNT]) {
    axis_figures(&figures[PANELRT_H_ACTIVE], mode->h_active, mode->h_front, mode->h_sync, mode->h_back);
    axis_figures(&figures[PANELRT_V_ACTIVE], mode->v_active, mode->v_front, mode->v_sync, mode->v_back);
    figures[PANELRT_PIXEL_CLOCK_HZ] = mode->pixel_clock_hz;
    figures[PANELRT_FRAME_RATE_MILLIHZ] = panelrt_mode_rate_millihz(mode);
    figures[PANELRT_FIGURE_NONE] = figures[PANELRT_PWM_PERIOD_NS] = figures[PANELRT_PWM_HIGH_NS] = 0;
}

unsigned panelrt_side_of(unsigned figure, uint32_t value, uint32_t mark) {
    uint32_t distance = value < mark ? mark - value : value - mark;
    uint32_t slack =
        figure == PANELRT_FRAME_RATE_MILLIHZ ? panelrt_divide(mark, PANELRT_FRAME_RATE_SLACK) : 0;
    if (distance <= slack)
        return 0;
    return value < mark ? PANELRT_HAS_MIN : PANELRT_HAS_MAX;
}

static void note(struct panelrt_verdict *verdict, enum panelrt_breach breach, unsigned figure, uint32_t value,
                 uint32_t limit) {
    verdict->breach = breach;
    verdict->figure = (enum panelrt_figure)figure;
    verdict->value = value;
    verdict->limit = limit;
}

static bool breaks_limit(const struct panelrt_timing *timing, const uint32_t *low, const uint32_t *high,
                         struct panelrt_verdict *verdict) {
    for (unsigned figure = PANELRT_H_ACTIVE; figure < PANELRT_TIMING_FIGURES; figure++) {
        const struct panelrt_range *range = &timing->limits[figure];
        for (unsigned side = PANELRT_HAS_MIN; side <= PANELRT_HAS_MAX; side *= PANELRT_HAS_MAX) {
            if (side == PANELRT_HAS_MIN)
                note(verdict, PANELRT_BELOW_MIN, figure, high[figure], range->min);
            else
                note(verdict, PANELRT_ABOVE_MAX, figure, low[figure], range->max);
            if (range->known & side & panelrt_side_of(figure, verdict->value, verdict->limit))
                return true;
        }
    }
    uint32_t per_clock = timing->pixels_per_clock;
    uint32_t h_total = low[PANELRT_H_TOTAL];
    note(verdict, PANELRT_PARTIAL_CLOCK, PANELRT_H_TOTAL, h_total, per_clock);
    if (per_clock > 1 && panelrt_divide(h_total, per_clock) * per_clock != h_total)
        return true;

    verdict->requirement = panelrt_broken_between(timing->requirements, timing->requirement_count, low, high);
    note(verdict, verdict->requirement != NULL ? PANELRT_REQUIREMENT_BROKEN : PANELRT_BREACH_NONE,
         PANELRT_FIGURE_NONE, 0, 0);
    return verdict->requirement != NULL;
}

static bool strays(const struct panelrt_timing *timing, const uint32_t *low, const uint32_t *high,
                   struct panelrt_verdict *verdict) {
    uint32_t preferred[PANELRT_FIGURE_COUNT];
    if (timing->preferred != NULL)
        panelrt_mode_figures(timing->preferred, preferred);
    for (unsigned figure = PANELRT_H_ACTIVE; figure < PANELRT_TIMING_FIGURES; figure++) {
        const struct panelrt_range *range = &timing->limits[figure];
        if (!(range->known & PANELRT_HAS_TYP))
            continue;
        uint32_t value = high[figure] < range->typ ? high[figure] : low[figure];
        unsigned side =
            value < range->typ && range->typ <= high[figure] ? 0 : panelrt_side_of(figure, value, range->typ);
        if (timing->preferred != NULL)
            side &= panelrt_side_of(figure, value, preferred[figure]);
        if (side & ~(unsigned)timing->bounded[figure]) {
            note(verdict, PANELRT_NO_LIMIT, figure, value, range->typ);
            return true;
        }
    }
    return false;
}

enum panelrt_status panelrt_check_between(const struct panelrt_timing *timing, const uint32_t *low,
                                          const uint32_t *high, struct panelrt_verdict *verdict) {
    if (breaks_limit(timing, low, high, verdict))
        return PANELRT_OUT_OF_LIMITS;
    return strays(timing, low, high, verdict) ? PANELRT_UNSTATED : PANELRT_OK;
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
    return panelrt_check_between(timing, figures, figures, verdict);
}
