"""The header, as C and C++ compilers see it. Expected figures are those of the datasheets."""

from outputs import AUO, C_COMPILERS, CXX_COMPILERS, EXAMPLE, HOSTILE, hostile_spec, spec_path
from support import SPECS, Case


class Header(Case):
    def header(self, spec, name="panel.h"):
        return self.write(name, self.panelc("emit", "header", spec).raw).read_text(encoding="utf-8")

    def compile_everywhere(self, program):
        source = self.write("use.c", program)
        for compiler in C_COMPILERS + CXX_COMPILERS:
            self.run_tool(*compiler, "-fsyntax-only", source)

    def expect(self, spec, prefix, **values):
        """Has the preprocessor judge each macro. None stands for one that must not exist."""
        text = self.header(spec)
        tests = [f"defined {prefix}_{name}" if value is None else f"{prefix}_{name} != {value}"
                 for name, value in values.items()]
        program = '#include "panel.h"\n' + "".join(f"#if {test}\n#error {test}\n#endif\n" for test in tests)
        self.run_tool(*C_COMPILERS[0], "-fsyntax-only", self.write("use.c", program))
        return text

    def test_all_headers_compile_together_and_twice(self):
        self.panelc("build", *SPECS, EXAMPLE, "-o", self.tmp)
        self.compile_everywhere("".join(f'#include "{spec.stem}.h"\n' for spec in [*SPECS, EXAMPLE]) * 2)

    def test_preferred_pixel_clocks(self):
        for stem, clock in zip(AUO, [50_400_000, 141_860_000, 140_000_000, 141_000_000]):
            with self.subTest(stem):
                self.expect(spec_path(stem), stem.upper(), MODE_PIXEL_CLOCK_HZ=clock, SUPPLY_VDD_MAX_UV=3_600_000)

    def test_link_clock_and_pixel_clock_are_told_apart(self):
        text = self.expect(spec_path("b156hb01_v0"), "B156HB01_V0", TIMING_CLOCK_MAX_HZ=72_885_000,
                           TIMING_PIXEL_CLOCK_MAX_HZ=145_770_000, MODE_LINK_CLOCK_HZ=70_930_000,
                           MODE_H_ACTIVE=1920, MODE_H_TOTAL=2130, MODE_V_TOTAL=1110, MODE_DERIVED=1)
        self.assertRegex(text, r"MODE_H_FRONT +\d+ /\* derived \*/")
        self.expect(spec_path("b156han01_1"), "B156HAN01_1", MODE_LINK_CLOCK_HZ=None, MODE_DERIVED=0)

    def test_a_tbd_value_does_not_compile(self):
        self.assertIn("OPTICAL_RED_X_TYP_PPM is TBD", self.header(spec_path("b156han01_1")))
        use = '#include "panel.h"\nlong x = B156HAN01_1_OPTICAL_{}_X_TYP_PPM;\n'
        self.compile_everywhere(use.format("WHITE"))
        result = self.run_tool("gcc", "-fsyntax-only", self.write("tbd.c", use.format("RED")), status=1)
        self.assertIn("B156HAN01_1_OPTICAL_RED_X_TYP_PPM", result.err)

    def test_every_kind_of_row(self):
        text = self.expect(
            EXAMPLE, "EXAMPLE", GENERAL_PIXELS_X_PX=1600, GENERAL_ACTIVE_AREA_Y_UM=194_400,
            GENERAL_DIAGONAL_UM=396_240, LINK_KIND_LVDS=1, LINK_KIND_EDP=None, LINK_CHANNELS=2,
            ABSOLUTE_MAXIMUM_VDD_MIN_UV=-300_000, SUPPLY_CURRENT_TYP_UA=None, SUPPLY_VDD_UV=None,
            OPTICAL_WHITE_X_MIN_PPM=283_000, ENVIRONMENT_STORAGE_TEMPERATURE_MAX_MILLIDEGC=60_000,
            TIMING_H_ACTIVE_PX=1600, POWER_SEQUENCE_T1_MIN_US=500, POWER_SEQUENCE_T5_MIN_US=1,
            CONNECTOR_CN2_PIN_BACKLIGHT_PWM=5, CONNECTOR_CN1_PIN_GROUND_COUNT=8, CONNECTOR_CN1_PIN_GROUND_2=10,
            EDID_PRODUCT=0x0156, EDID_SIZE=128)
        words = " ".join(text.replace("\n *", "").split())
        for mark in ["Printed as 0.343 | 0.313 | 0.283", "Assumed: The drawing", "(-300000L)", ">0 ms */"]:
            self.assertIn(mark, words)

    def test_limits_are_rounded_inward_and_say_so(self):
        spec = self.write("p.panel", "supply {\n vdd = 3.0000001 | - | 3.5999999 V\n ddc = 3.3000004 V\n}\n")
        text = self.expect(spec, "P", SUPPLY_VDD_MIN_UV=3_000_001, SUPPLY_VDD_MAX_UV=3_599_999,
                           SUPPLY_DDC_MIN_UV=3_300_000, SUPPLY_DDC_MAX_UV=3_300_000)
        self.assertIn("rounded from 3.5999999 V", text)

    def test_values_hold_where_int_has_16_bits(self):
        self.header(spec_path("b156hb01_v0"))
        source = self.write("use.c", '#include "panel.h"\n_Static_assert(sizeof(int) == 2, "");\n'
                            '_Static_assert(B156HB01_V0_MODE_PIXEL_CLOCK_HZ / 1000 == 141860, "");\n'
                            '_Static_assert(-B156HB01_V0_TIMING_FRAME_RATE_MAX_MILLIHZ < 0, "");\n')
        self.run_tool(*C_COMPILERS[-1], "--target=msp430", "-fsyntax-only", source)

    def test_any_stem_becomes_an_identifier(self):
        for stem, prefix in [("7in-panel.v2", "PANEL_7IN_PANEL_V2"), ("_a  b_", "A_B"), ("+", "PANEL"),
                             ("\u00e9", "C3A9"), ("panelrt", "PANEL_PANELRT")]:
            with self.subTest(stem):
                self.expect(self.write(f"{stem}.panel", "supply {\n vdd = 5 V\n}\n"), prefix, SUPPLY_VDD_UV=5_000_000)

    def test_labels_do_not_collide(self):
        connectors = "".join(f'connector "{name}" {{\n pins = 1\n pin 1 = other "X"\n part = "{name}"\n}}\n'
                             for name in ["J-1", "J.1", "j 1", "J_1_2", "?", "!"])
        spec = self.write("p.panel", connectors + """power_sequence {
            T1     = TBD | - | 10 ms from vdd.rising to vdd.on
            t1     = 2 | - | - ms    from vdd.on to video.on
            T1_MIN = 300 ms          from video.on to backlight.on
        }\n""")
        self.expect(spec, "P", POWER_SEQUENCE_T1_MIN_US=None, POWER_SEQUENCE_T1_2_MIN_US=2000,
                    POWER_SEQUENCE_T1_MIN_2_US=300_000, CONNECTOR_J_1_3_PINS=1, CONNECTOR_UNNAMED_2_PINS=1)

    def test_hostile_text_stays_text(self):
        text = self.header(self.write("p.panel", hostile_spec()))
        self.assertNotRegex(text, "[\x1b\r\u202e]")
        self.compile_everywhere('#include "panel.h"\n')
        source = self.write("name.c", '#include "panel.h"\n#include <stdio.h>\n'
                            "int main(void) { return fputs(P_NAME, stdout) < 0; }\n")
        self.run_tool(*C_COMPILERS[0], source, "-o", "name")
        self.assertEqual(self.run_tool(self.tmp / "name").out, " ".join(HOSTILE[:-1]))

    def test_an_empty_spec_gives_a_valid_header_with_no_folder_in_it(self):
        self.assertNotIn(self.tmp.name, self.header(self.write("p.panel", "# nothing yet\n")))
        self.compile_everywhere('#include "panel.h"\n')
