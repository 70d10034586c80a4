/* The console of a debugger or an emulator. Without one attached, these calls fault. */
#ifndef SEMIHOSTING_H
#define SEMIHOSTING_H

#include <stdbool.h>
#include <stdint.h>

void semihosting_print(const char *text);
void semihosting_print_number(uint32_t number);
_Noreturn void semihosting_exit(bool success);

#endif
