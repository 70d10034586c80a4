"""DisplayID extensions and block maps written from named fields, as edid-decode reads them."""
import json

from findings import RuleCase
from support import add_tests

BASE = ('panel "T";edid {;manufacturer = "AUO";product = 1;detailed_timing {;pixel_clock = 25.2 MHz;h_active = 640;'
        'h_front = 16;h_sync = 96;h_back = 48;v_active = 480;v_front = 10;v_sync = 2;v_back = 33;};')
TIMING = ("detailed_timing {;pixel_clock = 938.25 MHz;h_active = 5120;h_front = 48;h_sync = 32;h_total = 5280;"
          "v_active = 2880;v_front = 73;v_sync = 5;v_back = 4;h_sync_polarity = positive;aspect = ratio_16_9;preferred = yes;}")
TILES = "h_tiles = 18;v_tiles = 35;h_location = 17;v_location = 33;resolution = 2560 x 2880;product = 7;serial = 9;"
RATES = "min_pixel_clock = 100 MHz;max_pixel_clock = 700.5 MHz;min_v_rate = 47.9 Hz;"


def edid(rows):
    """In `rows`, a semicolon ends a line."""
    return f"{BASE}{rows};}};".replace(";", "\n")


def spec(version, block, rows):
    return edid(f"displayid {{;version = {version};{block} {{;{rows};}};}}")


READ = {
    "type_1": (spec(1.3, "type_1_timings", TIMING), "5120x2880", "938.250", "16:9", "preferred",
               "Hfront 48 Hsync 32 Hback 80 Hpol P", "Vfront 73 Vsync 5 Vback 4 Vpol N"),
    "type_7": (spec(2.0, "type_7_timings", TIMING.replace("938.25", "938.251").replace("h_sync_p", "v_sync_p")),
               "938.251", "Hback 80 Hpol N", "Vback 4 Vpol P"),
    "product_1": (spec(1.3, "product_identification", 'manufacturer = "BOE";product = 0x1234;serial = 4000000000;week = 9;'
                       'year = 2021;product_name = "A name of some length"'),
                  "Code: 4660", "Number: 4000000000", "Manufacture: 2021, Week 9", "ID: A name of some length", "42 4f 45"),
    "product_2": (spec(2.0, "product_identification", "oui = 0x123456;model_year = 2255"), "12-34-56", "Model Year: 2255"),
    "parameters_1": (spec(1.3, "display_parameters", "size = 34.42 x 19.36 cm;resolution = 1920 x 1080;gamma = 2.4;aspect_ratio = 1.78;"
                          "features = fixed_timing, audio;color_depth = 6;overall_color_depth = 8"),
                     "344.2 mm x 193.6 mm", "format: 1920x1080", "Fixed timing Audio support on video", "Gamma: 2.40",
                     "ratio: 1.78", "native: 6", "overall: 8"),
    "parameters_2": (spec(2.0, "display_parameters", "revision = 1;size = 344.2 x 193.6 mm;scan = up_left;luminance_kind = guidance;"
                          "red_x = 0.625;red_y = 0.25;white_y = 0.5;max_full_luminance = 400 cd/m2;max_luminance = 65504 cd/m2;"
                          "min_luminance = 0.0005 cd/m2;technology = oled;dark_theme = yes;gamma = 2.2;external_speakers = yes"),
                     "344.2 mm x 193.6 mm", "Bottom to Top, Right to Left", "Guidance", "#1: (0.625000, 0.250000)",
                     "Point: (0.000000, 0.500000)", "(Full Coverage): 400.000", "Rectangular Coverage): 65504.000",
                     "Minimum Luminance: 0.000500", "Organic LED", "Dark Theme Preferred", "EOTF: 2.20", "not integrated"),
    "parameters_2_large": (spec(2.0, "display_parameters", "size_in_whole_mm = yes;size = 8000 x 4500 mm;coordinates = cie_1976"),
                           "8000 mm x 4500 mm", "CIE 1976", "Minimum Luminance: do not use"),
    "range_1": (spec(1.3, "range_limits", RATES + "max_v_rate = 143.1 Hz;min_h_rate = 30 kHz;max_h_rate = 250 kHz;cvt = yes"),
                "100.000-700.500 MHz", "30-250 kHz", "47-144 Hz", "Supports CVT"),
    "range_2": (spec(2.0, "range_limits", RATES + "revision = 1;max_v_rate = 360 Hz;seamless = yes"),
                "Clock: 700500 kHz", "Rate: 47 Hz", "Rate: 360 Hz", "Support: Yes"),
    "adaptive_sync": (spec(2.0, "adaptive_sync", "range {;min_v_rate = 48 Hz;max_v_rate = 480 Hz;max_increase = 2.25 ms;}"),
                      "Min Refresh Rate: 48 Hz", "Max Refresh Rate: 480 Hz", "Increase: 2.25 ms"),
    "tiling_1": (spec(1.3, "tiling", TILES + 'manufacturer = "DEL";when_alone = scaled;single_enclosure = yes;bezel = yes;'
                      "bezel_step = 0.5 px;top_bezel = 3;left_bezel = 8"),
                 "horizontal tiles: 18 Num vertical tiles: 35", "location: 17, 33", "2560x2880", "ID: DEL", "scaled to fit",
                 "a single physical", "Top bevel size: 1.5", "Left bevel size: 4.0", "Code: 7", "Number: 9"),
    "tiling_2": (spec(2.0, "tiling", TILES + "oui = 0x123456"), "(0x28)", "ID: 12-34-56"),
    "lvds": (spec(1.3, "display_interface", "interface = lvds;links = 2;interface_version = 1.2;rgb_depths = bpc_6, bpc_8;"
                  "spread_spectrum = center;spread = 1.5 %;supplies = mv_3300;de_level = low;clock_edge = rising"),
             "Type: LVDS", "Links: 2", "Version: 1.2", "RGB encoding: 6, 8", "Center Spread 1.5%", "supports 3.3V",
             "Active Low", "Rising Edge"),
    "proprietary": (spec(1.3, "display_interface", "interface = proprietary;timing_mode = fixed;content_protection = hdcp;"
                         "content_protection_version = 2.2"), "PDI Fixed Mode", "HDCP 2.2"),
    "features": (spec(2.0, "interface_features", "rgb_depths = bpc_10;ycbcr420_depths = bpc_12;ycbcr420_min_pixel_clock = 594 MHz;"
                      "audio_rates = hz_48000;color_spaces = dci_p3;combination {;color_space = bt2020;eotf = hlg;}"),
                 "RGB encoding: 10", "4:2:0 encoding: 12", "594.000 MHz", "(kHz): 48", "1: DCI-P3", "BT.2020/Hybrid Log"),
    "block_map": (edid("block_map {;blocks = cta, displayid;};cta {;};displayid {;version = 1.3;}"),
                  "Block 2: CTA-861 Extension Block Block 3: DisplayID"),
}

