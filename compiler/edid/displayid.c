#include "edid/blocks.h"

const Layout displayid_layout = {.name = "displayid", .size = 128};
