/* Demands on the display range limits: section 3.10.3.3. */
#include "edid/conform/survey.h"

#include <string.h>

enum {
    OFFSETS_AT = 4,
    FRAME_RATES_AT = 5, /* the least and the greatest, in Hz */
    LINE_RATES_AT = 7,  /* likewise, in kHz */
    CLOCK_AT = 9,
    CLOCK_STEP_KHZ = 10000,
    FORMULA_AT = 10,
    TAIL_AT = 11,
    TAIL_SIZE = 7,
    CURVE_START_AT = 12,
};

enum { FORMULA_GTF = 0, FORMULA_NONE = 1, FORMULA_SECONDARY_GTF = 2, FORMULA_CVT = 4 };

static const uint8_t padding[TAIL_SIZE] = {'\n', ' ', ' ', ' ', ' ', ' ', ' '};

static uint8_t limit_byte(int64_t value) {
    if (value < 1)
        return 1;
    return value > UINT8_MAX ? UINT8_MAX : (uint8_t)value;
}

static uint8_t rounded_up(int64_t value, int64_t step) {
    return limit_byte((value + step - 1) / step);
}

static bool is_continuous(const Survey *survey) {
    return (survey->bytes[SURVEY_FEATURES_AT] & SURVEY_CONTINUOUS) != 0;
}

void demand_range_missing(Survey *survey) {
    const uint8_t revision = survey_revision(survey);
    const uint8_t *features = survey->bytes + SURVEY_FEATURES_AT;
    if (revision < 3 || survey_next(survey, USE_RANGE, NULL) != NULL)
        return;
    if (revision > 3) {
        if (is_continuous(survey) &&
            survey_fault(survey, "the EDID claims continuous frequency, but has no range limits"))
            repair_byte(survey, features, *features ^ (uint32_t)SURVEY_CONTINUOUS, "the claim is withdrawn");
        return;
    }
    if (!survey_fault(survey, "the EDID has no range limits, which EDID 1.3 demands"))
        return;
    const ListedRates rates = survey_rates(survey);
    if (rates.most_clock_khz == 0)
        return;
    uint8_t range[EDID_DESCRIPTOR_SIZE] = {
        [SURVEY_TAG_AT] = USE_RANGE,
        [FRAME_RATES_AT] = limit_byte(rates.least_frame_millihz / 1000),
        [FRAME_RATES_AT + 1] = rounded_up(rates.most_frame_millihz, 1000),
        [LINE_RATES_AT] = limit_byte(rates.least_line_hz / 1000),
        [LINE_RATES_AT + 1] = rounded_up(rates.most_line_hz, 1000),
        [CLOCK_AT] = rounded_up(rates.most_clock_khz, CLOCK_STEP_KHZ),
    };
    memcpy(range + TAIL_AT, padding, sizeof padding);
    const uint8_t *spare = survey_spare_descriptor(survey);
    repair_bytes(
        survey, spare, range, sizeof range,
        "limits of %d to %d Hz, %d to %d kHz and %d MHz, derived from the listed timings, replace %s",
        range[FRAME_RATES_AT], range[FRAME_RATES_AT + 1], range[LINE_RATES_AT], range[LINE_RATES_AT + 1],
        range[CLOCK_AT] * 10, survey_loss(survey, spare));
}

static const char *formula_fault(const Survey *survey, const uint8_t *range) {
    const uint8_t formula = range[FORMULA_AT];
    if (formula > FORMULA_SECONDARY_GTF && formula != FORMULA_CVT)
        return "is reserved";
    if (formula == FORMULA_SECONDARY_GTF && range[CURVE_START_AT] == 0)
        return "needs a secondary curve with a start frequency";
    if (survey_revision(survey) < 4)
        return formula == FORMULA_NONE || formula == FORMULA_CVT ? "came with EDID 1.4" : NULL;
    return formula != FORMULA_NONE && !is_continuous(survey) ? "needs the flag for continuous frequency"
                                                             : NULL;
}

/* A repair never claims more modes for the display, so the formula gives way and the flag stays. */
void demand_range_formula(Survey *survey) {
    static const char *const names[] = {"GTF", "limits only", "secondary GTF", "unknown", "CVT"};
    for (const uint8_t *range = NULL; (range = survey_next(survey, USE_RANGE, range)) != NULL;) {
        const char *fault = formula_fault(survey, range);
        const uint8_t formula = range[FORMULA_AT];
        const uint8_t plain = survey_revision(survey) >= 4 ? FORMULA_NONE : FORMULA_GTF;
        if (fault != NULL && survey_fault(survey, "the range limits have formula %d (%s), which %s", formula,
                                          formula < COUNT_OF(names) ? names[formula] : "unknown", fault))
            repair_byte(survey, range + FORMULA_AT, plain,
                        arena_printf(survey->arena, "the formula is %d (%s)", plain, names[plain]));
    }
}

/* Table 3.28: the last five bytes are aspect ratios, blanking, scaling and a rate. */
static void clear_cvt_reserved(uint8_t tail[TAIL_SIZE]) {
    enum { LAST_RATIO = 4, RATIO_SHIFT = 5 };
    tail[3] &= 0xF8;
    tail[4] &= tail[4] >> RATIO_SHIFT > LAST_RATIO ? 0x18 : 0xF8;
    tail[5] &= 0xF0;
}

