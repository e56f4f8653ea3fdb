"""Which labels of two lists name the same sector, and which list makes the best codes."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from ioanalytics.table.spelling import key
from warehouse.readers.layout.labels import codes_and_names, is_code, is_running, leading_code
from warehouse.readers.layout.vocabulary import without_prefix

_MOSTLY = 0.8
_SHORT_CODE = 4
"""A label of no more letters than this, such as RSTU, is a code."""


@lru_cache(maxsize=65_536)
def stems(label: str) -> tuple[str, str, str]:
    """Ever looser forms of a label: all of it, its code, and the code's number."""
    code = key(without_prefix(leading_code(label)[0] or label))
    return key(without_prefix(label)), code, re.sub(r"^[a-z]?0*(?=\d)", "", code)


def distinct_codes(labels: Sequence[str]) -> tuple[list[str], list[str]]:
    """The labels' codes and names. Without distinct codes, each label is a code and has no name."""
    split = codes_and_names(labels)
    pairs = [split.get(label, ("", "")) for label in labels]
    codes = [code or name for code, name in pairs]
    if len(set(codes)) < len(codes):
        return list(labels), [""] * len(labels)
    return codes, [name if code else "" for code, name in pairs]


def code_rank(labels: Sequence[str]) -> tuple[int, float]:
    """Lowest for the best codes: a classification's, then running numbers, then names."""
    codes, _ = distinct_codes(labels)
    are_codes = sum(map(_is_code_or_abbreviation, codes)) > _MOSTLY * len(codes)
    kind = 2 if not are_codes else 1 if is_running(codes) else 0
    return kind, sum(map(len, labels)) / max(len(labels), 1)


def _is_code_or_abbreviation(label: str) -> bool:
    is_short = label.isascii() and len(re.sub(r"\W", "", label)) <= _SHORT_CODE
    return is_short or is_code(label)


def matches(first: Sequence[str], second: Sequence[str]) -> dict[int, int]:
    """Where each label of one list stands in another, under the stems that match the most."""
    best: dict[int, int] = {}
    for looseness in range(len(stems(""))):
        places: dict[str, int] = {}
        for at, label in enumerate(second):
            places.setdefault(stems(label)[looseness], at)
        places.pop("", None)
        found = {
            at: places.pop(stem)
            for at, label in enumerate(first)
            if (stem := stems(label)[looseness]) in places
        }
        best = found if len(found) > len(best) else best
    return best


def with_gaps_filled(
    found: dict[int, int], first: Sequence[int], second: Sequence[int]
) -> dict[int, int]:
    """Also pair the lines that are labelled apart, but stand between the same neighbours."""
    place = {line: at for at, line in enumerate(second)}
    anchors = [
        (at, place[found[line]]) for at, line in enumerate(first) if found.get(line) in place
    ]
    if not anchors:
        return found
    lead = min(anchors[0])
    before = anchors[0][0] - lead - 1, anchors[0][1] - lead - 1
    tail = min(len(first) - anchors[-1][0], len(second) - anchors[-1][1])
    after = anchors[-1][0] + tail, anchors[-1][1] + tail
    filled, taken = dict(found), set(found.values())
    for (start, other_start), (end, other_end) in pairwise([before, *anchors, after]):
        if end - start == other_end - other_start:
            gap = zip(first[start + 1 : end], second[other_start + 1 : other_end], strict=True)
            filled |= {line: other for line, other in gap if other not in taken}
    return filled
