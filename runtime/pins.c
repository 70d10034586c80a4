/* Looks pins up by a linear search: a connector has a few dozen. */
#include "panelrt.h"

/* The pin that follows `after`, the first for a null one, or null at the end. */
static const struct panelrt_pin *next_pin(const struct panelrt_connector *connector,
                                          const struct panelrt_pin *after) {
    if (connector == NULL || connector->pins == NULL)
        return NULL;
    const struct panelrt_pin *pin = after == NULL ? connector->pins : after + 1;
    return pin < connector->pins + connector->pin_count ? pin : NULL;
}

static int upper_case(char letter) {
    return letter >= 'a' && letter <= 'z' ? letter - 'a' + 'A' : letter;
}

static bool same_name(const char *left, const char *right) {
    for (; upper_case(*left) == upper_case(*right); left++, right++)
        if (*left == '\0')
            return true;
    return false;
}

const struct panelrt_pin *panelrt_pin_by_number(const struct panelrt_connector *connector, uint16_t number) {
    const struct panelrt_pin *pin = NULL;
    do
        pin = next_pin(connector, pin);
    while (pin != NULL && pin->number != number);
    return pin;
}

const struct panelrt_pin *panelrt_pin_by_role(const struct panelrt_connector *connector,
                                              enum panelrt_role role, const struct panelrt_pin *after) {
    do
        after = next_pin(connector, after);
    while (after != NULL && after->role != role);
    return after;
}

const struct panelrt_pin *panelrt_pin_by_name(const struct panelrt_connector *connector, const char *name,
                                              const struct panelrt_pin *after) {
    if (name == NULL)
        return NULL;
    do
        after = next_pin(connector, after);
    while (after != NULL && !same_name(after->name, name));
    return after;
}
