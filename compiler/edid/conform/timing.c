/* Demands on the detailed timings. No repair changes a clock, an active size or a total. */
#include "edid/conform/timing.h"

#include "edid/conform/survey.h"

#include <stdlib.h>

enum {
    SCREEN_SIZE_AT = 0x15,
    SIZE_SLACK_MM = 9, /* the screen size is in whole centimetres, rounded either way */
    LEAST_BLANK = 3,   /* two porches and a pulse */
};

StoredTiming stored_timing(const uint8_t *bytes) {
    return (StoredTiming){
        .clock_khz = (bytes[0] | bytes[1] << 8) * 10,
        .h = {.active = bytes[2] | (bytes[4] >> 4) << 8,
              .blank = bytes[3] | (bytes[4] & 0x0F) << 8,
              .front = bytes[8] | (bytes[11] >> 6) << 8,
              .sync = bytes[9] | (bytes[11] >> 4 & 3) << 8,
              .border = bytes[15],
              .size_mm = bytes[12] | (bytes[14] >> 4) << 8},
        .v = {.active = bytes[5] | (bytes[7] >> 4) << 8,
              .blank = bytes[6] | (bytes[7] & 0x0F) << 8,
              .front = bytes[10] >> 4 | (bytes[11] >> 2 & 3) << 4,
              .sync = (bytes[10] & 0x0F) | (bytes[11] & 3) << 4,
              .border = bytes[16],
              .size_mm = bytes[13] | (bytes[14] & 0x0F) << 8},
        .interlaced = (bytes[17] & 0x80) != 0,
    };
}

/* Bytes 8 to 16 are all that a repair may touch. */
static void repair_timing(Survey *survey, const uint8_t *place, const StoredTiming *timing,
                          const char *remedy) {
    const StoredAxis h = timing->h;
    const StoredAxis v = timing->v;
    const uint8_t bytes[] = {
        (uint8_t)h.front,
        (uint8_t)h.sync,
        (uint8_t)((v.front & 0x0F) << 4 | (v.sync & 0x0F)),
        (uint8_t)((h.front >> 8) << 6 | (h.sync >> 8) << 4 | (v.front >> 4) << 2 | v.sync >> 4),
        (uint8_t)h.size_mm,
        (uint8_t)v.size_mm,
        (uint8_t)((h.size_mm >> 8) << 4 | v.size_mm >> 8),
        (uint8_t)h.border,
        (uint8_t)v.border,
    };
    repair_bytes(survey, place + 8, bytes, sizeof bytes, "%s", remedy);
}

static int32_t back_porch(const StoredAxis *axis) {
    return axis->blank - 2 * axis->border - axis->front - axis->sync;
}

static int32_t clamp(int32_t value, int32_t least, int32_t most) {
    if (value < least)
        return least;
    return value > most ? most : value;
}

static const char *axis_text(Survey *survey, const StoredAxis *axis, char letter) {
    return arena_printf(survey->arena, "%c_front %d, %c_sync %d and %c_back %d", letter, axis->front, letter,
                        axis->sync, letter, back_porch(axis));
}

static void demand_porches(Survey *survey, const uint8_t *place, StoredTiming *timing, StoredAxis *axis) {
    const char letter = axis == &timing->h ? 'h' : 'v';
    const int32_t least_front = axis == &timing->v && timing->interlaced ? 0 : 1;
    if ((axis->front >= least_front && axis->sync > 0 && back_porch(axis) > 0) ||
        !survey_fault(survey, "%s has %s, but each must be at least 1", survey_place(survey, place),
                      axis_text(survey, axis, letter)))
        return;
    if (axis->blank - 2 * axis->border < LEAST_BLANK)
        axis->border = 0;
    const int32_t room = axis->blank - 2 * axis->border;
    axis->sync = clamp(axis->sync, 1, room - 2);
    axis->front = clamp(axis->front, least_front, room - axis->sync - 1);
    repair_timing(survey, place, timing, axis_text(survey, axis, letter));
}

