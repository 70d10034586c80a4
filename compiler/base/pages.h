/* Memory straight from the system. A fault on a fresh page costs as much as thousands of instructions, so it
 * comes in huge pages where the system has them. */
#ifndef PANELC_BASE_PAGES_H
#define PANELC_BASE_PAGES_H

#include <stddef.h>

enum { HUGE_PAGE_BYTES = 2 * 1024 * 1024 };

/* Rounds the size up to whole huge pages. NULL if there is no room. */
void *pages_take(size_t size);
void pages_give_back(void *block, size_t size);

#endif
