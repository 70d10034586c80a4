"""Mistypes one cell at a time in the four AUO specs, and counts how many slips the checker reports."""
import json
import random
import re
from decimal import Decimal

from support import ROOT, Case

STEMS = ("b101aw02_v0", "b156hb01_v0", "b156htt01_0", "b156han01_1")
TABLES = {
    "geometry": r"pixels|active_area|pixel_pitch|diagonal",
    "timing": r"frame_rate|clock|[hv]_(?:total|active|blank)",
}
BLOCKS = {"geometry": "general", "timing": "timing"}
SLIPS_A_CELL = 4


def table_cells(text, table):
    """The numbers of the rows in force. A row that an erratum replaces, or that a waiver sets aside as a
    second statement, is held to no other cell."""
    name = BLOCKS[table]
    rows = {}
    for block in re.finditer(rf"(?ms)^(?:{name}|erratum) .*?^}}", text):
        prefix = rf"{name}\." if block[0].startswith("erratum") else ""
        for row in re.compile(rf'(?m)^ +{prefix}({TABLES[table]}) *=([^"@\n]*)').finditer(text, *block.span()):
            if prefix or row[1] not in rows:
                rows[row[1]] = row.span(2)
    return [cell.span() for span in rows.values() for cell in re.compile(r"\d[\d.]*").finditer(text, *span)]


def edid_cells(text):
    rows = re.finditer(r"(?m)^ +[0-7]0:(.*)$", text)
    return [cell.span() for row in rows for cell in re.compile("[0-9A-F]{2}").finditer(text, *row.span(1))]


def slips(cell, hexadecimal):
    """Every swap of two neighbouring digits and every dropped digit that changes the figure."""
    digits = [at for at, character in enumerate(cell) if character != "."]
    result = {cell[:at] + cell[at + 1:] for at in digits}
    for left, right in zip(digits, digits[1:]):
        swapped = list(cell)
        swapped[left], swapped[right] = cell[right], cell[left]
        result.add("".join(swapped))
    if hexadecimal:
        return sorted(result - {cell})
    return sorted(slip for slip in result if re.fullmatch(r"\d+(\.\d+)?", slip) and Decimal(slip) != Decimal(cell))


class Mutations(Case):
    def reported(self, table):
        chance = random.Random(1)
        files = []
        for stem in STEMS:
            self.panelc("check", "--strict", ROOT / f"specs/{stem}.panel")
            text = (ROOT / f"specs/{stem}.panel").read_text()
            for start, end in edid_cells(text) if table == "EDID" else table_cells(text, table):
                choices = slips(text[start:end], table == "EDID")
                for slip in chance.sample(choices, min(SLIPS_A_CELL, len(choices))):
                    files.append(self.write(f"{stem}-{start}-{text[start:end]}-{slip}.panel", text[:start] + slip + text[end:]).name)
        findings = json.loads(self.panelc("check", "--json", *files, status=None).out)["findings"]
        caught = {finding["file"] for finding in findings if not finding["rule"].startswith("unused_")}
        return len(caught), len(files)

    def test_nine_in_ten_slips_are_reported(self):
        counts = {table: self.reported(table) for table in ("geometry", "timing", "EDID")}
        counts["all"] = tuple(map(sum, zip(*counts.values())))
        self.assertGreaterEqual(counts["all"][0], 0.9 * counts["all"][1])
        page = (ROOT / "docs/rules.md").read_text()
        rows = "".join(f"| {table} | {total} | {caught} | {100 * caught / total:.1f} % |\n" for table, (caught, total) in counts.items())
        self.assertTrue(rows in page, f"docs/rules.md should have:\n{rows}")
