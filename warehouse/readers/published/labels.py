"""Labels of sectors: their codes, and which of two lists belong together."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from ioanalytics.table.spelling import key, tidy
from warehouse.readers.vocabulary import without_prefix

LOOSENESS = 3
"""A label has so many stems."""
_MOSTLY = 0.8
_SHORT_CODE = 4
"""A label of no more letters than this, such as RSTU, is a code."""
_LONG_CODE = 24
_CODE = r"(?:[^\s]*\d[^\s]*?|[A-Z]{1,2})"
_CODE_AND_NAME = re.compile(
    rf"({_CODE}(?: ?[+&/,–-] ?{_CODE}(?=[ :.]))*)"
    r"(?:[.:]? (?:[-–] )?|[-–:](?=[^\W\d_]{3})|_(?=[^ -~]))(\D{2}.*)"
)


@lru_cache(maxsize=65_536)
def stems(label: str) -> tuple[str, str, str]:
    """Ever looser forms of a label: all of it, its code, and the code's number."""
    split = _CODE_AND_NAME.fullmatch(label)
    code = key(without_prefix(split[1] if split else label))
    return key(without_prefix(label)), code, re.sub(r"^[a-z]?0*(?=\d)", "", code)


def codes_and_names(labels: Sequence[str]) -> tuple[list[str], list[str]]:
    """Cells may hold both, as in `0191 Agriculture`. If they do not, the names are empty."""
    splits = [_CODE_AND_NAME.fullmatch(label) for label in labels]
    codes = [split[1] if split else label for split, label in zip(splits, labels, strict=True)]
    if sum(map(bool, splits)) <= _MOSTLY * len(labels) or len(set(codes)) < len(codes):
        return list(labels), [""] * len(labels)
    return codes, [split[2] if split else "" for split in splits]


def is_running(labels: Sequence[str]) -> bool:
    """Whether labels merely count their lines, as 1, 2, 3 and c1, c2, c3 do."""
    ends = (re.fullmatch(r"\(?\D{0,8}?(\d+)\)?", tidy(label)) for label in labels if label)
    numbers = [int(end[1]) for end in ends if end]
    steps = [after - before for before, after in pairwise(numbers)]
    return len(numbers) > _MOSTLY * sum(map(bool, labels)) and set(steps) == {1}


def code_rank(labels: Sequence[str]) -> tuple[int, float]:
    """Lowest for the best codes: a classification's, then running numbers, then names."""
    codes, _ = codes_and_names(labels)
    are_codes = sum(map(_is_code, codes)) > _MOSTLY * len(codes)
    kind = 2 if not are_codes else 1 if is_running(codes) else 0
    return kind, sum(map(len, labels)) / max(len(labels), 1)


def _is_code(label: str) -> bool:
    if any(map(str.isdecimal, label)):
        return len(label) <= _LONG_CODE
    return label.isascii() and len(re.sub(r"\W", "", label)) <= _SHORT_CODE


def matches(first: Sequence[str], second: Sequence[str]) -> dict[int, int]:
    """Where each label of one list stands in another, under the stems that match the most."""
    best: dict[int, int] = {}
    for looseness in range(LOOSENESS):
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
