/* Knows a PDF, and reads one without trying it as text, which takes as long as pdftotext does. */
#include "import/sheet_import.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Acrobat takes a header anywhere in the first 1024 bytes (PDF Reference 1.7, appendix H, note 13). */
enum { HEADER_REACH = 1024, BYTE_ORDER_MARK_SIZE = 3 };

bool sheet_is_pdf(const Source *source) {
    static const char header[] = "%PDF-";
    for (size_t at = 0; at < HEADER_REACH && at + sizeof header <= source->size; at++)
        if (memcmp(source->bytes + at, header, sizeof header - 1) == 0)
            return at <= BYTE_ORDER_MARK_SIZE || source->binary || source->bytes[at - 1] == '\n';
    return false;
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
    if (stat(path, &file) != 0 || !S_ISREG(file.st_mode) || file.st_size > SOURCE_MAX_BYTES ||
        file.st_size < HEADER_REACH)
        return NULL;
    const int descriptor = open(path, O_RDONLY);
    if (descriptor < 0)
        return NULL;
    const Source *source = read_pdf(arena, path, descriptor, (size_t)file.st_size);
    close(descriptor);
    return source;
}
