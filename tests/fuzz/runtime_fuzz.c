/* The EDID functions of libpanelrt, on a buffer of just the size that they are told. */
#include "fuzz.h"

#include <stdlib.h>
#include <string.h>

enum { BLOCK_SIZE = PANELRT_EDID_BLOCK_SIZE };

static void read_timings(const uint8_t *edid, size_t size, enum panelrt_status validity) {
    enum { MOST_IN_A_BLOCK = 6 };
    for (size_t index = 0;; index++) {
        struct panelrt_mode mode;
        const enum panelrt_status status = panelrt_edid_timing(edid, size, index, &mode);
        EXPECT(validity == PANELRT_OK || status == validity, NULL);
        if (validity != PANELRT_OK || status == PANELRT_NOT_FOUND)
            return;
        EXPECT(index < size / BLOCK_SIZE * MOST_IN_A_BLOCK, NULL);
        EXPECT(status == PANELRT_OK || status == PANELRT_OUT_OF_LIMITS, NULL);
        EXPECT(status != PANELRT_OK || (mode.pixel_clock_hz > 0 && mode.h_active > 0 && mode.v_active > 0),
               NULL);
    }
}

/* Among itself and a panel whose EDID is its last bytes, a unit is itself, unless the two are alike. */
static void identify(const uint8_t *edid, size_t size, enum panelrt_status validity) {
    const size_t known_size = size < BLOCK_SIZE ? size : BLOCK_SIZE;
    const struct panelrt_panel other = {
        .name = "DEMO", .edid = edid + size - known_size, .edid_size = (uint16_t)known_size};
    const struct panelrt_panel itself = {.name = "", .edid = edid, .edid_size = (uint16_t)known_size};
    const struct panelrt_panel *const panels[] = {&other, &itself};
    size_t index = 0;
    const enum panelrt_status status = panelrt_identify(edid, size, panels, COUNT_OF(panels), &index);
    if (validity != PANELRT_OK)
        EXPECT(status == validity, NULL);
    else if (memcmp(other.edid, edid, BLOCK_SIZE - 2) == 0)
        EXPECT(status == PANELRT_AMBIGUOUS, NULL);
    else
        EXPECT(status == PANELRT_OK && index == 1, NULL);
}

static void try_all(const uint8_t *edid, size_t size) {
    const enum panelrt_status validity = panelrt_edid_validate(edid, size);
    EXPECT(validity != PANELRT_OK || panelrt_edid_block_count(edid, size) * BLOCK_SIZE <= size, NULL);
    read_timings(edid, size, validity);
    identify(edid, size, validity);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0)
        return 0;
    uint8_t *edid = malloc(size);
    EXPECT(edid != NULL, NULL);
    memcpy(edid, data, size);
    try_all(edid, size);
    fuzz_set_checksums(edid, size);
    try_all(edid, size);
    free(edid);
    return 0;
}
