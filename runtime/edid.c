/* Validates an EDID by what Linux demands of a firmware file: header, version, length and checksums. */
#include "panelrt.h"

enum {
    HEADER_SIZE = 8, /* E-EDID 1.4 section 3.3: 00, six times FF, 00 */
    VERSION_AT = 18,
    EXTENSION_COUNT_AT = 126,
    CHECKSUM_AT = 127,

    CTA_TAG = 0x02,
    CTA_REVISION_WITH_DATA_BLOCKS = 3,
    CTA_EXTENDED_TAG = 7,
    OVERRIDE_TAG = 0x78, /* HDMI 2.1 section 10.3.6: always in bytes 4 to 6 of the first extension */
    OVERRIDE_END = 7
};

uint8_t panelrt_edid_checksum(const uint8_t *block) {
    uint8_t checksum = 0;
    for (size_t at = 0; block != NULL && at < CHECKSUM_AT; at++)
        checksum = (uint8_t)(checksum - block[at]);
    return checksum;
}

/* The extension count of an HDMI Forum override, or 0. */
static uint8_t overriding_count(const uint8_t *extension) {
    bool has_data_block = extension[0] == CTA_TAG && extension[1] >= CTA_REVISION_WITH_DATA_BLOCKS &&
                          extension[2] >= OVERRIDE_END && extension[2] <= CHECKSUM_AT;
    bool is_override =
        extension[4] >> 5 == CTA_EXTENDED_TAG && (extension[4] & 0x1F) >= 2 && extension[5] == OVERRIDE_TAG;
    return has_data_block && is_override ? extension[6] : 0;
}

size_t panelrt_edid_block_count(const uint8_t *edid, size_t size) {
    if (edid == NULL || size < PANELRT_EDID_BLOCK_SIZE)
        return 0;
    size_t extensions = edid[EXTENSION_COUNT_AT];
    if (extensions > 0 && size / PANELRT_EDID_BLOCK_SIZE >= 2) {
        size_t overriding = overriding_count(edid + PANELRT_EDID_BLOCK_SIZE);
        if (overriding > 0)
            extensions = overriding;
    }
    return extensions + 1;
}

static bool has_header(const uint8_t *edid) {
    for (size_t at = 1; at < HEADER_SIZE - 1; at++)
        if (edid[at] != 0xFF)
            return false;
    return edid[0] == 0 && edid[HEADER_SIZE - 1] == 0 && edid[VERSION_AT] == 1;
}

enum panelrt_status panelrt_edid_validate(const uint8_t *edid, size_t size) {
    if (edid == NULL)
        return PANELRT_BAD_ARGUMENT;
    size_t blocks = panelrt_edid_block_count(edid, size);
    if (blocks == 0)
        return PANELRT_EDID_SHORT;
    if (!has_header(edid))
        return PANELRT_EDID_HEADER;
    if (size / PANELRT_EDID_BLOCK_SIZE < blocks)
        return PANELRT_EDID_SHORT;
    for (; blocks > 0; blocks--, edid += PANELRT_EDID_BLOCK_SIZE)
        if (edid[CHECKSUM_AT] != panelrt_edid_checksum(edid))
            return PANELRT_EDID_CHECKSUM;
    return PANELRT_OK;
}
