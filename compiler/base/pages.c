/* The system backs only aligned stretches with a huge page (madvise(2)). */
#define _DEFAULT_SOURCE /* NOLINT: for madvise and MAP_ANONYMOUS */
#include "base/pages.h"

#include <stdint.h>
#include <sys/mman.h>

static size_t rounded_up(size_t size) {
    return (size + HUGE_PAGE_BYTES - 1) / HUGE_PAGE_BYTES * HUGE_PAGE_BYTES;
}

/* aligned_alloc() would keep the address space that it skips. */
void *pages_take(size_t size) {
    size = rounded_up(size);
    char *room =
        mmap(NULL, size + HUGE_PAGE_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (room == MAP_FAILED)
        return NULL;
    const size_t skipped = rounded_up((uintptr_t)room) - (uintptr_t)room;
    if (skipped > 0)
        munmap(room, skipped);
    munmap(room + skipped + size, HUGE_PAGE_BYTES - skipped);
#ifdef MADV_HUGEPAGE
    (void)madvise(room + skipped, size, MADV_HUGEPAGE);
#endif
    return room + skipped;
}

void pages_give_back(void *block, size_t size) {
    munmap(block, rounded_up(size));
}
