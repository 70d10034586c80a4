"""The commands: their arguments, their exit statuses, and what they leave on the disk."""

import re

from support import ROOT, Case, add_tests

EXAMPLE = (ROOT / "tests/data/example.panel").read_text()
EXAMPLE_EDID = bytes.fromhex("".join(re.findall(r"^ +[0-7]0: (.*)", EXAMPLE, re.MULTILINE)))


def changed(old, new):
    assert EXAMPLE.count(old) == 1, old
    return EXAMPLE.replace(old, new)


class CliCase(Case):
    def setUp(self):
        self.write("demo.panel", EXAMPLE)

    def files(self):
        return {str(path.relative_to(self.tmp)): path.read_bytes() if path.is_file() else None
                for path in self.tmp.rglob("*")}


class Build(CliCase):
    def test_writes_the_default_set_silently(self):
        result = self.panelc("build", "demo.panel", "-o", "new/folder")
        self.assertEqual(result.out + result.err, "")
        for suffix, form in ((".h", "header"), (".c", "source"), (".edid.bin", "edid"),
                             (".pinout.md", "pinout"), (".json", "json")):
            self.assertEqual((self.tmp / f"new/folder/demo{suffix}").read_bytes(),
                             self.panelc("emit", form, "demo.panel").raw)

    def test_option_spellings_and_places(self):
        for arguments in (["build", "-oa", "demo.panel"], ["--output=b", "build", "demo.panel"],
                          ["build", "demo.panel", "--output", "c/"], ["build", "-o", "d", "--", "demo.panel"]):
            self.panelc(*arguments)
        self.assertEqual(sorted(path.parent.name for path in self.tmp.glob("*/demo.h")), list("abcd"))

    def test_stems(self):
        self.write("-odd.v1.panel", EXAMPLE)
        self.panelc("build", "--", "-odd.v1.panel", "-", stdin=EXAMPLE)
        self.panelc("build", "demo.panel", "--stem", "lcd")
        self.assertEqual(sorted(path.name for path in self.tmp.glob("*.h")), ["-odd.v1.h", "lcd.h", "panel.h"])
        self.assertIn("LCD_SUPPLY_VDD_MAX_UV", (self.tmp / "lcd.h").read_text())

    def test_skips_a_format_that_lacks_its_data(self):
        self.write("bare.panel", 'panel "BARE"\n')
        self.assertIn("note: bare.edid.bin is not written", self.panelc("build", "bare.panel").err)
        self.assertTrue((self.tmp / "bare.h").exists())
        self.assertFalse((self.tmp / "bare.edid.bin").exists())

    def test_one_bad_input_stops_all_and_every_one_is_reported(self):
        self.write("bad.panel", "nonsense = 1\n")
        self.write("worse.panel", "supply {\n")
        result = self.panelc("build", "bad.panel", "demo.panel", "worse.panel", "-o", "out", status=1)
        self.assertRegex(result.err, r"(?s)bad\.panel:1:1: error.*worse\.panel:\d+:\d+: error")
        self.assertFalse((self.tmp / "out").exists())

    def test_never_overwrites_an_input(self):
        self.write("spec.json", EXAMPLE)
        (self.tmp / "link").symlink_to("demo.panel")
        before = self.files()
        for arguments in (["build", "spec.json"], ["emit", "json", "demo.panel@0.1", "-o", "link"]):
            self.assertIn("would overwrite the input", self.panelc(*arguments, status=2).err)
        self.assertEqual(self.files(), before)


class Emit(CliCase):
    def test_edid_byte_for_byte(self):
        self.assertEqual(self.panelc("emit", "edid", "demo.panel", "-o", "-").raw, EXAMPLE_EDID)
        self.assertEqual(self.panelc("emit", "edid", "-", stdin=changed("00 D6", "00 auto")).raw, EXAMPLE_EDID)

    def test_an_extension_may_restart_its_labels(self):
        extension = "01 auto\n}\nbytes {\n00: 02 03" + " 00" * 14 + "\n10:" + " 00" * 111 + " FB"
        spec = changed("00 D6", extension)
        self.assertEqual(self.panelc("emit", "edid", "-", stdin=spec).raw,
                         EXAMPLE_EDID[:126] + b"\x01\xd5\x02\x03" + bytes(125) + b"\xfb")

    def test_lacking_data_names_the_key(self):
        result = self.panelc("emit", "pinout", "-", "-o", "out", stdin='panel "BARE"\n', status=1)
        self.assertRegex(result.err, "error: .*connector")
        self.assertFalse((self.tmp / "out").exists())

    def test_revisions(self):
        least_vled = r"BACKLIGHT_VLED_MIN_UV\D+"
        self.assertRegex(self.panelc("emit", "header", "demo.panel@0.1").out, least_vled + "5000000")
        self.assertRegex(self.panelc("emit", "header", "-@0.1", stdin=EXAMPLE).out, least_vled + "5000000")
        self.assertIn("9.9", self.panelc("check", "demo.panel@9.9", status=1).err)
        self.write("demo.panel@0.1", EXAMPLE)
        self.assertRegex(self.panelc("emit", "header", "demo.panel@0.1").out, least_vled + "7000000")


