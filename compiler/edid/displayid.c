/* A DisplayID extension holds one section: a header, data blocks, padding and a checksum of its own. */
#include "edid/displayid.h"

#include "edid/blocks.h"
#include "edid/field.h"
#include "edid/layout.h"

#include <string.h>

enum { FIRST_VERSION_2_TAG = 0x20, LENGTH_SHORTEST = 0 };

/* A name that both versions have stands for the tag of the section's version. */
typedef struct {
    uint8_t tag;
    const Layout *layout;
} DataBlock;

static const DataBlock data_blocks[] = {
    {0x00, &displayid_product_1_layout},
    {0x01, &displayid_parameters_1_layout},
    {DISPLAYID_TYPE_1_TAG, &displayid_type_1_layout},
    {0x07, &displayid_dmt_layout},
    {0x08, &displayid_vic_layout},
    {0x09, &displayid_range_1_layout},
    {0x0F, &displayid_interface_layout},
    {0x12, &displayid_tiling_1_layout},
    {0x20, &displayid_product_2_layout},
    {0x21, &displayid_parameters_2_layout},
    {DISPLAYID_TYPE_7_TAG, &displayid_type_7_layout},
    {0x25, &displayid_range_2_layout},
    {0x26, &displayid_features_layout},
    {0x28, &displayid_tiling_2_layout},
    {0x2B, &displayid_adaptive_sync_layout},
};

static const char *const section_tail[] = {"product_identification",
                                           "display_parameters",
                                           "display_interface",
                                           "interface_features",
                                           "tiling",
                                           "type_1_timings",
                                           "type_7_timings",
                                           "dmt_timings",
                                           "vic_timings",
                                           "range_limits",
                                           "adaptive_sync",
                                           "data_block",
                                           "bytes",
                                           "wrong_checksum",
                                           "trailer",
                                           NULL};

static bool append(Codec *codec, const Node *node, const Piece *part, Piece *piece) {
    const size_t most = DISPLAYID_HEADER_SIZE + DISPLAYID_MAX_LENGTH;
    if (piece->size + part->size > most)
        return codec_fail(codec, node->span,
                          "%s does not fit: a displayid block holds %d bytes; move it to another one",
                          node->path->name, DISPLAYID_MAX_LENGTH);
    memcpy(piece->bytes + piece->size, part->bytes, part->size);
    piece->size += part->size;
    return true;
}

bool displayid_entries_encode(Codec *codec, const Layout *entry, const Node *block, Piece *piece) {
    bool right = true;
    for (const Node *node = block->children; node != NULL; node = node->next) {
        Piece part;
        if (node_is(node, "bytes"))
            right &= bytes_encode(codec, node, DISPLAYID_MAX_LENGTH, piece);
        else if (entry != NULL && node_is(node, entry->name))
            right &= layout_encode(codec, entry, node, &part) && append(codec, node, &part, piece);
    }
    return right;
}

bool displayid_entries_decode(Codec *codec, const Layout *entry, const Piece *piece, size_t at, Node *block) {
    for (; entry != NULL && at + entry->size <= piece->size; at += entry->size) {
        Node *node = layout_decode(codec, entry, piece->bytes + at, entry->size);
        node_append(block, node != NULL ? node : bytes_decode(codec, piece->bytes + at, entry->size));
    }
    if (at < piece->size)
        node_append(block, bytes_decode(codec, piece->bytes + at, piece->size - at));
    return true;
}

static bool encode_payload(Codec *codec, const Node *block, Piece *piece) {
    return displayid_entries_encode(codec, NULL, block, piece);
}

static bool decode_payload(Codec *codec, const Piece *piece, Node *block) {
    return displayid_entries_decode(codec, NULL, piece, DISPLAYID_DATA_HEADER_SIZE, block);
}

