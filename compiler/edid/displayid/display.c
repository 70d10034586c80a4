/* The DisplayID data blocks that describe the display: its product, its parameters and its place among tiles.
 */
#include "edid/displayid/displayid.h"
#include "edid/displayid/values.h"

enum { PRODUCT_SIZE = 15, PRODUCT_WEEK_AT = 12, PRODUCT_YEAR_AT = 13, EPOCH = 2000, USUAL_YEAR = 2006 };

static bool is_dated(const Codec *codec, const Piece *piece) {
    (void)codec;
    return piece->bytes[PRODUCT_WEEK_AT] != MODEL_YEAR_WEEK;
}

/* clang-format off */
/* Version 1 names a maker by its PNP letters, and version 2 by its IEEE OUI. */
#define MAKER_BITS(at) .bits = {BYTE(at), BYTE((at) + 1), BYTE((at) + 2)}, .required = true
#define MAKER_1(at)    {"manufacturer", FIELD_CUSTOM, MAKER_BITS(at), CODED(letters)}
#define MAKER_2(at)    {"oui", FIELD_HEX, MAKER_BITS(at)}
#define PRODUCT_AND_SERIAL(at)                                                                             \
    {"product", FIELD_HEX, .bits = {WORD16(at)}, .shown = true},                                           \
    {"serial",  FIELD_NUMBER, .bits = {WORD32((at) + 2)}}
#define PRODUCT(maker)                                                                                     \
    DISPLAYID_REVISION, maker(3), PRODUCT_AND_SERIAL(6),                                                   \
    {"model_year", FIELD_CUSTOM, .bits = {BYTE(PRODUCT_YEAR_AT)}, .offset = EPOCH, CODED(model_year)},     \
    {"week", FIELD_NUMBER, .bits = {BYTE(PRODUCT_WEEK_AT)}, .most = MODEL_YEAR_WEEK - 1,                   \
     .applies = is_dated},                                                                                 \
    {"year", FIELD_NUMBER, .bits = {BYTE(PRODUCT_YEAR_AT)}, .offset = EPOCH, .shown = true,                \
     .applies = is_dated},                                                                                 \
    {"product_name", FIELD_CUSTOM, .bits = {BYTE(14)}, CODED(name)}
/* clang-format on */

static const Field product_1_fields[] = {PRODUCT(MAKER_1)};
static const Field product_2_fields[] = {PRODUCT(MAKER_2)};
static const uint8_t product_blank[PRODUCT_SIZE] = {[PRODUCT_YEAR_AT] = USUAL_YEAR - EPOCH};
const Layout displayid_product_1_layout = {"product_identification", FIELDS(product_1_fields),
                                           .size = PRODUCT_SIZE, .blank = product_blank};
const Layout displayid_product_2_layout = {"product_identification", FIELDS(product_2_fields),
                                           .size = PRODUCT_SIZE, .blank = product_blank};

enum { GAMMA_UNDEFINED = 0xFF };
static const char *const gammas[] = {[GAMMA_UNDEFINED] = "undefined"};
static const char *const features[] = {
    "deinterlacing",    "audio_info_packets", "fixed_pixel_format", "fixed_timing",
    "power_management", "audio_override",     "separate_audio",     "audio"};

#define FROM_ONE_IN_HUNDREDTHS .step = {1, -2}, .offset = 100

static const Field parameters_1_fields[] = {
    DISPLAYID_REVISION,
    {"size", FIELD_CUSTOM, WORD_PAIR(3), .unit = "mm", .step = {1, -1}},
    {"resolution", FIELD_CUSTOM, WORD_PAIR(7), .unit = "px"},
    {"features", FIELD_SET, .bits = {BYTE(11)}, NAMES(features)},
    {"gamma", FIELD_NUMBER, .bits = {BYTE(12)}, FROM_ONE_IN_HUNDREDTHS, NAMES(gammas)},
    {"aspect_ratio", FIELD_NUMBER, .bits = {BYTE(13)}, FROM_ONE_IN_HUNDREDTHS, .required = true},
    {"color_depth", FIELD_NUMBER, .bits = {BITS(14, 3, 0)}, .unit = "bit", .offset = 1, .required = true},
    {"overall_color_depth", FIELD_NUMBER, .bits = {BITS(14, 7, 4)}, .unit = "bit", .offset = 1,
     .required = true},
};
static const uint8_t parameters_1_blank[15] = {[12] = GAMMA_UNDEFINED};
const Layout displayid_parameters_1_layout = {"display_parameters", FIELDS(parameters_1_fields),
                                              .size = sizeof parameters_1_blank, .blank = parameters_1_blank};

static bool counts_whole_mm(const Codec *codec, const Piece *piece) {
    (void)codec;
    return piece->bytes[DISPLAYID_REVISION_AT] >> 7;
}

static bool counts_tenths_mm(const Codec *codec, const Piece *piece) {
    return !counts_whole_mm(codec, piece);
}

/* The direction along a line, then that from line to line. */
static const char *const scans[] = {"right_down", "left_down", "down_left", "up_left",
                                    "left_up",    "right_up",  "up_right",  "down_right"};
static const char *const luminance_kinds[] = {"guaranteed", "guidance"};
static const char *const coordinate_systems[] = {"cie_1931", "cie_1976"};
static const char *const technologies[] = {"unstated", "lcd", "oled"};

