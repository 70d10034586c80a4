/* Splits cleaned text into words, and reads a word as bytes. */
#include "import/dump/hex_words.h"

#include "import/dump/dump.h"

#include <string.h>

/* A shorter word with an odd number of digits has lost one; a longer one may go on in the next line. */
enum { LEAST_WRAPPED_DIGITS = 9 };

static const Notation notations[] = {
    {"hex byte", 16, 2, 0, 0},        {"hex byte", 16, 1, 2, 1}, /* printf's %x */
    {"16-bit hex word", 16, 4, 4, 2},                            /* hexdump, od -x */
    {"32-bit hex word", 16, 8, 8, 4},                            /* xxd -e, od -t x4 */
    {"octal word", 8, 6, 6, 2},                                  /* od */
    {"octal byte", 8, 3, 3, 1},                                  /* od -b, hexdump -b */
    {"decimal byte", 10, 1, 3, 1},                               /* arrays, od -t u1 */
};

const Notation *notation_at(size_t index) {
    return index < COUNT_OF(notations) ? &notations[index] : NULL;
}

enum { IN_WORD, SPACE, CLOSER };

static const uint8_t classes[UINT8_MAX + 1] = {
    ['\0'] = SPACE, [' '] = SPACE,  ['\n'] = SPACE, ['}'] = CLOSER,
    [']'] = CLOSER, ['>'] = CLOSER, [')'] = CLOSER, [';'] = CLOSER};

static bool closes(char character) {
    return classes[(uint8_t)character] == CLOSER;
}

bool hex_is_closer(const char *text, Word word) {
    return closes(text[word.start]);
}

Word hex_next_word(Cursor *cursor) {
    const char *text = cursor->text;
    uint32_t start = cursor->at;
    while (text[start] == ' ')
        start++;
    uint32_t end = start;
    while (classes[(uint8_t)text[end]] == IN_WORD)
        end++;
    cursor->at = end + closes(text[start]);
    return (Word){start, cursor->at - start};
}

bool hex_next_line(Cursor *cursor) {
    cursor->at += (uint32_t)strcspn(cursor->text + cursor->at, "\n");
    cursor->at += cursor->text[cursor->at] == '\n';
    return cursor->text[cursor->at] != '\0';
}

/* Takes off 0x with C's final u, the x of \x, or a final h, and tells whether there was one. */
static bool strip_hex_mark(const char *text, Word *word) {
    const char *first = text + word->start;
    uint32_t prefix = 0;
    if (word->length > 2 && first[0] == '0' && (first[1] | ' ') == 'x')
        prefix = 2;
    else if (word->length == 3 && first[0] == 'x')
        prefix = 1;
    const bool suffix = word->length > 2 && (first[word->length - 1] | ' ') == (prefix == 0 ? 'h' : 'u');
    *word = (Word){word->start + prefix, word->length - prefix - suffix};
    return prefix > 0 || suffix;
}

bool hex_number(const char *text, Word word, unsigned radix, uint32_t *number) {
    if (strip_hex_mark(text, &word))
        radix = 16;
    uint64_t value = 0;
    for (uint32_t at = 0; at < word.length; at++) {
        const unsigned digit = hex_digit(text[word.start + at]);
        value = value * radix + digit;
        if (digit >= radix || value > UINT32_MAX)
            return false;
    }
    *number = (uint32_t)value;
    return word.length > 0;
}

bool hex_is_full(const HexBytes *out) {
    return out->bytes.length > DUMP_MAX_BYTES;
}

static void add_digit(HexBytes *out, unsigned digit) {
    if (out->half)
        ((uint8_t *)out->bytes.data)[out->bytes.length - 1] |= (uint8_t)digit;
    else
        text_add_char(&out->bytes, (char)(digit << 4));
    out->half = !out->half;
}

static bool read_digits(const char *text, Word word, HexBytes *out) {
    if (word.length > 2 * DUMP_MAX_BYTES + 4)
        word.length = 2 * DUMP_MAX_BYTES + 4; /* enough to fill `out` */
    Cursor rest = {text, word.start + word.length};
    const bool marked = strip_hex_mark(text, &word);
    for (uint32_t at = 0; at < word.length; at++)
        if (hex_digit(text[word.start + at]) == 16)
            return false;
    if (marked && word.length == 1)
        add_digit(out, 0);
    else if (word.length % 2 != 0 && !out->half &&
             (word.length < LEAST_WRAPPED_DIGITS || hex_next_word(&rest).length > 0))
        return false;
    for (uint32_t at = 0; at < word.length && !hex_is_full(out); at++)
        add_digit(out, hex_digit(text[word.start + at]));
    return word.length > 0;
}

bool notation_read(const Notation *notation, const char *text, Word word, HexBytes *out) {
    if (hex_is_full(out))
        return false;
    if (notation->most_digits == 0)
        return read_digits(text, word, out);
    Word digits = word;
    strip_hex_mark(text, &digits);
    uint32_t value = 0;
    if (digits.length < notation->least_digits || digits.length > notation->most_digits ||
        !hex_number(text, word, notation->radix, &value) || (uint64_t)value >> (8 * notation->size) != 0)
        return false;
    for (unsigned byte = 0; byte < notation->size; byte++)
        text_add_char(&out->bytes, (char)(value >> (8 * byte) & 0xFF));
    return true;
}
