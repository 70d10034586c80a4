#include "check/rule.h"

const Rule optical_rules[] = {
    {0},
};
