"""The frame of the datasheet importer: kinds of file, pages, the draft and the command. The datasheets are made up."""

import json
import os
from unittest import mock

import sheets
from sheets import Word
from support import ROOT, Case, add_tests

HEAD = ["Parameter", "Symbol", "Min", "Typ", "Max", "Unit"]
VDD = ["Supply voltage", "VDD", "3.0", "3.3", "3.6", "V"]
OLD_VDD = ["Supply voltage", "VDD", "4.5", "5.0", "5.5", "V"]
COVER = ["Product Specification", "Model Name: DM156XY01"]
TABLE = ["5.1 Electrical Characteristics", HEAD, VDD]
ROWS = [*COVER, *TABLE]
SUPPLY = {"min": 3.0, "typ": 3.3, "max": 3.6, "unit": "V", "source": "5.1"}
PDF = sheets.pdf(sheets.page(COVER), sheets.page(TABLE))


def filler(number):
    return sheets.page([f"Keep part {chr(64 + number)} of the module dry and clean"])


class SheetCase(Case):
    def draft(self, content):
        return self.panelc("import", self.write("sheet", content))

    def model(self, content):
        return json.loads(self.panelc("emit", "json", "--force", "-", stdin=self.draft(content).raw).out)

    def reads_supply(self, content):
        model = self.model(content)
        self.assertEqual((model["panel"], model["supply"]), ("DM156XY01", {"vdd": SUPPLY}))

    def refuses(self, content, *words, status=1):
        self.write("old.panel", "kept")
        result = self.panelc("import", self.write("sheet.pdf", content), "-o", "old.panel", status=status)
        self.assertEqual(len(result.err.splitlines()), 1, result.err)
        for word in words:
            self.assertIn(word, result.err)
        self.assertEqual((self.tmp / "old.panel").read_text(), "kept")


class Kinds(SheetCase):
    def test_a_spec_that_quotes_a_datasheet_stays_a_spec(self):
        text = ("# Product Specification\n# Electrical Characteristics\n# Parameter Min Typ Max Unit\n"
                'panel "X"\nsupply {\n    vdd = 3.0 | 3.3 | 3.6 Volt\n}\n')
        self.assertIn("sheet:6:", self.panelc("import", self.write("sheet", text), status=1).err)

    def test_every_spec_stays_a_spec(self):
        for spec in (ROOT / "specs").glob("*.panel"):
            self.assertEqual(self.panelc("import", spec).out, spec.read_text())

    def test_a_dump_with_a_title_stays_a_dump(self):
        dump = self.panelc("emit", "edid", ROOT / "tests/data/example.panel", "-o", "-").raw
        self.assertNotIn("draft", self.draft(f"EDID data:\n{dump.hex(' ')}\n").out)


add_tests(Kinds, SheetCase.reads_supply, {
    "pdf": PDF,
    "pdf_after_a_byte_order_mark": b"\xef\xbb\xbf" + PDF,
    **{f"pdf_turned_{turns}": sheets.pdf(sheets.page(ROWS), turns=turns) for turns in (1, 2, 3)},
    "tabs": sheets.tabbed(ROWS),
    "columns": sheets.columns(ROWS),
    "markdown": sheets.markdown(ROWS),
    "markup": sheets.markdown([*ROWS[:-1], ["**Supply<br>voltage**", "$V_{DD}$", "<b>3.0</b>", "3.3", "3.6", "[V]"]]),
    "full_width": sheets.tabbed([*ROWS[:-1], [*VDD[:2], "３．０", "\u00a03.3", "3.6", "Ｖ"]]),
    "utf16_crlf": sheets.tabbed(ROWS).replace("\n", "\r\n").encode("utf-16"),
    "windows_1252": sheets.tabbed([*ROWS, "At 25 °C"]).encode("cp1252"),
}.items())