static const char *const payload_tail[] = {"bytes", NULL};
static const Field unknown_fields[] = {
    {"tag", FIELD_HEX, .bits = {BYTE(0)}, .required = true},
    DISPLAYID_REVISION,
    {"flags", FIELD_HEX, .bits = {BITS(DISPLAYID_REVISION_AT, 7, 3)}},
};
static const Layout unknown_layout = {"data_block",
                                      FIELDS(unknown_fields),
                                      .size = DISPLAYID_DATA_HEADER_SIZE,
                                      .tail_names = payload_tail,
                                      .encode_tail = encode_payload,
                                      .decode_tail = decode_payload};

/* Whatever follows the section's checksum. */
static const Layout trailer_layout = {"trailer", .tail_names = payload_tail, .encode_tail = encode_payload};

static bool is_version_2(const Codec *codec, const Piece *section) {
    (void)codec;
    return section->bytes[DISPLAYID_VERSION_AT] >= DISPLAYID_VERSION_2;
}

static bool is_version_1(const Codec *codec, const Piece *section) {
    return !is_version_2(codec, section);
}

static const DataBlock *find_data_block(const Node *node, bool version_2) {
    const DataBlock *found = NULL;
    for (const DataBlock *kind = data_blocks; kind < data_blocks + COUNT_OF(data_blocks); kind++)
        if (node_is(node, kind->layout->name) &&
            (found == NULL || (kind->tag >= FIRST_VERSION_2_TAG) == version_2))
            found = kind;
    return found;
}

static bool encode_data_block(Codec *codec, const DataBlock *kind, const Node *node, Piece *section) {
    Piece part;
    if (!layout_encode(codec, kind != NULL ? kind->layout : &unknown_layout, node, &part))
        return false;
    if (kind != NULL)
        part.bytes[0] = kind->tag;
    part.bytes[DISPLAYID_DATA_LENGTH_AT] = (uint8_t)(part.size - DISPLAYID_DATA_HEADER_SIZE);
    return append(codec, node, &part, section);
}

static Node *decode_data_block(Codec *codec, const uint8_t *bytes, size_t size, bool version_2) {
    uint8_t content[PIECE_MAX_SIZE] = {0, bytes[DISPLAYID_REVISION_AT]};
    memcpy(content + DISPLAYID_DATA_HEADER_SIZE, bytes + DISPLAYID_DATA_HEADER_SIZE,
           size - DISPLAYID_DATA_HEADER_SIZE);
    for (const DataBlock *kind = data_blocks; kind < data_blocks + COUNT_OF(data_blocks); kind++) {
        Node *node = kind->tag == bytes[0] ? layout_decode(codec, kind->layout, content, size) : NULL;
        if (node != NULL && find_data_block(node, version_2) == kind)
            return node;
    }
    content[0] = bytes[0];
    return layout_decode(codec, &unknown_layout, content, size);
}

/* A length that reaches past the extension is taken as the most that fits. */
static size_t checksum_at(const uint8_t *extension) {
    const size_t length = extension[DISPLAYID_LENGTH_AT];
    return DISPLAYID_HEADER_SIZE + (length < DISPLAYID_MAX_LENGTH ? length : DISPLAYID_MAX_LENGTH);
}

/* The extension's tag is no part of the section. */
static uint8_t right_checksum(const uint8_t *extension) {
    unsigned sum = 0;
    for (size_t at = DISPLAYID_VERSION_AT; at < checksum_at(extension); at++)
        sum += extension[at];
    return (uint8_t)(0U - sum);
}

size_t displayid_data_size(const uint8_t *extension, size_t at) {
    const size_t end = checksum_at(extension);
    if (at + DISPLAYID_DATA_HEADER_SIZE > end)
        return 0;
    const size_t length = extension[at + DISPLAYID_DATA_LENGTH_AT];
    const bool padding = extension[at] == 0 && length == 0;
    return padding || at + DISPLAYID_DATA_HEADER_SIZE + length > end ? 0
                                                                     : DISPLAYID_DATA_HEADER_SIZE + length;
}

static const Field checksum_field = {"wrong_checksum", FIELD_HEX, .bits = {BYTE(0)}};

