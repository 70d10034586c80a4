/* The CTA-861 data blocks that list video formats, and those on colour and dynamic range. */
#include "edid/cta/cta.h"

#include <string.h>

/* Section 7.5.1: the codes 129 to 192 are the VICs 1 to 64, marked as native. */
enum { NATIVE_MARK = 0x80, LAST_NATIVE_VIC = 64 };

static const Field vic_item = {"vics", FIELD_NUMBER, .bits = {BYTE(0)}};
static const Field native_item = {"native", FIELD_NUMBER, .bits = {BYTE(0)}};

static bool is_native(uint8_t code) {
    return code > NATIVE_MARK && code <= NATIVE_MARK + LAST_NATIVE_VIC;
}

static bool mark_native(Codec *codec, const Node *row, uint8_t vic, uint8_t *code) {
    if (code == NULL)
        return codec_fail(codec, row->value.span, "VIC %u is native, so it must be among `vics`",
                          (unsigned)vic);
    if (vic < 1 || vic > LAST_NATIVE_VIC)
        return codec_fail(codec, row->value.span, "only the VICs 1 to %d can be marked as native, not %u",
                          LAST_NATIVE_VIC, (unsigned)vic);
    *code |= NATIVE_MARK;
    return true;
}

static bool encode_natives(Codec *codec, const Node *block, uint8_t *codes, size_t count) {
    const Node *by_vic = NULL;
    const Node *by_position = NULL;
    Piece vics = {0};
    Piece map = {0};
    if (!cta_find_list(codec, block, native_item.name, &by_vic) ||
        !cta_encode_list(codec, &native_item, block, &vics) ||
        !cta_find_list(codec, block, "native_positions", &by_position) ||
        !cta_encode_positions(codec, by_position, count, &map))
        return false;
    bool right = true;
    for (size_t i = 0; i < count; i++)
        if (map.bytes[i / 8] >> i % 8 & 1)
            right &= mark_native(codec, by_position, codes[i], &codes[i]);
    for (size_t i = 0; i < vics.size; i++)
        right &= mark_native(codec, by_vic, vics.bytes[i], memchr(codes, vics.bytes[i], count));
    return right;
}

static bool encode_vics(Codec *codec, const Node *block, Piece *piece) {
    const size_t start = piece->size;
    const Node *row = NULL;
    if (!cta_find_list(codec, block, vic_item.name, &row) || !cta_encode_list(codec, &vic_item, block, piece))
        return false;
    for (size_t at = start; at < piece->size; at++)
        if (is_native(piece->bytes[at]))
            return codec_fail(codec, row->value.span,
                              "there is no VIC %u; for a native VIC %d, list that and add `native = %d`",
                              (unsigned)piece->bytes[at], piece->bytes[at] - NATIVE_MARK,
                              piece->bytes[at] - NATIVE_MARK);
    return encode_natives(codec, block, piece->bytes + start, piece->size - start);
}

static bool decode_vics(Codec *codec, const uint8_t *codes, size_t count, Node *block) {
    Piece vics = {0};
    Piece natives = {0};
    Piece map = {0};
    bool ambiguous = false; /* a VIC is listed twice, and is native only the second time */
    for (size_t i = 0; i < count; i++) {
        vics.bytes[i] = is_native(codes[i]) ? (uint8_t)(codes[i] - NATIVE_MARK) : codes[i];
        if (is_native(codes[i])) {
            natives.bytes[natives.size++] = vics.bytes[i];
            map.bytes[i / 8] |= (uint8_t)(1U << i % 8);
            ambiguous |= memchr(codes, vics.bytes[i], i) != NULL;
        }
    }
    cta_decode_list(codec, &vic_item, vics.bytes, count, block);
    if (ambiguous)
        node_append(block, cta_decode_positions(codec, "native_positions", map.bytes, (count + 7) / 8));
    else
        cta_decode_list(codec, &native_item, natives.bytes, natives.size, block);
    return true;
}

static bool decode_video(Codec *codec, const Piece *piece, Node *block) {
    return decode_vics(codec, piece->bytes + 1, piece->size - 1, block);
}

const Layout cta_video_layout = {
    .name = "video",
    .size = 1,
    CTA_TAG(2),
    CTA_TAIL("vics", "native", "native_positions"),
    .encode_tail = encode_vics,
    .decode_tail = decode_video,
};

/* Section 7.5.10: formats that work only in 4:2:0. */
static bool decode_ycbcr420_video(Codec *codec, const Piece *piece, Node *block) {
    return decode_vics(codec, piece->bytes + 2, piece->size - 2, block);
}

const Layout cta_ycbcr420_video_layout = {
    .name = "ycbcr420_video",
    .size = 2,
    CTA_EXTENDED(14),
    CTA_TAIL("vics", "native", "native_positions"),
    .encode_tail = encode_vics,
    .decode_tail = decode_ycbcr420_video,
};

/* Section 7.5.11: formats that also work in 4:2:0. Without a map, all do. */
static bool encode_map(Codec *codec, const Node *block, Piece *piece) {
    const Node *row = NULL;
    Piece map = {.size = 1};
    if (!cta_find_list(codec, block, "positions", &row) ||
        !cta_encode_positions(codec, row, (size_t)8 * (CTA_DATA_BLOCK_MAX_SIZE - 2), &map))
        return false;
    if (row != NULL) {
        memcpy(piece->bytes + 2, map.bytes, map.size);
        piece->size = piece->size > 2 + map.size ? piece->size : 2 + map.size;
    }
    return true;
}

