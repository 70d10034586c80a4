#include "edid/blocks.h"

const Layout base_layout = {.name = "edid", .size = 128};
