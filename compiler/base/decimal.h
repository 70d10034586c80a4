/* Decimal numbers. A literal is held exactly, with its trailing zeros, which give its precision.
 * Sums, products and quotients are exact up to 18 digits and rounded there. */
#ifndef PANELC_BASE_DECIMAL_H
#define PANELC_BASE_DECIMAL_H

#include "base/arena.h"

#include <stdbool.h>
#include <stdint.h>

enum { DECIMAL_MAX_DIGITS = 18, DECIMAL_MAX_LITERAL_DIGITS = 15 };

/* digits x 10^exponent */
typedef struct {
    int64_t digits;
    int32_t exponent;
} Decimal;

typedef enum { ROUND_DOWN, ROUND_NEAREST, ROUND_UP } Rounding; /* down is toward minus infinity */

Decimal decimal_of(int64_t whole);

/* Reads `[+-]digits[.digits]` or `0xHEX`. Fails on anything else, and on too many digits. */
bool decimal_parse(const char *text, size_t length, Decimal *number);

int decimal_compare(Decimal left, Decimal right);
Decimal decimal_add(Decimal left, Decimal right);
Decimal decimal_subtract(Decimal left, Decimal right);
Decimal decimal_multiply(Decimal left, Decimal right);
/* The divisor must not be zero. */
Decimal decimal_divide(Decimal dividend, Decimal divisor);
Decimal decimal_abs(Decimal number);
/* number x 10^places */
Decimal decimal_shift(Decimal number, int32_t places);
/* To at most `places` digits after the point. */
Decimal decimal_round(Decimal number, int32_t places, Rounding rounding);
/* Without trailing zeros. */
Decimal decimal_trim(Decimal number);

bool decimal_is_whole(Decimal number);
/* Fails when the result has more than 18 digits. */
bool decimal_to_integer(Decimal number, Rounding rounding, int64_t *whole);
/* For drawings and for JSON libraries; never for a decision. */
double decimal_to_double(Decimal number);

/* With the digits that it holds: 3.0 stays "3.0". */
const char *decimal_text(Arena *arena, Decimal number);

#endif