static bool decode_map(Codec *codec, const Piece *piece, Node *block) {
    if (piece->size > 2)
        node_append(block, cta_decode_positions(codec, "positions", piece->bytes + 2, piece->size - 2));
    return true;
}

const Layout cta_ycbcr420_map_layout = {
    .name = "ycbcr420_map",
    .size = CTA_DATA_BLOCK_MAX_SIZE,
    .least_size = 2,
    CTA_EXTENDED(15),
    CTA_TAIL("positions"),
    .encode_tail = encode_map,
    .decode_tail = decode_map,
};

/* Section 7.5.12: a VIC, or one of the EDID's detailed timings. */
static const char *const references[] = {
    [129] = "timing_1", "timing_2",  "timing_3",  "timing_4",  "timing_5",  "timing_6",
    "timing_7",         "timing_8",  "timing_9",  "timing_10", "timing_11", "timing_12",
    "timing_13",        "timing_14", "timing_15", "timing_16",
};
static const Field reference_item = {"formats", FIELD_NUMBER, .bits = {BYTE(0)}, NAMES(references)};

static bool encode_preference(Codec *codec, const Node *block, Piece *piece) {
    return cta_encode_list(codec, &reference_item, block, piece);
}

static bool decode_preference(Codec *codec, const Piece *piece, Node *block) {
    cta_decode_list(codec, &reference_item, piece->bytes + 2, piece->size - 2, block);
    return true;
}

const Layout cta_video_preference_layout = {
    .name = "video_preference",
    .size = 2,
    CTA_EXTENDED(13),
    CTA_TAIL("formats"),
    .encode_tail = encode_preference,
    .decode_tail = decode_preference,
};

/* Section 7.5.6. */
static const char *const preferred_scans[] = {"unstated", "overscan", "underscan", "both"};
static const char *const scans[] = {"unsupported", "overscan", "underscan", "both"};

static const Field capability_fields[] = {
    {"ycbcr_range_selectable", FIELD_FLAG, .bits = {BIT(2, 7)}},
    {"rgb_range_selectable", FIELD_FLAG, .bits = {BIT(2, 6)}, .shown = true},
    {"preferred_scan", FIELD_CHOICE, .bits = {BITS(2, 5, 4)}, NAMES(preferred_scans)},
    {"it_scan", FIELD_CHOICE, .bits = {BITS(2, 3, 2)}, NAMES(scans), .shown = true},
    {"ce_scan", FIELD_CHOICE, .bits = {BITS(2, 1, 0)}, NAMES(scans), .shown = true},
};

const Layout cta_video_capability_layout = {
    .name = "video_capability",
    FIELDS(capability_fields),
    .size = 3,
    CTA_EXTENDED(0),
    CTA_THEN_BYTES,
};

/* Section 7.5.5; the upper half of the second byte is from CTA-861-H and CTA-861.6. */
static const char *const colorimetries[] = {
    "xvycc601",   "xvycc709",   "sycc601",     "opycc601", "oprgb", "bt2020_cycc",
    "bt2020_ycc", "bt2020_rgb", "default_rgb", "srgb",     "ictcp", "st2113_rgb",
};
static const char *const gamut_profiles[] = {"md0", "md1", "md2", "md3"};

static const Field colorimetry_fields[] = {
    {"standards", FIELD_SET, .bits = {BITS(3, 7, 4), BYTE(2)}, NAMES(colorimetries), .shown = true},
    {"gamut_metadata", FIELD_SET, .bits = {BITS(3, 3, 0)}, NAMES(gamut_profiles)},
};

const Layout cta_colorimetry_layout = {
    .name = "colorimetry",
    FIELDS(colorimetry_fields),
    .size = 4,
    CTA_EXTENDED(5),
    CTA_THEN_BYTES,
};

/* Section 7.5.13. */
static const char *const transfer_functions[] = {"sdr", "hdr_gamma", "pq", "hlg"};
static const char *const metadata_types[] = {"type_1"};

static int64_t maximum_code(const Piece *piece) {
    return piece->bytes[4];
}

static bool has_no_maximum(const Codec *codec, const Piece *piece) {
    (void)codec;
    return maximum_code(piece) == 0;
}

static const Field hdr_static_fields[] = {
    {"transfer_functions", FIELD_SET, .bits = {BYTE(2)}, NAMES(transfer_functions), .shown = true},
    {"metadata", FIELD_SET, .bits = {BYTE(3)}, NAMES(metadata_types), .shown = true},
    {"max_luminance", CTA_LUMINANCE, .bits = {BYTE(4)}},
    {"max_average_luminance", CTA_LUMINANCE, .bits = {BYTE(5)}},
    {"min_luminance", CTA_LUMINANCE, .bits = {BYTE(6)}, .bias = maximum_code},
    {"min_luminance_code", FIELD_NUMBER, .bits = {BYTE(6)}, .applies = has_no_maximum},
};

const Layout cta_hdr_static_layout = {
    .name = "hdr_static",
    FIELDS(hdr_static_fields),
    .size = 7,
    .least_size = 4,
    CTA_EXTENDED(6),
    CTA_THEN_BYTES,
};
