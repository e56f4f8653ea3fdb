"""What the labels of regions and sectors say of their nesting: parents, codes, indentation."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from warehouse.readers.layout.subtotals import Sums

_RANGE = re.compile(r"([A-Z]*?)([A-Z]|\d+)[-_–]\1?([A-Z]|\d+)")
_SHORTEST_PADDED_CODE = 4
"""From this length on, a code that ends in zeros stands for the codes that start like it."""


class Member(NamedTuple):
    """A region or a sector as printed. `depth` is its indentation; `parent` a label above it."""

    code: str
    name: str
    depth: int = 0
    parent: str = ""

    @property
    def label(self) -> str:
        return self.name or self.code


def outline(members: Sequence[Member], order: Sequence[int], *, by_indent: bool = True) -> Sums:
    """The lines that stand under each line by their label: a parent's name, codes, indentation."""
    parents = _by_depth(members, order) if by_indent else {}
    parents |= _by_code(members, order) | _by_name(members, order)
    under: Sums = {}
    for line in order:
        if line in parents and not _is_above(line, parents):
            under.setdefault(parents[line], []).append(line)
    return under


def _is_above(line: int, parents: dict[int, int]) -> bool:
    """Whether labels that contradict each other put a line above itself."""
    above = line
    for _ in parents:
        if above not in parents:
            return False
        above = parents[above]
        if above == line:
            return True
    return False


def _by_depth(members: Sequence[Member], order: Sequence[int]) -> dict[int, int]:
    parents: dict[int, int] = {}
    open_lines: list[int] = []
    for line in order:
        while open_lines and members[open_lines[-1]].depth >= members[line].depth:
            open_lines.pop()
        if open_lines:
            parents[line] = open_lines[-1]
        open_lines.append(line)
    return parents


def _by_name(members: Sequence[Member], order: Sequence[int]) -> dict[int, int]:
    named = {text: line for line in reversed(order) for text in members[line][:2] if text}
    parents = {line: named.get(members[line].parent, line) for line in order}
    return {line: parent for line, parent in parents.items() if parent != line}


def _by_code(members: Sequence[Member], order: Sequence[int]) -> dict[int, int]:
    coded = {members[line].code: line for line in order if members[line].code}
    stems = _padded_stems(coded)
    spans = {code: span for code in coded if (span := _span(code))}
    following = dict(zip(coded, [*list(coded)[1:], ""], strict=False))
    parents = {}
    for code, line in coded.items():
        starts = [code[:length] for length in reversed(range(1, len(code)))]
        # Numbers that lost a leading zero start like others, so theirs must follow them at once.
        above = [
            coded[start]
            for start in starts
            if start in coded
            and _extends(start, code, coded)
            and (not code.isdecimal() or following[start].startswith(start))
        ]
        above += [
            stems[start]
            for start in starts
            if start in stems and len(members[stems[start]].code) == len(code)
        ]
        # C10 lies in C10-C12 before it lies in C.
        above = [coded[other] for other in _ranges_around(code, spans)] + above
        if nearest := [other for other in above if other != line]:
            parents[line] = nearest[0]
    return parents


def _ranges_around(code: str, spans: dict[str, frozenset[str]]) -> list[str]:
    """The ranges that hold a code, the narrowest first."""
    span = _span(code, alone=True)
    return sorted((other for other in spans if span < spans[other]), key=lambda at: len(spans[at]))


def _padded_stems(coded: dict[str, int]) -> dict[str, int]:
    """The lines of codes such as 1100, by the start that their parts have."""
    stems = {
        code.rstrip("0"): line
        for code, line in coded.items()
        if code.isdecimal() and code.endswith("00") and len(code) >= _SHORTEST_PADDED_CODE
    }
    # Among many numbers, some end in zeros by chance.
    padded = tuple(filter(None, stems))
    return stems if 2 * sum(code.startswith(padded) for code in coded) >= len(coded) else {}


def _extends(start: str, code: str, codes: dict[str, int]) -> bool:
    """Whether a code refines another: 1.2 and 1, C10 and C, AT12 and AT1; not R10 and R1."""
    following = code[len(start)]
    if _span(code) and not (start.isalpha() and following.isdecimal()):
        return False
    if following in ".-_":
        return True
    if start[-1].isdecimal():
        stem = start.rstrip("0123456789")
        is_counting = {f"{stem}9", f"{stem}10"} <= codes.keys()
        return len(start) > 1 and following.isalnum() and not is_counting
    return start[-1].isalpha() and (following.isdecimal() or 1 < len(start) == len(code) - 1)


def _span(code: str, alone: bool = False) -> frozenset[str]:
    """The codes that a range such as B-E or 31-33 covers; with `alone`, a single code is one."""
    match = _RANGE.fullmatch(code)
    if not match:
        return frozenset([code] if alone else [])
    stem, first, last = match.groups()
    if first.isalpha() and last.isalpha() and not stem:
        return frozenset(map(chr, range(ord(first), ord(last) + 1)))
    if first.isdecimal() and last.isdecimal() and len(first) == len(last) > 1 and len(last) < 5:
        numbers = range(int(first), int(last) + 1)
        return frozenset(f"{stem}{number:0{len(first)}}" for number in numbers)
    return frozenset([code] if alone else [])
