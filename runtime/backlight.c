/* Chooses a PWM in whole nanoseconds. When the wanted period breaks a requirement, the nearest legal one
 * lies where some comparison changes its outcome, so each is bisected for that place, in 32 steps at most.
 * That finds every edge of a comparison that changes once over the range, as a limit on frequency or pulse
 * width does. What is returned has always been checked against every limit and requirement. */
#include "internal.h"

enum { NS_PER_S = 1000000000, FULL_PPM = 1000000 };

struct search {
    const struct panelrt_backlight *backlight;
    uint32_t least_ppm;
    uint32_t most_ppm;
    uint32_t duty_ppm;
    uint32_t shortest_ns;
    uint32_t longest_ns;
    uint32_t wanted_ns;
    uint32_t best_distance_ns;
    struct panelrt_pwm best; /* with a period of 0 until one is found */
    uint32_t figures[PANELRT_FIGURE_COUNT];
};

static uint32_t share_ns(uint32_t period_ns, uint32_t duty_ppm, uint32_t rounding) {
    return panelrt_divide((uint64_t)period_ns * duty_ppm + rounding, FULL_PPM);
}

/* The pulse is rounded up, so that a duty of 5 % is not under 5 %, unless that passes the greatest duty. */
static bool meets(struct search *search, uint32_t period_ns, const struct panelrt_requirement *requirements,
                  size_t count) {
    uint32_t high_ns = share_ns(period_ns, search->duty_ppm, FULL_PPM - 1);
    uint32_t most_ns = share_ns(period_ns, search->most_ppm, 0);
    search->figures[PANELRT_PWM_PERIOD_NS] = period_ns;
    search->figures[PANELRT_PWM_HIGH_NS] = high_ns < most_ns ? high_ns : most_ns;
    return panelrt_first_broken(requirements, count, search->figures) == NULL;
}

/* Keeps a legal period that is the nearest so far in frequency, which is off by distance / period. */
static void consider(struct search *search, uint32_t period_ns) {
    uint32_t distance_ns =
        period_ns < search->wanted_ns ? search->wanted_ns - period_ns : period_ns - search->wanted_ns;
    if ((uint64_t)distance_ns * search->best.period_ns < (uint64_t)search->best_distance_ns * period_ns &&
        meets(search, period_ns, search->backlight->requirements, search->backlight->requirement_count) &&
        search->figures[PANELRT_PWM_HIGH_NS] >= share_ns(period_ns, search->least_ppm, FULL_PPM - 1)) {
        search->best = (struct panelrt_pwm){period_ns, search->figures[PANELRT_PWM_HIGH_NS]};
        search->best_distance_ns = distance_ns;
    }
}

/* "Less" and "greater" are bisected apart, so that a single period at which both sides are equal is found. */
static void consider_edges(struct search *search, const struct panelrt_comparison *comparison) {
    struct panelrt_comparison side = {comparison->terms, comparison->term_count, PANELRT_GREATER};
    const struct panelrt_requirement alone = {NULL, &side, 1};
    for (; side.holds_if != 0; side.holds_if = side.holds_if == PANELRT_GREATER ? PANELRT_LESS : 0) {
        uint32_t before_ns = search->shortest_ns;
        uint32_t after_ns = search->longest_ns;
        bool at_first = meets(search, before_ns, &alone, 1);
        while (after_ns - before_ns > 1) {
            uint32_t middle_ns = before_ns + ((after_ns - before_ns) >> 1);
            if (meets(search, middle_ns, &alone, 1) == at_first)
                before_ns = middle_ns;
            else
                after_ns = middle_ns;
        }
        consider(search, before_ns);
        consider(search, after_ns);
    }
}

/* Fails when the limits leave no period or no duty. A blank limit leaves all that nanoseconds can express. */
static bool start(struct search *search, uint32_t brightness_ppm, uint32_t frequency_hz) {
    const struct panelrt_range *frequency = &search->backlight->pwm_frequency_hz;
    const struct panelrt_range *duty = &search->backlight->pwm_duty_ppm;
    uint32_t most_hz = frequency->known & PANELRT_HAS_MAX ? frequency->max : NS_PER_S;
    uint32_t least_hz = frequency->known & PANELRT_HAS_MIN ? frequency->min : 0;
    search->least_ppm = duty->known & PANELRT_HAS_MIN && duty->min > 0 ? duty->min : 1;
    search->most_ppm = duty->known & PANELRT_HAS_MAX && duty->max < FULL_PPM ? duty->max : FULL_PPM;
    if (most_hz == 0 || search->least_ppm > search->most_ppm)
        return false;
    search->shortest_ns = panelrt_divide(NS_PER_S - 1, most_hz) + 1;
    search->longest_ns = least_hz > 0 ? panelrt_divide(NS_PER_S, least_hz) : UINT32_MAX;
    search->duty_ppm =
        search->least_ppm +
        panelrt_divide((uint64_t)(search->most_ppm - search->least_ppm) * (brightness_ppm - 1), FULL_PPM - 1);

    uint32_t wanted_ns = panelrt_divide(NS_PER_S + (frequency_hz >> 1), frequency_hz);
    if (wanted_ns < search->shortest_ns)
        wanted_ns = search->shortest_ns;
    search->wanted_ns = wanted_ns < search->longest_ns ? wanted_ns : search->longest_ns;
    return search->shortest_ns <= search->longest_ns;
}

enum panelrt_status panelrt_backlight_pwm(const struct panelrt_backlight *backlight, uint32_t brightness_ppm,
                                          uint32_t frequency_hz, struct panelrt_pwm *pwm) {
    if (backlight == NULL || pwm == NULL || brightness_ppm > FULL_PPM)
        return PANELRT_BAD_ARGUMENT;
    if (frequency_hz == 0 && backlight->pwm_frequency_hz.known & PANELRT_HAS_TYP)
        frequency_hz = backlight->pwm_frequency_hz.typ;
    if (frequency_hz == 0)
        return PANELRT_UNSTATED;

    struct search search = {.backlight = backlight, .best_distance_ns = 1};
    if (!start(&search, brightness_ppm, frequency_hz))
        return PANELRT_OUT_OF_LIMITS;
    if (brightness_ppm == 0)
        search.best.period_ns = search.wanted_ns;
    else
        consider(&search, search.wanted_ns);
    if (search.best.period_ns == 0)
        for (size_t at = 0; at < backlight->requirement_count; at++)
            for (size_t choice = 0; choice < backlight->requirements[at].count; choice++)
                consider_edges(&search, &backlight->requirements[at].any_of[choice]);
    if (search.best.period_ns == 0)
        return PANELRT_OUT_OF_LIMITS;
    *pwm = search.best;
    return PANELRT_OK;
}
