#include "edid/blocks.h"

const Layout cta_layout = {.name = "cta", .size = 128};
