/* Gives each character one form, and takes the markup out of converted text. */
#include "base/utf8.h"
#include "import/sheet_load.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

/* Glyph 3 is the space of most fonts. U+F0xx is how Word exports the Symbol font. */
static const struct {
    uint32_t first, last;
    const char *plain;
} forms[] = {
    {0x03, 0x03, " "},       {0x09, 0x09, " "},        {0xA0, 0xA0, " "},      {0xAD, 0xAD, "-"},
    {0xB2, 0xB2, "2"},       {0xB5, 0xB5, "u"},        {0xBA, 0xBA, "°"},      {0xD7, 0xD7, "x"},
    {0x2DA, 0x2DA, "°"},     {0x3A9, 0x3A9, "ohm"},    {0x3BC, 0x3BC, "u"},    {0x2000, 0x200A, " "},
    {0x200B, 0x200F, ""},    {0x2010, 0x2015, "-"},    {0x2018, 0x2019, "'"},  {0x201C, 0x201D, "\""},
    {0x2026, 0x2026, "..."}, {0x202F, 0x202F, " "},    {0x2033, 0x2033, "\""}, {0x2103, 0x2103, "°C"},
    {0x2126, 0x2126, "ohm"}, {0x2212, 0x2212, "-"},    {0x223C, 0x223C, "~"},  {0x2266, 0x2266, "≤"},
    {0x2267, 0x2267, "≥"},   {0x2500, 0x2501, "-"},    {0x3000, 0x3000, " "},  {0x301C, 0x301C, "~"},
    {0x3382, 0x3382, "uA"},  {0x3383, 0x3383, "mA"},   {0x338F, 0x338F, "kg"}, {0x3390, 0x3390, "Hz"},
    {0x3391, 0x3391, "kHz"}, {0x3392, 0x3392, "MHz"},  {0x339B, 0x339B, "um"}, {0x339C, 0x339C, "mm"},
    {0x33A1, 0x33A1, "m2"},  {0x33B1, 0x33B1, "ns"},   {0x33B2, 0x33B2, "us"}, {0x33B3, 0x33B3, "ms"},
    {0x33B7, 0x33B7, "mV"},  {0x33C0, 0x33C0, "kohm"}, {0x33C5, 0x33C5, "cd"}, {0xF020, 0xF020, " "},
    {0xF02B, 0xF02B, "+"},   {0xF02D, 0xF02D, "-"},    {0xF03C, 0xF03C, "<"},  {0xF03D, 0xF03D, "="},
    {0xF03E, 0xF03E, ">"},   {0xF057, 0xF057, "ohm"},  {0xF06D, 0xF06D, "u"},  {0xF0A3, 0xF0A3, "≤"},
    {0xF0B0, 0xF0B0, "°"},   {0xF0B1, 0xF0B1, "±"},    {0xF0B3, 0xF0B3, "≥"},  {0xF0B4, 0xF0B4, "x"},
    {0xFB00, 0xFB00, "ff"},  {0xFB01, 0xFB01, "fi"},   {0xFB02, 0xFB02, "fl"}, {0xFEFF, 0xFEFF, ""},
};

static const struct {
    const char *marked;
    const char *plain;
} entities[] = {{"&amp;", "&"},  {"&lt;", "<"},   {"&gt;", ">"},   {"&quot;", "\""},
                {"&apos;", "'"}, {"&nbsp;", " "}, {"&#34;", "\""}, {"&#39;", "'"}},
  commands[] = {{"times", "x"}, {"circ", "°"},  {"pm", "±"},   {"geq", "≥"},     {"ge", "≥"},
                {"leq", "≤"},   {"le", "≤"},    {"mu", "u"},   {"Omega", "ohm"}, {"sim", "~"},
                {"theta", "θ"}, {"psi", "ψ"},   {"phi", "φ"},  {"Phi", "Φ"},     {"delta", "δ"},
                {"text", ""},   {"mathrm", ""}, {"textbf", ""}};

enum { FULL_WIDTH_FIRST = 0xFF01, FULL_WIDTH_LAST = 0xFF5E };

static size_t add_entity(Text *out, const char *text, size_t length) {
    for (size_t at = 0; at < COUNT_OF(entities); at++) {
        const size_t size = strlen(entities[at].marked);
        if (size <= length && memcmp(text, entities[at].marked, size) == 0) {
            text_add(out, entities[at].plain);
            return size;
        }
    }
    text_add_char(out, '&');
    return 1;
}

