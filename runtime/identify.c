/* Rules panels out by id, interface, resolution and model name, and then takes the one whose base block has
 * the most bytes in common with the unit's. */
#include "panelrt.h"

enum {
    DESCRIPTORS_AT = 54,
    DESCRIPTORS_END = 126,
    DESCRIPTOR_SIZE = 18,
    TAG_AT = 3,
    TEXT_AT = 5,
    TEXT_SIZE = 13,
    NAME_TAG = 0xFC,
    TEXT_TAG = 0xFE
};

/* Bits of the base block (E-EDID 1.4, table 3.1) that must agree. */
static const struct {
    uint8_t at;
    uint8_t mask;
} marks[] = {
    {8, 0xFF},  {9, 0xFF},  {10, 0xFF}, {11, 0xFF}, /* manufacturer and product */
    {20, 0x8F},                                     /* digital, and by which interface */
    {56, 0xFF}, {58, 0xF0}, {59, 0xFF}, {61, 0xF0}, /* the first timing's active size */
    {57, 0xFF}, {58, 0x0F}, {60, 0xFF}, {61, 0x0F}, /* its blanking */
};

enum { ALL_MARKS = sizeof marks / sizeof marks[0], BLANKING_MARKS = 4 };

/* The product name or else the last text, where notebook panels put their model. Null without either. */
static const uint8_t *model_name(const uint8_t *edid) {
    const uint8_t *name = NULL;
    for (const uint8_t *descriptor = edid + DESCRIPTORS_AT; descriptor < edid + DESCRIPTORS_END;
         descriptor += DESCRIPTOR_SIZE) {
        if ((descriptor[0] | descriptor[1]) != 0)
            continue;
        if (descriptor[TAG_AT] == NAME_TAG)
            return descriptor + TEXT_AT;
        if (descriptor[TAG_AT] == TEXT_TAG)
            name = descriptor + TEXT_AT;
    }
    return name;
}

/* A name ends at a line feed or a null, and counts as padded with spaces from there. */
static bool same_name(const uint8_t *left, const uint8_t *right) {
    if (right == NULL)
        return false;
    for (size_t at = 0; at < TEXT_SIZE; at++) {
        unsigned left_letter = *left == '\n' || *left == '\0' ? ' ' : *left++;
        unsigned right_letter = *right == '\n' || *right == '\0' ? ' ' : *right++;
        if (left_letter != right_letter)
            return false;
    }
    return true;
}

/* 0 for a panel that is ruled out. A unit that lacks the name in its panel's EDID may be another model under
 * the same id, so its blanking must agree too. */
static size_t likeness(const uint8_t *edid, const struct panelrt_panel *panel) {
    const uint8_t *known = panel->edid;
    if (known == NULL || panel->edid_size < PANELRT_EDID_BLOCK_SIZE)
        return 0;
    const uint8_t *name = model_name(edid);
    const uint8_t *known_name = model_name(known);
    if (name != NULL && !same_name(name, known_name) && !same_name(name, (const uint8_t *)panel->name))
        return 0;
    size_t mark_count = name == NULL && known_name != NULL ? ALL_MARKS : ALL_MARKS - BLANKING_MARKS;
    for (size_t mark = 0; mark < mark_count; mark++)
        if ((edid[marks[mark].at] ^ known[marks[mark].at]) & marks[mark].mask)
            return 0;

    size_t equal_bytes = 0;
    for (size_t at = 0; at < DESCRIPTORS_END; at++)
        equal_bytes += edid[at] == known[at];
    return equal_bytes;
}

enum panelrt_status panelrt_identify(const uint8_t *edid, size_t size,
                                     const struct panelrt_panel *const *panels, size_t count, size_t *index) {
    enum panelrt_status status =
        panels == NULL || index == NULL ? PANELRT_BAD_ARGUMENT : panelrt_edid_validate(edid, size);
    if (status != PANELRT_OK)
        return status;

    size_t best = 0;
    size_t best_likeness = 0;
    status = PANELRT_NOT_FOUND;
    for (size_t at = 0; at < count; at++) {
        if (panels[at] == NULL)
            return PANELRT_BAD_ARGUMENT;
        size_t alike = likeness(edid, panels[at]);
        if (alike == 0 || alike < best_likeness)
            continue;
        status = alike == best_likeness ? PANELRT_AMBIGUOUS : PANELRT_OK;
        best = at;
        best_likeness = alike;
    }
    if (status == PANELRT_OK)
        *index = best;
    return status;
}
