"""The rules of the timing table, of `require` and of the link's bandwidth."""
from findings import EXAMPLE, RuleCase


def block(name, *rows):
    return name + " {\n" + "".join(f"    {row}\n" for row in rows) + "}\n"


def timing(*rows):
    return block("timing", *rows)


FHD = block("general", "pixels = 1920 x 1080", "color_depth = 6 bit")
TWO = "pixels_per_clock = 2"


class Active(RuleCase):
    def test_timing_active_fires(self):
        self.fires("timing_active", FHD + timing("v_active = 1008 line", "v_blank = 30 line", "v_total = 1110 line"),
                   "1008 lines", "has 1080", "general.pixels")

    def test_timing_active_fires_once_for_swapped_sections(self):
        for rows in (["h_active = 1080 px", "v_active = 1920 line"],
                     [TWO, "h_active = 1080 clk", "v_active = 1920 line"],
                     [TWO, "h_active = 1080 clk", "v_active = 960 line"]):
            with self.subTest(rows):
                self.fires("timing_active", FHD + timing(*rows), "h_active is 1080", "swapped")

    def test_timing_active_fires_for_pixels_written_as_clocks(self):
        self.fires("timing_active", FHD + timing(TWO, "h_active = 1920 clk", "h_total = 2200 clk", "v_total = 1125 line",
                                                 "clock = 74.25 MHz", "frame_rate = 60 Hz"), "3840 px", "whole pixels")

    def test_timing_active_fires_for_clocks_of_two_pixels(self):
        self.fires("timing_active", FHD + timing("h_active = 960 clk"), "pixels_per_clock = 2")

    def test_timing_active_near_miss(self):
        self.passes(FHD + timing(TWO, "h_active = 960 clk", "v_active = 1080 line"))
        self.passes(FHD + timing("pixels_per_clock = TBD", "h_active = 960 clk"))

    def test_a_lost_row_sets_off_no_rule(self):
        self.fires("unknown_key", self.example("pixels_per_clock", "pixels_per_clokc"))


class Sum(RuleCase):
    PARTS = ("h_front = 8 | 88 | 200 px", "h_sync = 4 | 44 | 100 px", "h_back = 8 | 148 | 200 px")

    def test_timing_sum_fires_in_each_column(self):
        for row, words in (("1091 | 1110 | 1130", "least v_total is 1091"), ("1090 | 1101 | 1130", "1080 + 30 = 1110"),
                           ("1090 | 1110 | 1310", "greatest v_total is 1310")):
            with self.subTest(row):
                self.fires("timing_sum", FHD + timing(f"v_total = {row} line", "v_blank = 10 | 30 | 50 line"), words)

    def test_timing_sum_fires_for_parts(self):
        self.fires("timing_sum", timing(*self.PARTS, "h_blank = - | 281 | - px"), "281", "280")
        self.fires("timing_sum", timing(*self.PARTS, "h_blank = - | - | 19 px"), "19", "20")
        self.fires("timing_sum", timing(*self.PARTS, "h_blank = 501 | - | - px"), "501", "500")
        self.fires("timing_sum", FHD + timing(*self.PARTS, "h_total = - | 2156 | - px"), "2200", "includes the sync")

    def test_timing_sum_near_miss(self):
        self.passes(FHD + timing(*self.PARTS, "h_blank = 100 | 280 | 400 px", "h_total = 2020 | 2200 | TBD px"))


class Clock(RuleCase):
    def table(self, clock, *rows):
        return FHD + timing(f"clock = - | {clock} | - MHz", "frame_rate = - | 60 | - Hz", "h_total = 2200 px",
                            "v_blank = 45 line", *rows)

    def test_timing_clock_fires(self):
        self.fires("timing_clock", timing("clock = 533.25 MHz", "h_total = 4400 px", "v_total = 2250 line",
                                          "frame_rate = 60 Hz"), "53.86 Hz", "594 MHz")
        self.fires("timing_clock", self.table("149.25"), "60.3 Hz")
        self.fires("timing_clock", self.table("147.75"), "59.7 Hz")

    def test_timing_clock_fires_for_a_factor_of_two(self):
        self.fires("timing_clock", self.table("74.25"), "30 Hz", "pixels_per_clock = 2")
        self.fires("timing_clock", self.table("148.5", TWO), "120 Hz", "pixels_per_clock = 1")

    def test_timing_clock_near_miss(self):
        self.passes(self.table("149.24"))
        self.passes(self.table("147.76"))
        self.passes(self.table("74.25", "pixels_per_clock = TBD"))

    def test_timing_rate_fires(self):
        self.fires("timing_rate", self.table("148.5", "line_rate = - | 67.1 | - kHz"), "67500 Hz")
        self.fires("timing_rate", self.table("148.5", "low_frame_rate = 40.0 Hz", "low_clock = 99.6 MHz"), "40.24 Hz")

    def test_timing_rate_near_miss(self):
        self.passes(self.table("148.5", "line_rate = - | 67.2 | - kHz"))
        self.passes(self.table("148.5", "low_frame_rate = 40.0 Hz", "low_clock = 99.4 MHz"))


