"""The parser's limits in docs/limits.md: what is at one is read, and what is past it is refused in little memory."""

from support import PANELC, Case, add_tests

ROOM = 1_000_000  # bytes


def facts(body):
    return f'info "a" {{\n{body}\n}}\n'


def requirement(left):
    return f"timing {{\n require {left} > 0 px\n}}\n"


# A text with so many of the thing, the limit, and words of the message.
LIMITS = {
    "statements": (lambda count: "a\n" * count, 120_000, "120000 statements"),
    "items": (lambda count: "a" + " b" * (count - 1), 300_000, "300000 words, numbers and signs"),
    "text": (lambda count: f'a "{"s" * 65535}"\n' * count, 64, "4 MiB of names and strings"),
    "name": (lambda count: facts("n" * count + " = 1"), 255, "255 characters"),
    "section": (lambda count: facts("n = 1 @" + "1" * (count - 1)), 255, "255 characters"),
    "string": (lambda count: facts(f'n = "{"s" * count}"'), 65_535, "65535 bytes"),
    "digits": (lambda count: facts("n = " + "9" * count), 15, "15 decimal digits"),
    "blocks": (lambda count: "a {\n" * count + "}\n" * count, 63, "63 deep"),
    "parentheses": (lambda count: requirement("(" * count + "h_total" + ")" * count), 64, "64 deep"),
    "chain": (lambda count: requirement("h_total" + " + 1 px" * (count - 1)), 63, "63 operations"),
    "errors": (lambda count: "$\n" * count, 999, "reading stops here, at error 1000"),
}

FLOODS = {name: head + unit * (ROOM // len(unit.encode())) for name, (head, unit) in {
    "open_blocks": ("", "a {\n"),
    "unclosed_rows": ('info "a" {\n', "a=1|2|3\n"),
    "steps": ("a", ".a"),
    "parentheses": ("require ", "("),
    "negations": ("require ", "-("),
    "chain": ("require a", "+a"),
    "number": ("a = ", "1"),
    "pasted_errors": ("", "\u00a0$\n"),
}.items()}


class Limits(Case):
    def check_capped(self, text, status):
        # AddressSanitizer reserves terabytes of addresses, so it cannot run under a cap.
        cap = "" if b"__asan_init" in PANELC.read_bytes() else "ulimit -v 262144;"
        return self.run_tool("sh", "-c", f'{cap} exec "$0" check "$1"', PANELC, self.write("in.panel", text), status=status).err

    def check_limit(self, case):
        make, limit, words = case
        at_limit = self.check_capped(make(limit), None)
        self.assertNotIn(words, at_limit)
        self.assertNotIn("out of memory", at_limit)
        self.assertRegex(self.check_capped(make(limit + 1), 1), rf"error: .*{words}.* \[limit\]")

    def check_flood(self, text):
        self.assertIn("[limit]", self.check_capped(text, 1))


add_tests(Limits, Limits.check_limit, LIMITS.items())
add_tests(Limits, Limits.check_flood, ((f"flood_of_{name}", text) for name, text in FLOODS.items()))
