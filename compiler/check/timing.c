#include "check/rule.h"

const Rule timing_rules[] = {
    {0},
};
