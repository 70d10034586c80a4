/* Decides a requirement exactly: each side of a comparison is summed as an integer of several words. */
#include "internal.h"

/* Two words of coefficient, one for each factor, and one for the carries of a sum. */
enum { WIDE_WORDS = 2 + PANELRT_MAX_FACTORS + 1 };

/* Least significant word first. Words from `count` on are not set, and stand for 0. */
struct wide {
    size_t count;
    uint32_t words[WIDE_WORDS];
};

static uint32_t word_at(const struct wide *number, size_t at) {
    return at < number->count ? number->words[at] : 0;
}

static void multiply(struct wide *product, uint32_t factor) {
    uint64_t carry = 0;
    for (size_t at = 0; at < product->count; at++) {
        carry += (uint64_t)product->words[at] * factor;
        product->words[at] = (uint32_t)carry;
        carry >>= 32;
    }
    if (carry != 0)
        product->words[product->count++] = (uint32_t)carry;
}

static void add(struct wide *sum, const struct wide *addend) {
    uint64_t carry = 0;
    for (size_t at = 0; at < addend->count || carry != 0; at++) {
        carry += (uint64_t)word_at(sum, at) + word_at(addend, at);
        sum->words[at] = (uint32_t)carry;
        carry >>= 32;
        if (at == sum->count)
            sum->count++;
    }
}

static enum panelrt_order compare(const struct wide *left, const struct wide *right) {
    size_t at = left->count > right->count ? left->count : right->count;
    while (at-- > 0)
        if (word_at(left, at) != word_at(right, at))
            return word_at(left, at) < word_at(right, at) ? PANELRT_LESS : PANELRT_GREATER;
    return PANELRT_EQUAL;
}

static void add_term(struct wide *sum, const struct panelrt_term *term, const uint32_t *figures) {
    struct wide product;
    product.words[0] = (uint32_t)term->coefficient;
    product.words[1] = (uint32_t)(term->coefficient >> 32);
    product.count = product.words[1] != 0 ? 2 : 1;
    for (size_t at = 0; at < PANELRT_MAX_FACTORS; at++)
        if (term->factors[at] != PANELRT_FIGURE_NONE)
            multiply(&product, figures[term->factors[at]]);
    add(sum, &product);
}

static bool holds(const struct panelrt_comparison *comparison, const uint32_t *figures) {
    struct wide left;
    struct wide right;
    left.count = right.count = 0;
    for (size_t at = 0; at < comparison->term_count; at++)
        add_term(comparison->terms[at].right ? &right : &left, &comparison->terms[at], figures);
    return (comparison->holds_if & compare(&left, &right)) != 0;
}

const struct panelrt_requirement *panelrt_first_broken(const struct panelrt_requirement *requirements,
                                                       size_t count,
                                                       const uint32_t figures[PANELRT_FIGURE_COUNT]) {
    for (; count > 0; count--, requirements++) {
        size_t at = 0;
        while (at < requirements->count && !holds(&requirements->any_of[at], figures))
            at++;
        if (at == requirements->count)
            return requirements;
    }
    return NULL;
}
