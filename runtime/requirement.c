/* Decides a requirement exactly: each side of a comparison is summed as an integer of several words. */
#include "internal.h"

/* Two words of coefficient, one for each factor, and one for the carries of a sum. */
enum { WIDE_WORDS = 2 + PANELRT_MAX_FACTORS + 1 };

/* Numbers are arrays of words, the least significant first. */
static void multiply(uint32_t *product, uint32_t factor) {
    uint64_t carry = 0;
    for (size_t at = 0; at < WIDE_WORDS; at++) {
        if (product[at] != 0) /* most are 0, and a small core multiplies slowly */
            carry += (uint64_t)product[at] * factor;
        product[at] = (uint32_t)carry;
        carry >>= 32;
    }
}

static void add_term(uint32_t *sum, const struct panelrt_term *term, const uint32_t *figures) {
    uint32_t product[WIDE_WORDS] = {(uint32_t)term->coefficient, (uint32_t)(term->coefficient >> 32)};
    for (size_t at = 0; at < PANELRT_MAX_FACTORS; at++)
        if (term->factors[at] != PANELRT_FIGURE_NONE)
            multiply(product, figures[term->factors[at]]);
    uint64_t carry = 0;
    for (size_t at = 0; at < WIDE_WORDS; at++) {
        carry += (uint64_t)sum[at] + product[at];
        sum[at] = (uint32_t)carry;
        carry >>= 32;
    }
}

enum panelrt_order panelrt_order_of(const struct panelrt_comparison *comparison, const uint32_t *left_figures,
                                    const uint32_t *right_figures) {
    uint32_t sums[2][WIDE_WORDS] = {{0}};
    for (size_t at = 0; at < comparison->term_count; at++) {
        const struct panelrt_term *term = &comparison->terms[at];
        add_term(sums[term->right], term, term->right ? right_figures : left_figures);
    }
    for (size_t at = WIDE_WORDS; at-- > 0;)
        if (sums[0][at] != sums[1][at])
            return sums[0][at] < sums[1][at] ? PANELRT_LESS : PANELRT_GREATER;
    return PANELRT_EQUAL;
}

/* Both sides grow with every figure, so only the orders between those of the two extremes can occur. */
static bool may_hold(const struct panelrt_comparison *comparison, const uint32_t *low, const uint32_t *high) {
    unsigned least = panelrt_order_of(comparison, low, high);
    unsigned most = panelrt_order_of(comparison, high, low);
    return (comparison->holds_if & (2 * most - least)) != 0;
}

const struct panelrt_requirement *panelrt_broken_between(const struct panelrt_requirement *requirements,
                                                         size_t count, const uint32_t *low,
                                                         const uint32_t *high) {
    for (; count > 0; count--, requirements++) {
        size_t at = 0;
        while (at < requirements->count && !may_hold(&requirements->any_of[at], low, high))
            at++;
        if (at == requirements->count)
            return requirements;
    }
    return NULL;
}
