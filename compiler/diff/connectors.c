/* Placeholder. */
#include "diff/diff.h"

void diff_connectors(Diff *diff) {
    (void)diff;
}
