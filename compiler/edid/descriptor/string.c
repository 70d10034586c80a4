/* The three descriptors that hold a string (E-EDID 1.4, 3.10.3.1, .2 and .4). The short form is a row of
 * plain ASCII. The block form takes what real displays send too: any byte as a character, and any padding. */
#include "edid/descriptor/descriptor.h"

enum { MOST_CHARACTERS = EDID_DESCRIPTOR_SIZE - DESCRIPTOR_DATA_AT };

static bool is_plain(const char *string) {
    for (; *string != '\0'; string++)
        if ((uint8_t)*string < ' ' || (uint8_t)*string > '~')
            return false;
    return true;
}

static size_t string_end(const Piece *piece) {
    size_t end = DESCRIPTOR_DATA_AT;
    while (end < EDID_DESCRIPTOR_SIZE && piece->bytes[end] != '\n' && piece->bytes[end] != 0)
        end++;
    return end;
}

static bool encode_string(Codec *codec, const Field *field, const Node *row, Piece *piece) {
    (void)field;
    const char *name = row->path->name;
    const Term *term = row->value.terms;
    if (row->value.count != 1 || term->kind != TERM_STRING)
        return codec_fail(codec, row->value.span, "%s takes a string in double quotes", name);
    size_t count = 0;
    for (const uint8_t *next = (const uint8_t *)term->text; *next != 0; count++) {
        uint8_t byte = *next++;
        if ((byte & 0xFE) == 0xC2 && *next != 0) /* U+0080 to U+00FF in UTF-8 */
            byte = (uint8_t)(byte << 6 | (*next++ & 0x3F));
        else if (byte > 0x7F || byte == '\n')
            return codec_fail(codec, term->span, "%s cannot hold a line feed, or a character above U+00FF",
                              name);
        if (count < MOST_CHARACTERS)
            piece->bytes[DESCRIPTOR_DATA_AT + count] = byte;
    }
    if (count > MOST_CHARACTERS)
        return codec_fail(codec, term->span, "%s has %zu characters, but holds at most %d", name, count,
                          MOST_CHARACTERS);
    padding_put(piece, DESCRIPTOR_DATA_AT + count);
    return true;
}

static bool decode_string(Codec *codec, const Field *field, const Piece *piece, Value *value) {
    (void)field;
    Text text = {.arena = codec->arena};
    for (size_t at = DESCRIPTOR_DATA_AT; at < string_end(piece); at++) {
        const uint8_t byte = piece->bytes[at];
        if (byte > 0x7F)
            text_add_char(&text, (char)(0xC0 | byte >> 6));
        text_add_char(&text, (char)(byte > 0x7F ? byte & 0xBF : byte));
    }
    value->terms = codec_string(codec->arena, text_string(&text));
    return true;
}

static bool encode_padding(Codec *codec, const Field *field, const Node *row, Piece *piece) {
    (void)field;
    return byte_list_encode(codec, row, string_end(piece), true, piece);
}

static bool decode_padding(Codec *codec, const Field *field, const Piece *piece, Value *value) {
    (void)field;
    if (!padding_is_usual(piece, string_end(piece)))
        byte_list_decode(codec, piece, string_end(piece), true, value);
    return value->count > 0;
}

static const Field fields[] = {
    {"string",
     FIELD_CUSTOM,
     {BYTE(DESCRIPTOR_LAST_AT)},
     .required = true,
     .encode = encode_string,
     .decode = decode_string},
    {"padding", FIELD_CUSTOM, {BYTE(DESCRIPTOR_LAST_AT)}, .encode = encode_padding, .decode = decode_padding},
    {"reserved", FIELD_HEX, .bits = {BYTE(4)}},
};

const Layout product_name_layout = {.name = "product_name", FIELDS(fields), TAGGED(0xFC)};
const Layout text_layout = {.name = "text", FIELDS(fields), TAGGED(0xFE)};
const Layout serial_text_layout = {.name = "serial_text", FIELDS(fields), TAGGED(0xFF)};

bool string_row_encode(Codec *codec, const Layout *layout, const Node *row, Piece *piece) {
    *piece = (Piece){.size = EDID_DESCRIPTOR_SIZE};
    piece->bytes[DESCRIPTOR_TAG_AT] = layout->blank[DESCRIPTOR_TAG_AT];
    const Term *term = row->value.terms;
    if (row->arguments != NULL)
        return codec_fail(codec, row->span, "write this as `%s = \"...\"`", layout->name);
    if (row->value.count == 1 && term->kind == TERM_STRING && !is_plain(term->text))
        return codec_fail(codec, term->span, "%s takes only printable ASCII characters", layout->name);
    return encode_string(codec, &fields[0], row, piece);
}

Node *string_shorten(Codec *codec, Node *block) {
    const Node *string = block->children;
    if (string->next != NULL || !is_plain(string->value.terms->text))
        return block;
    return codec_row(codec->arena, block->path->name, SHAPE_SINGLE, string->value.terms);
}
