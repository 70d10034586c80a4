"""Files of the largest size, each filled with what costs one of the readers most."""

LARGEST = 16 << 20
HEADER = "00 ff ff ff ff ff ff 00\n"
SHEET = "Product Specification\n6.5 Power On/Off Sequence\nParameter    Min    Max    Unit\n"
MODE = "40.00 800 840 968 1056 600 601 605 628"


def fill(opening, unit, ending="", size=LARGEST, encoding="utf-8"):
    opening, unit, ending = (part.encode(encoding) for part in (opening, unit, ending))
    return opening + unit * ((size - len(opening + ending)) // len(unit)) + ending


def power_rows(count):
    return SHEET + "".join(f"T{at + 1}    0.5    10    ms\n" for at in range(count))


def every_table():
    """Just within the limits on lines, special characters, items and strings, all at once."""
    rows = 'info "a" {\r\n' + ("a " + "b " * 10000 + "\n") * 29 + f'a = "{"s" * 60000}"\n' * 60 + "}\n"
    return fill(rows + "#\u00a0\u00a0\n" * 499000 + "#", "x")


# name: the arguments of fill()
PARTS = {
    "newlines": ("", "\n"),
    "returns": ("", "\r"),
    "spaces": ("", " "),
    "long_lines": ("", "the quick brown fox jumps over it\n"),
    "words": ("", "a "),
    "rows": ("", "a=1;" * 9 + "\n"),
    "statements": ("", "a=1".ljust(40) + "\n"),
    "values": ("a=", "1|"),
    "units": ("a=", "1V|"),
    "bars": ("a=", "|"),
    "strays": ("", "$"),
    "parentheses": ("", "("),
    "quotes": ("", "' "),
    "sums": ("timing {\n", "require " + "1+" * 50 + "1<1\n", "}"),
    "braces": ("", "}"),
    "path": ("a", ".a", "=1"),
    "paths": ("", "a" + ".a" * 120 + "=1\n"),
    "string": ('maker = "', "s", '"'),
    "strings": ('info "a" {\n', f'a = "{"<" * 60000}"\n', "}"),
    "bytes": ("edid {\nbytes {\n", "00 ", "}\n}"),
    "bad_bytes": ("edid {\nbytes {\n", "g ", "}\n}"),
    "pasted": ("", "\u2103"),
    "pasted_prose": ("", "\u2103 is a sign that a reader must fold to ASCII"),
    "colors": ("", "\033[m"),
    "utf16": ("", "a b ", "", LARGEST, "utf-16-le"),
    "zeros": ("", "\0"),
    "garbled": ("\n\f", "\1a"),
    "hex_dump": (HEADER, "00 "),
    "hex_rows": (HEADER, "00 " * 16 + "\n"),
    "hex_word": ("00ffffffffffff00", "00"),
    "hex_headless": ("", "0 "),
    "hex_odd_rows": ("", "12 " * 13 + "\n"),
    "hex_near_headers": ("", "00 ff ff ff ff ff ff "),
    "hex_headers": ("", HEADER + "and so on".ljust(50) + "\n"),
    "hex_repeats": ("", "0000000 " + HEADER + "*\n0100000".ljust(80) + "\n"),
    "hex_bad_word": (HEADER + "00 ", "0", "g"),
    "intel_hex": ("", ":0100000000FF".ljust(40) + "\n"),
    "modelines": ("", f"Modeline {MODE}\n"),
    "modeline_flags": (f"Modeline {MODE}", " +hsync"),
    "modeline_keywords": ("", "mode a b c d e f g h i j k l m n o p q r\n"),
    "modeline_comment": ("# ", "61 ", f"\nModeline {MODE}\n"),
    "sheet": (SHEET, "T1    0.5    10    ms".ljust(40) + "\n"),
    "sheet_words": (SHEET, "a  " * 2000 + "\n", "", 2 << 20),
    "sheet_cells": (SHEET, "\t" * 8000 + "a\n", "", 2 << 20),
    "sheet_empty_cells": (SHEET, "|" * 8000 + "<b>\n", "", 2 << 20),
    "sheet_tabs": (SHEET, "a" + "\t" * 8000 + "   a\n", "", 2 << 20),
}
FLOODS = {name: (lambda parts=parts: fill(*parts)) for name, parts in PARTS.items()} | {
    "every_table": every_table,
    "sheet_rows": lambda: power_rows(40000).encode(),
    "sheet_rows_read": lambda: power_rows(24000).encode(),
    "sheet_rows_kept": lambda: power_rows(4900).encode(),
    "long_values": lambda: ('info "a" {\n' + "".join(f'a{at} = "{"<" * 60000}"\n' for at in range(69)) + "}\n").encode(),
}
