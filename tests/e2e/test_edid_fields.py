"""EDIDs written from named fields, as edid-decode reads them."""
import re

from findings import RuleCase
from support import add_tests

TIMING = dict(pixel_clock="146.77 MHz", h_active=1280, h_front=34, h_sync=260, h_back=154,
              v_active=960, v_front=1, v_sync=3, v_back=47)
RANGE = "min_v_rate = 48 Hz; max_v_rate = {} Hz; min_h_rate = 30 kHz; max_h_rate = 160 kHz; max_pixel_clock = 170 MHz"


def spec(rows="", **changes):
    """In `rows`, a semicolon ends a line."""
    timing = "".join(f"{key} = {value};" for key, value in {**TIMING, **changes}.items() if value is not None)
    return f'panel "T";edid {{;manufacturer = "AUO";product = 0x10ED;detailed_timing {{;{timing}}};{rows};}};'.replace(";", "\n")


def limits(rows="", most=75):
    return f"range_limits {{;{RANGE.format(most)};{rows};}}"


READ = {
    "sync_of_260_pixels": (spec(), "Hfront 34 Hsync 260 Hback 154", "Vfront 1 Vsync 3 Vback 47", "146.770", "Manufacturer: AUO", "Model: 4333"),
    "fastest_clock": (spec(pixel_clock="655.35 MHz"), "655.350"),
    "front_porch_of_63": (spec(v_front=63), "Vfront 63 Vsync 3 Vback 47"),
    "totals": (spec(h_back=None, h_total=1728, v_back=None, v_blank=51), "Hback 154", "Vback 47"),
    "polarity_and_size": (spec(h_sync_polarity="positive", size="34.4 x 19.3 cm"), "Hpol P", "Vpol N", "344 mm x 193 mm"),
    "name_of_13": (spec('product_name = "ABCDEFGHIJKLM"'), "Name: 'ABCDEFGHIJKLM'"),
    "strings": (spec('serial_text = "S1";text = "T2"'), "Serial Number: 'S1'", "String: 'T2'"),
    "digital": (spec("color_depth = 10 bit;interface = displayport;screen_size = 34 x 19 cm;gamma = 2.4;model_year = 2020;color_formats = ycbcr444"),
                "channel: 10", "DisplayPort", "34 cm x 19 cm", "Gamma: 2.40", "Model year: 2020", "YCrCb 4:4:4"),
    "analog": (spec("version = 1.3;input = analog;signal_level = mv_714_286;sync = separate;power_states = suspend"),
               "0.714", "Separate", "DPMS levels: Suspend", "RGB color display"),
    "aspect_ratio": (spec("aspect_ratio = 1.78"), "Aspect ratio: 1.78"),
    "chromaticity": (spec("red_x = 0.5;white_y = 0.25"), "Red : 0.5000", "0.2500"),
    "standard_timings": (spec("standard_timing = 1280 x 1024 x 75 Hz;standard_timings {;standard_timing = 1440 x 900 x 60 Hz;}"), "1280x1024 75.0", "1440x900 59.8"),
    "range_offset": (spec(limits(most=359.1).replace("170", "161")), "48-360 Hz V, 30-160 kHz H, max dotclock 170 MHz"),
    "range_gtf": (spec(limits("formula = secondary_gtf;gtf_start = 80 kHz;gtf_c = 40;gtf_m = 600;gtf_k = 128;gtf_j = 20.5")),
                  "Start frequency: 80 kHz", "C: 40.0", "M: 600", "K: 128", "J: 20.5"),
    "range_cvt": (spec(limits("formula = cvt;clock_reduction = 1.25 MHz;max_h_active = 1920;aspects = ratio_16_9;blanking = reduced;scaling = h_shrink;preferred_rate = 60 Hz")),
                  "168.75 MHz", "per line: 1920", "ratios: 16:9", "reduced blanking", "Horizontal shrink", "refresh: 60 Hz"),
    "color_point": (spec("color_point {;index = 1;white_x = 0.25;white_y = 0.5;gamma = 1.8;}"), "Index: 1 White: 0.2500, 0.5000 Gamma: 1.80"),
    "color_management": (spec("color_management {;red_a3 = -1.5;red_a2 = 2;green_a3 = 0;green_a2 = 0;blue_a3 = 0;blue_a2 = 0.07;}"), "Red a3 : -1.50", "Red a2 : 2.00", "Blue a2 : 0.07"),
    "cvt_code": (spec("cvt_codes {;code {;v_active = 1080;aspect = ratio_16_9;rates = hz_75;preferred_rate = hz_75;};}"), "1920x1080 74.9"),
    "manufacturer_data": (spec("manufacturer_data {;tag = 0x0F;data = 0x12, 0x34;}"), "(0x0f): 00 0f 00 12 34 00"),
    "sloppy": (spec('unused_standard_timing = 0x0000;text {;string = "AB\\u{80}C";padding = 0x0A;}'), "41 42 80 43 0a"),
}

