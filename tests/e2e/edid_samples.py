"""EDIDs for the tests of conformance: the example's, which conforms, with some bytes changed."""

from __future__ import annotations

import re

from support import ROOT

# EDID 1.4; 1600 x 900 at 97.68 MHz, 1760 x 925 in all: 60 Hz and 55.5 kHz; 35 x 19 cm and 346 x 194 mm.
EXAMPLE_BYTES = bytes.fromhex("".join(
    re.findall(r"(?m)^ +[0-7]0: (.*)", (ROOT / "tests/data/example.panel").read_text())))
WEEK, REVISION, INPUT, SCREEN, FEATURES, COLORS, ESTABLISHED, STANDARD = 0x10, 0x13, 0x14, 0x15, 0x18, 0x19, 0x23, 0x26
VERSION = 0x12
FIRST, SECOND, THIRD, FOURTH = 0x36, 0x48, 0x5A, 0x6C
TIMING = EXAMPLE_BYTES[FIRST:SECOND]

Changes = dict[int, "int | bytes"]


def descriptor(tag: int, data: bytes = b"") -> bytes:
    return bytes([0, 0, 0, tag, 0]) + data.ljust(13, b"\0")


def text(tag: int, words: bytes) -> bytes:
    return descriptor(tag, (words + b"\n").ljust(13)[:13])


def limits(hz: tuple[int, int] = (50, 70), khz: tuple[int, int] = (30, 80), mhz: int = 100, formula: int = 0,
           tail: bytes = b"\n      ") -> bytes:
    return descriptor(0xFD, bytes([*hz, *khz, mhz // 10, formula]) + tail)


DUMMY = descriptor(0x10)
PLAIN: Changes = {FEATURES: 0x02, SECOND: text(0xFC, b"PANEL"), THIRD: DUMMY, FOURTH: DUMMY}
OLDER: Changes = {REVISION: 3, INPUT: 0x80, THIRD: limits()}


def summed(block: bytes) -> bytes:
    block = block[:127].ljust(127, b"\0")
    return block + bytes([-sum(block) % 256])


def edid(changes: Changes | None = None, *extensions: bytes) -> bytes:
    """An EDID 1.4 with one timing, a name and two dummy descriptors, and then `changes`."""
    data = bytearray(EXAMPLE_BYTES)
    for at, value in [*PLAIN.items(), *(changes or {}).items()]:
        new = bytes([value]) if isinstance(value, int) else value
        data[at:at + len(new)] = new
    data[126] = len(extensions)
    return b"".join(summed(block) for block in (bytes(data), *extensions))


def displayid(data: bytes, length: int | None = None, checksum_error: int = 0) -> bytes:
    section = bytes([0x12, len(data) if length is None else length, 0, 0]) + data
    return b"\x70" + section + bytes([(checksum_error - sum(section)) % 256])
