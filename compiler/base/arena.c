/* Small requests are cut from shared chunks, and a large one gets a chunk to itself. Shared chunks
 * are cut from slabs of one huge page, and are used again. */
#include "base/arena.h"

#include "base/pages.h"
#include "base/printf.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* AddressSanitizer sees an overrun only at the end of a chunk, so there nothing shares one. */
#if defined(ARENA_SEPARATE_BLOCKS)
enum { CHUNK_BYTES = 0 };
#else
enum { CHUNK_BYTES = 63 * 1024 }; /* with their heads, 32 fill a slab */
#endif

enum { FIRST_CAPACITY = 4, EXIT_TROUBLE = 2 };

typedef enum { FROM_SLAB, FROM_PAGES, FROM_HEAP } ChunkOrigin;

typedef struct ArenaChunk {
    struct ArenaChunk *older;
    size_t size;
    size_t used;
    ChunkOrigin origin;
    max_align_t memory[];
} ArenaChunk;

typedef struct ArenaMemo {
    struct ArenaMemo *older;
    const void *subject;
    const void *result;
} ArenaMemo;

/* Shared chunks of freed arenas. Without them, each input would get its pages from the system anew. */
static ArenaChunk *spares;

static _Noreturn void out_of_memory(void) {
    fputs("panelc: error: out of memory\n", stderr);
    exit(EXIT_TROUBLE);
}

static size_t aligned(size_t size) {
    const size_t alignment = _Alignof(max_align_t);
    return (size + alignment - 1) / alignment * alignment;
}

static bool is_shared(size_t chunk_size) {
    return CHUNK_BYTES > 0 && chunk_size == CHUNK_BYTES;
}

/* Nothing goes back to a slab, so a chunk that is not used again only takes room that is left, or else gets
 * NULL. */
static void *cut_from_slab(size_t size, bool shared) {
    static char *next;
    static size_t room;
    if (shared && size > room) {
        next = pages_take(HUGE_PAGE_BYTES);
        room = next != NULL ? HUGE_PAGE_BYTES : 0;
    }
    if (size > room)
        return NULL;
    room -= size;
    next += size;
    return next - size;
}

static ArenaChunk *new_chunk(size_t size) {
    ArenaChunk *chunk = cut_from_slab(sizeof *chunk + aligned(size), is_shared(size));
    ChunkOrigin origin = FROM_SLAB;
    if (chunk == NULL) {
        origin = CHUNK_BYTES > 0 && size >= HUGE_PAGE_BYTES / 2 ? FROM_PAGES : FROM_HEAP;
        chunk = origin == FROM_PAGES ? pages_take(sizeof *chunk + size) : malloc(sizeof *chunk + size);
    }
    if (chunk == NULL)
        out_of_memory();
    *chunk = (ArenaChunk){.size = size, .origin = origin};
    return chunk;
}

static ArenaChunk *take_spare(void) {
    ArenaChunk *chunk = spares;
    spares = chunk->older;
    return chunk;
}

static ArenaChunk *add_chunk(ArenaChunk **link, size_t size) {
    ArenaChunk *chunk = is_shared(size) && spares != NULL ? take_spare() : new_chunk(size);
    chunk->older = *link;
    chunk->used = 0;
    *link = chunk;
    return chunk;
}

static void *cut(ArenaChunk *chunk, size_t size) {
    void *memory = (char *)chunk->memory + chunk->used;
    chunk->used += aligned(size);
    return memory;
}

void *arena_reserve(Arena *arena, size_t size) {
    if (size > SIZE_MAX / 2)
        out_of_memory();
    ArenaChunk *chunk = arena->chunk;
    if (chunk != NULL && chunk->used + size < chunk->size)
        return cut(chunk, size);
    /* A large chunk goes behind the current one, whose free space is still wanted. */
    if (size >= CHUNK_BYTES / 4 + 1)
        return cut(add_chunk(chunk != NULL ? &chunk->older : &arena->chunk, size), size);
    return cut(add_chunk(&arena->chunk, CHUNK_BYTES), size);
}

void *arena_alloc(Arena *arena, size_t size) {
    return memset(arena_reserve(arena, size), 0, size);
}

void arena_free(Arena *arena) {
    while (arena->chunk != NULL) {
        ArenaChunk *chunk = arena->chunk;
        arena->chunk = chunk->older;
        if (is_shared(chunk->size)) {
            chunk->older = spares;
            spares = chunk;
        } else if (chunk->origin == FROM_PAGES) {
            pages_give_back(chunk, sizeof *chunk + chunk->size);
        } else if (chunk->origin == FROM_HEAP) {
            free(chunk);
        }
    }
    arena->memo = NULL;
}

void arena_remember(Arena *arena, const void *subject, const void *result) {
    ArenaMemo *memo = ARENA_NEW(arena, ArenaMemo);
    *memo = (ArenaMemo){.older = arena->memo, .subject = subject, .result = result};
    arena->memo = memo;
}

const void *arena_recall(const Arena *arena, const void *subject) {
    for (const ArenaMemo *memo = arena->memo; memo != NULL; memo = memo->older)
        if (memo->subject == subject)
            return memo->result;
    return NULL;
}

char *arena_copy(Arena *arena, const void *bytes, size_t length) {
    if (length == SIZE_MAX)
        out_of_memory();
    char *copy = arena_reserve(arena, length + 1);
    if (length > 0)
        memcpy(copy, bytes, length);
    copy[length] = '\0';
    return copy;
}

char *arena_vprintf(Arena *arena, const char *format, va_list arguments) {
    /* Nearly always the result fits into the current chunk, and is then in its place already. */
    ArenaChunk *chunk = arena->chunk;
    char nowhere[1];
    const bool has_room = chunk != NULL && chunk->used < chunk->size;
    const size_t room = has_room ? chunk->size - chunk->used : sizeof nowhere;
    const int length =
        printf_into(has_room ? (char *)chunk->memory + chunk->used : nowhere, room, format, arguments);
    if (length < 0)
        out_of_memory();
    if (has_room && (size_t)length < room)
        return cut(chunk, (size_t)length + 1);

    char *string = arena_reserve(arena, (size_t)length + 1);
    printf_into(string, (size_t)length + 1, format, arguments);
    return string;
}

char *arena_printf(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *string = arena_vprintf(arena, format, arguments);
    va_end(arguments);
    return string;
}

void *arena_grow(Arena *arena, void *items, size_t count, size_t *capacity, size_t item_size) {
    if (count < *capacity)
        return items;
    if (count > SIZE_MAX / 4 / item_size)
        out_of_memory();

    *capacity = count < FIRST_CAPACITY ? FIRST_CAPACITY : 2 * count;
    void *larger = arena_alloc(arena, *capacity * item_size);
    if (count > 0)
        memcpy(larger, items, count * item_size);
    return larger;
}
