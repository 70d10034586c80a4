#include "check/rule.h"

const Rule geometry_rules[] = {
    {0},
};