class Pages(SheetCase):
    def test_a_subscript_joins_its_symbol(self):
        words = sheets.page([*ROWS[:-1], ["", "V", *VDD[2:]]])
        symbol = next(word for word in words if word.text == "V")
        self.reads_supply(sheets.pdf([*words, Word(symbol.x + 5.4, symbol.y + 3, "DD", 6)]))

    def test_a_footnote_mark_does_not_lengthen_a_number(self):
        words = sheets.page(ROWS)
        most = next(word for word in words if word.text == "3.6")
        self.assertNotIn("= 3.0 | 3.3 | 3.61", self.draft(sheets.pdf([*words, Word(most.x + 16.2, most.y - 4, "1", 5)])).out)

    def test_words_printed_twice_count_once(self):
        words = sheets.page(ROWS)
        self.reads_supply(sheets.pdf([*words, *(Word(word.x + 1.5, word.y + 1.5, word.text) for word in words)]))

    def test_a_watermark_is_no_cell(self):
        pages = [sheets.page(COVER), sheets.page(TABLE), filler(3)]
        self.reads_supply(sheets.pdf(*([*words, Word(295, 114, "7", 30)] for words in pages)))

    def test_a_table_runs_on_under_a_running_head(self):
        pages = [sheets.page(COVER), sheets.page(TABLE[:2]), sheets.page(TABLE[2:]), filler(4)]
        self.reads_supply(sheets.pdf(*([Word(40, 30, f"7. General Description {number} / 4"), *words]
                                       for number, words in enumerate(pages, 1))))

    def test_old_figures_in_the_record_of_revisions_are_not_read(self):
        record = ["Record of Revisions", "12-13 Electrical Characteristics", HEAD, OLD_VDD]
        self.reads_supply(sheets.pdf(sheets.page(COVER), sheets.page(record), sheets.page(TABLE)))

    def test_the_contents_open_no_section(self):
        contents = ["Contents", "1. General Description 3", "4. Absolute Maximum Ratings 4"]
        model = self.model(sheets.pdf(sheets.page(COVER), sheets.page(contents), sheets.page([HEAD, VDD])))
        self.assertNotIn("absolute_maximum", model)

    def test_a_numbered_note_opens_no_section(self):
        self.reads_supply(sheets.tabbed([*COVER, TABLE[0], "6. The timing is that of the module", "3.3V", HEAD, VDD]))

    def test_a_section_may_be_numbered_with_dashes(self):
        self.reads_supply(sheets.columns([*COVER, "5-1. Electrical Characteristics", HEAD, VDD]))

    def test_unread_pages_are_listed(self):
        garbled = ["".join(chr(ord(letter) - 29) if letter.isalpha() else " " for letter in line)
                   for line in ("power and signal", "the timing section", "input voltage rating")]
        told = self.draft(sheets.pdf(sheets.page(ROWS), sheets.page(garbled), [], [])).err
        self.assertIn("read page 2 by eye: the text is garbled", told)
        self.assertIn("read pages 3-4 by eye: pictures", told)
        self.refuses(sheets.pdf(sheets.page(garbled)), "garbled")

    def test_garbled_text_full_of_control_codes_is_no_edid_dump(self):
        lines = ["".join(chr(ord(letter) - 29) for letter in f"the input voltage of the section is 3.{digit} V")
                 for digit in range(5)]
        self.refuses(("\n".join(lines) + "\n\f") * 4, "garbled")


class Identity(SheetCase):
    def test_the_name_among_other_numbers(self):
        for cover in (["Customer Model No: XY1234-A", "Model No: DM156XY01"],
                      ["Customer's Part No: XY1234-A", "Part No: DM156XY01"],
                      ["Part Number: GP1560001", "Model Name: DM156XY01"], ["Model Name", "DM156XY01"]):
            with self.subTest(cover=cover):
                self.reads_supply(sheets.tabbed([*cover, *TABLE]))

    def test_name_maker_and_status(self):
        cover = ["( ) Preliminary Specification", "(V) Final Specification", "Customer Samsung",
                 "MODEL NO.: DM156XY", "SUFFIX: EA1", "Tianma Micro-electronics"]
        model = self.model(sheets.tabbed([*cover, *TABLE]))
        self.assertEqual([model[key] for key in ("panel", "maker", "status")], ["DM156XY-EA1", "Tianma", "final"])

    def test_the_name_of_the_file_says_nothing(self):
        result = self.panelc("import", self.write("DM156XY01.txt", sheets.tabbed(TABLE)))
        self.assertIn('panel "unnamed"', result.out)
        self.assertIn("name the panel", result.err)


