"""What the tests of the output formats share: inputs, and strict ways to call a compiler."""

from support import ROOT

AUO = ["b101aw02_v0", "b156hb01_v0", "b156htt01_0", "b156han01_1"]
EXAMPLE = ROOT / "tests" / "data" / "example.panel"

STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Wshadow", "-Wundef", "-Werror"]
C_COMPILERS = [[name, f"-std={dialect}", *STRICT] for name in ("gcc", "clang") for dialect in ("c99", "c11")]
CXX_COMPILERS = [[name, "-x", "c++", "-std=c++11", *STRICT] for name in ("g++", "clang")]

HOSTILE = [
    "*/ int broken /* //", "what??/", "??=??)???-", 'say "hi", twice', "ends in \\", "<script>alert(1)</script>",
    "a|b \\| `c` [d](e) *f* _g_", "=1+1", " @SUM(A1)", "\x1b[31mred", "\u202eright to left", "two\n#error lines\r",
    "\u00b5s\u00e9a1 %s %n", "word \\ " * 60, "long" * 1500,
]


def spec_path(stem):
    return ROOT / "specs" / f"{stem}.panel"


def quoted(text):
    """The text as a string of the language."""
    return '"' + "".join(c if " " <= c <= "~" and c not in '"\\' else f"\\u{{{ord(c):X}}}" for c in text) + '"'


def hostile_spec():
    """A spec with each hostile text as a connector's name, part and section, and as a pin's name and note."""
    connectors = "".join(
        f"connector {text} @{text} {{\n part = {text}\n pins = 1\n pin 1 = other {text} {text} assumed {text}\n}}\n"
        for text in map(quoted, HOSTILE))
    return f"panel {quoted(' '.join(HOSTILE[:-1]))}\n{connectors}"