/* clang-format off */
#define POINT(color, at)                                                                                   \
    {#color "_x", FIELD_NUMBER, .bits = {BITS((at) + 1, 3, 0), BYTE(at)}, .divisor = 4096},                \
    {#color "_y", FIELD_NUMBER, .bits = {BYTE((at) + 2), BITS((at) + 1, 7, 4)}, .divisor = 4096}
/* clang-format on */

static const Field parameters_2_fields[] = {
    DISPLAYID_REVISION,
    {"size_in_whole_mm", FIELD_FLAG, .bits = {BIT(DISPLAYID_REVISION_AT, 7)}},
    {"size", FIELD_CUSTOM, WORD_PAIR(3), .unit = "mm", .step = {1, -1}, .applies = counts_tenths_mm},
    {"size", FIELD_CUSTOM, WORD_PAIR(3), .unit = "mm", .applies = counts_whole_mm},
    {"resolution", FIELD_CUSTOM, WORD_PAIR(7), .unit = "px"},
    {"scan", FIELD_CHOICE, .bits = {BITS(11, 2, 0)}, NAMES(scans)},
    {"luminance_kind", FIELD_CHOICE, .bits = {BITS(11, 4, 3)}, NAMES(luminance_kinds)},
    {"reserved", FIELD_HEX, .bits = {BIT(11, 5), BIT(30, 3)}},
    {"coordinates", FIELD_CHOICE, .bits = {BIT(11, 6)}, NAMES(coordinate_systems)},
    {"external_speakers", FIELD_FLAG, .bits = {BIT(11, 7)}},
    POINT(red, 12),
    POINT(green, 15),
    POINT(blue, 18),
    POINT(white, 21),
    {"max_full_luminance", FIELD_CUSTOM, .bits = {WORD16(24)}, CODED(luminance)},
    {"max_luminance", FIELD_CUSTOM, .bits = {WORD16(26)}, CODED(luminance)},
    {"min_luminance", FIELD_CUSTOM, .bits = {WORD16(28)}, CODED(luminance)},
    {"color_depth", FIELD_CUSTOM, .bits = {BITS(30, 2, 0)}, CODED(depth)},
    {"technology", FIELD_CHOICE, .bits = {BITS(30, 6, 4)}, NAMES(technologies)},
    {"dark_theme", FIELD_FLAG, .bits = {BIT(30, 7)}},
    {"gamma", FIELD_NUMBER, .bits = {BYTE(31)}, FROM_ONE_IN_HUNDREDTHS, NAMES(gammas)},
};
enum { UNSTATED_HIGH = DISPLAYID_LUMINANCE_UNSTATED >> 8 };
static const uint8_t parameters_2_blank[32] = {
    [25] = UNSTATED_HIGH, [27] = UNSTATED_HIGH, [29] = UNSTATED_HIGH, [31] = GAMMA_UNDEFINED};
const Layout displayid_parameters_2_layout = {"display_parameters", FIELDS(parameters_2_fields),
                                              .size = sizeof parameters_2_blank, .blank = parameters_2_blank};

static const char *const alone_behaviors[] = {"undefined", "at_location", "scaled", "cloned"};
static const char *const partial_behaviors[] = {"undefined", "at_location"};

/* clang-format off */
#define TILING(maker)                                                                                      \
    DISPLAYID_REVISION,                                                                                    \
    {"h_tiles", FIELD_NUMBER, .bits = {BITS(6, 7, 6), BITS(4, 7, 4)}, .offset = 1, .required = true},      \
    {"v_tiles", FIELD_NUMBER, .bits = {BITS(6, 5, 4), BITS(4, 3, 0)}, .offset = 1, .required = true},      \
    {"h_location", FIELD_NUMBER, .bits = {BITS(6, 3, 2), BITS(5, 7, 4)}, .shown = true},                   \
    {"v_location", FIELD_NUMBER, .bits = {BITS(6, 1, 0), BITS(5, 3, 0)}, .shown = true},                   \
    {"resolution", FIELD_CUSTOM, WORD_PAIR(7), .unit = "px", .offset = 1, .required = true},               \
    {"when_alone", FIELD_CHOICE, .bits = {BITS(3, 2, 0)}, NAMES(alone_behaviors)},                         \
    {"when_incomplete", FIELD_CHOICE, .bits = {BITS(3, 4, 3)}, NAMES(partial_behaviors)},                  \
    {"single_enclosure", FIELD_FLAG, .bits = {BIT(3, 7)}},                                                 \
    {"bezel", FIELD_FLAG, .bits = {BIT(3, 6)}},                                                            \
    {"bezel_step", FIELD_NUMBER, .bits = {BYTE(11)}, .unit = "px", .step = {1, -1}},                       \
    {"top_bezel", FIELD_NUMBER, .bits = {BYTE(12)}},                                                       \
    {"bottom_bezel", FIELD_NUMBER, .bits = {BYTE(13)}},                                                    \
    {"right_bezel", FIELD_NUMBER, .bits = {BYTE(14)}},                                                     \
    {"left_bezel", FIELD_NUMBER, .bits = {BYTE(15)}},                                                      \
    maker(16), PRODUCT_AND_SERIAL(19)
/* clang-format on */

static const Field tiling_1_fields[] = {TILING(MAKER_1)};
static const Field tiling_2_fields[] = {TILING(MAKER_2)};
const Layout displayid_tiling_1_layout = {"tiling", FIELDS(tiling_1_fields), .size = 25};
const Layout displayid_tiling_2_layout = {"tiling", FIELDS(tiling_2_fields), .size = 25};
