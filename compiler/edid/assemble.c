/* From an `edid` block to bytes. Length, then frame, then checksums: each step runs only when those before
 * it passed, because a lost byte makes everything after it look wrong. */
#include "edid/edid.h"
#include "edid/layout.h"
#include "edid/listing.h"

#include <assert.h>

static const uint8_t header[] = {0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00};

static bool collect(const Node *block, Listing *listing, Diagnostics *diagnostics) {
    bool complete = true;
    for (const Node *node = block->children; node != NULL; node = node->next) {
        if (node->kind == NODE_COMMENT)
            continue;
        if (node->kind == NODE_BROKEN || node->damaged) {
            complete = false;
        } else if (node->kind == NODE_BYTES && node_is(node, "bytes") && !node->was) {
            listing_add(diagnostics->arena, listing, node);
        } else {
            report_edid_bytes(diagnostics, node->span, "an edid block holds only 'bytes { }'");
            complete = false;
        }
    }
    return complete;
}

static bool check_autos(const Listing *listing, Diagnostics *diagnostics) {
    bool right = true;
    for (size_t at = 0; at < listing->bytes.count; at++) {
        const ByteItem *item = &listing->bytes.items[at];
        if (item->kind == BYTE_AUTO && at % EDID_BLOCK_SIZE != EDID_CHECKSUM_AT) {
            report_edid_bytes(
                diagnostics, item->span,
                "'auto' stands only for a checksum, the last byte of a block; this is address %02zX", at);
            right = false;
        }
    }
    return right;
}

static bool check_header(const ByteItem *items, Diagnostics *diagnostics) {
    for (size_t at = 0; at < sizeof header; at++) {
        if (items[at].value != header[at]) {
            report_edid_bytes(diagnostics, items[at].span,
                              "the EDID header must be 00 FF FF FF FF FF FF 00, but byte %02zX is %02X", at,
                              (unsigned)items[at].value);
            return false;
        }
    }
    const ByteItem *version = &items[EDID_VERSION_AT];
    if (version->value != 1)
        report_edid_bytes(diagnostics, version->span, "the EDID version in byte %02X must be 01, not %02X",
                          (unsigned)EDID_VERSION_AT, (unsigned)version->value);
    return version->value == 1;
}

static bool check_block_count(const ByteItem *items, Edid edid, Diagnostics *diagnostics) {
    size_t declared = panelrt_edid_block_count(edid.bytes, edid.size) - 1;
    size_t given = edid.size / EDID_BLOCK_SIZE - 1;
    if (declared == given)
        return true;
    Finding *finding = report_edid_bytes(diagnostics, items[EDID_EXTENSION_COUNT_AT].span,
                                         "the EDID declares %zu extension block%s, but has %zu", declared,
                                         declared == 1 ? "" : "s", given);
    if (declared != edid.bytes[EDID_EXTENSION_COUNT_AT])
        remark(diagnostics, finding, items[EDID_BLOCK_SIZE].span,
               "an HDMI Forum override in this block replaces the count");
    return false;
}

static void set_checksums(const ByteItem *items, uint8_t *bytes, size_t size, Diagnostics *diagnostics) {
    for (size_t start = 0; start < size; start += EDID_BLOCK_SIZE) {
        const ByteItem *stored = &items[start + EDID_CHECKSUM_AT];
        uint8_t checksum = panelrt_edid_checksum(bytes + start);
        bytes[start + EDID_CHECKSUM_AT] = checksum;
        if (stored->kind == BYTE_AUTO || stored->value == checksum)
            continue;
        Finding *finding = report_error(diagnostics, "edid_checksum", stored->span,
                                        "the checksum of EDID block %zu is %02X, but its bytes need %02X",
                                        start / EDID_BLOCK_SIZE, (unsigned)stored->value, (unsigned)checksum);
        finding->path = "edid";
        remark(diagnostics, finding, (Span){0},
               "look for a mistyped byte; after a deliberate change, write 'auto' for the checksum");
    }
}

Edid edid_assemble(const Node *block, Diagnostics *diagnostics) {
    Listing listing = {0};
    if (!collect(block, &listing, diagnostics) || !listing_check(&listing, block->span, diagnostics) ||
        !check_autos(&listing, diagnostics))
        return (Edid){0};

    const ByteItem *items = listing.bytes.items;
    assert(items != NULL); /* the listing holds at least one block */
    uint8_t *bytes = arena_alloc(diagnostics->arena, listing.bytes.count);
    for (size_t at = 0; at < listing.bytes.count; at++)
        bytes[at] = (uint8_t)items[at].value;
    Edid edid = {bytes, listing.bytes.count};
    if (!check_header(items, diagnostics) || !check_block_count(items, edid, diagnostics))
        return (Edid){0};
    set_checksums(items, bytes, edid.size, diagnostics);
    return edid;
}
