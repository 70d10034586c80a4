/* The system backs only aligned stretches with a huge page (madvise(2)). */
#define _DEFAULT_SOURCE /* NOLINT: for madvise and MAP_ANONYMOUS */
#include "base/pages.h"

#include <stdint.h>
#include <sys/mman.h>

static size_t bytes_to_boundary(const void *address) {
    return (HUGE_PAGE_BYTES - (uintptr_t)address % HUGE_PAGE_BYTES) % HUGE_PAGE_BYTES;
}

void pages_prefer_huge(void *block, size_t size) {
    const size_t skipped = bytes_to_boundary(block);
    if (size < skipped + HUGE_PAGE_BYTES)
        return;
#ifdef MADV_HUGEPAGE
    (void)madvise((char *)block + skipped, (size - skipped) / HUGE_PAGE_BYTES * HUGE_PAGE_BYTES,
                  MADV_HUGEPAGE);
#endif
}

/* aligned_alloc() would keep twice the address space. */
void *pages_take_huge(void) {
    char *room =
        mmap(NULL, 2 * (size_t)HUGE_PAGE_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (room == MAP_FAILED)
        return NULL;
    const size_t skipped = bytes_to_boundary(room);
    if (skipped > 0)
        munmap(room, skipped);
    munmap(room + skipped + HUGE_PAGE_BYTES, HUGE_PAGE_BYTES - skipped);
    pages_prefer_huge(room + skipped, HUGE_PAGE_BYTES);
    return room + skipped;
}
