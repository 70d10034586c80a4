/* A hash table from names to positions in a list, so that long specs are read in linear time. */
#ifndef PANELC_BASE_INDEX_H
#define PANELC_BASE_INDEX_H

#include "base/arena.h"

#include <stdbool.h>

/* A zeroed Index is empty. */
typedef struct {
    struct IndexSlot *slots;
    size_t count;
    size_t capacity;
} Index;

bool index_find(const Index *index, const char *name, size_t *position);
/* The name must be new, and must live as long as the index. */
void index_add(Arena *arena, Index *index, const char *name, size_t position);

#endif
