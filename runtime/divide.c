/* The runtime's one division, by shift and subtract. On a core with no divider, the C compiler's own
 * 64-bit routine would be larger than most files here. */
#include "internal.h"

uint32_t panelrt_divide(uint64_t dividend, uint64_t divisor) {
    uint64_t remainder = dividend >> 32;
    uint32_t bits = (uint32_t)dividend; /* the dividend leaves at the top as the quotient enters below */
    if (remainder >= divisor)
        return UINT32_MAX;
    if (divisor == 1) /* the usual step of an axis */
        return bits;
    for (int step = 0; step < 32; step++) {
        remainder = remainder << 1 | bits >> 31;
        bits <<= 1;
        if (remainder >= divisor) {
            remainder -= divisor;
            bits |= 1;
        }
    }
    return bits;
}
