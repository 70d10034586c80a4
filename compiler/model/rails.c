/* The table of rails: one row for each power role. */
#include "model/rails.h"

static const RailKeys rails[] = {
    {PANELRT_ROLE_POWER_VDD, KEY_SUPPLY_VDD, KEY_ABSOLUTE_MAXIMUM_VDD},
    {PANELRT_ROLE_POWER_DDC, KEY_SUPPLY_DDC, KEY_COUNT},
    {PANELRT_ROLE_POWER_VLED, KEY_BACKLIGHT_VLED, KEY_ABSOLUTE_MAXIMUM_VLED},
    {PANELRT_ROLE_POWER_TOUCH, KEY_TOUCH_VDD, KEY_COUNT},
};

const RailKeys *rail_of_role(enum panelrt_role role) {
    for (size_t i = 0; i < COUNT_OF(rails); i++)
        if (rails[i].role == role)
            return &rails[i];
    return NULL;
}

const RailKeys *rail_of_key(KeyId key) {
    for (size_t i = 0; i < COUNT_OF(rails); i++)
        if (rails[i].operating == key || rails[i].absolute == key)
            return &rails[i];
    return NULL;
}