REFUSED = {
    "long_name": (spec(1.3, "product_identification", f'manufacturer = "BOE";product_name = "{"N" * 107}"'), "at most 106"),
    "small_letters": (spec(1.3, "product_identification", 'manufacturer = "boe"'), "three capital letters"),
    "week_and_model_year": (spec(2.0, "product_identification", "oui = 1;model_year = 2020;week = 2"), "week does not go with"),
    "depth_of_14": (spec(2.0, "display_parameters", "color_depth = 14 bit"), "12 or 16 bit"),
    "bright": (spec(2.0, "display_parameters", "max_luminance = 70000 cd/m2"), "65504"),
    "negative_luminance": (spec(2.0, "display_parameters", "min_luminance = -1 cd/m2"), "from 0"),
    "wide": (spec(2.0, "display_parameters", "size = 8000 x 4500 mm"), "6553.5 mm"),
    "many_tiles": (spec(2.0, "tiling", TILES.replace("18", "65") + "oui = 1"), "at most 64"),
    "supplies_without_lvds": (spec(1.3, "display_interface", "interface = displayport;supplies = mv_3300"), "does not go with"),
    "eight_combinations": (spec(2.0, "interface_features", "combination {;color_space = srgb;eotf = srgb;};" * 8), "at most 7"),
    "long_map": (edid("block_map {;blocks = " + ", ".join(["cta"] * 127) + ";}"), "at most 126"),
}


class DisplayId(RuleCase):
    def blob(self, text):
        return self.panelc("emit", "edid", self.write("t.panel", text)).raw

    def imported(self, blob):
        text = self.panelc("import", self.write("t.bin", blob)).out
        self.assertEqual(self.blob(text), blob)
        return text

    def test_native_depth_has_the_codes_of_the_standard(self):
        for code, bits in enumerate((6, 8, 10, 12, 16), 1):
            blob = self.blob(spec(2.0, "display_parameters", f"color_depth = {bits} bit"))
            self.assertEqual(blob[128 + 5 + 30], code)
            self.assertIn(f"= {bits} bit", self.imported(blob))

    def test_seamless_clears_its_bit(self):
        for row, bit in (("seamless = yes", 0), ("seamless = no", 0x10), ("", 0x10)):
            blob = self.blob(spec(2.0, "adaptive_sync", f"range {{;min_v_rate = 48 Hz;max_v_rate = 60 Hz;{row};}}"))
            self.assertEqual(blob[128 + 5 + 3], bit)
            self.assertEqual("seamless" in self.imported(blob), bit == 0)

    def test_luminance_comes_back_as_written(self):
        for luminance in ("0", "0.00000006", "0.0005", "0.05", "616.5", "65504"):
            blob = self.blob(spec(2.0, "display_parameters", f"min_luminance = {luminance} cd/m2"))
            self.assertIn(f"= {luminance} cd/m2", self.imported(blob))

    def test_malformed_block_stays_as_bytes(self):
        self.assertIn("data_block", self.imported(self.blob(spec(1.3, "data_block", "tag = 0x12;bytes { 01 02 }"))))

    def test_json_lists_the_timing(self):
        model = json.loads(self.panelc("emit", "json", self.write("t.panel", READ["type_1"][0])).out)
        timing = model["edid"]["timings"][1]
        self.assertEqual([timing[key] for key in ("pixel_clock_hz", "h_back", "v_front", "h_sync_polarity")],
                         [938250000, 80, 73, "positive"])


def is_read(case, row):
    text, *phrases = row
    blob = case.blob(text)
    decoded = " ".join(case.run_tool("edid-decode", case.write("t.bin", blob)).out.split())
    for phrase in phrases:
        case.assertIn(phrase, decoded)
    case.assertNotRegex(case.imported(blob), "bytes|data_block")


def is_refused(case, row):
    case.fires("edid_field", *row)


add_tests(DisplayId, is_read, READ.items())
add_tests(DisplayId, is_refused, ((f"refuses_{name}", row) for name, row in REFUSED.items()))
