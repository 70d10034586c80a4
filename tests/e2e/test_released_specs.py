"""The specs of every released format, in tests/released/format_N/, still open and mean the same.

NAME.json beside NAME.panel holds a part of `emit json`, and NAME@REVISION.json a part of it as it was then.
"""

import json
from decimal import Decimal

from support import ROOT, Case, add_tests

RELEASED = ROOT / "tests" / "released"


def parsed(text):
    return json.loads(text, parse_float=Decimal)


def part_of(actual, expected):
    """What `actual` has under the keys of `expected`. A key that is missing gives null."""
    if isinstance(expected, dict) and isinstance(actual, dict):
        return {key: part_of(actual.get(key), value) for key, value in expected.items()}
    if isinstance(expected, list) and isinstance(actual, list) and len(expected) == len(actual):
        return [part_of(*pair) for pair in zip(actual, expected)]
    return actual


def means_the_same(case, meaning):
    stem, at, revision = meaning.stem.partition("@")
    spec = f"{meaning.with_name(stem)}.panel{at}{revision}"
    expected = parsed(meaning.read_text())
    case.assertEqual(part_of(parsed(case.panelc("emit", "json", spec).out), expected), expected)
    case.panelc("build", spec, "-o", "out")


class Specs(Case):
    def test_every_spec_has_its_meaning(self):
        specs = list(RELEASED.glob("format_*/*.panel"))
        self.assertTrue(specs)
        self.assertEqual([spec.name for spec in specs if not spec.with_suffix(".json").exists()], [])

    def test_the_present_format_has_specs(self):
        present = parsed(self.panelc("emit", "json", "-", stdin='panel "P"\n').out)["format"]
        self.assertTrue(list(RELEASED.glob(f"format_{present}/*.panel")))


add_tests(Specs, means_the_same, ((f"{path.parent.name}_{path.stem}".replace("@", "_at_").replace(".", "_"), path)
                                  for path in sorted(RELEASED.glob("format_*/*.json"))))
