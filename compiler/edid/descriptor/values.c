/* Forms of value that several descriptors use: pairs, lists of bytes, and padding. */
#include "edid/descriptor/descriptor.h"

#include <string.h>

unsigned base_revision(const Codec *codec) {
    return codec->base != NULL ? codec->base[EDID_VERSION_AT + 1] : 4;
}

bool pair_encode(Codec *codec, const Field halves[2], const Node *row, Piece *piece) {
    if (row->value.count != 2 || row->value.shape != SHAPE_PAIR)
        return codec_fail(codec, row->value.span, "write this as `%s = WIDTH x HEIGHT %s`", row->path->name,
                          halves[0].unit);
    const Term *width = row->value.terms;
    const Term *height = width->next;
    return field_encode_term(codec, &halves[0], width, height->unit, piece) &&
           field_encode_term(codec, &halves[1], height, width->unit, piece);
}

void pair_decode(Codec *codec, const Field halves[2], const Piece *piece, Value *value) {
    value->shape = SHAPE_PAIR;
    value->terms = field_decode_term(codec, &halves[0], piece);
    value->terms->unit = NULL;
    value->terms->next = field_decode_term(codec, &halves[1], piece);
}

bool byte_list_encode(Codec *codec, const Node *row, size_t start, bool repeat, Piece *piece) {
    const char *name = row->path->name;
    if (row->value.count > 1 && row->value.shape != SHAPE_LIST)
        return codec_fail(codec, row->value.span, "%s is a list, with commas between its items", name);
    if (row->value.count > EDID_DESCRIPTOR_SIZE - start)
        return codec_fail(codec, row->value.span, "%s has %zu bytes, but there is room for only %zu", name,
                          row->value.count, EDID_DESCRIPTOR_SIZE - start);
    size_t at = start;
    for (const Term *term = row->value.terms; term != NULL; term = term->next, at++) {
        const Field item = {name, FIELD_HEX, .bits = {BYTE((uint8_t)at)}};
        if (!field_encode_term(codec, &item, term, NULL, piece))
            return false;
    }
    memset(piece->bytes + at, repeat ? piece->bytes[at - 1] : 0, EDID_DESCRIPTOR_SIZE - at);
    return true;
}

void byte_list_decode(Codec *codec, const Piece *piece, size_t start, bool repeat, Value *value) {
    const uint8_t filler = repeat ? piece->bytes[DESCRIPTOR_LAST_AT] : 0;
    size_t end = EDID_DESCRIPTOR_SIZE;
    while (end > start && piece->bytes[end - 1] == filler)
        end--;
    value->shape = SHAPE_LIST;
    for (size_t at = start; at < end + repeat; at++)
        value_append(
            value, field_decode_term(codec, &(Field){.kind = FIELD_HEX, .bits = {BYTE((uint8_t)at)}}, piece));
}

void padding_put(Piece *piece, size_t start) {
    for (size_t at = start; at < EDID_DESCRIPTOR_SIZE; at++)
        piece->bytes[at] = at == start ? '\n' : ' ';
}

bool padding_is_usual(const Piece *piece, size_t start) {
    Piece usual = *piece;
    padding_put(&usual, start);
    return memcmp(usual.bytes, piece->bytes, EDID_DESCRIPTOR_SIZE) == 0;
}