static bool encode_wrong_checksum(Codec *codec, const Node *row, Piece *piece) {
    Piece checksum = {0};
    if (row->kind != NODE_ROW || row->arguments != NULL)
        return codec_fail(codec, row->span, "write this as `%s = value`", checksum_field.name);
    if (!field_encode_row(codec, &checksum_field, row, &checksum))
        return false;
    piece->bytes[checksum_at(piece->bytes)] = checksum.bytes[0];
    return true;
}

static bool encode_trailer(Codec *codec, const Node *node, Piece *piece) {
    const size_t start = checksum_at(piece->bytes) + 1;
    Piece trailer;
    if (!layout_encode(codec, &trailer_layout, node, &trailer))
        return false;
    if (start + trailer.size > EDID_CHECKSUM_AT)
        return codec_fail(codec, node->span,
                          "there is room for only %zu bytes after a section of this length",
                          EDID_CHECKSUM_AT - start);
    memcpy(piece->bytes + start, trailer.bytes, trailer.size);
    return true;
}

static bool close_section(Codec *codec, const Node *block, Piece *piece) {
    const size_t used = piece->size - DISPLAYID_HEADER_SIZE;
    uint8_t *length = &piece->bytes[DISPLAYID_LENGTH_AT];
    if (*length == LENGTH_SHORTEST)
        *length = (uint8_t)used;
    if (*length < used)
        return codec_fail(codec, block->span,
                          "length is %u, but the data blocks take %zu bytes; leave it out", (unsigned)*length,
                          used);
    piece->bytes[checksum_at(piece->bytes)] = right_checksum(piece->bytes);
    piece->size = EDID_BLOCK_SIZE;

    const Node *checksum = NULL;
    const Node *trailer = NULL;
    for (const Node *node = block->children; node != NULL; node = node->next) {
        const Node **slot = node_is(node, checksum_field.name)   ? &checksum
                            : node_is(node, trailer_layout.name) ? &trailer
                                                                 : NULL;
        if (slot != NULL && *slot != NULL)
            return codec_fail(codec, node->span, "%s is given twice", node->path->name);
        if (slot != NULL)
            *slot = node;
    }
    return (checksum == NULL || encode_wrong_checksum(codec, checksum, piece)) &&
           (trailer == NULL || encode_trailer(codec, trailer, piece));
}

static bool encode_section(Codec *codec, const Node *block, Piece *piece) {
    bool right = true;
    piece->size = DISPLAYID_HEADER_SIZE;
    for (const Node *node = block->children; node != NULL; node = node->next) {
        const DataBlock *kind = find_data_block(node, is_version_2(codec, piece));
        if (kind != NULL || node_is(node, unknown_layout.name))
            right &= encode_data_block(codec, kind, node, piece);
        else if (node_is(node, "bytes"))
            right &= bytes_encode(codec, node, DISPLAYID_HEADER_SIZE + DISPLAYID_MAX_LENGTH, piece);
    }
    return right && close_section(codec, block, piece);
}

/* The bytes from `at` to the last before `end` that is not 0, if there is one. */
static Node *decode_leftovers(Codec *codec, const Piece *piece, size_t at, size_t end) {
    while (end > at && piece->bytes[end - 1] == 0)
        end--;
    return end > at ? bytes_decode(codec, piece->bytes + at, end - at) : NULL;
}

static bool decode_section(Codec *codec, const Piece *piece, Node *block) {
    if (piece->bytes[0] != DISPLAYID_TAG)
        return false;
    size_t at = DISPLAYID_HEADER_SIZE;
    for (size_t size; (size = displayid_data_size(piece->bytes, at)) != 0; at += size) {
        Node *node = decode_data_block(codec, piece->bytes + at, size, is_version_2(codec, piece));
        if (node == NULL)
            return false;
        node_append(block, node);
    }
    const size_t end = checksum_at(piece->bytes);
    Node *filler = decode_leftovers(codec, piece, at, end);
    if (filler != NULL)
        node_append(block, filler);
    if (piece->bytes[end] != right_checksum(piece->bytes)) {
        Node *row = field_decode_row(codec, &checksum_field, &(Piece){.bytes = {piece->bytes[end]}});
        row->comment = "remove this row to have the right one";
        node_append(block, row);
    }
    Node *rest = decode_leftovers(codec, piece, end + 1, EDID_CHECKSUM_AT);
    if (rest != NULL) {
        Node *trailer = codec_block(codec->arena, trailer_layout.name);
        node_append(trailer, rest);
        node_append(block, trailer);
    }
    return true;
}

