/* One table of the four sequence lengths serves both directions. */
#include "base/utf8.h"

enum { CONTINUATION_MARK = 0x80, CONTINUATION_MASK = 0x3F, CONTINUATION_BITS = 6 };

static const struct {
    uint8_t lead_mark;
    uint8_t lead_mask;
    uint32_t first;
    uint32_t last;
} FORMS[UTF8_MAX_BYTES] = {
    {0x00, 0x7F, 0x0, 0x7F},
    {0xC0, 0x1F, 0x80, 0x7FF},
    {0xE0, 0x0F, 0x800, 0xFFFF},
    {0xF0, 0x07, 0x10000, 0x10FFFF},
};

bool utf8_is_continuation(char byte) {
    return ((uint8_t)byte & ~CONTINUATION_MASK) == CONTINUATION_MARK;
}

size_t utf8_start(const char *text, size_t offset) {
    while (offset > 0 && utf8_is_continuation(text[offset]))
        offset--;
    return offset;
}

size_t utf8_decode(const void *bytes, size_t size, uint32_t *code_point) {
    const uint8_t *sequence = bytes;
    for (size_t form = 0; form < UTF8_MAX_BYTES && form < size; form++) {
        if ((sequence[0] & ~FORMS[form].lead_mask) != FORMS[form].lead_mark)
            continue;
        uint32_t value = sequence[0] & FORMS[form].lead_mask;
        for (size_t i = 1; i <= form; i++) {
            if (!utf8_is_continuation((char)sequence[i]))
                return 0;
            value = value << CONTINUATION_BITS | (sequence[i] & CONTINUATION_MASK);
        }
        const bool surrogate = value >= 0xD800 && value <= 0xDFFF;
        if (surrogate || value < FORMS[form].first || value > FORMS[form].last)
            return 0;
        *code_point = value;
        return form + 1;
    }
    return 0;
}

size_t utf8_write(uint32_t code_point, char bytes[UTF8_MAX_BYTES]) {
    size_t form = 0;
    while (form + 1 < UTF8_MAX_BYTES && code_point > FORMS[form].last)
        form++;
    for (size_t i = form; i > 0; i--) {
        bytes[i] = (char)(CONTINUATION_MARK | (code_point & CONTINUATION_MASK));
        code_point >>= CONTINUATION_BITS;
    }
    bytes[0] = (char)(FORMS[form].lead_mark | code_point);
    return form + 1;
}

size_t utf8_count(const char *bytes, size_t size) {
    size_t count = 0;
    for (size_t i = 0; i < size; i++)
        count += !utf8_is_continuation(bytes[i]);
    return count;
}
