#include "check/rule.h"

const Rule electrical_rules[] = {
    {0},
};