static size_t add_character(Text *out, const char *text, size_t length) {
    uint32_t code = 0;
    const size_t size = utf8_decode(text, length, &code);
    for (size_t at = 0; size > 0 && at < COUNT_OF(forms) && forms[at].first <= code; at++) {
        if (code <= forms[at].last) {
            text_add(out, forms[at].plain);
            return size;
        }
    }
    if (size == 0 || code < ' ' || (code >= 0x7F && code < 0xA0))
        text_add(out, SHEET_GARBLE);
    else if (code >= FULL_WIDTH_FIRST && code <= FULL_WIDTH_LAST)
        text_add_char(out, (char)(code - FULL_WIDTH_FIRST + '!'));
    else
        text_add_bytes(out, text, size);
    return size > 0 ? size : 1;
}

static size_t plain_run(const char *text, size_t length) {
    size_t run = 0;
    while (run < length && text[run] >= ' ' && text[run] <= '~' && text[run] != '&')
        run++;
    return run;
}

const char *sheet_plain(Arena *arena, const char *text, size_t length) {
    if (plain_run(text, length) == length)
        return arena_copy(arena, text, length);
    Text out = {.arena = arena};
    for (size_t at = 0; at < length;) {
        const size_t run = plain_run(text + at, length - at);
        text_add_bytes(&out, text + at, run);
        at += run;
        if (at < length)
            at += (text[at] == '&' ? add_entity : add_character)(&out, text + at, length - at);
    }
    return text_string(&out);
}

static bool ends_in_number(const Text *text) {
    return text->length > 0 && isdigit((unsigned char)text->data[text->length - 1]);
}

/* Each of these returns how much of the text it has taken, which is 0 where that is no markup. */

static size_t take_tag(Text *out, const char *text) {
    static const char *const names[] = {"b", "i", "u", "em", "strong", "sub", "sup", "br", "p"};
    const char *name = text + 1 + (text[1] == '/');
    for (size_t at = 0; at < COUNT_OF(names); at++) {
        const size_t length = strlen(names[at]);
        if (strncasecmp(name, names[at], length) != 0)
            continue;
        const char *end = name + length + strspn(name + length, " /");
        if (*end != '>')
            continue;
        if (strcmp(names[at], "br") == 0 || strcmp(names[at], "p") == 0)
            text_add_char(out, ' ');
        else if (strcmp(names[at], "sup") == 0 && text[1] != '/' && ends_in_number(out))
            text_add(out, " *");
        return (size_t)(end + 1 - text);
    }
    return 0;
}

static size_t take_command(Text *out, const char *text) {
    size_t length = 0;
    while (isalpha((unsigned char)text[1 + length]))
        length++;
    for (size_t at = 0; at < COUNT_OF(commands); at++) {
        if (strlen(commands[at].marked) == length && strncmp(text + 1, commands[at].marked, length) == 0) {
            text_add(out, commands[at].plain);
            return 1 + length;
        }
    }
    if (text[1] == '\0' || strchr("_*%#|[]<>~$&.-+", text[1]) == NULL)
        return 0;
    text_add_char(out, text[1]);
    return 2;
}

const char *sheet_unmarked(Arena *arena, const char *text, size_t length) {
    text = arena_copy(arena, text, length);
    if (strpbrk(text, "<$*\\`") == NULL)
        return sheet_plain(arena, text, length);
    Text out = {.arena = arena};
    bool in_formula = false;
    while (*text != '\0') {
        size_t taken = 0;
        if (*text == '<') {
            taken = take_tag(&out, text);
        } else if (*text == '\\') {
            taken = take_command(&out, text);
        } else if (*text == '$' && (in_formula || strchr(text + 1, '$') != NULL)) {
            taken = text[1] == '$' ? 2 : 1;
            in_formula = !in_formula;
        } else if (*text == '*' && text[1] == '*') {
            taken = 2;
        } else if (*text == '`' || (in_formula && strchr("_^{}", *text) != NULL)) {
            if (*text == '^' && ends_in_number(&out) && isdigit((unsigned char)text[1 + (text[1] == '{')]))
                text_add(&out, " *");
            taken = 1;
        }
        if (taken == 0)
            text_add_char(&out, *text);
        text += taken > 0 ? taken : 1;
    }
    return sheet_plain(arena, text_string(&out), out.length);
}
