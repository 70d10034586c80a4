/* Pin look-ups and EDID validation. */
#include "panelrt.h"
#include "unit.h"

static const struct panelrt_pin pins[] = {
    {1, PANELRT_ROLE_GROUND, "ground", "GND"},
    {2, PANELRT_ROLE_POWER_VDD, "power.vdd", "VDD"},
    {5, PANELRT_ROLE_GROUND, "ground", "Gnd"},
};
static const struct panelrt_connector connector = {"CN1", pins, 3};

static void test_pins(void) {
    CU_ASSERT_PTR_EQUAL(panelrt_pin_by_number(&connector, 5), &pins[2]);
    CU_ASSERT_PTR_NULL(panelrt_pin_by_number(&connector, 3));
    CU_ASSERT_PTR_NULL(panelrt_pin_by_number(NULL, 1));
    CU_ASSERT_PTR_EQUAL(panelrt_pin_by_role(&connector, PANELRT_ROLE_GROUND, NULL), &pins[0]);
    CU_ASSERT_PTR_EQUAL(panelrt_pin_by_role(&connector, PANELRT_ROLE_GROUND, &pins[0]), &pins[2]);
    CU_ASSERT_PTR_NULL(panelrt_pin_by_role(&connector, PANELRT_ROLE_GROUND, &pins[2]));
    CU_ASSERT_PTR_EQUAL(panelrt_pin_by_name(&connector, "gnd", &pins[0]), &pins[2]);
    CU_ASSERT_PTR_NULL(panelrt_pin_by_name(&connector, "VD", NULL));
    CU_ASSERT_PTR_NULL(panelrt_pin_by_name(&connector, NULL, NULL));
}

static void test_validate(void) {
    /* Six times FF and the version add up to FB, modulo 256. */
    uint8_t edid[256] = {0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00, [18] = 1, [127] = 0x05};
    CU_ASSERT_EQUAL(panelrt_edid_validate(edid, 128), PANELRT_OK);
    CU_ASSERT_EQUAL(panelrt_edid_validate(edid, 127), PANELRT_EDID_SHORT);
    CU_ASSERT_EQUAL(panelrt_edid_validate(NULL, 128), PANELRT_BAD_ARGUMENT);
    edid[200] = 1;
    CU_ASSERT_EQUAL(panelrt_edid_validate(edid, 256), PANELRT_OK);
    edid[126] = 1;
    edid[127] = 0x04;
    CU_ASSERT_EQUAL(panelrt_edid_validate(edid, 255), PANELRT_EDID_SHORT);
    CU_ASSERT_EQUAL(panelrt_edid_validate(edid, 256), PANELRT_EDID_CHECKSUM);
    edid[255] = 0xFF;
    CU_ASSERT_EQUAL(panelrt_edid_validate(edid, 256), PANELRT_OK);
    edid[18] = 2;
    CU_ASSERT_EQUAL(panelrt_edid_validate(edid, 256), PANELRT_EDID_HEADER);
    edid[18] = 1;
    edid[6] = 0;
    CU_ASSERT_EQUAL(panelrt_edid_validate(edid, 256), PANELRT_EDID_HEADER);
}

static void test_hdmi_forum_override(void) {
    uint8_t edid[256] = {[126] = 1, [128] = 0x02, 0x03, 0x07, 0x00, 0xE2, 0x78, 0x03};
    CU_ASSERT_EQUAL(panelrt_edid_block_count(edid, 256), 4);
    CU_ASSERT_EQUAL(panelrt_edid_block_count(edid, 128), 2);
    edid[130] = 0x04; /* the timings start where the override would be */
    CU_ASSERT_EQUAL(panelrt_edid_block_count(edid, 256), 2);
    edid[130] = 0x07;
    edid[126] = 0;
    CU_ASSERT_EQUAL(panelrt_edid_block_count(edid, 256), 1);
}

UNIT_MAIN(UNIT_TEST(test_pins), UNIT_TEST(test_validate), UNIT_TEST(test_hdmi_forum_override))
