/* Text pasted from a PDF is folded to ASCII in one pass, so the scanner knows one spelling of each
 * token. Every replacement is recorded; places, and the content of strings, come from the source. */
#include "fold.h"

#include "base/text.h"

enum { FULL_WIDTH_FIRST = 0xFF01, FULL_WIDTH_LAST = 0xFF5E };

static const struct {
    uint32_t first;
    uint32_t last;
    const char *ascii;
} spellings[] = {
    {0x0001, 0x0002, "\177"}, /* so that no input can pose as a mark */
    {0x00A0, 0x00A0, " "},    /* no-break space */
    {0x00AD, 0x00AD, "-"},    /* soft hyphen, which some PDFs give for a printed minus */
    {0x00B0, 0x00B0, "deg"},
    {0x00B5, 0x00B5, "u"},
    {0x00BA, 0x00BA, "deg"}, /* ordinal indicator */
    {0x00D7, 0x00D7, FOLDED_TIMES},
    {0x02DA, 0x02DA, "deg"}, /* ring above */
    {0x03A9, 0x03A9, "ohm"},
    {0x03BC, 0x03BC, "u"},
    {0x2000, 0x200A, " "}, /* en quad to hair space */
    {0x200B, 0x200F, ""},  /* zero-width characters */
    {0x2010, 0x2015, "-"},
    {0x2018, 0x2019, "'"},
    {0x201C, 0x201F, FOLDED_CURLY_QUOTE},
    {0x202F, 0x202F, " "},
    {0x2033, 0x2033, "in"}, /* double prime */
    {0x205F, 0x205F, " "},
    {0x2060, 0x2060, ""},
    {0x2103, 0x2103, "degC"},
    {0x2126, 0x2126, "ohm"},
    {0x2212, 0x2212, "-"},
    {0x2260, 0x2260, "!="},
    {0x2264, 0x2264, "<="},
    {0x2265, 0x2265, ">="},
    {0x2266, 0x2266, "<="},
    {0x2267, 0x2267, ">="},
    {0x3000, 0x3000, " "},
    {0x301C, 0x301C, "~"},
    {0x33A1, 0x33A1, "m2"},
    {0xFEFF, 0xFEFF, ""},
    {0xFF02, 0xFF02, FOLDED_CURLY_QUOTE},
    {0xFF3C, 0xFF3C, "\177"}, /* a full-width backslash escapes nothing */
};

uint32_t fold_decode(const char *text, size_t *size) {
    const uint8_t lead = (uint8_t)text[0];
    *size = 1U + (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0);
    uint32_t code = *size == 1 ? lead : lead & (0x7FU >> *size);
    for (size_t i = 1; i < *size; i++) {
        code = code << 6 | ((uint8_t)text[i] & 0x3FU);
    }
    return code;
}

static bool ends_in_letter(const Text *text) {
    const int last = text->length > 0 ? text->data[text->length - 1] | 0x20 : 0;
    return last >= 'a' && last <= 'z';
}

/* Adds the ASCII for a character, if it has any. */
static bool add_spelling(Text *text, uint32_t code) {
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        if (code >= spellings[i].first && code <= spellings[i].last) {
            text_add(text, spellings[i].ascii);
            return true;
        }
    }
    if (code >= FULL_WIDTH_FIRST && code <= FULL_WIDTH_LAST) {
        text_add_char(text, (char)('!' + code - FULL_WIDTH_FIRST));
        return true;
    }
    /* Squared and cubed belong to a unit: ten squared must not become 102. */
    if ((code == 0xB2 || code == 0xB3) && ends_in_letter(text)) {
        text_add_char(text, code == 0xB2 ? '2' : '3');
        return true;
    }
    return false;
}

Folded fold_source(Arena *arena, const Source *source) {
    Folded folded = {.source = source};
    Text text = {.arena = arena};
    size_t copied = 0;
    for (size_t at = 0, size = 1; at < source->length; at += size) {
        const uint32_t code = fold_decode(source->text + at, &size);
        if (code > 0x02 && code < 0x80) {
            continue;
        }
        text_add_bytes(&text, source->text + copied, at - copied);
        copied = at;
        const size_t start = text.length;
        if (add_spelling(&text, code)) {
            copied = at + size;
            *LIST_ADD(arena, folded.replacements) =
                (Replacement){(uint32_t)start, (uint32_t)text.length, (uint32_t)at, (uint32_t)copied};
        }
    }
    text_add_bytes(&text, source->text + copied, source->length - copied);
    folded.text = text_string(&text);
    folded.length = text.length;
    return folded;
}

/* The source bytes that one folded byte came from. */
static Span origin(const Folded *folded, uint32_t offset) {
    size_t low = 0;
    size_t high = folded->replacements.count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (folded->replacements.items[middle].start <= offset) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    if (low > 0) {
        const Replacement *before = &folded->replacements.items[low - 1];
        if (offset < before->end) {
            return (Span){folded->source, before->source_start, before->source_end};
        }
        offset = before->source_end + (offset - before->end);
    }
    return (Span){folded->source, offset, offset + 1};
}

Span fold_span(const Folded *folded, uint32_t start, uint32_t end) {
    return (Span){folded->source, origin(folded, start).start, origin(folded, end - 1).end};
}
