"""What panelc's help lists."""

from __future__ import annotations

import re

from support import Case


def rows(case: Case, heading: str, *command: str) -> list[str]:
    """The lines under a heading, of which there must be some."""
    found = re.findall(rf"^{heading}:\n((?:  .*\n)+)", case.panelc(*command, "--help").out, re.MULTILINE)
    case.assertTrue(found, f"the help of {command} has nothing under {heading}")
    return [line.strip() for line in found[0].splitlines()]


def commands(case: Case) -> list[str]:
    return [row.split()[0] for row in rows(case, "Commands")]


def formats(case: Case) -> list[str]:
    return [row.split()[0] for row in rows(case, "Formats", "emit")]


def options(case: Case, *command: str) -> list[str]:
    return [re.findall(r"--[\w-]+", row)[0] for row in rows(case, "Options", *command)]
