/* Placeholder. */
#include "diff/diff.h"

void diff_delays(Diff *diff) {
    (void)diff;
}
