"""The pinout tables, read back as Markdown cells and by Python's csv."""

import csv
import html
import io
import re

from outputs import AUO, EXAMPLE, HOSTILE, hostile_spec, spec_path
from support import Case

PRINTABLE = [text for text in HOSTILE if text.isprintable()]


class Pinout(Case):
    def csv_rows(self, spec):
        return list(csv.DictReader(io.StringIO(self.panelc("emit", "pinout-csv", spec).out), strict=True))

    def table_rows(self, spec):
        """The cells of each pin's row. As in GitHub's tables, a bar ends a cell unless a backslash leads it."""
        lines = self.panelc("emit", "pinout", spec).out.splitlines()
        return [[html.unescape(re.sub(r"\\(.)", r"\1", cell.strip())) for cell in re.split(r"(?<!\\)\|", line)[1:-1]]
                for line in lines if re.match(r"\| \d", line)]

    def test_both_tables_have_every_pin_of_the_datasheet(self):
        for stem, count, pwm in zip(AUO, [40, 40, 40, 30], [(35, "PWM"), (35, "PWM"), (23, "BL PWM DIM"), (23, "BL_PWM")]):
            with self.subTest(stem):
                rows = [[row["pin"], row["name"], row["role"]] for row in self.csv_rows(spec_path(stem))]
                self.assertEqual([int(row[0]) for row in rows], list(range(1, count + 1)))
                self.assertEqual(rows[pwm[0] - 1][1:], [pwm[1], "backlight.pwm"])
                self.assertEqual([row[:3] for row in self.table_rows(spec_path(stem))], rows)

    def test_connectors_notes_and_sections(self):
        rows = self.csv_rows(EXAMPLE)
        self.assertEqual([row["connector"] for row in rows], ["CN1"] * 30 + ["CN2"] * 6)
        self.assertEqual(list(rows[1].values()), ["CN1", "2", "VDD", "power.vdd", "Logic supply", "6.2"])
        self.assertIn("## CN1 (section 6.2)\n\n- part: DC-30S\n", self.panelc("emit", "pinout", EXAMPLE).out)

    def test_tbd_and_errata_are_marked(self):
        spec = self.write("p.panel", 'connector "J" {\n pins = 2\n pin 1 = TBD\n pin 2 = nc "NC"\n}\n'
                          'erratum "Measured" {\n connector["J"].pin[2] = ground "GND"\n}\n')
        unknown, corrected = self.table_rows(spec)
        self.assertEqual(unknown[2], "TBD")
        self.assertRegex(corrected[3], "Erratum: Measured. Printed as nc")

    def test_hostile_text_stays_text_in_markdown(self):
        spec = self.write("p.panel", hostile_spec())
        self.assertNotRegex(self.panelc("emit", "pinout", spec).out, "[<\x1b\r\u202e]|\n#error")
        rows = self.table_rows(spec)
        self.assertEqual([len(row) for row in rows], [4] * len(HOSTILE))
        self.assertLessEqual({text.strip() for text in PRINTABLE}, {row[1] for row in rows})

    def test_hostile_text_stays_text_in_csv(self):
        rows = self.csv_rows(self.write("p.panel", hostile_spec()))
        self.assertEqual(len(rows), len(HOSTILE))
        self.assertLessEqual(set(PRINTABLE), {row["name"].lstrip("'") for row in rows})
        for cell in (cell for row in rows for cell in row.values()):
            self.assertNotRegex(cell, "^ *[-+=@]|[\x1b\r\n\u202e]")

    def test_a_spec_without_pins_names_the_key(self):
        for name in ("pinout", "pinout-csv"):
            self.assertIn("`connector`", self.panelc("emit", name, self.write("p.panel", 'panel "P"\n'), status=1).err)