static const char *const length_names[] = {[LENGTH_SHORTEST] = "shortest"};
static const Field length_field = {"length", FIELD_NUMBER, .bits = {BYTE(DISPLAYID_LENGTH_AT)},
                                   NAMES(length_names)};

static bool encode_length(Codec *codec, const Field *field, const Node *row, Piece *piece) {
    (void)field;
    return field_encode_row(codec, &length_field, row, piece);
}

static bool decode_length(Codec *codec, const Field *field, const Piece *piece, Value *value) {
    const uint64_t length = field_get(field, piece);
    size_t at = DISPLAYID_HEADER_SIZE;
    while (displayid_data_size(piece->bytes, at) != 0)
        at += displayid_data_size(piece->bytes, at);
    value_append(value, at - DISPLAYID_HEADER_SIZE == length
                            ? codec_word(codec->arena, length_names[LENGTH_SHORTEST])
                            : field_decode_term(codec, &length_field, piece));
    return length != DISPLAYID_MAX_LENGTH;
}

bool displayid_version_encode(Codec *codec, const Field *field, const Node *row, Piece *piece) {
    const Term *term = row->value.terms;
    int64_t tenths = -1;
    if (row->value.count == 1 && term->kind == TERM_NUMBER && term->unit == NULL &&
        term->bound == BOUND_NONE && decimal_is_whole(decimal_shift(term->number, 1)))
        decimal_to_integer(decimal_shift(term->number, 1), ROUND_DOWN, &tenths);
    if (tenths < 0 || tenths >= 160)
        return codec_fail(codec, row->value.span, "%s is a number such as 1.3 or 2.0", field->name);
    field_put(field, piece, (uint64_t)(tenths / 10 * 16 + tenths % 10));
    return true;
}

bool displayid_version_decode(Codec *codec, const Field *field, const Piece *piece, Value *value) {
    const int64_t stored = (int64_t)field_get(field, piece);
    value_append(value, codec_number(codec->arena, (Decimal){stored / 16 * 10 + stored % 16, -1}, NULL));
    return stored != 0;
}

static const char *const product_types[] = {"extension",  "test",     "panel",       "monitor",
                                            "television", "repeater", "direct_drive"};
static const char *const use_cases[] = {"extension",        "test",   "generic",      "television",
                                        "productivity",     "gaming", "presentation", "virtual_reality",
                                        "augmented_reality"};

static const Field section_fields[] = {
    {"version", FIELD_CUSTOM, .bits = {BYTE(DISPLAYID_VERSION_AT)}, .required = true,
     .encode = displayid_version_encode, .decode = displayid_version_decode},
    {"length", FIELD_CUSTOM, .bits = {BYTE(DISPLAYID_LENGTH_AT)}, .encode = encode_length,
     .decode = decode_length},
    {"product_type", FIELD_CHOICE, .bits = {BYTE(3)}, NAMES(product_types), .applies = is_version_1},
    {"use_case", FIELD_CHOICE, .bits = {BYTE(3)}, NAMES(use_cases), .applies = is_version_2},
    {"extension_count", FIELD_NUMBER, .bits = {BYTE(4)}},
};

static const uint8_t section_blank[EDID_BLOCK_SIZE] = {DISPLAYID_TAG, [DISPLAYID_LENGTH_AT] =
                                                                          DISPLAYID_MAX_LENGTH};

const Layout displayid_layout = {"displayid",
                                 FIELDS(section_fields),
                                 .size = EDID_BLOCK_SIZE,
                                 .blank = section_blank,
                                 .tail_names = section_tail,
                                 .encode_tail = encode_section,
                                 .decode_tail = decode_section};
