/* The DisplayID data blocks that describe the link to the display. */
#include "edid/displayid/displayid.h"

enum { INTERFACE_AT = 3, INTERFACE_ANALOG = 0x0, INTERFACE_LVDS = 0x1, INTERFACE_PROPRIETARY = 0xB };

static bool is_analog(const Codec *codec, const Piece *piece) {
    (void)codec;
    return piece->bytes[INTERFACE_AT] >> 4 == INTERFACE_ANALOG;
}

static bool is_digital(const Codec *codec, const Piece *piece) {
    return !is_analog(codec, piece);
}

static bool is_lvds(const Codec *codec, const Piece *piece) {
    (void)codec;
    return piece->bytes[INTERFACE_AT] >> 4 == INTERFACE_LVDS;
}

static bool is_proprietary(const Codec *codec, const Piece *piece) {
    (void)codec;
    return piece->bytes[INTERFACE_AT] >> 4 == INTERFACE_PROPRIETARY;
}

static const char *const interfaces[] = {"analog", "lvds",         "tmds",          "rsds",
                                         "dvi_d",  "dvi_i_analog", "dvi_i_digital", "hdmi_a",
                                         "hdmi_b", "mddi",         "displayport",   "proprietary"};
static const char *const connectors[] = {"vga", "navi_v", "navi_d"};
static const char *const full_depths[] = {"bpc_6", "bpc_8", "bpc_10", "bpc_12", "bpc_14", "bpc_16"};
static const char *const subsampled_depths[] = {"bpc_8", "bpc_10", "bpc_12", "bpc_14", "bpc_16"};
static const char *const protections[] = {"none", "hdcp", "dtcp", "dpcp"};
static const char *const spreads[] = {"none", "down", "center"};
static const char *const supplies[] = {"mv_3300", "mv_5000", "mv_12000", "mv_2800"};
static const char *const timing_modes[] = {"de", "fixed"};
static const char *const levels[] = {"high", "low"};
static const char *const edges[] = {"falling", "rising"};

/* clang-format off */
#define VERSION(name, at)                                                                                  \
    {name, FIELD_CUSTOM, .bits = {BYTE(at)}, .encode = displayid_version_encode,                           \
     .decode = displayid_version_decode}
#define DEPTHS(at)                                                                                         \
    {"rgb_depths",      FIELD_SET, .bits = {BYTE(at)},       NAMES(full_depths)},                          \
    {"ycbcr444_depths", FIELD_SET, .bits = {BYTE((at) + 1)}, NAMES(full_depths)},                          \
    {"ycbcr422_depths", FIELD_SET, .bits = {BYTE((at) + 2)}, NAMES(subsampled_depths)}
#define SIGNALS(at, kind)                                                                                  \
    {"timing_mode", FIELD_CHOICE, .bits = {BIT(at, 2)}, NAMES(timing_modes), .applies = (kind)},           \
    {"de_level",    FIELD_CHOICE, .bits = {BIT(at, 1)}, NAMES(levels),       .applies = (kind)},           \
    {"clock_edge",  FIELD_CHOICE, .bits = {BIT(at, 0)}, NAMES(edges),        .applies = (kind)}
/* clang-format on */

static const Field interface_fields[] = {
    DISPLAYID_REVISION,
    {"interface", FIELD_CHOICE, .bits = {BITS(INTERFACE_AT, 7, 4)}, NAMES(interfaces), .required = true},
    {"connector", FIELD_CHOICE, .bits = {BITS(INTERFACE_AT, 3, 0)}, NAMES(connectors), .applies = is_analog},
    {"links", FIELD_NUMBER, .bits = {BITS(INTERFACE_AT, 3, 0)}, .applies = is_digital},
    VERSION("interface_version", 4),
    DEPTHS(5),
    {"content_protection", FIELD_CHOICE, .bits = {BYTE(8)}, NAMES(protections)},
    VERSION("content_protection_version", 9),
    {"spread_spectrum", FIELD_CHOICE, .bits = {BITS(10, 7, 6)}, NAMES(spreads)},
    {"spread", FIELD_NUMBER, .bits = {BITS(10, 3, 0)}, .unit = "%", .step = {1, -1}},
    {"six_bit_mapping", FIELD_FLAG, .bits = {BIT(11, 4)}, .applies = is_lvds},
    {"supplies", FIELD_SET, .bits = {BITS(11, 3, 0)}, NAMES(supplies), .applies = is_lvds},
    SIGNALS(12, is_lvds),
    SIGNALS(11, is_proprietary),
};
const Layout displayid_interface_layout = {"display_interface", FIELDS(interface_fields), .size = 13};

enum { COMBINATION_COUNT_AT = 11, FEATURES_SIZE = 12, MOST_COMBINATIONS = 7 };

static const char *const color_spaces[] = {"undefined", "srgb",   "bt601",  "bt709",
                                           "adobe_rgb", "dci_p3", "bt2020", "custom"};
static const char *const eotfs[] = {"undefined", "srgb",  "bt601",  "bt1886", "adobe_rgb", "dci_p3",
                                    "bt2020",    "gamma", "st2084", "hlg",    "custom"};
static const Field combination_fields[] = {
    {"color_space", FIELD_CHOICE, .bits = {BITS(0, 7, 4)}, NAMES(color_spaces), .required = true},
    {"eotf", FIELD_CHOICE, .bits = {BITS(0, 3, 0)}, NAMES(eotfs), .required = true},
};
static const Layout combination = {"combination", FIELDS(combination_fields), .size = 1};

static bool encode_combinations(Codec *codec, const Node *block, Piece *piece) {
    for (const Node *node = block->children; node != NULL; node = node->next)
        if (node_is(node, combination.name) && ++piece->bytes[COMBINATION_COUNT_AT] > MOST_COMBINATIONS)
            return codec_fail(codec, node->span, "interface_features holds at most %d combinations",
                              MOST_COMBINATIONS);
    return displayid_entries_encode(codec, &combination, block, piece);
}

static bool decode_combinations(Codec *codec, const Piece *piece, Node *block) {
    const Layout *entry = piece->bytes[COMBINATION_COUNT_AT] != 0 ? &combination : NULL;
    return displayid_entries_decode(codec, entry, piece, FEATURES_SIZE, block);
}

static const char *const audio_rates[] = {[5] = "hz_48000", "hz_44100", "hz_32000"};
static const char *const usual_combinations[] = {"srgb",   "bt601",  "bt709",        "adobe_rgb",
                                                 "dci_p3", "bt2020", "bt2020_st2084"};
static const Field features_fields[] = {
    DISPLAYID_REVISION,
    DEPTHS(3),
    {"ycbcr420_depths", FIELD_SET, .bits = {BYTE(6)}, NAMES(subsampled_depths)},
    {"ycbcr420_min_pixel_clock", FIELD_NUMBER, .bits = {BYTE(7)}, .unit = "MHz", .step = {7425, -2}},
    {"audio_rates", FIELD_SET, .bits = {BYTE(8)}, NAMES(audio_rates)},
    {"color_spaces", FIELD_SET, .bits = {WORD16(9)}, NAMES(usual_combinations)},
};
static const char *const features_tail[] = {"combination", "bytes", NULL};
const Layout displayid_features_layout = {"interface_features",
                                          FIELDS(features_fields),
                                          .size = FEATURES_SIZE,
                                          .tail_names = features_tail,
                                          .encode_tail = encode_combinations,
                                          .decode_tail = decode_combinations};
