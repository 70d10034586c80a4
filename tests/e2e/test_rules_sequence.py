"""The rule that the power sequence can be met."""
from findings import RuleCase

RULE = "sequence_conflict"
RAMP = "T1 = 0.5 | - | 10 ms from vdd.rising to vdd.on"
HPD = "T3 = 0 | - | 200 ms from vdd.on to hpd.on by sink"


def spec(*rows):
    return "power_sequence @6.5 {\n" + "\n".join(rows) + "\n}\n"


def chain(most):
    return ["A = 10 | - | - ms from video.on to pwm.on", "B = 20 | - | - ms from pwm.on to backlight.on",
            f"C = - | - | {most} ms from video.on to backlight.on"]


class SequenceConflict(RuleCase):
    def test_sequence_conflict_fires(self):
        found = self.fires(RULE, spec(*chain(29)), "at least 10 ms", "at least 20 ms", "at most 29 ms", "by 1 ms")
        self.assertEqual(found["path"], "power_sequence.C")

    def test_sequence_conflict_near_miss(self):
        self.passes(spec(*chain(30)))

    def test_sequence_conflict_fires_on_a_strict_limit(self):
        self.fires(RULE, spec(*chain("<30")), "less than 30 ms")

    def test_sequence_conflict_fires_on_the_spread_of_a_ramp(self):
        self.fires(RULE, spec(RAMP, "T2 = 0 | - | 9.4 ms from vdd.on to video.on"), "spread of the ramp T1 (9.5 ms)")

    def test_sequence_conflict_near_miss_of_a_ramp(self):
        self.passes(spec(RAMP, "T2 = 0 | - | 9.5 ms from vdd.on to video.on"))

    def test_sequence_conflict_near_miss_with_a_promised_ramp(self):
        self.passes(spec(RAMP.replace("0.5", "TBD"), "T2 = 0 | - | 5 ms from vdd.on to video.on"))

    def test_sequence_conflict_fires_on_the_spread_of_a_sink_delay(self):
        self.fires(RULE, spec("T7 = 0 | - | 50 ms from video.on to picture.on by sink",
                              "T8 = 0 | - | 49 ms from picture.on to backlight.on"), "spread of the sink delay T7")

    def test_sequence_conflict_near_miss_because_hpd_is_seen(self):
        self.passes(spec(RAMP, HPD, "T4 = 0 | - | 1 ms from hpd.on to video.on"))

    def test_sequence_conflict_near_miss_because_hpd_need_not_be_awaited(self):
        self.passes(spec(RAMP, HPD, "T4 = 0 | - | 50 ms from vdd.on to video.on"))

    def test_sequence_conflict_fires_on_light_before_the_picture(self):
        self.fires(RULE, spec("T7 = 0 | - | 50 ms from video.on to picture.on by sink",
                              "T8 = 0 | - | 40 ms from video.on to backlight.on"), "never come before picture.on")

    def test_sequence_conflict_near_miss_against_the_default_order(self):
        self.passes(spec(RAMP, "A = 5 ms from video.on to vdd.rising", "B = 5 ms from backlight.on to pwm.on"))

    def test_sequence_conflict_fires_on_two_rows_for_one_ramp(self):
        self.fires(RULE, spec(RAMP, "T9 = 11 | - | - ms from vdd.rising to vdd.on"), "T1", "T9")

    def test_sequence_conflict_fires_on_the_off_time(self):
        self.fires(RULE, spec("A = 500 | - | - ms from vdd.off to vdd.rising",
                              "B = - | - | 400 ms from vdd.off to vdd.rising"), "by 100 ms")

    def test_sequence_conflict_fires_once_for_each_independent_conflict(self):
        found = self.findings(spec(*chain(29), "D = - | - | 5 ms from video.on to pwm.on",
                                   "E = 1 ms from pwm.off to video.off", "F = 1 ms from video.off to pwm.off"))
        self.assertEqual([finding["rule"] for finding in found], [RULE, RULE])

    def test_a_reversed_row_is_reported_once(self):
        self.fires("range_order", spec("T2 = 50 | - | 10 ms from vdd.on to video.on"))


class SequenceEvents(RuleCase):
    def test_sequence_events_fires(self):
        found = self.fires("sequence_events", spec(RAMP, "T2 = 0 | - | 50 ms from TBD to TBD"), "events of T2")
        self.assertEqual(found["path"], "power_sequence.T2")

    def test_sequence_events_near_miss(self):
        self.passes(spec(RAMP, "T2 = TBD | - | TBD ms from vdd.on to video.on"))