class Help(Case):
    def test_every_command_has_help(self):
        commands = re.findall(r"^  ([a-z]+)  ", self.panelc("--help").out, re.MULTILINE)
        self.assertIn("build", commands)
        for command in commands:
            self.assertIn(f"usage: panelc {command}", self.panelc(command, "--help").out)
            self.assertEqual(self.panelc("help", command).out, self.panelc(command, "-h").out)

    def test_version(self):
        self.assertRegex(self.panelc("--version").out, r"\Apanelc \d+\.\d+\.\d+\n\Z")

    def test_keys_page_is_current(self):
        self.assertEqual((ROOT / "docs/keys.md").read_text(), self.panelc("keys").out,
                         "run: build/panelc keys > docs/keys.md")


class BadInput(CliCase):
    def changes_nothing(self, case):
        spec, message = case
        self.panelc("build", "demo.panel")
        self.write("demo.panel", spec)
        before = self.files()
        for arguments in (["check"], ["build"], ["emit", "edid"], ["emit", "header", "-o", "demo.h"]):
            result = self.panelc(*arguments, "demo.panel", status=1)
            self.assertRegex(result.err, r"demo\.panel(:\d+:\d+)?: error: .*" + message)
            self.assertEqual(result.err.count(": error: "), 1, result.err)
            self.assertRegex(result.out, r"\A(1 input: 1 error, .*\n)?\Z")
        self.assertEqual(self.files(), before)


add_tests(BadInput, BadInput.changes_nothing, {
    "syntax_error": (changed("= 15.6 in", "= = 15.6 in"), r"\[syntax\]"),
    "unknown_key": (changed("diagonal ", "diagonl "), "diagonl"),
    "wrong_unit": (changed("3.6 V", "3.6 ms"), "ms"),
    "missing_edid_byte": (changed("1C 50 54", "1C 54"), "1 byte missing after address 20"),
    "wrong_checksum": (changed("00 D6", "00 D7"), "block 0 is D7, but its bytes need D6"),
    "value_too_large": (changed("1600 x 900", "70000 x 900"), "65535"),
    "binary_file": (bytes(range(256)), "binary"),
}.items())


class WrongCall(CliCase):
    def is_refused(self, case):
        line, message = case
        before = self.files()
        result = self.panelc(*line.split(), status=2)
        self.assertIn(message, result.err)
        self.assertEqual(result.out, "")
        self.assertEqual(self.files(), before)


add_tests(WrongCall, WrongCall.is_refused, {
    "no_command": ("", "no command"),
    "misspelt_command": ("biuld demo.panel", "did you mean 'build'?"),
    "misspelt_option": ("build demo.panel --ouput=x", "did you mean '--output'?"),
    "long_option_with_one_dash": ("build demo.panel -output", "did you mean '--output'?"),
    "misspelt_format": ("emit heder demo.panel", "did you mean 'header'?"),
    "foreign_option": ("check demo.panel -o x", "check does not take --output"),
    "option_without_value": ("build demo.panel -o", "-o needs a PATH"),
    "option_twice": ("build demo.panel -o a -o b", "given twice"),
    "flag_with_value": ("--help=yes", "takes no value"),
    "no_input": ("emit json", "usage: panelc emit FORMAT INPUT"),
    "surplus_input": ("emit json demo.panel x", "'x' is one argument too many"),
    "absent_input": ("build demo.panel absent.panel", "cannot read 'absent.panel'"),
    "folder_as_input": ("check .", "cannot read '.'"),
    "file_as_folder": ("build demo.panel -o demo.panel", "demo.panel"),
    "one_stem_twice": ("build demo.panel demo.panel@0.1", "both have the stem 'demo'"),
    "stem_for_two": ("build demo.panel - --stem x", "--stem names one input"),
    "stem_with_folder": ("build demo.panel --stem a/b", "holds a '/'"),
    "standard_input_twice": ("check - -", "only once"),
    "empty_revision": ("check demo.panel@", "no revision"),
}.items())
