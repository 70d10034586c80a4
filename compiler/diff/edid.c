/* Placeholder. */
#include "diff/diff.h"

void diff_edids(Diff *diff) {
    (void)diff;
}
