/* Arm semihosting on an M-profile core: an operation in r0, its argument in r1, then breakpoint 0xAB. */
#include "semihosting.h"

enum { SYS_WRITE0 = 0x04, SYS_EXIT = 0x18 };
enum { STOPPED_RUN_TIME_ERROR = 0x20023, STOPPED_APPLICATION_EXIT = 0x20026 };

static void call(uint32_t operation, uintptr_t argument) {
    register uint32_t r0 __asm__("r0") = operation;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
}

void semihosting_print(const char *text) {
    call(SYS_WRITE0, (uintptr_t)text);
}

void semihosting_print_number(uint32_t number) {
    char digits[sizeof "4294967295"];
    char *first = &digits[sizeof digits - 1];
    *first = '\0';
    do {
        *--first = (char)('0' + (number % 10));
        number /= 10;
    } while (number != 0);
    semihosting_print(first);
}

_Noreturn void semihosting_exit(bool success) {
    for (;;)
        call(SYS_EXIT, success ? STOPPED_APPLICATION_EXIT : STOPPED_RUN_TIME_ERROR);
}
