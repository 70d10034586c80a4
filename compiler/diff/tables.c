/* Placeholder. */
#include "diff/diff.h"

void diff_tables(Diff *diff) {
    (void)diff;
}
