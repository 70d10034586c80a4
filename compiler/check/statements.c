#include "check/rule.h"

const Rule statement_rules[] = {
    {0},
};
