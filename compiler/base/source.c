/* A file is read whole and decoded once. An index of its lines turns an offset into a position. */
#include "base/source.h"

#include "base/encoding.h"
#include "base/utf8.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

enum { LONG_LINE_BYTES = 512, COUNT_STRIDE_BYTES = 64 };

/* So that a column in a long line is found without walking the line. */
static void index_characters(Arena *arena, Source *source) {
    const size_t strides = source->length / COUNT_STRIDE_BYTES;
    uint32_t *counts = arena_alloc(arena, (strides + 1) * sizeof *counts);
    for (size_t at = 0; at < strides; at++)
        counts[at + 1] =
            counts[at] + (uint32_t)utf8_count(source->text + (at * COUNT_STRIDE_BYTES), COUNT_STRIDE_BYTES);
    source->character_counts = counts;
}

static size_t characters_before(const Source *source, size_t offset) {
    const size_t rest = offset % COUNT_STRIDE_BYTES;
    return source->character_counts[offset / COUNT_STRIDE_BYTES] +
           utf8_count(source->text + offset - rest, rest);
}

static void index_lines(Arena *arena, Source *source) {
    LIST(uint32_t) starts = {0};
    *LIST_ADD(arena, starts) = 0;
    for (const char *end = strchr(source->text, '\n'); end != NULL; end = strchr(end + 1, '\n'))
        *LIST_ADD(arena, starts) = (uint32_t)(end + 1 - source->text);
    source->line_starts = starts.items;
    source->line_count = starts.count;
    for (size_t line = 0; line < starts.count && source->character_counts == NULL; line++)
        if ((line + 1 < starts.count ? starts.items[line + 1] : source->length) - starts.items[line] >
            LONG_LINE_BYTES)
            index_characters(arena, source);
}

/* Acrobat takes a header anywhere in the first 1024 bytes (PDF Reference 1.7, appendix H, note 13). Text
 * may mention one, so there it must open a line. */
static bool has_pdf_header(const uint8_t *bytes, size_t size, bool binary) {
    enum { HEADER_REACH = 1024, BYTE_ORDER_MARK_SIZE = 3 };
    static const char header[] = "%PDF-";
    for (size_t at = 0; at < HEADER_REACH && at + sizeof header <= size; at++)
        if (memcmp(bytes + at, header, sizeof header - 1) == 0)
            return at <= BYTE_ORDER_MARK_SIZE || binary || bytes[at - 1] == '\n';
    return false;
}

bool source_is_pdf(const Source *source) {
    return has_pdf_header(source->bytes, source->size, source->binary);
}

/* Keeps `bytes`, which belong to the arena. A PDF is not tried as text, which takes as long as pdftotext. */
static const Source *make_source(Arena *arena, const char *name, const char *bytes, size_t size) {
    Source *source = ARENA_NEW(arena, Source);
    Text text = {.arena = arena};
    source->name = arena_copy(arena, name, strlen(name));
    source->bytes = (const uint8_t *)bytes;
    source->size = size;
    source->binary =
        has_pdf_header(source->bytes, size, false) || !encoding_decode(&text, source->bytes, size);
    source->text = source->binary ? "" : text_string(&text);
    source->length = source->binary ? 0 : text.length;
    index_lines(arena, source);
    return source;
}

const Source *source_from_bytes(Arena *arena, const char *name, const void *bytes, size_t size) {
    return make_source(arena, name, arena_copy(arena, bytes, size), size);
}

static bool is_too_large(const Text *content) {
    return content->length > SOURCE_MAX_PDF_BYTES ||
           (content->length > SOURCE_MAX_BYTES &&
            !has_pdf_header((const uint8_t *)content->data, content->length, false));
}

/* Reads to the end, since a pipe has no size and a file in sysfs gives a wrong one. Returns 0 or an errno. */
static int read_all(int descriptor, Text *content) {
    char block[16 * 1024];
    for (;;) {
        const ssize_t count = read(descriptor, block, sizeof block);
        if (count == 0)
            return 0;
        if (count < 0 && errno != EINTR)
            return errno;
        if (count > 0)
            text_add_bytes(content, block, (size_t)count);
        if (is_too_large(content))
            return EFBIG;
    }
}

const Source *source_read(Arena *arena, const char *path) {
    const bool is_stdin = strcmp(path, "-") == 0;
    const int descriptor = is_stdin ? STDIN_FILENO : open(path, O_RDONLY);
    if (descriptor < 0)
        return NULL;

    Text content = {.arena = arena};
    const int cause = read_all(descriptor, &content);
    if (!is_stdin)
        close(descriptor);
    if (cause != 0) {
        errno = cause;
        return NULL;
    }
    return make_source(arena, is_stdin ? "<stdin>" : path, text_string(&content), content.length);
}

static size_t clamped(const Source *source, uint32_t offset) {
    return offset < source->length ? offset : source->length;
}

Position span_position(Span span) {
    const Source *source = span.source;
    if (source == NULL)
        return (Position){.line = 1, .column = 1};

    const size_t offset = clamped(source, span.start);
    size_t line = 0;
    for (size_t beyond = source->line_count; beyond - line > 1;) {
        const size_t middle = line + (beyond - line) / 2;
        if (source->line_starts[middle] <= offset)
            line = middle;
        else
            beyond = middle;
    }
    const size_t line_start = source->line_starts[line];
    const size_t before = source->character_counts != NULL
                              ? characters_before(source, offset) - characters_before(source, line_start)
                              : utf8_count(source->text + line_start, offset - line_start);
    return (Position){.line = (uint32_t)line + 1, .column = (uint32_t)before + 1};
}

Span span_join(Span first, Span last) {
    if (first.source == NULL || (first.end == 0 && last.source != NULL))
        return last;
    if (last.source != first.source || last.end == 0)
        return first;
    return (Span){.source = first.source,
                  .start = first.start < last.start ? first.start : last.start,
                  .end = first.end > last.end ? first.end : last.end};
}

const char *span_text(Arena *arena, Span span) {
    if (span.source == NULL || span.end <= span.start)
        return "";
    const size_t start = clamped(span.source, span.start);
    return arena_copy(arena, span.source->text + start, clamped(span.source, span.end) - start);
}
