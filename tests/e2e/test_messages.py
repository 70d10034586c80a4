"""Each input in tests/messages/ makes panelc print what NAME.expected beside it holds.

The command is `panelc check FILE`, unless the input's first line is `# panelc: ARGUMENTS`.
"""

import os
import re
import shlex

from support import ROOT, Case, add_tests

FOLDER = ROOT / "tests" / "messages"
INPUTS = sorted(path for path in FOLDER.glob("[!.]*") if path.is_file() and path.suffix != ".expected")


def check_message(case, path):
    call = re.match(r"# panelc: (.*)", path.read_bytes().decode(errors="replace"))
    arguments = shlex.split(call[1]) if call else ["check", path.name]
    result = case.panelc(*arguments, status=None, cwd=FOLDER)

    expected = path.with_suffix(".expected")
    if os.environ.get("UPDATE") == "1":
        expected.write_bytes(result.err.encode())
    case.assertEqual(expected.read_bytes().decode(), result.err)
    if not call:
        has_error = re.search(r"^\S+: error: ", result.err, re.MULTILINE)
        case.assertEqual(result.status, 1 if has_error else 0)


class Messages(Case):
    def test_every_expected_file_has_an_input(self):
        self.assertEqual({path.stem for path in FOLDER.glob("*.expected")} - {path.stem for path in INPUTS}, set())


add_tests(Messages, check_message, ((path.name, path) for path in INPUTS))
