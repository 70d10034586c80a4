/* From reset to main() on a Cortex-M0: the vector table, and the variables' first values. */
#include "semihosting.h"

#include <stdint.h>

/* From microbit.ld. */
extern uint32_t data_start[], data_end[], data_image[], bss_start[], bss_end[], stack_top[];

int main(void);
void reset(void);

void reset(void) {
    const uint32_t *image = data_image;
    for (volatile uint32_t *word = data_start; word != data_end; word++)
        *word = *image++;
    for (volatile uint32_t *word = bss_start; word != bss_end; word++)
        *word = 0;
    semihosting_exit(main() == 0);
}

static void fault(void) {
    semihosting_print("processor fault\n");
    semihosting_exit(false);
}

/* No interrupt is enabled, so the table ends after the exceptions that cannot be masked. */
__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*reset)(void);
    void (*nmi)(void);
    void (*hard_fault)(void);
} vectors = {stack_top, reset, fault, fault};
