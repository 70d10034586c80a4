"""The examples in README.md and docs/ are run.

A `panel` block passes `panelc check`. In a `console` block, each `$ command` prints the lines below
it, where `...` stands for any text or, alone, for any lines. The commands of a page run in order in
one scratch folder, with copies of specs/, runtime/ and generated/, and a `panel` block that opens
with `# NAME.panel` is saved there under that name.
"""

import os
import re
import shutil
from unittest import mock

from support import BUILD, PANELC, ROOT, Case, add_tests

PAGES = sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")])


def blocks(page, language):
    """Yields the line number and content of each fenced block."""
    text = page.read_text(encoding="utf-8")
    for block in re.finditer(rf"^( *)```{language}\n(.*?)^ *```$", text, re.MULTILINE | re.DOTALL):
        yield text.count("\n", 0, block.start()) + 1, re.sub(rf"(?m)^{block[1]}", "", block[2])


def commands(block):
    """Each command, with lines joined by a backslash, and what it should print."""
    return re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE)


def trimmed_lines(text):
    return [line.rstrip() for line in text.rstrip().splitlines()]


def shows(shown, printed):
    pattern = "".join(r"(?:.*\n)*?" if line.strip() == "..." else ".*".join(map(re.escape, line.split("..."))) + r"\n"
                      for line in trimmed_lines(shown))
    return re.fullmatch(pattern, "".join(line + "\n" for line in trimmed_lines(printed))) is not None


def check_spec(case, spec):
    case.panelc("check", case.write("example.panel", spec))


def prepare_folder(case, page):
    for folder in ("specs", "runtime", "generated"):
        shutil.copytree(ROOT / folder, case.tmp / folder)
    (case.tmp / "build").mkdir()
    for product in ("panelc", "libpanelrt.a"):
        (case.tmp / "build" / product).symlink_to(BUILD / product)
    for _, spec in blocks(page, "panel"):
        if name := re.match(r"# (\w+\.panel)\b", spec):
            case.write(name[1], spec)


def check_commands(case, page):
    prepare_folder(case, page)
    status = 0
    with mock.patch.dict(os.environ, PATH=f"{PANELC.parent}{os.pathsep}{os.environ['PATH']}", LC_ALL="C"):
        for line, block in blocks(page, "console"):
            case.assertTrue(block.startswith("$ "), f"{page.name}:{line}: the block opens with no command")
            for command, shown in commands(block):
                # The last status is handed on, for `echo $?`.
                result = case.run_tool("sh", "-c", f"exec 2>&1; (exit {status}); {command}", status=None)
                status = result.status
                with case.subTest(line=line):
                    case.assertTrue(shows(shown, result.out), f"$ {command}\n{result.out}\nThe page has:\n{shown}")


class Manual(Case):
    def test_wildcards_match_no_more_than_they_should(self):
        self.assertTrue(shows("a\n...\nd ... f\n", "a\nb\nc\nd e f\n"))
        self.assertFalse(shows("a ...\n", "a b\nc\n"))
        self.assertFalse(shows("...\nb\n", "a\nb\nc\n"))
        self.assertFalse(shows("", "a\n"))

    def test_links_lead_somewhere(self):
        links = [(page, target) for page in PAGES
                 for target in re.findall(r"\]\(([\w./-]+)(?:#[^)]*)?\)", page.read_text(encoding="utf-8"))]
        self.assertTrue(links)
        self.assertEqual([f"{page.name}: {target}" for page, target in links
                          if not (page.parent / target).exists()], [])


add_tests(Manual, check_spec,
          ((f"{page.stem}_spec_at_line_{line}", spec) for page in PAGES for line, spec in blocks(page, "panel")))
add_tests(Manual, check_commands,
          ((f"{page.stem}_commands", page) for page in PAGES if any(blocks(page, "console"))))
