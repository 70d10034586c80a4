#include "check/rule.h"

const Rule edid_rules[] = {
    {0},
};
