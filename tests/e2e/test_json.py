"""The JSON, read by Python with exact decimals."""

import json
from decimal import Decimal

from outputs import AUO, EXAMPLE, HOSTILE, hostile_spec, spec_path
from support import Case


class Json(Case):
    def model(self, spec):
        return json.loads(self.panelc("emit", "json", spec).raw.decode("ascii"), parse_float=Decimal)

    def test_values_by_type(self):
        model = self.model(EXAMPLE)
        self.assertEqual((model["format"], model["panel"], model["status"]), (1, "DEMO156", "final"))
        self.assertEqual(model["general"]["pixels"], {"x": 1600, "y": 900})
        self.assertEqual(model["link"], {"kind": "lvds", "channels": 2, "mapping": "jeida_18"})
        self.assertEqual(model["origins"]["link.kind"], {"source": "2.1"})
        self.assertEqual(model["supply"]["vdd"],
                         {"min": 3, "typ": Decimal("3.3"), "max": Decimal("3.6"), "unit": "V", "source": "5.1"})
        self.assertEqual(model["timing"]["h_active"], {"min": 1600, "typ": 1600, "max": 1600, "unit": "px", "source": "6.4"})
        self.assertEqual(model["backlight"]["pwm_frequency"]["max"], 10_000)
        self.assertEqual(model["connectors"][0]["pins"][0], {"number": 1, "role": "ground", "name": "GND", "source": "6.2"})

    def test_unknown_is_not_zero(self):
        model = self.model(EXAMPLE)
        self.assertEqual(model["supply"]["current"], {"max": 500, "unit": "mA", "source": "5.1"})
        self.assertEqual(model["optical"]["contrast"]["typ"], "TBD")
        self.assertNotIn("touch", model)

    def test_power_sequence(self):
        rows = self.model(EXAMPLE)["power_sequence"]
        self.assertEqual(rows["T3"], {"min": 200, "unit": "ms", "from": "video.on", "to": "backlight.on", "source": "6.5"})
        self.assertEqual((rows["T5"]["min"], rows["T5"]["min_strict"]), (0, True))
        self.assertEqual(rows["T11"]["assumed"], "The drawing has no label here.")

    def test_history(self):
        model = self.model(EXAMPLE)
        storage = model["environment"]["storage_temperature"]
        self.assertEqual(storage["max"], 60)
        self.assertEqual([(row["max"], row["source"]) for row in storage["statements"]], [(65, "2.1"), (60, "4.2")])
        self.assertEqual(model["errata"][0]["corrections"], [
            {"path": "optical.white_x", "printed": "0.343 | 0.313 | 0.283", "value": "0.283 | 0.313 | 0.343"}])
        self.assertEqual(model["optical"]["white_x"]["printed"], "0.343 | 0.313 | 0.283")
        self.assertEqual([revision["id"] for revision in model["revisions"]], ["0.1", "1.0"])
        self.assertEqual(model["revisions"][1]["was"][0]["path"], "backlight.vled")
        self.assertEqual(model["waivers"][0]["rule"], "restated")
        self.assertEqual([row["path"] for row in model["requirements"]], ["backlight.require[1]", "timing.require[1]"])

    def test_modes_of_the_datasheets(self):
        models = [self.model(spec_path(stem)) for stem in AUO]
        self.assertEqual([(model["mode"]["pixel_clock_hz"], model["mode"]["from"]) for model in models],
                         [(50_400_000, "edid"), (141_860_000, "timing"), (140_000_000, "edid"), (141_000_000, "edid")])
        self.assertEqual([model["mode"]["derived"] for model in models], [False, True, False, False])
        self.assertEqual([model["edid"]["hex"][254:] for model in models], ["c7", "01", "0f", "37"])
        self.assertEqual([mode["pixel_clock_hz"] for mode in models[3]["edid"]["timings"]], [141_000_000, 94_000_000])

    def test_free_form_rows_keep_every_digit(self):
        numbers = ["0.1", "1.23456789012345", "99999999999999.9", "-0.00000000000001", "999999999999999"]
        rows = "".join(f" row{index} = {number} G\n" for index, number in enumerate(numbers))
        info = self.model(self.write("p.panel", f'info "tests" @7 {{\n{rows}}}\n'))["info"][0]
        self.assertEqual([row["cells"] for row in info["rows"]], [[{"value": Decimal(n), "unit": "G"}] for n in numbers])

    def test_hostile_text_comes_back_unchanged(self):
        connectors = self.model(self.write("p.panel", hostile_spec()))["connectors"]
        self.assertEqual([(c["name"], c["part"], c["pins"][0]["note"]) for c in connectors], [(t, t, t) for t in HOSTILE])

    def test_an_empty_spec_states_nothing(self):
        model = self.model(self.write("p.panel", "# nothing yet\n"))
        self.assertEqual({key: value for key, value in model.items() if value}, {"format": 1})
