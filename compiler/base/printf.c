/* The C library sets a stream up for each call, which costs more than a short result does. The plain forms of
 * %s, %c, %d, %u, %x and %X are written here. Any other, or a result that does not fit, sends the whole call
 * to the library. */
#include "base/printf.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { MOST_DIGITS = 3 * sizeof(uintmax_t) };

typedef struct {
    char *next;
    const char *end; /* the place of the last NUL that fits */
    va_list arguments;
} Writer;

typedef struct {
    char padding;
    size_t width; /* of a number */
    enum { SIZE_INT, SIZE_LONG, SIZE_LONG_LONG, SIZE_SIZE } size;
} Conversion;

static bool put_bytes(Writer *writer, const char *bytes, size_t length) {
    if (length > (size_t)(writer->end - writer->next))
        return false;
    memcpy(writer->next, bytes, length);
    writer->next += length;
    return true;
}

static bool put_char(Writer *writer, char character) {
    if (writer->next == writer->end)
        return false;
    *writer->next++ = character;
    return true;
}

static bool put_number(Writer *writer, Conversion conversion, uintmax_t number, char letter) {
    const char *hex_digits = letter == 'x' ? "0123456789abcdef" : "0123456789ABCDEF";
    const bool hex = letter == 'x' || letter == 'X';
    char digits[MOST_DIGITS];
    size_t count = 0;
    do {
        digits[MOST_DIGITS - ++count] = hex_digits[hex ? number % 16 : number % 10];
        number = hex ? number / 16 : number / 10;
    } while (number > 0);
    while (count < conversion.width)
        digits[MOST_DIGITS - ++count] = conversion.padding;
    return put_bytes(writer, digits + MOST_DIGITS - count, count);
}

/* NOLINTBEGIN(bugprone-branch-clone,clang-analyzer-valist.Uninitialized): the types differ, and the list is
 * started by printf_into() */
static bool put_unsigned(Writer *writer, Conversion conversion, char letter) {
    const uintmax_t number = conversion.size == SIZE_INT    ? va_arg(writer->arguments, unsigned)
                             : conversion.size == SIZE_SIZE ? va_arg(writer->arguments, size_t)
                             : conversion.size == SIZE_LONG ? va_arg(writer->arguments, unsigned long)
                                                            : va_arg(writer->arguments, unsigned long long);
    return put_number(writer, conversion, number, letter);
}

static bool put_signed(Writer *writer, Conversion conversion) {
    if (conversion.size == SIZE_SIZE)
        return false;
    const intmax_t number = conversion.size == SIZE_INT    ? va_arg(writer->arguments, int)
                            : conversion.size == SIZE_LONG ? va_arg(writer->arguments, long)
                                                           : va_arg(writer->arguments, long long);
    if (number >= 0)
        return put_number(writer, conversion, (uintmax_t)number, 'd');
    return conversion.width == 0 && put_char(writer, '-') &&
           put_number(writer, conversion, 0 - (uintmax_t)number, 'd');
}

static bool put_string(Writer *writer) {
    const char *string = va_arg(writer->arguments, const char *);
    return string != NULL && put_bytes(writer, string, strlen(string));
}

/* %*s and %-*s */
static bool put_aligned(Writer *writer, bool left) {
    const int width = va_arg(writer->arguments, int);
    char *start = writer->next;
    if (width < 0 || width > writer->end - start || !put_string(writer))
        return false;
    const size_t length = (size_t)(writer->next - start);
    const size_t gap = length < (size_t)width ? (size_t)width - length : 0;
    if (!left)
        memmove(start + gap, start, length);
    memset(left ? writer->next : start, ' ', gap);
    writer->next += gap;
    return true;
}

/* `*format` follows a percent sign, and is left on the conversion's last character. */
static bool put_conversion(Writer *writer, const char **format) {
    const char *at = *format;
    if (*at == 's')
        return put_string(writer);
    if (*at == 'c')
        return put_char(writer, (char)va_arg(writer->arguments, int));
    const bool left = *at == '-';
    if (at[left] == '*' && at[left + 1] == 's') {
        *format += left + 1;
        return put_aligned(writer, left);
    }

    Conversion conversion = {.padding = *at == '0' ? '0' : ' '};
    at += *at == '0';
    if (*at >= '1' && *at <= '9')
        conversion.width = (size_t)(*at++ - '0');
    if (*at == 'z' || *at == 'l')
        conversion.size = *at == 'z' ? SIZE_SIZE : at[1] == 'l' ? SIZE_LONG_LONG : SIZE_LONG;
    at += (conversion.size != SIZE_INT) + (conversion.size == SIZE_LONG_LONG);
    *format = at;
    if (*at == 'd')
        return put_signed(writer, conversion);
    return (*at == 'u' || *at == 'x' || *at == 'X') && put_unsigned(writer, conversion, *at);
}
/* NOLINTEND(bugprone-branch-clone,clang-analyzer-valist.Uninitialized) */

static bool put_all(Writer *writer, const char *format) {
    for (; *format != '\0'; format++) {
        const bool plain = *format != '%' || *++format == '%';
        if (!(plain ? put_char(writer, *format) : put_conversion(writer, &format)))
            return false;
    }
    *writer->next = '\0';
    return true;
}

int printf_into(char *buffer, size_t size, const char *format, va_list arguments) {
    Writer writer = {.next = buffer, .end = buffer + size - 1};
    va_copy(writer.arguments, arguments);
    const bool done = put_all(&writer, format);
    va_end(writer.arguments);
    if (done)
        return (int)(writer.next - buffer);

    va_copy(writer.arguments, arguments);
    const int length = vsnprintf(buffer, size, format, writer.arguments);
    va_end(writer.arguments);
    return length;
}
