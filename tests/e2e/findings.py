"""Runs `panelc check --json` on a spec given as text."""
import json

from support import ROOT, Case

EXAMPLE = (ROOT / "tests/data/example.panel").read_text()


class RuleCase(Case):
    def findings(self, text, *flags):
        result = self.panelc("check", "--json", *flags, self.write("t.panel", text), status=None)
        return json.loads(result.out)["findings"]

    def fires(self, rule, text, *words):
        """`rule`, and no other, finds one fault; its message and notes have all of `words`."""
        found = self.findings(text)
        self.assertEqual([finding["rule"] for finding in found], [rule], found)
        said = "\n".join([found[0]["message"], *(note["message"] for note in found[0]["notes"])])
        for word in words:
            self.assertIn(word, said)
        return found[0]

    def passes(self, text):
        self.assertEqual(self.findings(text), [])

    def example(self, old, new):
        """The example spec with one change."""
        self.assertEqual(EXAMPLE.count(old), 1, old)
        return EXAMPLE.replace(old, new)
