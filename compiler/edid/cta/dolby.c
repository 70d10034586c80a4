/* Dolby's CTA-861 data blocks. Their specifications are not public; this is the reading of edid-decode. */
#include "edid/cta/cta.h"

enum { DOLBY_OUI = 0x00D046, VISION_VERSION_AT = 5, VISION_SIZE = 12 };

static const char *const speaker_zones[] = {"center", "surround", "height"};

static const Field audio_fields[] = {
    {"version", FIELD_NUMBER, .bits = {BITS(5, 2, 0)}, .offset = 1, .shown = true},
    {"zones", FIELD_SET, .bits = {BITS(5, 6, 4)}, NAMES(speaker_zones)},
    {"headphones_only", FIELD_FLAG, .bits = {BIT(5, 7)}},
    {"mat_48khz_only", FIELD_FLAG, .bits = {BIT(6, 0)}},
};

const Layout cta_dolby_audio_layout = {
    .name = "dolby_audio",
    FIELDS(audio_fields),
    .size = 7,
    CTA_EXTENDED(17, CTA_OUI(DOLBY_OUI)),
    CTA_THEN_BYTES,
};

static bool is_version_1(const Codec *codec, const Piece *piece) {
    (void)codec;
    return piece->bytes[VISION_VERSION_AT] >> 5 == 1;
}

static bool is_version_2(const Codec *codec, const Piece *piece) {
    return !is_version_1(codec, piece);
}

static const char *const primaries[] = {"bt709", "p3_d65"};
static const char *const depths_444[] = {"none", "bits_10", "bits_12"};

/* clang-format off */
#define VERSION_1         .applies = is_version_1
#define VERSION_2         .applies = is_version_2
/* In steps of 1/256, from `first` steps on. */
#define COORDINATE(first) .divisor = 256, .offset = (first), .required = true
/* clang-format on */

static const Field vision_fields[] = {
    {"version", FIELD_NUMBER, .bits = {BITS(VISION_VERSION_AT, 7, 5)}, .least = 1, .most = 2,
     .required = true},
    {"dm_version", FIELD_NUMBER, .bits = {BITS(5, 4, 2)}, .offset = 2, .shown = true},
    {"ycbcr422_12_bit", FIELD_FLAG, .bits = {BIT(5, 0)}},
    {"green_x", FIELD_NUMBER, .bits = {BITS(9, 7, 1)}, COORDINATE(0), VERSION_1},
    {"green_y", FIELD_NUMBER, .bits = {BITS(10, 7, 1)}, COORDINATE(128), VERSION_1},
    {"red_x", FIELD_NUMBER, .bits = {BITS(11, 7, 3)}, COORDINATE(160), VERSION_1},
    {"red_y", FIELD_NUMBER, .bits = {BITS(11, 2, 0), BIT(10, 0), BIT(9, 0)}, COORDINATE(64), VERSION_1},
    {"blue_x", FIELD_NUMBER, .bits = {BITS(8, 7, 5)}, COORDINATE(32), VERSION_1},
    {"blue_y", FIELD_NUMBER, .bits = {BITS(8, 4, 2)}, COORDINATE(8), VERSION_1},
    {"supports_2160p60", FIELD_FLAG, .bits = {BIT(5, 1)}, VERSION_1},
    {"global_dimming", FIELD_FLAG, .bits = {BIT(6, 0)}, VERSION_1},
    {"colorimetry", FIELD_CHOICE, .bits = {BIT(7, 0)}, NAMES(primaries), .shown = true, VERSION_1},
    {"low_latency", FIELD_FLAG, .bits = {BIT(8, 0)}, VERSION_1},
    {"max_luminance", FIELD_NUMBER, .bits = {BITS(6, 7, 1)}, .unit = "cd/m2", .step = {50, 0}, .offset = 2,
     .required = true, VERSION_1},
    {"min_luminance_code", FIELD_NUMBER, .bits = {BITS(7, 7, 1)}, VERSION_1},

    {"green_x", FIELD_NUMBER, .bits = {BITS(8, 7, 1)}, COORDINATE(0), VERSION_2},
    {"green_y", FIELD_NUMBER, .bits = {BITS(9, 7, 1)}, COORDINATE(128), VERSION_2},
    {"red_x", FIELD_NUMBER, .bits = {BITS(10, 7, 3)}, COORDINATE(160), VERSION_2},
    {"red_y", FIELD_NUMBER, .bits = {BITS(11, 7, 3)}, COORDINATE(64), VERSION_2},
    {"blue_x", FIELD_NUMBER, .bits = {BITS(10, 2, 0)}, COORDINATE(32), VERSION_2},
    {"blue_y", FIELD_NUMBER, .bits = {BITS(11, 2, 0)}, COORDINATE(8), VERSION_2},
    {"backlight_control", FIELD_FLAG, .bits = {BIT(5, 1)}, VERSION_2},
    {"global_dimming", FIELD_FLAG, .bits = {BIT(6, 2)}, VERSION_2},
    {"min_backlight", FIELD_NUMBER, .bits = {BITS(6, 1, 0)}, .unit = "cd/m2", .step = {25, 0}, .offset = 1,
     .shown = true, VERSION_2},
    {"standard_interface", FIELD_FLAG, .bits = {BIT(7, 1)}, VERSION_2},
    {"low_latency_hdmi", FIELD_FLAG, .bits = {BIT(7, 0)}, VERSION_2},
    {"depth_444", FIELD_CHOICE, .bits = {BIT(8, 0), BIT(9, 0)}, NAMES(depths_444), VERSION_2},
    {"min_pq_index", FIELD_NUMBER, .bits = {BITS(6, 7, 3)}, .shown = true, VERSION_2},
    {"max_pq_index", FIELD_NUMBER, .bits = {BITS(7, 7, 3)}, .required = true, VERSION_2},
    {"reserved", FIELD_HEX, .bits = {BIT(7, 2)}, VERSION_2},
};

/* A longer block of version 1 has its coordinates elsewhere. */
static bool has_short_form(Codec *codec, const Piece *piece, Node *block) {
    (void)codec;
    (void)block;
    return piece->size == VISION_SIZE;
}

const Layout cta_dolby_vision_layout = {
    .name = "dolby_vision",
    FIELDS(vision_fields),
    .size = VISION_SIZE,
    CTA_EXTENDED(1, CTA_OUI(DOLBY_OUI)),
    .decode_tail = has_short_form,
};
