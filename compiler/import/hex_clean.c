/* Blanks what tools and people put around the bytes of a dump, so that one reader serves all of them. */
#include "import/hex_words.h"

#include <string.h>

/* How the old edid-decode labels the parts of the base block, and how Linux rates a block in its log. */
static const char *const labels[] = {
    "header:",   "serial number:", "version:",      "basic params:", "chroma info:",  "established:",
    "standard:", "descriptor 1:",  "descriptor 2:", "descriptor 3:", "descriptor 4:", "extensions:",
    "checksum:", "GOOD ",          "BAD ",          "ZERO ",
};

/* What a web page or a word processor puts for a space, a quote or a dash. */
static const char *const wide_separators[] = {"\u00A0", "\u2009", "\u202F", "\u200B", "\u3000", "\uFEFF",
                                              "\u2018", "\u2019", "\u201C", "\u201D", "\u2013"};

static const char separators[] = "\t\f\v,:-|\\\"'`=$<([{";

static bool starts_with(const char *text, const char *start) {
    return text[0] == start[0] && strncmp(text, start, strlen(start)) == 0;
}

/* Xorg: all up to the end of `(II) modeset(0): `, whatever a journal has put before it. */
static size_t xorg_prefix(const char *line) {
    for (const char *mark = strchr(line, '('); mark != NULL; mark = strchr(mark + 1, '(')) {
        if (starts_with(mark, "(II) ") || starts_with(mark, "(--) ") || starts_with(mark, "(WW) ")) {
            const char *end = strstr(mark, "):");
            return end != NULL ? (size_t)(end + 2 - line) : 0;
        }
    }
    return 0;
}

/* A quoted mail's `>`, the kernel's `[ 1.5] [00]`, a label, or `"1"=hex:` for a block of an EDID_OVERRIDE
 * key. */
static size_t prefix_part(const char *line) {
    if (line[0] == ' ' || line[0] == '\t' || line[0] == '>')
        return 1;
    if (line[0] == '[') {
        const size_t end = 1 + strspn(line + 1, " 0123456789.");
        return line[end] == ']' ? end + 1 : 0;
    }
    if (line[0] == '"' && line[1] >= '1' && line[1] <= '9' && starts_with(line + 2, "\"=hex:"))
        return strlen("\"1\"=hex:");
    for (size_t i = 0; i < COUNT_OF(labels); i++)
        if (starts_with(line, labels[i]))
            return strlen(labels[i]);
    return 0;
}

static void blank_prefix(char *line) {
    size_t length = xorg_prefix(line);
    while (prefix_part(line + length) > 0)
        length += prefix_part(line + length);
    memset(line, ' ', length);
}

/* Returns whether a C comment is open at the line's end. */
static bool blank_comments(char *line, bool open) {
    enum { LISTING_COLUMNS = 24 };
    /* The column of characters beside a listing may hold anything. */
    const bool listing = strspn(line + strspn(line, " "), "0123456789abcdefABCDEF :") >= LISTING_COLUMNS;
    for (char *at = line; *at != '\0'; at++) {
        if (!open && (*at == '#' || starts_with(at, "//"))) {
            memset(at, ' ', strlen(at));
            break;
        }
        if (starts_with(at, open ? "*/" : "/*")) {
            *at++ = ' ';
            *at = ' ';
            open = !open;
        } else if (open) {
            *at = ' ';
        }
    }
    return open && !listing;
}

static void blank_separators(char *line) {
    for (char *at = line; *at != '\0'; at++) {
        if (strchr(separators, *at) != NULL)
            *at = ' ';
        for (size_t i = 0; (*at & 0x80) != 0 && i < COUNT_OF(wide_separators); i++)
            if (starts_with(at, wide_separators[i]))
                memset(at, ' ', strlen(wide_separators[i]));
    }
}

const char *hex_clean(Arena *arena, const Source *source) {
    char *text = arena_copy(arena, source->text, source->length);
    bool in_comment = false;
    for (size_t start = 0; start < source->length;) {
        const size_t end = start + strcspn(text + start, "\n");
        text[end] = '\0';
        blank_prefix(text + start);
        in_comment = blank_comments(text + start, in_comment);
        blank_separators(text + start);
        text[end] = source->text[end];
        start = end + 1;
    }
    return text;
}
