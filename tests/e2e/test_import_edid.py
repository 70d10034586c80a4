"""EDID tables of datasheets, in the layouts that makers use. The EDID is invented."""

import re

from sheets import page, pdf
from support import Case

TITLE = "Product Specification\nTFT LCD module\nModel name: DEMO156\n\n9. EDID Description\n\n"
HEADS = ["Address", "Function", "Hex", "Bin", "Dec"]


def sealed(block):
    return bytes(block) + bytes([-sum(block) % 256])


def base_block(extensions=0):
    return sealed([0, *[255] * 6, 0, *range(40, 50), 1, 4, *(37 * i % 256 for i in range(20, 126)), extensions])


EDID = base_block()


def rows_of(edid):
    return [[f"{address:02X}", f"Field {address % 7} of 12", f"{byte:02X}", f"{byte:08b}", str(byte)]
            for address, byte in enumerate(edid)]


def tabs(rows):
    return "".join("\t".join(row) + "\n" for row in rows)


def columns(rows, indent=0):
    return "".join(" " * indent + "".join(cell.ljust(20 if " " in cell or cell == "Function" else 11) for cell in row)
                   + "\n" for row in rows)


class Edid(Case):
    def read(self, text):
        """The bytes of the draft, or None where it has none."""
        self.write("sheet", text if isinstance(text, bytes) else TITLE + text)
        self.panelc("import", "sheet", "-o", "draft.panel", status=None)
        self.draft = (self.tmp / "draft.panel").read_text()
        rows = re.findall(r"(?m)^ +[0-9A-F]+: ([0-9A-F ]+)", self.draft)
        return bytes.fromhex("".join(rows)) if rows else None

    def read_changed(self, changes):
        rows = rows_of(EDID)
        for (address, column), text in changes.items():
            rows[address][HEADS.index(column)] = text
        return self.read(tabs([HEADS] + rows))

    def assert_unfinished(self, edid):
        self.assertIsNone(edid)
        self.assertRegex(self.draft, r"(?m)^edid += TBD")
        self.assertIn("00: 00 FF FF FF FF FF FF 00", self.draft)

    def test_one_column(self):
        for layout in tabs, columns:
            self.assertEqual(self.read(layout([HEADS] + rows_of(EDID))), EDID)

    def test_columns_that_move_from_page_to_page(self):
        rows = rows_of(EDID)
        self.assertEqual(self.read(columns([HEADS] + rows[:50]) + "\f" + columns(rows[50:127], 12) + "\f" + columns(rows[127:], 3)),
                         EDID)

    def test_two_columns_of_hex_alone(self):
        rows = [row[:3] for row in rows_of(EDID)]
        pages = [[HEADS[:3] * 2] + [rows[i] + rows[i + 32] for i in range(first, first + 32)] for first in (0, 64)]
        for layout in tabs, columns:
            self.assertEqual(self.read("\f".join(map(layout, pages))), EDID)

    def test_pdf(self):
        rows = TITLE.splitlines() + [HEADS] + rows_of(EDID)
        self.assertEqual(self.read(pdf(*(page(rows[first:first + 46]) for first in range(0, len(rows), 46)))), EDID)

    def test_decimal_addresses(self):
        both = [[str(address), *row[:4]] for address, row in enumerate(rows_of(EDID))]
        self.assertEqual(self.read(columns([["Byte"] + HEADS[:4]] + both)), EDID)
        self.assertEqual(self.read(columns([HEADS[:4]] + [row[:1] + row[2:] for row in both])), EDID)

    def test_values_above_or_below_their_address(self):
        rows = [[str(address), *row[:4]] for address, row in enumerate(rows_of(EDID))]
        rows[70:71] = [rows[70][:3], ["", "", "wrapped text"] + rows[70][3:]]
        rows[54:55] = [[rows[54][0], ""] + rows[54][2:], ["", rows[54][1], "wrapped text"]]
        self.assertEqual(self.read(columns([["Byte"] + HEADS[:4]] + rows)), EDID)

    def test_extension(self):
        base, extension = base_block(1), sealed([2, 3, 4] + [0] * 124)
        self.assertEqual(self.read(tabs([HEADS] + rows_of(base + extension))), base + extension)
        self.assertEqual(self.read(tabs([HEADS] + rows_of(base) + [HEADS] + rows_of(extension))), base + extension)
        self.assertIsNone(self.read(tabs([HEADS] + rows_of(base))))
        self.assertIn("00: 00 FF FF FF FF FF FF 00", self.draft)
        self.assertIn("announces an extension", self.draft)

    def test_byte_only_in_binary(self):
        self.assertEqual(self.read_changed({(0x20, "Hex"): "", (0x20, "Dec"): ""}), EDID)
        self.assertIn("byte 20 is taken from the binary column", self.draft)

    def test_checksum_decides_between_columns(self):
        for changes in {(0x20, "Hex"): "00"}, {(0x20, "Bin"): "00000000"}, {(0x20, "Hex"): "00", (0x20, "Dec"): "0"}:
            self.assertEqual(self.read_changed(changes), EDID)
            self.assertIn("meets the checksum", self.draft)

    def test_columns_that_nothing_decides(self):
        self.assert_unfinished(self.read_changed({(0x20, "Hex"): "01", (0x20, "Bin"): "00000010", (0x20, "Dec"): "3"}))

    def test_wrong_checksum_stays(self):
        wrong = EDID[:127] + bytes([EDID[127] ^ 1])
        self.assertEqual(self.read(tabs([HEADS] + rows_of(wrong))), wrong)
        self.assertIn("does not hold", self.draft)

    def test_no_byte_is_solved_from_the_checksum(self):
        self.assert_unfinished(self.read_changed({(0x20, "Hex"): "TBD", (0x20, "Bin"): "", (0x20, "Dec"): ""}))
        self.assertIn("20: ??", self.draft)
        rows = rows_of(EDID)
        self.assert_unfinished(self.read(tabs([HEADS] + rows[:0x20] + rows[0x21:])))
        self.assert_unfinished(self.read(tabs([HEADS] + rows[:100])))

    def test_promised_table(self):
        self.assertIsNone(self.read("TBD\n"))
        self.assertRegex(self.draft, r"(?m)^edid += TBD")
