/* The detailed timing: E-EDID 1.4, tables 3.21 and 3.22. It stores the whole blanking, so the back porch is
 * what the front porch and the sync leave of that. */
#include "edid/descriptor/descriptor.h"

/* clang-format off */
#define H_ACTIVE {BITS(4, 7, 4), BYTE(2)}
#define H_BLANK  {BITS(4, 3, 0), BYTE(3)}
#define H_FRONT  {BITS(11, 7, 6), BYTE(8)}
#define H_SYNC   {BITS(11, 5, 4), BYTE(9)}
#define V_ACTIVE {BITS(7, 7, 4), BYTE(5)}
#define V_BLANK  {BITS(7, 3, 0), BYTE(6)}
#define V_FRONT  {BITS(11, 3, 2), BITS(10, 7, 4)}
#define V_SYNC   {BITS(11, 1, 0), BITS(10, 3, 0)}
#define STORED(slices) ((int64_t)field_get(&(Field){.bits = slices}, piece))
/* clang-format on */

enum { FLAGS_AT = 17, SYNC_DIGITAL = 0x10, SYNC_SEPARATE = 0x18 };

static int64_t less_h_front_and_sync(const Piece *piece) {
    return -STORED(H_FRONT) - STORED(H_SYNC);
}

static int64_t less_v_front_and_sync(const Piece *piece) {
    return -STORED(V_FRONT) - STORED(V_SYNC);
}

static int64_t plus_h_active(const Piece *piece) {
    return STORED(H_ACTIVE);
}

static int64_t plus_v_active(const Piece *piece) {
    return STORED(V_ACTIVE);
}

static bool has_digital_sync(const Codec *codec, const Piece *piece) {
    (void)codec;
    return piece->bytes[FLAGS_AT] & SYNC_DIGITAL;
}

static bool has_analog_sync(const Codec *codec, const Piece *piece) {
    return !has_digital_sync(codec, piece);
}

static bool has_separate_sync(const Codec *codec, const Piece *piece) {
    (void)codec;
    return (piece->bytes[FLAGS_AT] & SYNC_SEPARATE) == SYNC_SEPARATE;
}

static bool has_composite_sync(const Codec *codec, const Piece *piece) {
    return !has_separate_sync(codec, piece);
}

static const Field size_halves[] = {
    {"size", FIELD_NUMBER, {BITS(14, 7, 4), BYTE(12)}, .unit = "mm"},
    {"size", FIELD_NUMBER, {BITS(14, 3, 0), BYTE(13)}, .unit = "mm"},
};

static bool encode_size(Codec *codec, const Field *field, const Node *row, Piece *piece) {
    (void)field;
    return pair_encode(codec, size_halves, row, piece);
}

static bool decode_size(Codec *codec, const Field *field, const Piece *piece, Value *value) {
    pair_decode(codec, size_halves, piece, value);
    return field_get(field, piece) != 0;
}

static const char *const polarities[] = {"negative", "positive"};
static const char *const syncs[] = {"analog_composite", "bipolar_analog_composite", "digital_composite",
                                    "digital_separate"};
static const char *const stereos[] = {"none",
                                      NULL,
                                      "sequential_right",
                                      "interleaved_right_even",
                                      "sequential_left",
                                      "interleaved_left_even",
                                      "interleaved_4_way",
                                      "side_by_side"};

static const Field fields[] = {
    /* A clock of zero marks a display descriptor. */
    {"pixel_clock", FIELD_NUMBER, {WORD16(0)}, .unit = "MHz", .step = {1, -2}, .least = 1, .required = true},
    {"h_active", FIELD_NUMBER, H_ACTIVE, .unit = "px", .required = true},
    {"h_front", FIELD_NUMBER, H_FRONT, .unit = "px", .required = true},
    {"h_sync", FIELD_NUMBER, H_SYNC, .unit = "px", .required = true},
    {"h_back", FIELD_NUMBER, H_BLANK, .unit = "px", .bias = less_h_front_and_sync, .required = true},
    {"h_blank", FIELD_NUMBER, H_BLANK, .unit = "px", .alias = true},
    {"h_total", FIELD_NUMBER, H_BLANK, .unit = "px", .bias = plus_h_active, .alias = true},
    {"v_active", FIELD_NUMBER, V_ACTIVE, .unit = "line", .required = true},
    {"v_front", FIELD_NUMBER, V_FRONT, .unit = "line", .required = true},
    {"v_sync", FIELD_NUMBER, V_SYNC, .unit = "line", .required = true},
    {"v_back", FIELD_NUMBER, V_BLANK, .unit = "line", .bias = less_v_front_and_sync, .required = true},
    {"v_blank", FIELD_NUMBER, V_BLANK, .unit = "line", .alias = true},
    {"v_total", FIELD_NUMBER, V_BLANK, .unit = "line", .bias = plus_v_active, .alias = true},
    {"size", FIELD_CUSTOM, {WORD24(12)}, .encode = encode_size, .decode = decode_size},
    {"h_border", FIELD_NUMBER, {BYTE(15)}, .unit = "px"},
    {"v_border", FIELD_NUMBER, {BYTE(16)}, .unit = "line"},
    {"interlaced", FIELD_FLAG, .bits = {BIT(FLAGS_AT, 7)}},
    {"stereo", FIELD_CHOICE, {BITS(FLAGS_AT, 6, 5), BIT(FLAGS_AT, 0)}, NAMES(stereos)},
    {"sync", FIELD_CHOICE, {BITS(FLAGS_AT, 4, 3)}, NAMES(syncs)},
    {"h_sync_polarity",
     FIELD_CHOICE,
     {BIT(FLAGS_AT, 1)},
     NAMES(polarities),
     .shown = true,
     .applies = has_digital_sync},
    {"v_sync_polarity",
     FIELD_CHOICE,
     {BIT(FLAGS_AT, 2)},
     NAMES(polarities),
     .shown = true,
     .applies = has_separate_sync},
    {"serrations", FIELD_FLAG, {BIT(FLAGS_AT, 2)}, .applies = has_composite_sync},
    {"sync_on_all_colors", FIELD_FLAG, {BIT(FLAGS_AT, 1)}, .applies = has_analog_sync},
};

/* Only a back porch that is written as such may be negative, as that of some real displays is. */
static bool check_room(Codec *codec, const Node *block, Piece *piece) {
    const int64_t h_least = -less_h_front_and_sync(piece);
    const int64_t v_least = -less_v_front_and_sync(piece);
    const struct {
        const char *name;
        bool is_short;
        int64_t least;
    } sums[] = {
        {"h_blank", STORED(H_BLANK) < h_least, h_least},
        {"h_total", STORED(H_BLANK) < h_least, h_least + STORED(H_ACTIVE)},
        {"v_blank", STORED(V_BLANK) < v_least, v_least},
        {"v_total", STORED(V_BLANK) < v_least, v_least + STORED(V_ACTIVE)},
    };
    for (size_t i = 0; i < COUNT_OF(sums); i++) {
        const Node *row = codec_find_row(block, sums[i].name);
        if (row != NULL && sums[i].is_short)
            return codec_fail(codec, row->span,
                              "%s must be at least %d, to hold the front porch and the sync", sums[i].name,
                              (int)sums[i].least);
    }
    return true;
}

static const uint8_t blank[EDID_DESCRIPTOR_SIZE] = {[FLAGS_AT] = SYNC_SEPARATE};

const Layout detailed_timing_layout = {.name = "detailed_timing",
                                       FIELDS(fields),
                                       .size = EDID_DESCRIPTOR_SIZE,
                                       .blank = blank,
                                       .encode_tail = check_room};
