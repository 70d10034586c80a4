"""The EDID formats, as edid-decode reads them. Expected figures are from the datasheets' EDID tables."""

from outputs import spec_path
from support import Case, add_tests

# Checksum, size, clock, then front porch, sync and back porch across and down.
DATASHEETS = {
    "b101aw02_v0": (0xC7, "1024x600", "50.400", (24, 136, 160), (3, 1, 21)),
    "b156hb01_v0": (0x01, "1920x1080", "136.900", (48, 32, 90), (6, 4, 0)),
    "b156htt01_0": (0x0F, "1920x1080", "140.000", (48, 100, 30), (8, 14, 10)),
    "b156han01_1": (0x37, "1920x1080", "141.000", (16, 16, 152), (3, 14, 19)),
}


class EdidOutput(Case):
    def check_panel(self, stem):
        checksum, size, clock, across, down = DATASHEETS[stem]
        blob = self.panelc("emit", "edid", spec_path(stem)).raw
        self.assertEqual((len(blob), blob[127], sum(blob) % 256), (128, checksum, 0))
        hex_text = self.panelc("emit", "edid-hex", spec_path(stem)).out
        self.assertEqual(bytes.fromhex(hex_text), blob)
        for content in (blob, hex_text):
            decoded = " ".join(self.run_tool("edid-decode", self.write("edid", content)).out.split())
            self.assertIn("Manufacturer: AUO", decoded)
            self.assertRegex(decoded, rf"DTD 1: {size} [^(]* {clock}0* MHz \([^)]*\) "
                             r"Hfront {} Hsync {} Hback {} Hpol \w Vfront {} Vsync {} Vback {} ".format(*across, *down))

    def test_a_spec_without_an_edid_names_the_key(self):
        for name in ("edid", "edid-hex"):
            result = self.panelc("emit", name, self.write("p.panel", 'panel "P"\n'), status=1)
            self.assertIn("`edid`", result.err)
            self.assertEqual(result.raw, b"")


add_tests(EdidOutput, EdidOutput.check_panel, ((stem, stem) for stem in DATASHEETS))