void demand_blanking(Survey *survey) {
    for (const uint8_t *place = NULL; (place = survey_next_timing(survey, place)) != NULL;) {
        StoredTiming timing = stored_timing(place);
        if (timing.h.active > 0 && timing.v.active > 0 && timing.h.blank >= LEAST_BLANK &&
            timing.v.blank >= LEAST_BLANK) {
            demand_porches(survey, place, &timing, &timing.h);
            demand_porches(survey, place, &timing, &timing.v);
        } else if (survey_fault(survey,
                                "%s has %d x %d pixels and %d x %d of blanking, too few for a picture, "
                                "porches and sync pulses",
                                survey_place(survey, place), timing.h.active, timing.v.active, timing.h.blank,
                                timing.v.blank) &&
                   place != survey_next_timing(survey, NULL) && place < survey->bytes + EDID_BLOCK_SIZE) {
            repair_to_dummy(survey, place);
        }
    }
}

static bool has_screen_size(const uint8_t *screen_cm) {
    return screen_cm[0] != 0 && screen_cm[1] != 0;
}

/* The image lies within the screen, and fills it in at least one direction. */
static bool image_fits(const StoredTiming *timing, const uint8_t *screen_cm) {
    const int32_t spare_width_mm = screen_cm[0] * 10 - timing->h.size_mm;
    const int32_t spare_height_mm = screen_cm[1] * 10 - timing->v.size_mm;
    if (!has_screen_size(screen_cm))
        return timing->h.size_mm == 0 && timing->v.size_mm == 0;
    return timing->h.size_mm > 0 && timing->v.size_mm > 0 && spare_width_mm >= -SIZE_SLACK_MM &&
           spare_height_mm >= -SIZE_SLACK_MM &&
           (spare_width_mm <= SIZE_SLACK_MM || spare_height_mm <= SIZE_SLACK_MM);
}

/* Whether the pixels come out square, to an eighth. */
static bool has_shape(const StoredTiming *timing, int32_t width, int32_t height) {
    const int32_t across = width * timing->v.active * (timing->interlaced ? 2 : 1);
    return across > 0 && abs(across - height * timing->h.active) <= across / 8;
}

/* Millimetres are the finer figure, unless they misshape the picture or are only a ratio such as 16 x 9. */
static bool image_is_likelier(const StoredTiming *timing, const uint8_t *screen_cm) {
    const int32_t width_cm = (timing->h.size_mm + 5) / 10;
    const int32_t height_cm = (timing->v.size_mm + 5) / 10;
    if (width_cm == 0 || height_cm == 0 || width_cm > UINT8_MAX || height_cm > UINT8_MAX)
        return false;
    return !has_screen_size(screen_cm) ||
           (has_shape(timing, timing->h.size_mm, timing->v.size_mm) &&
            (2 * width_cm > screen_cm[0] || !has_shape(timing, screen_cm[0], screen_cm[1])));
}

void demand_image_size(Survey *survey) {
    const uint8_t *screen_cm = survey->bytes + SCREEN_SIZE_AT;
    const uint8_t *first = survey_next_timing(survey, NULL);
    if (!has_screen_size(screen_cm) && survey_next_block(survey, SURVEY_DISPLAYID_TAG, NULL) != NULL)
        return; /* DisplayID may state the size instead */
    for (const uint8_t *place = first; place != NULL; place = survey_next_timing(survey, place)) {
        StoredTiming timing = stored_timing(place);
        if (image_fits(&timing, screen_cm) ||
            !survey_fault(survey, "the image of %s is %d x %d mm, but the screen size is %s",
                          survey_place(survey, place), timing.h.size_mm, timing.v.size_mm,
                          has_screen_size(screen_cm)
                              ? arena_printf(survey->arena, "%d x %d cm", screen_cm[0], screen_cm[1])
                              : "not stated"))
            continue;
        if (place == first && image_is_likelier(&timing, screen_cm)) {
            const uint8_t size_cm[] = {(uint8_t)((timing.h.size_mm + 5) / 10),
                                       (uint8_t)((timing.v.size_mm + 5) / 10)};
            repair_bytes(survey, screen_cm, size_cm, sizeof size_cm,
                         "the screen is %d x %d cm, from the image", size_cm[0], size_cm[1]);
            continue;
        }
        const StoredTiming preferred = stored_timing(first);
        const int32_t mm_per_cm = has_screen_size(screen_cm) ? 10 : 0;
        timing.h.size_mm = place == first ? screen_cm[0] * mm_per_cm : preferred.h.size_mm;
        timing.v.size_mm = place == first ? screen_cm[1] * mm_per_cm : preferred.v.size_mm;
        repair_timing(survey, place, &timing,
                      arena_printf(survey->arena, "the image is %d x %d mm, from the %s", timing.h.size_mm,
                                   timing.v.size_mm, place == first ? "screen size" : "first timing"));
    }
}
