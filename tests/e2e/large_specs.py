"""Specs that grow along one dimension each, for the tests of the limits and the benchmark of scaling.

Each function takes a size. With `other` it gives a spec in which all that has grown differs, for `diff`.
"""

from __future__ import annotations

from typing import Callable

TIMING = """timing {
frame_rate = 50 | 60 | 65 Hz
clock = - | 97.68 | - MHz
h_total = - | 1760 | - px
h_active = 1600 px
v_total = - | 925 | - line
v_active = 900 line
%s}
"""
RAILS = ("vdd", "vgl", "avdd", "vgh", "vcom", "vled")
SWITCHES = ("reset_n", "video", "pwm", "backlight")
EVENTS = [*(f"{rail}.{phase}" for rail in RAILS for phase in ("rising", "on")),
          *(f"{switch}.on" for switch in SWITCHES), *(f"{switch}.off" for switch in reversed(SWITCHES)),
          *(f"{rail}.{phase}" for rail in reversed(RAILS) for phase in ("falling", "off"))]


def lines(count: int, line: Callable[[int], str]) -> str:
    return "".join(f"{line(at)}\n" for at in range(count))


def info_rows(count: int, other: bool = False) -> str:
    return 'info "tests" {\n' + lines(count, lambda at: f"row{at} = {at + other} V") + "}\n"


def info_blocks(count: int, other: bool = False) -> str:
    return lines(count, lambda at: f'info "{at}" {{\nrow = {at + other}\n}}')


def connectors(count: int, other: bool = False) -> str:
    role = "ground" if other else "nc"
    return lines(count, lambda at: f'connector "CN{at}" {{\npins = 10\npin 1..10 = {role}\n}}')


def pins(count: int, other: bool = False) -> str:
    def connector(first: int) -> str:
        rows = lines(min(1000, count - first), lambda at: f'pin {at + 1} = {"ground" if other else "nc"} "P{at}"')
        return f'connector "CN{first}" {{\n{rows}}}\n'
    return "".join(map(connector, range(0, count, 1000)))


def errata(count: int, other: bool = False) -> str:
    return lines(count, lambda at: f'erratum "Misprint {at}" {{\nmaker = "{at + other}"\n}}')


def revisions(count: int, other: bool = False) -> str:
    return lines(count, lambda at: f'revision "{at}" - "New" {{\nwas maker = "{at + other}"\n}}')


def waivers(count: int, other: bool = False) -> str:
    return lines(count, lambda at: f'accept restated power_sequence.T{at} "{other}"')


def requirements(count: int, other: bool = False) -> str:
    return TIMING % lines(count, lambda at: f"require h_total * v_total * frame_rate < {200 + 2 * at + other} MHz")


def power_rows(count: int, other: bool = False) -> str:
    """They join every signal that the host drives, and can all be met."""
    pairs = [(EVENTS[at], EVENTS[at + gap]) for gap in range(1, len(EVENTS)) for at in range(len(EVENTS) - gap)]
    pairs = [pair for pair in pairs if pair != ("backlight.on", "backlight.off")
             and (pair[0].endswith(("rising", "on")) == pair[1].endswith(("rising", "on")))]

    def row(at: int) -> str:
        start, end = pairs[at % len(pairs)]
        ramp = start.split(".")[0] == end.split(".")[0]
        return f"T{at} = {1 + other} | - | {10 if ramp else '-'} ms from {start} to {end}"
    return "power_sequence {\n" + lines(count, row) + "}\n"


def restatements(count: int, other: bool = False) -> str:
    return "supply {\n" + lines(count, lambda at: f"vdd = 3.0 | 3.3 | {4 + other} V @{at + 1}") + "}\n"


def edid_blocks(count: int, other: bool = False) -> str:
    base = f"00 FF FF FF FF FF FF 00 11 AF {other:02X} 01 00 00 00 00 00 1E 01 04 {'00 ' * 106}{(count - 1) % 256:02X} auto\n"
    return "edid {\nbytes {\n" + base + lines(count - 1, lambda _: f"02 03 {'00 ' * 125}auto") + "}\n}\n"


def edid_patches(count: int, blocks: int = 1) -> str:
    return edid_blocks(blocks) + 'erratum "Misprint" {\n' + lines(count, lambda at: f"edid.product = {at}") + "}\n"


def comments(count: int, other: bool = False) -> str:
    return f'maker = "{other}"\n' + lines(count, lambda at: f"# remark {at}")


def findings(count: int, other: bool = False) -> str:
    return "supply {\n" + lines(count, lambda at: f"volts{at} = {other:d}") + "}\n"