REFUSED = {
    "clock": (spec(pixel_clock="712.75 MHz"), "655.35 MHz"),
    "no_clock": (spec(pixel_clock="0 MHz"), "0.01 MHz"),
    "front_porch_of_64": (spec(v_front=64), "v_front", "63"),
    "name_of_14": (spec('product_name = "ABCDEFGHIJKLMN"'), "14", "13"),
    "name_beyond_ascii": (spec('product_name = "Caf\u00e9"'), "ASCII"),
    "total_against_back_porch": (spec(h_total=1700), "h_total", "h_back"),
    "total_too_small": (spec(h_back=None, h_total=1573), "h_total", "1574"),
    "blanking_too_small": (spec(v_back=None, v_blank=3), "v_blank", "at least 4"),
    "odd_depth": (spec("color_depth = 7 bit"), "multiple of 2"),
    "depth_in_1_3": (spec("version = 1.3;color_depth = 8 bit"), "version"),
    "fifth_descriptor": (spec('text = "a";' * 4), "at most 4"),
    "ninth_standard_timing": (spec("standard_timing = 800 x 600 x 60 Hz;" * 9), "8"),
    "standard_height": (spec("standard_timing = 1360 x 768 x 60 Hz"), "765"),
    "rate": (spec(limits(most=511)), "510 Hz"),
    "rate_in_1_3": (spec("version = 1.3;" + limits(most=256)), "255 Hz"),
    "short_descriptor": (spec("bytes { 00 00 }"), "18"),
    "version_2": (spec("version = 2.0"), "1.4"),
}


class Fields(RuleCase):
    def blob(self, text):
        return self.panelc("emit", "edid", self.write("t.panel", text)).raw

    def decoded(self, text, *flags):
        return " ".join(self.run_tool("edid-decode", *flags, self.write("t.bin", self.blob(text))).out.split())

    def test_defaults_conform(self):
        self.assertIn("conformity: PASS", self.decoded(spec('product_name = "T"'), "--check"))

    def test_established_names_say_their_modes(self):
        blob = bytearray(self.blob(spec("established_timings_3 {;}")))
        for at, bit in [(at, bit) for at in (35, 36, *range(78, 83)) for bit in range(8)] + [(37, 7), (83, 4), (83, 5), (83, 6), (83, 7)]:
            one = bytearray(blob)
            one[at] = 1 << bit
            one[127] = -sum(one[:127]) % 256
            dump = self.write("one.bin", bytes(one))
            size, rate, reduced = re.search(r"[a-z]+_(\d+x\d+i?)_(\d+)(_rb)?", self.panelc("import", dump).out).groups()
            seen = re.search(r"(?:DMT|IBM|Apple).*: +(\d+x\d+i?) +([\d.]+) Hz(.*)", self.run_tool("edid-decode", dump).out)
            self.assertEqual((size, bool(reduced)), (seen[1], "RB" in seen[3]))
            self.assertAlmostEqual(int(rate), float(seen[2]), delta=1)

    def test_patch_takes_the_place_of_a_dummy(self):
        self.assertIn("Name: 'New'", self.decoded(spec() + 'erratum "Named" {\nedid.product_name = "New"\n}\n'))


def is_read(case, row):
    text, *phrases = row
    decoded = case.decoded(text)
    for phrase in phrases:
        case.assertIn(phrase, decoded)
    blob = case.blob(text)
    imported = case.panelc("import", case.write("t.bin", blob)).out
    case.assertNotIn("bytes", imported)
    case.assertEqual(case.blob(imported), blob)


def is_refused(case, row):
    case.fires("edid_field", *row)


add_tests(Fields, is_read, READ.items())
add_tests(Fields, is_refused, ((f"refuses_{name}", row) for name, row in REFUSED.items()))
