#include "check/rule.h"

const Rule pin_rules[] = {
    {0},
};
