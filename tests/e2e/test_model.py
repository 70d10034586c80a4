"""What a spec means, seen through its JSON."""
import json

from support import Case

TIMING = """
timing {
    pixels_per_clock = 2
    frame_rate = - | 60 | - Hz
    h_total  = 850 | 880 | 950 clk
    h_active = 1600 px
    v_active = 900 line
    v_blank  = - | 25 | - line
    %s
}
"""

HISTORY = """
supply { vdd = 3.0 | 3.3 | 3.6 V }
backlight { vled = 7 | 12 | 20 V }
connector "J" { pin 1 = test "BIST" }
erratum "Too low." { backlight.vled = 7 | 12 | 21 V }
revision "a" 2020-01-01 "First"
revision "b" 2020-02-29 "Second" {
    was supply.vdd = 5 V
    was backlight = TBD
}
revision "c" - "Third" {
    was supply.vdd = 2.5 V
    was connector["J"].pin[1] = nc "NC"
}
"""


def cells(row):
    return [row.get(column) for column in ("min", "typ", "max")]


class Model(Case):
    def model(self, text, revision=""):
        return json.loads(self.panelc("emit", "json", f"{self.write('t.panel', text)}{revision}").out)

    def test_units_convert_exactly(self):
        model = self.model("supply { vdd = 3000 mV | 3.3 | 3.6 V }\ngeneral { diagonal = 15.6 in }")
        self.assertEqual(cells(model["supply"]["vdd"]), [3.0, 3.3, 3.6])
        self.assertEqual(model["general"]["diagonal"]["typ"], 396.24)

    def test_unknown_cells_stay_unknown(self):
        self.assertEqual(cells(self.model("supply { current = - | TBD | 0.5 A }")["supply"]["current"]), [None, "TBD", 500])

    def test_restated_limits_intersect_and_first_typical_wins(self):
        model = self.model("backlight {\nvled = 5 | 12 | 21 V @1\nvled = 6 | 9 | 24 V @2\nvled = TBD @3\n}")
        self.assertEqual(cells(model["backlight"]["vled"]), [6, 12, 21])

    def test_clocks_become_pixels_whatever_the_order(self):
        model = self.model("timing {\nh_total = 850 | 880 | 950 clk\npixels_per_clock = 2\n}")
        self.assertEqual(cells(model["timing"]["h_total"]), [1700, 1760, 1900])

    def test_clocks_are_unknown_when_their_factor_is(self):
        model = self.model("timing {\npixels_per_clock = TBD\nh_total = 880 clk\n}")
        self.assertEqual(model["timing"]["h_total"]["typ"], "TBD")

    def test_blanking_is_split_by_the_documented_rule(self):
        mode = self.model(TIMING % "clock = - | 48.84 | - MHz")["mode"]
        parts = [mode[f"{axis}_{part}"] for axis in "hv" for part in ("front", "sync", "back")]
        self.assertEqual(parts, [40, 40, 80, 6, 6, 13])

    def test_clock_is_derived_from_the_rate(self):
        self.assertEqual(self.model(TIMING % "")["mode"]["pixel_clock_hz"], 1760 * 925 * 60)

    def test_revisions_are_undone_newest_first(self):
        now, second, first = (self.model(HISTORY, at) for at in ("", "@b", "@a"))
        self.assertEqual([model["supply"]["vdd"]["typ"] for model in (now, second, first)], [3.3, 2.5, 5])
        self.assertEqual([model["backlight"]["vled"]["max"] for model in (now, second, first)], [21, 21, "TBD"])
        self.assertEqual([model["connectors"][0]["pins"][0]["role"] for model in (now, second)], ["test", "nc"])

    def test_unknown_revision_lists_the_known_ones(self):
        self.assertIn("a, b, c", self.panelc("emit", "json", f"{self.write('t.panel', HISTORY)}@d", status=1).err)

    def test_erratum_keeps_the_events_of_a_delay(self):
        model = self.model("power_sequence { T7 = 500 | - | - ms from vdd.off to vdd.rising }\n"
                           'erratum "Needs more." { power_sequence.T7 = 0.8 | - | - s }')
        row = model["power_sequence"]["T7"]
        self.assertEqual((row["min"], row["from"], row["to"]), (800, "vdd.off", "vdd.rising"))

    def test_erratum_with_a_section_replaces_only_that_statement(self):
        model = self.model("backlight {\nvled = 5 | - | 21 V @1\nvled = 9 | - | 24 V @2\n}\n"
                           'erratum "Typo." { backlight.vled = 6 | - | 24 V @2 }')
        self.assertEqual(cells(model["backlight"]["vled"]), [6, None, 21])

    def test_erratum_in_other_units_changes_nothing(self):
        spec = self.write("t.panel", 'supply { vdd = 3.3 V }\nerratum "Idle." { supply.vdd = 3300 mV }')
        self.assertIn("[unused_erratum]", self.panelc("check", spec).err)

    def test_restated_row_is_exact_only_when_its_cells_agree(self):
        spec = self.write("t.panel", "supply {\nddc = 3.0 | 3.2 | 3.6 V @1\nddc = 3.3 V @2\n}")
        self.assertNotIn("T_SUPPLY_DDC_UV", self.panelc("emit", "header", spec, "--force").out)


class TwoErrata(Case):
    def test_a_row_keeps_both_reasons(self):
        spec = self.write("t.panel", """supply {\n vdd = 33 V\n}
            erratum "First." {\n supply.vdd = 3 V\n}
            erratum "Second." {\n supply.vdd = 3.3 V\n}\n""")
        self.assertIn("First. Second.", self.panelc("emit", "header", spec).out)
