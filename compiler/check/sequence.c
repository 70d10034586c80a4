#include "check/rule.h"

const Rule sequence_rules[] = {
    {0},
};