class Unreachable(RuleCase):
    def table(self, rate, clock="68.67 | 70.93 | 72.885"):
        return FHD + timing(TWO, f"frame_rate = {rate} Hz", f"clock = {clock} MHz", "h_total = 2100 | 2130 | 2150 px",
                            "v_total = 1090 | 1110 | 1130 line")

    def test_timing_unreachable_fires(self):
        self.fires("timing_unreachable", self.table("40 | 60 | 60"), "40 Hz", "below 56.53 Hz", "68.67")
        self.fires("timing_unreachable", self.table("57 | 60 | 65"), "65 Hz", "above 63.68 Hz")

    def test_timing_unreachable_fires_once_for_total_and_blanking(self):
        self.fires("timing_unreachable",
                   FHD + timing("h_total = 2000 | - | - px", "v_total = 1084 | - | 3080 line", "v_blank = 4 | - | 2000 line",
                                "require h_total * v_total * 60 Hz < 149.1 MHz"), "3080 lines", "above 1242 lines", "149.1 MHz")

    def test_timing_unreachable_fires_once_when_no_mode_is_legal(self):
        self.fires("timing_unreachable", self.table("70 | - | 75"), "no mode")

    def test_timing_unreachable_near_miss(self):
        self.passes(self.table("56 | 60 | 64"))
        self.passes(self.table("- | 60 | -"))
        self.passes(self.table("40 | 60 | 60", clock="- | 70.93 | -"))
        self.passes(EXAMPLE)


class Requirement(RuleCase):
    def table(self, condition):
        return FHD + timing(TWO, "h_blank = - | 140 | - clk", "v_total = - | 1125 | - line", "frame_rate = - | 60 | - Hz",
                            f"require {condition}")

    def test_requirement_fires(self):
        self.fires("requirement", self.table("h_total * v_total * 60 Hz < 148 MHz"), "148500000", "148000000", "2200 px")
        for condition in ("pixel_clock < 148.5 MHz", "h_total != 1100 clk", "h_sync > 1 and v_blank > 45",
                          "v_total / -7 * 7 > -1125", "clock > 75 MHz when frame_rate >= 60 Hz"):
            with self.subTest(condition):
                self.fires("requirement", self.table(condition))

    def test_requirement_fires_outside_timing(self):
        self.fires("requirement", self.example("1      | -     | 100 %", "1 | 4 | 100 %"), "1 kHz", "pwm_duty")

    def test_requirement_near_miss(self):
        for condition in ("pixel_clock <= 148.5 MHz", "h_sync > 1 or v_blank > 45", "v_blank > 45 when h_sync > 1",
                          "v_blank > 45 when frame_rate > 60 Hz", "v_total / 7 * 7 >= 1125", "1 / h_sync < 1"):
            with self.subTest(condition):
                self.passes(self.table(condition))


class Link(RuleCase):
    def table(self, clock, *link):
        return FHD + block("link", *link) + timing(f"clock = {clock} MHz", "h_total = 2100 px", "v_total = 1120 line")

    def test_link_bandwidth_fires(self):
        self.fires("link_bandwidth", self.table("144.1", "kind = edp", "lanes = 2", "lane_rate = 1.62 Gbit/s"),
                   "2.594 Gbit/s", "2.592 Gbit/s")
        self.fires("link_bandwidth", self.table("361", "kind = edp", "lanes = 1"), "8.1 Gbit/s", "6.48 Gbit/s")
        self.fires("link_bandwidth", self.table("141", "kind = lvds", "channels = 1"), "141 MHz", "135 MHz")

    def test_link_bandwidth_near_miss(self):
        self.passes(self.table("144", "kind = edp", "lanes = 2", "lane_rate = 1.62 Gbit/s"))
        self.passes(self.table("360", "kind = edp", "lanes = 1"))
        self.passes(self.table("361", "kind = edp", "lanes = TBD"))
        self.passes(self.table("270", "kind = lvds", "channels = 2"))
