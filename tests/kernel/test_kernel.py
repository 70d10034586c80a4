"""Every spec's tree against the kernel's bindings, and its driver entry against the kernel's structures."""

import json
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from definitions import definitions
from support import BUILD, SPECS, Case, add_tests

KERNEL = BUILD / "kernel"
BINDINGS = KERNEL / "Documentation/devicetree/bindings/display"
SCHEMA = KERNEL / "schema.json"
INPUTS = [(spec.stem, spec) for spec in SPECS + sorted(Path(__file__).resolve().parent.glob("*.panel"))]

BOARD = """/dts-v1/;
/include/ "panel.dts"
/ {
    compatible = "acme,board";
    model = "Board";
    #address-cells = <1>;
    #size-cells = <1>;
    supply: regulator { };
};
&%s_panel { power-supply = <&supply>; %s };
"""

# The schemas list the LVDS panels that they pass, so a tree is judged under a listed name. The one schema
# for two channels also fixes its panel's size and mapping, so such a tree is judged a second time, with one port.
ONE_CHANNEL = 'compatible = "auo,b101ew05", "panel-lvds";'
TWO_CHANNELS = ('compatible = "advantech,idk-2121wr", "panel-lvds"; width-mm = <476>; height-mm = <268>; '
                'data-mapping = "vesa-24"; /delete-property/ power-supply;')
ONE_PORT = ONE_CHANNEL + " /delete-node/ ports; port { endpoint { }; };"


def setUpModule():
    names = ("panel-common", "panel-timing", "display-timings", "panel-lvds", "panel-dpi", "panel-edp",
             "advantech,idk-2121wr")
    files = [*BINDINGS.glob("lvds*.yaml"), *(BINDINGS / f"panel/{name}.yaml" for name in names)]
    if not shutil.which("dt-mk-schema"):
        raise RuntimeError("dt-schema is not installed: run make deps kernel-test")
    subprocess.run(["dt-mk-schema", "-j", "-o", SCHEMA, *files], check=True)


class Kernel(Case):
    def emit(self, name, spec):
        """Skips the test where the spec lacks what the format needs."""
        result = self.panelc("emit", name, spec, status=None)
        if result.status != 0:
            self.assertIn("[missing]", result.err)
            self.skipTest(result.err.splitlines()[-1])
        return result.out

    def complaints(self, spec, tree, changes):
        self.write("panel.dts", tree)
        self.write("board.dts", BOARD % (spec.stem, changes))
        self.run_tool("dtc", "-o", "board.dtb", "board.dts")
        result = self.run_tool("dt-validate", "-s", SCHEMA, "board.dtb")  # it exits with 0 whatever it finds
        return result.out + result.err

    def check_tree(self, spec):
        tree = self.emit("linux-dts", spec)
        if "dual-lvds" in tree:
            boards = [TWO_CHANNELS, ONE_PORT]
        else:
            boards = [ONE_CHANNEL if '"panel-lvds"' in tree else ""]
        for changes in boards:
            self.assertEqual(self.complaints(spec, tree, changes), "")
        # A fault must be found, or no schema was applied.
        self.assertIn("stray", self.complaints(spec, tree, "stray = <1>; " + boards[0]))

    def test_broken_trees_fail(self):
        spec = next(spec for name, spec in INPUTS if name == "b101aw02_v0")
        tree = self.emit("linux-dts", spec)
        for old, new, named in [('"jeida-18"', '"jeida-19"', "jeida-19"), ("hsync-len", "hsync-length", "hsync-len"),
                                ("de-active = <1>", "de-active = <2>", "de-active")]:
            with self.subTest(new):
                self.assertIn(named, self.complaints(spec, tree.replace(old, new), ONE_CHANNEL))

    def compile(self, entry, driver, status):
        self.write("entry.c", definitions(KERNEL, driver) + entry)
        return self.run_tool("gcc", "-std=gnu11", "-Wall", "-Wextra", "-Werror", "-Wno-unused-const-variable",
                             "-Wno-missing-field-initializers", "-c", "entry.c", status=status)

    def check_entry(self, spec):
        entry = self.emit("linux-driver", spec)
        kind = json.loads(self.panelc("emit", "json", spec).out)["link"]["kind"]
        driver = "panel-edp.c" if "edp" in str(kind) else "panel-simple.c"
        self.compile(entry, driver, 0)
        broken = re.sub(r"^(\t+)\.\w+ =", r"\1.stray =", entry, count=1, flags=re.MULTILINE)
        self.assertIn("stray", self.compile(broken, driver, 1).err)


add_tests(Kernel, Kernel.check_tree, [(f"tree_{name}", spec) for name, spec in INPUTS])
add_tests(Kernel, Kernel.check_entry, [(f"entry_{name}", spec) for name, spec in INPUTS])

if __name__ == "__main__":
    unittest.main()
