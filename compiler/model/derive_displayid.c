/* The DisplayID extension of a derived EDID. It is of version 1.3, which older hosts read too. That demands
 * three more data blocks of a panel, with few codes for "not stated". */
#include "model/derivation.h"

#include <string.h>

enum { TAG_PRODUCT = 0x00, TAG_PARAMETERS = 0x01, TAG_INTERFACE = 0x0F };
enum { INTERFACE_LVDS = 0x1, INTERFACE_DISPLAYPORT = 0xA, INTERFACE_PROPRIETARY = 0xB };
enum { USUAL_DEPTH_BITS = 8, LEAST_DEPTH_BITS = 6, GAMMA_UNDEFINED = 0xFF, FIRST_YEAR = 2000 };

static void add_data_block(const Derivation *derivation, Node *section, uint8_t tag, const Text *payload) {
    Node *block = derive_block(derivation, section, "data_block");
    derive_count(derivation, block, "tag", tag, NULL);
    node_append(block, bytes_decode(&(Codec){.arena = derivation->arena}, (const uint8_t *)payload->data,
                                    payload->length));
}

static void add_byte(Text *payload, int32_t value) {
    text_add_bytes(payload, &(uint8_t){(uint8_t)value}, 1);
}

static void add_word(Text *payload, int32_t value) {
    add_byte(payload, value & 0xFF);
    add_byte(payload, value >> 8);
}

static void add_product(const Derivation *derivation, Node *section) {
    static const uint8_t product_serial_and_week[7] = {0};
    Text payload = {.arena = derivation->arena};
    text_add(&payload, derivation->manufacturer);
    text_add_bytes(&payload, product_serial_and_week, sizeof product_serial_and_week);
    add_byte(&payload, DERIVED_YEAR - FIRST_YEAR);
    add_byte(&payload, (int32_t)strlen(derivation->name));
    text_add(&payload, derivation->name);
    add_data_block(derivation, section, TAG_PRODUCT, &payload);
}

static int32_t size_tenths_mm(const Derivation *derivation, size_t axis) {
    const Cell *cell = panel_cell(derivation->panel, KEY_GENERAL_ACTIVE_AREA, axis);
    int64_t size = 0;
    if (derivation->mode.width_mm != 0)
        decimal_to_integer(decimal_shift(cell->value, 1), ROUND_NEAREST, &size);
    return (int32_t)size;
}

/* The long side over the short one, in hundredths above 1. */
static int32_t aspect_code(const Derivation *derivation, int32_t width, int32_t height) {
    const int32_t shorter = width < height ? width : height;
    const int32_t code = ((width + height - shorter) * 100 + shorter / 2) / shorter - 100;
    if (code <= UINT8_MAX)
        return code;
    derive_note(derivation, KEY_COUNT,
                "the DisplayID block states an aspect ratio of 3.55, the greatest that it holds");
    return UINT8_MAX;
}

static void add_parameters(const Derivation *derivation, Node *section, int32_t depth_bits) {
    const int32_t width = size_tenths_mm(derivation, PAIR_X);
    const int32_t height = size_tenths_mm(derivation, PAIR_Y);
    const int32_t columns = derivation->mode.h.active;
    const int32_t rows = derivation->mode.v.active * panel_fields(derivation->panel);
    Text payload = {.arena = derivation->arena};
    add_word(&payload, width);
    add_word(&payload, height);
    add_word(&payload, columns);
    add_word(&payload, rows);
    add_byte(&payload, 0); /* no optional features */
    add_byte(&payload, GAMMA_UNDEFINED);
    add_byte(&payload,
             width != 0 ? aspect_code(derivation, width, height) : aspect_code(derivation, columns, rows));
    add_byte(&payload, (depth_bits - 1) << 4 | (depth_bits - 1));
    add_data_block(derivation, section, TAG_PARAMETERS, &payload);
}

static void add_interface(const Derivation *derivation, Node *section, int32_t depth_bits) {
    static const uint8_t unstated_abilities[7] = {0};
    const struct panelrt_link *link = &derivation->panel->link;
    const bool lvds = link->kind == PANELRT_LINK_LVDS;
    const bool edp = link->kind == PANELRT_LINK_EDP;
    const int32_t links = lvds ? link->channels : link->lanes;
    Text payload = {.arena = derivation->arena};
    add_byte(&payload, (lvds  ? INTERFACE_LVDS
                        : edp ? INTERFACE_DISPLAYPORT
                              : INTERFACE_PROPRIETARY)
                               << 4 |
                           (links > 0 && links < 16 ? links : 1));
    add_byte(&payload, 0); /* the interface's version */
    add_byte(&payload, depth_bits >= LEAST_DEPTH_BITS ? 1 << ((depth_bits - LEAST_DEPTH_BITS) / 2) : 0);
    text_add_bytes(&payload, unstated_abilities, sizeof unstated_abilities);
    add_data_block(derivation, section, TAG_INTERFACE, &payload);
    if (!edp)
        derive_note(derivation, KEY_COUNT,
                    "the signal levels and the clock edge in DisplayID's interface block are placeholders");
    if (link->kind == PANELRT_LINK_UNKNOWN)
        derive_note(derivation, KEY_COUNT,
                    "DisplayID needs an interface and link.kind is not given, so it states a proprietary "
                    "digital one");
}

/* DisplayID counts the lines of a whole frame. */
static void add_timing(const Derivation *derivation, Node *section) {
    Mode mode = derivation->mode;
    if (mode.flags & PANELRT_MODE_INTERLACED)
        mode.v = (ModeAxis){2 * mode.v.active, 2 * mode.v.front, 2 * mode.v.sync, 2 * mode.v.back + 1};
    Node *timing =
        derive_block(derivation, derive_block(derivation, section, "type_1_timings"), "detailed_timing");
    derive_timing_rows(derivation, timing, &mode, "h_polarity", "v_polarity");
    derive_word(derivation, timing, "preferred", "yes");
}

void derive_displayid(const Derivation *derivation, Node *edid) {
    int32_t depth_bits = derivation->panel->link.bits_per_color;
    if (depth_bits == 0) {
        depth_bits = USUAL_DEPTH_BITS;
        derive_note(
            derivation, KEY_COUNT,
            "DisplayID needs a colour depth and general.color_depth is not given, so it states %d bit",
            (int)depth_bits);
    }
    Node *section = derive_block(derivation, edid, "displayid");
    derive_row(derivation, section, "version", codec_number(derivation->arena, (Decimal){13, -1}, NULL));
    derive_word(derivation, section, "product_type", "panel");
    add_product(derivation, section);
    add_parameters(derivation, section, depth_bits);
    add_interface(derivation, section, depth_bits);
    add_timing(derivation, section);
}
