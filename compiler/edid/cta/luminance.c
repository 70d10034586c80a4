/* Section 7.5.13: a luminance is 50 x 2^(code / 32) cd/m2, and a minimum is the maximum x (code / 255)^2 /
 * 100. The code 0 states nothing. Decimals keep the result the same on every machine. */
#include "edid/cta/cta.h"

#include <string.h>

enum { MOST_CODE = 255 };

static const char unit[] = "cd/m2";
static const char unstated[] = "unstated";

static Decimal maximum_of(int64_t code) {
    Decimal factor = {102189714865411668, -17}; /* 2^(1/32) */
    Decimal value = decimal_of(INT64_C(50) << code / 32);
    for (int64_t rest = code % 32; rest != 0; rest >>= 1, factor = decimal_multiply(factor, factor))
        if (rest & 1)
            value = decimal_multiply(value, factor);
    return value;
}

static Decimal luminance_of(const Field *field, const Piece *piece, int64_t code) {
    if (field->bias == NULL)
        return maximum_of(code);
    return decimal_divide(decimal_multiply(maximum_of(field->bias(piece)), decimal_of(code * code)),
                          decimal_of(INT64_C(100) * MOST_CODE * MOST_CODE));
}

/* From 0 to one more than the greatest code. */
static int64_t nearest_code(const Field *field, const Piece *piece, Decimal value) {
    const Decimal twice = decimal_add(value, value);
    int64_t low = 0;
    for (int64_t high = MOST_CODE + 1; low < high;) {
        const int64_t code = (low + high) / 2;
        const Decimal sum =
            decimal_add(luminance_of(field, piece, code), luminance_of(field, piece, code + 1));
        if (decimal_compare(twice, sum) > 0)
            low = code + 1;
        else
            high = code;
    }
    return low;
}

static Decimal shortest(const Field *field, const Piece *piece, int64_t code) {
    const Decimal exact = luminance_of(field, piece, code);
    Decimal value = exact;
    for (int32_t places = -4; places < DECIMAL_MAX_LITERAL_DIGITS; places++) {
        value = decimal_shift(decimal_round(decimal_shift(exact, places), 0, ROUND_NEAREST), -places);
        if (nearest_code(field, piece, value) == code)
            break;
    }
    return value;
}

static bool lacks_maximum(const Field *field, const Piece *piece) {
    return field->bias != NULL && field->bias(piece) == 0;
}

bool cta_encode_luminance(Codec *codec, const Field *field, const Node *row, Piece *piece) {
    const Term *term = row->value.terms;
    if (row->value.count == 1 && term->kind == TERM_WORD && strcmp(term->text, unstated) == 0)
        return true;
    if (row->value.count != 1 || term->kind != TERM_NUMBER || term->bound != BOUND_NONE ||
        term->unit == NULL || strcmp(term->unit, unit) != 0)
        return codec_fail(codec, row->value.span, "%s takes one number in %s, or `%s`", field->name, unit,
                          unstated);
    if (lacks_maximum(field, piece))
        return codec_fail(codec, row->span, "%s is stored as a fraction of the maximum, so give that too",
                          field->name);
    const int64_t code = nearest_code(field, piece, term->number);
    const bool black = field->bias != NULL && term->number.digits == 0;
    if (code > MOST_CODE || (code == 0 && !black))
        return codec_fail(codec, term->span, "%s %s is too %s for %s, which holds at %s %s %s here",
                          decimal_text(codec->arena, term->number), unit, code == 0 ? "small" : "large",
                          field->name, code == 0 ? "least" : "most",
                          decimal_text(codec->arena, shortest(field, piece, code == 0 ? 1 : MOST_CODE)),
                          unit);
    field_put(field, piece, (uint64_t)code);
    return true;
}

bool cta_decode_luminance(Codec *codec, const Field *field, const Piece *piece, Value *value) {
    const int64_t code = (int64_t)field_get(field, piece);
    if (code != 0 && lacks_maximum(field, piece))
        return false;
    value_append(value, code == 0 ? codec_word(codec->arena, unstated)
                                  : codec_number(codec->arena, shortest(field, piece, code), unit));
    return true;
}
