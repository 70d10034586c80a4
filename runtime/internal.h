/* What the runtime's files share, and its users do not need. */
#ifndef PANELRT_INTERNAL_H
#define PANELRT_INTERNAL_H

#include "panelrt.h"

/* The quotient rounded down, or UINT32_MAX when it is larger. The divisor is below 2^63, and not 0. */
uint32_t panelrt_divide(uint64_t dividend, uint64_t divisor);

/* Fills in the timing figures of a mode, and 0 for the rest. */
void panelrt_mode_figures(const struct panelrt_mode *mode, uint32_t figures[PANELRT_FIGURE_COUNT]);

/* The first of `count` requirements that these figures break, or null. */
const struct panelrt_requirement *panelrt_first_broken(const struct panelrt_requirement *requirements,
                                                       size_t count,
                                                       const uint32_t figures[PANELRT_FIGURE_COUNT]);

#endif
