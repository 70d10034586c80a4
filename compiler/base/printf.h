/* vsnprintf, quick for the short strings and whole numbers that nearly all of our text is made of. */
#ifndef PANELC_BASE_PRINTF_H
#define PANELC_BASE_PRINTF_H

#include "base/arena.h"

/* Room for most results, so that they are formatted once. */
enum { PRINTF_USUAL_BYTES = 512 };

/* Gives what vsnprintf gives, but leaves `arguments` as they are. `size` is not 0. */
int printf_into(char *buffer, size_t size, const char *format, va_list arguments) PRINTF_LIKE(3, 0);

#endif