class Command(SheetCase):
    FAULTY = sheets.tabbed([*ROWS, "6. Interface Timing", HEAD, ["Clock frequency", "DCLK", "60", "70", "80", "MHz"],
                            ["Horizontal total", "TH", "1500", "1500", "1500", "clk"],
                            ["Horizontal active", "THD", "1366", "1366", "1366", "clk"],
                            ["Horizontal blanking", "THB", "90", "90", "90", "clk"]])

    def test_a_value_has_its_section_and_page(self):
        self.assertIn("supply @5.1 {  # page 2\n    vdd = 3.0 | 3.3 | 3.6 V\n}\n", self.draft(PDF).out)

    def test_the_run_ends_with_what_was_found_and_what_is_left(self):
        self.assertRegex(self.draft(PDF).err, r"(?s)Found:\n.*supply +vdd\nLeft to do:\n.*not found: the timing\n")

    def test_findings_point_into_the_draft_and_do_not_stop_it(self):
        told = self.panelc("import", self.write("sheet", self.FAULTY), "-o", "new.panel").err
        self.assertIn("[timing_sum]", told)
        self.assertEqual(told.splitlines()[0], self.panelc("check", "new.panel", status=1).err.splitlines()[0])

    def test_strict_writes_no_faulty_draft(self):
        self.panelc("import", "--strict", self.write("sheet", self.FAULTY), "-o", "new.panel", status=1)
        self.assertFalse((self.tmp / "new.panel").exists())

    def test_other_commands_take_a_datasheet(self):
        self.panelc("import", self.write("sheet.pdf", PDF), "-o", "new.panel")
        self.panelc("diff", "sheet.pdf", "new.panel")
        result = self.panelc("emit", "json", "sheet.pdf")
        self.assertEqual(json.loads(result.out)["supply"]["vdd"], SUPPLY)
        self.assertIn("a draft", result.err)

    def test_standard_input_and_odd_names(self):
        expected = self.draft(PDF).out
        self.assertEqual(self.panelc("import", "-", stdin=PDF).out, expected)
        for name in ("-v", "a b;'$(c)'.pdf", "fd:0", "é\n.pdf"):
            self.write(name, PDF)
            self.assertEqual(self.panelc("import", "--", name).out, expected)

    def test_quoted_text_stays_text(self):
        result = self.draft(sheets.tabbed([*ROWS, ['Rush current "} \x1b[2J \u202e', "IRUSH", "1 2", "3 4", "5 6", "A"]]))
        self.assertNotRegex(result.out + result.err, "[\x1b\u202e]")
        self.panelc("check", "-", stdin=result.raw)


class Failures(SheetCase):
    def with_pdftotext(self, script):
        self.write("bin/pdftotext", f"#!/bin/sh\n{script}\n").chmod(0o755)
        return mock.patch.dict(os.environ, PATH=f"{self.tmp / 'bin'}:{os.environ['PATH']}")

    def test_a_scan(self):
        self.refuses(sheets.pdf([], [], []), "scan")

    def test_the_text_of_a_scan(self):
        self.refuses("\f\f\f\f", "scan")

    def test_no_panel(self):
        self.refuses(sheets.pdf(sheets.page(["How to bake a loaf of bread"])), "no table")

    def test_a_damaged_file(self):
        self.refuses(PDF[:60], "damaged")

    def test_an_encrypted_file(self):
        keys = f"/Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <{'11' * 32}> /U <{'22' * 32}> >> /ID [<00> <00>]"
        self.refuses(sheets.pdf(sheets.page(ROWS), trailer=keys), "encrypted")

    def test_no_pdftotext(self):
        with mock.patch.dict(os.environ, PATH=str(self.tmp)):
            self.refuses(PDF, "install poppler-utils", status=2)

    def test_a_slow_pdftotext_is_ended(self):
        with self.with_pdftotext("exec sleep 600"), mock.patch.dict(os.environ, PANELC_PDF_SECONDS="1"):
            self.refuses(PDF, "more than 1 s", status=2)

    def test_endless_output_is_cut_off(self):
        with self.with_pdftotext("exec yes"):
            self.refuses(PDF, "MiB")

    def test_a_pdftotext_that_reads_nothing_and_complains(self):
        with self.with_pdftotext("echo noise >&2; exit 1"):
            self.refuses(PDF + b" " * 2000000, "damaged")
