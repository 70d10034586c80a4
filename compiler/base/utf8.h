/* Reads and writes single characters of UTF-8, as RFC 3629 defines it. */
#ifndef PANELC_BASE_UTF8_H
#define PANELC_BASE_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { UTF8_MAX_BYTES = 4, UNICODE_REPLACEMENT = 0xFFFD };

/* Returns the length of the character that opens `bytes`, or 0 if no valid one does. */
size_t utf8_decode(const void *bytes, size_t size, uint32_t *code_point);

/* Returns the number of bytes written. */
size_t utf8_write(uint32_t code_point, char bytes[UTF8_MAX_BYTES]);

bool utf8_is_continuation(char byte);
/* The offset at which the character that holds `offset` starts. */
size_t utf8_start(const char *text, size_t offset);

/* The number of characters in `size` bytes. */
size_t utf8_count(const char *bytes, size_t size);

#endif
