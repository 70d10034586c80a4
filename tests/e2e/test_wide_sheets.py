"""A datasheet's lines may hold a thousand cells, and memory must not grow by the square of that."""

import json
import os
import subprocess

import sheets
from support import PANELC, Case

HEAD = ["Product Specification", "Model Name: DM156XY01", "5.1 Electrical Characteristics",
        ["Parameter", "Symbol", "Min", "Typ", "Max", "Unit"]]
VDD = ["Supply voltage", "VDD", "3.0", "3.3", "3.6", "V"]


class WideLines(Case):
    def peak_kib(self, rows):
        command = [PANELC, "emit", "json", "--force", self.write("sheet", sheets.tabbed(HEAD + rows)), "-o", "out"]
        with subprocess.Popen(command, cwd=self.tmp, stderr=subprocess.DEVNULL) as process:
            _, status, usage = os.wait4(process.pid, 0)
        self.assertEqual(status, 0)
        self.assertEqual(json.loads((self.tmp / "out").read_text())["supply"]["vdd"]["typ"], 3.3)
        return usage.ru_maxrss

    def test_the_same_remarks_on_fewer_lines_take_no_more_memory(self):
        narrow, wide = (self.peak_kib([VDD + ["remark"] * cells] * (40000 // cells)) for cells in (50, 1000))
        self.assertLess(wide, 2 * narrow)
