/* Memory straight from the system. A fault on a fresh page costs as much as thousands of instructions, so it
 * comes in huge pages where the system has them. */
#ifndef PANELC_BASE_PAGES_H
#define PANELC_BASE_PAGES_H

#include <stddef.h>

enum { HUGE_PAGE_BYTES = 2 * 1024 * 1024 };

/* HUGE_PAGE_BYTES that are never given back, or NULL. */
void *pages_take_huge(void);
/* Asks for huge pages wherever a whole one lies in the block. */
void pages_prefer_huge(void *block, size_t size);

#endif
