"""The source, compiled, linked with the runtime and run."""

from outputs import C_COMPILERS, CXX_COMPILERS, EXAMPLE, HOSTILE, hostile_spec, spec_path
from support import ROOT, SPECS, Case

INCLUDE = f"-I{ROOT / 'runtime'}"
RUNTIME = sorted((ROOT / "runtime").glob("*.c"))

# Section 6.3 of the B156HB01 V0 datasheet.
B156HB01_PINS = ("Reserved,VDD,VDD,V EEDID,TEST,Clk EEDID,DATA EEDID,Odd_Rin0-,Odd_Rin0+,VSS,Odd_Rin1-,Odd_Rin1+,VSS,"
                 "Odd_Rin2-,Odd_Rin2+,VSS,Odd_ClkIN-,Odd_ClkIN+,VSS,Even_Rin0-,Even_Rin0+,VSS,Even_Rin1-,Even_Rin1+,"
                 "VSS,Even_Rin2-,Even_Rin2+,VSS,Even_ClkIN-,Even_ClkIN+,VSS_LED,DM,DP,NC,PWM,LED_EN,Reserved,VDDLED,"
                 "VDDLED,VDDLED").split(",")


class Source(Case):
    def run_with(self, spec, body):
        """Runs `body` as main, with `panel` pointing to the spec's tables, and returns what it prints."""
        self.panelc("build", spec, "-o", self.tmp)
        main = self.write("main.c", f'#include "{spec.stem}.h"\n#include "panelrt.h"\n#include <stdio.h>\n'
                          f"int main(void) {{ const struct panelrt_panel *panel = &{spec.stem}_panel;\n{body}\n}}\n")
        self.run_tool(*C_COMPILERS[0], INCLUDE, main, f"{spec.stem}.c", *RUNTIME, "-o", "main")
        return self.run_tool(self.tmp / "main").out

    def test_every_source_compiles_without_a_warning(self):
        specs = [*SPECS, EXAMPLE, self.write("empty.panel", "# nothing yet\n"), self.write("7-up.panel", hostile_spec())]
        self.panelc("build", *specs, "-o", self.tmp)
        together = self.write("all.c", "".join(f'#include "{spec.stem}.{end}"\n' for spec in specs for end in "ch"))
        for compiler in C_COMPILERS:
            self.run_tool(*compiler, "-ffreestanding", INCLUDE, "-c", together)

    def test_a_program_prints_the_pinout(self):
        printed = self.run_with(spec_path("b156hb01_v0"), r"""
            const struct panelrt_pin *pin;
            for (uint16_t number = 1; (pin = panelrt_pin_by_number(panel->connectors, number)) != NULL; number++)
                printf("%s\n", pin->name);
            pin = panelrt_pin_by_role(panel->connectors, PANELRT_ROLE_BACKLIGHT_PWM, NULL);
            printf("%u %s\n", pin->number, pin->role_name);""")
        self.assertEqual(printed.splitlines(), [*B156HB01_PINS, "35 backlight.pwm"])

    def test_the_tables_hold_the_spec(self):
        printed = self.run_with(EXAMPLE, r"""
            const struct panelrt_range *total = &panel->timing->limits[PANELRT_H_TOTAL];
            printf("%s,%s,%u %u %u,", panel->name, panel->maker, total->min, total->typ, total->max);
            printf("%u %u,", panel->supply->vdd_uv.typ, panel->backlight->pwm_duty_ppm.min);
            printf("%d ", panel->supply->current_ua.known == PANELRT_HAS_MAX);
            printf("%d ", panel->link->mapping == PANELRT_MAPPING_JEIDA_18);
            printf("%d,%u", panelrt_edid_validate(panel->edid, panel->edid_size) == PANELRT_OK, panel->edid_size);""")
        self.assertEqual(printed, "DEMO156,Demo Optics,1700 1760 1900,3300000 10000,1 1 1,128")

    def test_a_requirement_binds_the_runtime(self):
        # 1900 x 1000 is within every row of the table, but 950 x 1000 x 60 Hz is 57 MHz, and not under 55.
        printed = self.run_with(EXAMPLE, r"""
            struct panelrt_mode mode = *panel->timing->preferred;
            struct panelrt_verdict verdict;
            printf("%d ", panelrt_mode_check(panel->timing, &mode, NULL) == PANELRT_OK);
            mode.h_back += 140;
            mode.v_back += 75;
            printf("%d ", panelrt_mode_check(panel->timing, &mode, &verdict) == PANELRT_OUT_OF_LIMITS);
            printf("%s", verdict.requirement->text);""")
        self.assertEqual(printed, "1 1 h_total / 2 * v_total * 60 Hz < 55 MHz")

    def test_hostile_text_comes_back_unchanged(self):
        printed = self.run_with(self.write("p.panel", hostile_spec()), r"""
            for (size_t at = 0; at < panel->connector_count; at++)
                printf("%s%c", panel->connectors[at].pins[0].name, 0);""")
        self.assertEqual(printed.split("\0")[:-1], HOSTILE)

    def test_a_tbd_pin_is_left_out(self):
        spec = self.write("p.panel", 'connector "A" {\n pins = 1\n pin 1 = TBD\n}\n'
                          'connector "B" {\n pins = 2\n pin 1 = TBD\n pin 2 = ground "GND"\n}\n')
        printed = self.run_with(spec, 'printf("%u %u %u", panel->connectors[0].pin_count,'
                                "panel->connectors[1].pin_count, panel->connectors[1].pins[0].number);")
        self.assertEqual(printed, "0 1 2")

    def test_cxx_links_with_the_tables(self):
        self.panelc("build", EXAMPLE, "-o", self.tmp)
        self.run_tool(*C_COMPILERS[0], INCLUDE, "-c", "example.c")
        main = self.write("main.cc", '#include "example.h"\n#include "panelrt.h"\n'
                          "int main() { return example_link.channels; }\n")
        self.run_tool(*CXX_COMPILERS[0], INCLUDE, main, "-x", "none", "example.o", "-o", "main")
        self.run_tool(self.tmp / "main", status=2)