void demand_range_padding(Survey *survey) {
    for (const uint8_t *range = NULL; (range = survey_next(survey, USE_RANGE, range)) != NULL;) {
        const bool padded = range[FORMULA_AT] <= FORMULA_NONE;
        uint8_t right[TAIL_SIZE];
        memcpy(right, padded ? padding : range + TAIL_AT, sizeof right);
        if (range[FORMULA_AT] == FORMULA_SECONDARY_GTF)
            right[0] = 0;
        if (range[FORMULA_AT] == FORMULA_CVT)
            clear_cvt_reserved(right);
        if (memcmp(right, range + TAIL_AT, sizeof right) != 0 &&
            survey_fault(survey, padded ? "the range limits do not end in a line feed and six spaces"
                                        : "the formula of the range limits has reserved bits set"))
            repair_bytes(survey, range + TAIL_AT, right, sizeof right,
                         padded ? "they are ended so" : "they are cleared");
    }
}

/* `offsets` is 2 where 255 is added to the greatest rate, and 3 where to both. */
static void demand_rate_order(Survey *survey, const uint8_t *pair, int32_t offsets, int64_t most_listed,
                              const char *unit) {
    const int32_t added = offsets == 3 ? UINT8_MAX : 0;
    if (offsets == 2 || pair[0] <= pair[1] ||
        !survey_fault(survey, "the range limits run from %d down to %d %s", pair[0] + added, pair[1] + added,
                      unit))
        return;
    if (pair[1] > 0 || added > 0) {
        repair_bytes(survey, pair, (const uint8_t[]){pair[1], pair[0]}, 2, "the two are swapped");
    } else if (most_listed > 0) {
        const uint8_t most = rounded_up(most_listed, 1000);
        repair_byte(survey, pair + 1, most > pair[0] ? most : pair[0],
                    "the greatest is derived from the listed timings");
    }
}

void demand_range_values(Survey *survey) {
    for (const uint8_t *range = NULL; (range = survey_next(survey, USE_RANGE, range)) != NULL;) {
        const bool recent = survey_revision(survey) >= 4;
        const int32_t offsets = recent ? range[OFFSETS_AT] : 0;
        const ListedRates rates = survey->repaired != NULL ? survey_rates(survey) : (ListedRates){0};
        demand_rate_order(survey, range + FRAME_RATES_AT, offsets & 3, rates.most_frame_millihz, "Hz");
        demand_rate_order(survey, range + LINE_RATES_AT, offsets >> 2 & 3, rates.most_line_hz, "kHz");
        if (recent && range[CLOCK_AT] == 0 &&
            survey_fault(survey, "the range limits state no greatest pixel clock") &&
            rates.most_clock_khz > 0)
            repair_byte(survey, range + CLOCK_AT, rounded_up(rates.most_clock_khz, CLOCK_STEP_KHZ),
                        "it is derived from the listed timings");
    }
}

/* `listed` is in thousandths of the unit. The limits are rounded, so less than one step beyond is within. */
static void demand_least(Survey *survey, const uint8_t *limit, int64_t listed, const char *unit) {
    if (*limit > 1 && listed + 1000 <= *limit * INT64_C(1000) &&
        survey_fault(survey, "a listed timing has %d.%03d %s, but the range limits start at %d %s",
                     (int)(listed / 1000), (int)(listed % 1000), unit, *limit, unit))
        repair_byte(survey, limit, limit_byte(listed / 1000),
                    arena_printf(survey->arena, "they start at %d %s", limit_byte(listed / 1000), unit));
}

/* 0 states no limit, and 255 is all that the byte can hold. */
static void demand_most(Survey *survey, const uint8_t *limit, int32_t step, int64_t listed,
                        const char *unit) {
    const int64_t step_thousandths = step * INT64_C(1000);
    const uint8_t needed = rounded_up(listed, step_thousandths);
    if (*limit != 0 && *limit != UINT8_MAX && listed >= (*limit + 1) * step_thousandths &&
        survey_fault(survey, "a listed timing has %d.%03d %s, but the range limits end at %d %s",
                     (int)(listed / 1000), (int)(listed % 1000), unit, *limit * step, unit))
        repair_byte(survey, limit, needed,
                    arena_printf(survey->arena, "they end at %d %s", needed * step, unit));
}

/* From 1.4 on, a listed timing may lie outside the limits. */
void demand_range_coverage(Survey *survey) {
    if (survey_revision(survey) >= 4)
        return;
    for (const uint8_t *range = NULL; (range = survey_next(survey, USE_RANGE, range)) != NULL;) {
        const ListedRates rates = survey_rates(survey);
        if (rates.most_clock_khz == 0)
            return;
        demand_least(survey, range + FRAME_RATES_AT, rates.least_frame_millihz, "Hz");
        demand_most(survey, range + FRAME_RATES_AT + 1, 1, rates.most_frame_millihz, "Hz");
        demand_least(survey, range + LINE_RATES_AT, rates.least_line_hz, "kHz");
        demand_most(survey, range + LINE_RATES_AT + 1, 1, rates.most_line_hz, "kHz");
        demand_most(survey, range + CLOCK_AT, CLOCK_STEP_KHZ / 1000, rates.most_clock_khz, "MHz");
    }
}
