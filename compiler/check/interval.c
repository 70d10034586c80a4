/* Tolerances follow from the printed precision, by interval arithmetic. */
#include "check/rule.h"

Interval interval_of(const Cell *cell) {
    const Decimal half_step = decimal_multiply(cell->step, (Decimal){5, -1});
    return (Interval){decimal_subtract(cell->value, half_step), decimal_add(cell->value, half_step)};
}

Interval interval_exact(Decimal value) {
    return (Interval){value, value};
}

Interval interval_add(Interval left, Interval right) {
    return (Interval){decimal_add(left.low, right.low), decimal_add(left.high, right.high)};
}

Interval interval_multiply(Interval left, Interval right) {
    /* A printed 0 reaches below zero, which the figure itself does not. */
    const bool from_zero = left.low.digits < 0 || right.low.digits < 0;
    return (Interval){from_zero ? decimal_of(0) : decimal_multiply(left.low, right.low),
                      decimal_multiply(left.high, right.high)};
}

bool intervals_meet(Interval left, Interval right) {
    return decimal_compare(left.low, right.high) <= 0 && decimal_compare(right.low, left.high) <= 0;
}
