/* Descriptors that list modes by code: E-EDID 1.4, 3.10.3.6, 3.10.3.8 and 3.10.3.9. */
#include "edid/descriptor/descriptor.h"

#include <string.h>

enum { STANDARD_COUNT = 6, CODES_AT = 6, CODE_SIZE = 3 };

static bool encode_standard(Codec *codec, const Node *block, Piece *piece) {
    return standard_timings_encode(codec, block, DESCRIPTOR_DATA_AT, STANDARD_COUNT, piece);
}

static bool decode_standard(Codec *codec, const Piece *piece, Node *block) {
    standard_timings_decode(codec, piece, DESCRIPTOR_DATA_AT, STANDARD_COUNT, block);
    return true;
}

static const Field standard_fields[] = {{"padding", FIELD_HEX, .bits = {BYTE(DESCRIPTOR_LAST_AT)}}};

const Layout standard_timings_layout = {
    .name = "standard_timings",
    FIELDS(standard_fields),
    TAGGED(0xFA, [DESCRIPTOR_LAST_AT] = '\n'),
    .tail_names = (const char *const[]){"standard_timing", "unused_standard_timing", NULL},
    .encode_tail = encode_standard,
    .decode_tail = decode_standard,
};

/* From bit 0 of byte 6 upward. */
/* clang-format off */
static const char *const established[] = {
    "dmt_1152x864_75", "dmt_1024x768_85", "dmt_800x600_85", "dmt_848x480_60",
    "dmt_640x480_85", "dmt_720x400_85", "dmt_640x400_85", "dmt_640x350_85",
    "dmt_1280x1024_85", "dmt_1280x1024_60", "dmt_1280x960_85", "dmt_1280x960_60",
    "dmt_1280x768_85", "dmt_1280x768_75", "dmt_1280x768_60", "dmt_1280x768_60_rb",
    "dmt_1400x1050_75", "dmt_1400x1050_60", "dmt_1400x1050_60_rb", "dmt_1440x900_85",
    "dmt_1440x900_75", "dmt_1440x900_60", "dmt_1440x900_60_rb", "dmt_1360x768_60",
    "dmt_1600x1200_70", "dmt_1600x1200_65", "dmt_1600x1200_60", "dmt_1680x1050_85",
    "dmt_1680x1050_75", "dmt_1680x1050_60", "dmt_1680x1050_60_rb", "dmt_1400x1050_85",
    "dmt_1920x1200_60", "dmt_1920x1200_60_rb", "dmt_1856x1392_75", "dmt_1856x1392_60",
    "dmt_1792x1344_75", "dmt_1792x1344_60", "dmt_1600x1200_85", "dmt_1600x1200_75",
    [44] = "dmt_1920x1440_75", "dmt_1920x1440_60", "dmt_1920x1200_85", "dmt_1920x1200_75",
};
/* clang-format on */

static const Field established_fields[] = {
    {"version", FIELD_NUMBER, .bits = {BYTE(5)}},
    {"timings", FIELD_SET, {WORD24(9), WORD24(6)}, NAMES(established), .shown = true},
    {"reserved", FIELD_HEX, .bits = {BYTE(12), BYTE(13), BYTE(14), BYTE(15), BYTE(16), BYTE(17)}},
};

const Layout established_timings_3_layout = {
    .name = "established_timings_3", FIELDS(established_fields), TAGGED(0xF7, [5] = 10)};

static const char *const aspects[] = {"ratio_4_3", "ratio_16_9", "ratio_16_10", "ratio_15_9"};
static const char *const preferred_rates[] = {"hz_50", "hz_60", "hz_75", "hz_85"};
static const char *const rates[] = {"hz_60_rb", "hz_85", "hz_75", "hz_60", "hz_50"};

static const Field code_fields[] = {
    {"v_active",
     FIELD_NUMBER,
     {BITS(1, 7, 4), BYTE(0)},
     .unit = "line",
     .step = {2, 0},
     .offset = 1,
     .required = true},
    {"aspect", FIELD_CHOICE, {BITS(1, 3, 2)}, NAMES(aspects), .required = true},
    {"rates", FIELD_SET, {BITS(2, 4, 0)}, NAMES(rates), .required = true},
    {"preferred_rate", FIELD_CHOICE, {BITS(2, 6, 5)}, NAMES(preferred_rates), .required = true},
};

const Layout cvt_code_layout = {.name = "code", FIELDS(code_fields), .size = CODE_SIZE};

static bool encode_codes(Codec *codec, const Node *block, Piece *piece) {
    bool right = true;
    size_t at = CODES_AT;
    for (const Node *node = block->children; node != NULL; node = node->next) {
        if (!node_is(node, cvt_code_layout.name))
            continue;
        if (at == EDID_DESCRIPTOR_SIZE)
            return codec_fail(codec, node->span, "cvt_codes holds at most 4 codes");
        Piece code;
        right &= layout_encode(codec, &cvt_code_layout, node, &code);
        memcpy(piece->bytes + at, code.bytes, CODE_SIZE);
        at += CODE_SIZE;
    }
    return right;
}

static bool decode_codes(Codec *codec, const Piece *piece, Node *block) {
    static const uint8_t unused[CODE_SIZE] = {0};
    for (size_t at = CODES_AT; at < EDID_DESCRIPTOR_SIZE && memcmp(piece->bytes + at, unused, CODE_SIZE) != 0;
         at += CODE_SIZE) {
        Node *code = layout_decode(codec, &cvt_code_layout, piece->bytes + at, CODE_SIZE);
        if (code == NULL)
            return false;
        node_append(block, code);
    }
    return true;
}

static const Field codes_fields[] = {{"version", FIELD_NUMBER, .bits = {BYTE(5)}}};

const Layout cvt_codes_layout = {
    .name = "cvt_codes",
    FIELDS(codes_fields),
    TAGGED(0xF8, [5] = 1),
    .tail_names = (const char *const[]){"code", NULL},
    .encode_tail = encode_codes,
    .decode_tail = decode_codes,
};
