/* Reads a PDF in one piece, where source_read() would copy it as its buffer grows. */
#include "import/sheet/import.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LEAST_BYTES = 1024 }; /* a smaller file is as quickly read in the usual way */

bool sheet_is_pdf(const Source *source) {
    return source_is_pdf(source);
}

static const Source *read_pdf(Arena *arena, const char *path, int descriptor, size_t size) {
    uint8_t opening[2 * sizeof "%PDF-"];
    if (pread(descriptor, opening, sizeof opening, 0) != (ssize_t)sizeof opening ||
        !sheet_is_pdf(&(Source){.bytes = opening, .size = sizeof opening}))
        return NULL;
    uint8_t *bytes = arena_alloc(arena, size + 1);
    if (pread(descriptor, bytes, size, 0) != (ssize_t)size)
        return NULL;
    Source *source = ARENA_NEW(arena, Source);
    *source = *source_from_bytes(arena, path, "", 0);
    source->bytes = bytes;
    source->size = size;
    source->binary = true;
    return source;
}

const Source *sheet_read_pdf(Arena *arena, const char *path) {
    struct stat file;
    if (stat(path, &file) != 0 || !S_ISREG(file.st_mode) || file.st_size > SOURCE_MAX_PDF_BYTES ||
        file.st_size < LEAST_BYTES)
        return NULL;
    const int descriptor = open(path, O_RDONLY);
    if (descriptor < 0)
        return NULL;
    const Source *source = read_pdf(arena, path, descriptor, (size_t)file.st_size);
    close(descriptor);
    return source;
}
