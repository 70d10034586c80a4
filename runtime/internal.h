/* What the runtime's files share, and its users do not need. */
#ifndef PANELRT_INTERNAL_H
#define PANELRT_INTERNAL_H

#include "panelrt.h"

/* Where each figure of an axis stands, counted from its active size. */
enum { AXIS_ACTIVE, AXIS_FRONT, AXIS_SYNC, AXIS_BACK, AXIS_BLANK, AXIS_TOTAL, AXIS_FIGURES };

/* The quotient rounded down, or UINT32_MAX when it is larger. The divisor is below 2^63, and not 0. */
uint32_t panelrt_divide(uint64_t dividend, uint64_t divisor);

/* Fills in the timing figures of a mode, and 0 for the rest. */
void panelrt_mode_figures(const struct panelrt_mode *mode, uint32_t figures[PANELRT_FIGURE_COUNT]);

/* The side of `mark` on which `value` lies, as PANELRT_HAS_MIN or PANELRT_HAS_MAX; or 0 when it is there,
 * or is a frame rate within its slack. */
unsigned panelrt_side_of(unsigned figure, uint32_t value, uint32_t mark);

/* Checks all modes whose figures lie between `low` and `high`, and tells what panelrt_mode_check() could
 * say of the best of them. It is exact when the two are equal, and otherwise errs toward PANELRT_OK. */
enum panelrt_status panelrt_check_between(const struct panelrt_timing *timing, const uint32_t *low,
                                          const uint32_t *high, struct panelrt_verdict *verdict);

/* As panelrt_mode_split(), by blanking. When it fails, `mode` is as near as the parts' limits allow. */
bool panelrt_mode_stretch(const struct panelrt_timing *timing, uint32_t h_blank, uint32_t v_blank,
                          struct panelrt_mode *mode);

/* How the left side of a comparison stands to the right, each with figures of its own. */
enum panelrt_order panelrt_order_of(const struct panelrt_comparison *comparison, const uint32_t *left_figures,
                                    const uint32_t *right_figures);

/* The first of `count` requirements that is surely broken by all figures from `low` to `high`, or null. */
const struct panelrt_requirement *panelrt_broken_between(const struct panelrt_requirement *requirements,
                                                         size_t count, const uint32_t *low,
                                                         const uint32_t *high);

/* The first of `count` requirements that these figures break, or null. */
static inline const struct panelrt_requirement *
panelrt_first_broken(const struct panelrt_requirement *requirements, size_t count,
                     const uint32_t figures[PANELRT_FIGURE_COUNT]) {
    return panelrt_broken_between(requirements, count, figures, figures);
}

#endif
