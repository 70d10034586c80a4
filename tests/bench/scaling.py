"""Times one spec against another ten times its size, along each dimension in which a spec can grow.

The larger is at or near the limit of its dimension, so its time and memory are also the cost of that limit.
A round sets one run of the larger against the mean of ten of the smaller, half before it and half after, so that both
meet the same changes in the machine's speed. The median round counts.
"""

from __future__ import annotations

import os
import statistics
import subprocess
import tempfile
from pathlib import Path
from typing import Callable

import large_specs
from support import PANELC

TARGET_RATIO = 12
RUNS = int(os.environ.get("RUNS", "5"))
SIZES: list[tuple[Callable[[int, bool], str], int]] = [
    (large_specs.info_rows, 3900), (large_specs.info_blocks, 2000), (large_specs.pins, 2000),
    (large_specs.connectors, 100), (large_specs.errata, 2000), (large_specs.revisions, 2000),
    (large_specs.waivers, 100), (large_specs.requirements, 10), (large_specs.power_rows, 100),
    (large_specs.restatements, 3), (large_specs.edid_blocks, 25), (large_specs.comments, 6000),
    (large_specs.findings, 3900),
]
COMMANDS = {"check": "check a.panel", "build": "build a.panel -o out", "diff": "diff a.panel b.panel",
            "html": "emit html a.panel"}


def seconds(arguments: str, folder: Path) -> float:
    """Processor time, which other work on the machine disturbs little."""
    with subprocess.Popen([PANELC, *arguments.split()], cwd=folder, stdout=subprocess.DEVNULL,
                          stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if not os.WIFEXITED(status) or (os.WEXITSTATUS(status) > 1 and not arguments.startswith("diff")):
        raise SystemExit(f"panelc {arguments} failed")
    return float(usage.ru_utime + usage.ru_stime)


def one_round(arguments: str, small: Path, large: Path) -> tuple[float, float]:
    """The ratio, and the larger's time."""
    before = [seconds(arguments, small) for _ in range(5)]
    larger = seconds(arguments, large)
    after = [seconds(arguments, small) for _ in range(5)]
    return larger / statistics.mean(before + after), larger


def main() -> None:
    print(f"The larger spec's time, and its ratio to the smaller's (target {TARGET_RATIO}; median of {RUNS})")
    print(f"{'':<20}" + "".join(f"{name:>18}" for name in COMMANDS))
    with tempfile.TemporaryDirectory() as scratch:
        folders = Path(scratch, "small"), Path(scratch, "large")
        for spec, size in SIZES:
            for folder, count in zip(folders, (size, 10 * size)):
                folder.mkdir(exist_ok=True)
                (folder / "a.panel").write_text(spec(count, False))
                (folder / "b.panel").write_text(spec(count, True))
            row, worst = f"{spec.__name__:<14}{10 * size:>6}", 0.0
            for arguments in COMMANDS.values():
                ratio, larger = sorted(one_round(arguments, *folders) for _ in range(RUNS))[RUNS // 2]
                row += f"{larger * 1000:9.1f} ms {ratio:5.1f}"
                worst = max(worst, ratio)
            print(row + "  missed" * (worst > TARGET_RATIO), flush=True)


if __name__ == "__main__":
    main()
