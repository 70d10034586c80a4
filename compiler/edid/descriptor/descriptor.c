/* An 18-byte descriptor: the choice of its layout, and the two that hold only data. */
#include "edid/descriptor/descriptor.h"

#include <string.h>

enum { LAST_MANUFACTURER_TAG = 0x0F };

static bool encode_data(Codec *codec, const Field *field, const Node *row, Piece *piece) {
    (void)field;
    return byte_list_encode(codec, row, DESCRIPTOR_DATA_AT, false, piece);
}

static bool decode_data(Codec *codec, const Field *field, const Piece *piece, Value *value) {
    (void)field;
    byte_list_decode(codec, piece, DESCRIPTOR_DATA_AT, false, value);
    return value->count > 0;
}

/* 3.10.3.11. A dummy should hold zeros, but many hold spaces. */
static const Field dummy_fields[] = {
    {"data", FIELD_CUSTOM, {BYTE(DESCRIPTOR_LAST_AT)}, .encode = encode_data, .decode = decode_data},
};
const Layout dummy_layout = {.name = "dummy", FIELDS(dummy_fields), TAGGED(0x10)};

/* 3.10.3.12. Only the maker knows what the data means. */
static const Field manufacturer_fields[] = {
    {"tag", FIELD_HEX, {BYTE(DESCRIPTOR_TAG_AT)}, .most = LAST_MANUFACTURER_TAG, .required = true},
    {"data", FIELD_CUSTOM, {BYTE(DESCRIPTOR_LAST_AT)}, .encode = encode_data, .decode = decode_data},
};
static const Layout manufacturer_data_layout = {
    .name = "manufacturer_data", FIELDS(manufacturer_fields), TAGGED(0)};

const Layout *const descriptor_layouts[] = {
    &detailed_timing_layout,
    &product_name_layout,
    &serial_text_layout,
    &text_layout,
    &range_limits_layout,
    &color_point_layout,
    &color_management_layout,
    &standard_timings_layout,
    &established_timings_3_layout,
    &cvt_codes_layout,
    &dummy_layout,
    &manufacturer_data_layout,
    NULL,
};

static const Layout *layout_named(const char *name) {
    const Layout *const *layout = descriptor_layouts;
    while (*layout != NULL && strcmp((*layout)->name, name) != 0)
        layout++;
    return *layout;
}

static const Layout *layout_of(const uint8_t *bytes) {
    if (bytes[0] != 0 || bytes[1] != 0)
        return &detailed_timing_layout;
    if (bytes[DESCRIPTOR_TAG_AT] <= LAST_MANUFACTURER_TAG)
        return &manufacturer_data_layout;
    const Layout *const *layout = descriptor_layouts;
    while (*layout != NULL && (*layout)->blank[DESCRIPTOR_TAG_AT] != bytes[DESCRIPTOR_TAG_AT])
        layout++;
    return *layout;
}

static bool holds_string(const Layout *layout) {
    return layout->fields == text_layout.fields;
}

bool descriptor_is_named(const char *name) {
    return strcmp(name, "bytes") == 0 || layout_named(name) != NULL;
}

bool descriptor_encode(Codec *codec, const Node *node, Piece *piece) {
    const Layout *layout = layout_named(node->path->name);
    if (layout != NULL && holds_string(layout) && node->kind == NODE_ROW)
        return string_row_encode(codec, layout, node, piece);
    if (layout != NULL)
        return layout_encode(codec, layout, node, piece);
    *piece = (Piece){0};
    return bytes_encode(codec, node, EDID_DESCRIPTOR_SIZE, piece) &&
           (piece->size == EDID_DESCRIPTOR_SIZE ||
            codec_fail(codec, node->span, "a descriptor has 18 bytes, not %zu", piece->size));
}

Node *descriptor_decode(Codec *codec, const uint8_t *bytes) {
    const Layout *layout = layout_of(bytes);
    Node *block = layout != NULL ? layout_decode(codec, layout, bytes, EDID_DESCRIPTOR_SIZE) : NULL;
    if (block == NULL)
        return bytes_decode(codec, bytes, EDID_DESCRIPTOR_SIZE);
    return holds_string(layout) ? string_shorten(codec, block) : block;
}
