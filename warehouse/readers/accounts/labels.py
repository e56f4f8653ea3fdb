"""The labels of regions and sectors: their codes, their names, and what they say of nesting."""

import re
from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

from ioanalytics.table.spelling import tidy
from warehouse.readers.accounts.sums import Sums

MOSTLY = 0.6
"""A line of labels is of a kind if this share of them is: totals and groups often are not."""

_LONGEST_CODE = 24
_SHORTEST_PREFIX = 15
"""A shorter start that all names share, such as "Province of", is part of the names."""
_CODE = re.compile(r"[A-Za-z]{0,8}[-_ .]?\d[\w.,+/()\- –]*|[A-Z][A-Z_+/,()\-–\d. ]*|[a-z]")
_LEADING_CODE = re.compile(
    r"[\[(]?([A-Z\d][\w.+/\-–]*?(?:, ?[A-Z\d]\b)*)"
    r"(?:[\])]\s*|\.?\s*[-–:]\s+|:|\.?\s+|\.(?=[^\W\d]{2}))"
    r"(\D.*)"
)
_TRAILING_CODE = re.compile(r"(.*\S)\s*[\[(]([A-Z\d][A-Z\d.,_+/\-– ]*)[\])]")
_FOOTNOTE = re.compile(
    r"(?<=\S)(?:\s*(?:/\d|\d/|<\w\d?>|\[note \d+\]|\*+|[⁰¹²³⁴-⁹]+[⁾)]?)| \(?\d\))+$"
)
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


def is_code(text: str) -> bool:
    """Whether a label looks like `01`, `B-E`, `CA (10-12)` or `IR-07`, and not like a name."""
    text = tidy(text)
    is_worded = re.search(r"\s[^\W\d]{3}|[^\W\d]{3}\s+[^\W\d]|^[^\W\d_]{6,}$", text)
    return len(text) <= _LONGEST_CODE and bool(_CODE.fullmatch(text)) and not is_worded


def are_codes(labels: Sequence[str]) -> bool:
    distinct = set(filter(None, labels))
    return bool(distinct) and sum(map(is_code, distinct)) > MOSTLY * len(distinct)


def are_running_numbers(labels: Sequence[str]) -> bool:
    texts = [tidy(label) for label in dict.fromkeys(labels) if label]
    numbers = [int(text) for text in texts if text.isdecimal()]
    return len(numbers) == len(texts) > 1 and numbers == list(range(1, len(numbers) + 1))


def without_footnote(label: str) -> str:
    return _FOOTNOTE.sub("", label)


def codes_and_names(labels: Sequence[str]) -> dict[str, tuple[str, str]]:
    """Each label as a code and a name, of which one may be empty.

    >>> codes_and_names(["01 Crops", "B-E: Industry", "Total"])
    {'01 Crops': ('01', 'Crops'), 'B-E: Industry': ('B-E', 'Industry'), 'Total': ('', 'Total')}
    """
    distinct = [label for label in dict.fromkeys(labels) if label]
    if are_codes(distinct):
        return {label: (tidy(label), "") if is_code(label) else ("", label) for label in distinct}
    names = _without_shared_start([without_footnote(label) for label in distinct])
    for split in (_leading_code, _trailing_code):
        pairs = [split(name) for name in names]
        codes = [code for code, _ in pairs if code]
        if len(codes) >= max(len(names) / 2, 1) and len(set(codes)) > len(codes) / 2:
            return dict(zip(distinct, pairs, strict=True))
    return {label: ("", name) for label, name in zip(distinct, names, strict=True)}


def shared_start(labels: Sequence[str]) -> str:
    """The words that every label starts with, if they are many enough to be a title."""
    signs = zip(min(labels), max(labels), strict=False) if len(labels) > 2 else ()
    start = "".join(sign for sign, _ in takewhile(lambda pair: pair[0] == pair[1], signs))
    if start not in labels:
        start = re.sub(r"\w*$", "", start)
    return start if len(start) >= _SHORTEST_PREFIX else ""


def outline(members: Sequence[Member], order: Sequence[int]) -> Sums:
    """The lines that stand under each line by their label: a parent's name, codes, indentation."""
    parents = _by_depth(members, order) | _by_code(members, order) | _by_name(members, order)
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


def _leading_code(label: str) -> tuple[str, str]:
    match = _LEADING_CODE.fullmatch(tidy(label))
    if not match:
        return "", label
    code, name = match.groups()
    has_sign = len(code) == 1 or re.search(r"[\d_]|^[A-Z][-–,+] ?[A-Z]\b", code)
    is_set_off = code.isupper() and (not name.isupper() or f"{code}:" in label)
    is_word = re.match(r"[A-Z][a-z]{2}", code) and not code[-1].isdecimal()
    return (code, name) if (has_sign or is_set_off) and not is_word else ("", label)


def _trailing_code(label: str) -> tuple[str, str]:
    match = _TRAILING_CODE.fullmatch(label)
    return (match[2], match[1]) if match else ("", label)


def _without_shared_start(names: list[str]) -> list[str]:
    start = shared_start(names)
    return [name.removeprefix(start).strip(" -–:;,") or name if start else name for name in names]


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
    stems = {
        code.rstrip("0"): line
        for code, line in coded.items()
        if code.isdecimal() and code.endswith("00") and len(code) >= _SHORTEST_PADDED_CODE
    }
    # Among many numbers, some end in zeros by chance.
    padded = tuple(filter(None, stems))
    if 2 * sum(code.startswith(padded) for code in coded) < len(coded):
        stems = {}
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
        span = _span(code, alone=True)
        wider = [other for other in spans if span and span < spans[other]]
        wider.sort(key=lambda other: len(spans[other]))
        # C10 lies in C10-C12 before it lies in C.
        above = [coded[other] for other in wider] + above
        if nearest := [other for other in above if other != line]:
            parents[line] = nearest[0]
    return parents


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
