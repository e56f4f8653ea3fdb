"""Codes of ISIC, NACE and NAICS as stretches of one decimal scale, so that overlaps show."""

import re
from collections.abc import Sequence

import numpy as np

from ioanalytics.table.arrays import Mask
from ioanalytics.table.spelling import spelling

_DIGITS = 6
"""NAICS is the deepest classification."""

_FIRST_DIVISIONS = dict(
    zip(
        "ABCDEFGHIJKLMNOPQRSTUV",
        (1, 5, 10, 35, 36, 41, 45, 49, 55, 58, 64, 68, 69, 77, 84, 85, 86, 90, 94, 97, 99, 100),
        strict=True,
    )
)
"""Where each section of ISIC 4 and NACE 2 begins; V only ends the last."""

_SUBSECTIONS = {
    "CA": "10-12", "CB": "13-15", "CC": "16-18", "CD": "19", "CE": "20", "CF": "21", "CG": "22-23",
    "CH": "24-25", "CI": "26", "CJ": "27", "CK": "28", "CL": "29-30", "CM": "31-33", "JA": "58-60",
    "JB": "61", "JC": "62-63", "MA": "69-71", "MB": "72", "MC": "73-75", "QA": "86", "QB": "87-88",
}  # fmt: skip
"""The divisions of the national accounts' A38 list, where it is finer than the sections."""

_NUMBERED_DENSELY = 0.6
"""Line numbers fill this share of their range, even when the totals among them are gone."""

_NUMBER = r"(\d+(?:\.\d+)*)"
_DIGIT_RANGE = re.compile(rf"[A-Z]{{0,2}} ?{_NUMBER}(?: ?(?:[-–_T]|TO) ?[A-Z]?{_NUMBER})?")
_SECTION_RANGE = re.compile(r"([A-U])(?: ?[-–_T] ?([A-U]))?")

Stretch = tuple[int, int]


def code_links(first: Sequence[str], second: Sequence[str]) -> Mask:
    """Which codes of one list cover some of the same activities as which of the other."""
    same = np.equal.outer(*(np.array([spelling(c) for c in codes]) for codes in (first, second)))
    if same.any(axis=0).all() and same.any(axis=1).all():
        return np.asarray(same)
    if are_line_numbers(first) or are_line_numbers(second):
        return np.zeros(same.shape, dtype=bool)
    theirs = [stretches(code) for code in second]
    overlaps = [[_overlap(ours, other) for other in theirs] for ours in map(stretches, first)]
    return np.asarray(same | np.array(overlaps))


def are_line_numbers(codes: Sequence[str]) -> bool:
    """Such codes say where a sector stands, and not what it is. No classification has an 04."""
    found = [re.fullmatch(r"[A-Za-z]*[-_ ]?(\d{1,3})", code) for code in codes]
    prefixes = {code.rstrip("0123456789") for code in codes}
    if not all(found) or len(prefixes) > 1:
        return False
    numbers = {int(match[1]) for match in found if match}
    is_dense = len(numbers) >= _NUMBERED_DENSELY * max(numbers)
    return is_dense and (4 in numbers or numbers == set(range(1, len(numbers) + 1)))


def stretches(code: str) -> list[Stretch]:
    """What a code covers; nothing if it is not understood.

    >>> stretches("C10T12"), stretches("B06 & B07")[1], stretches("C102_3"), stretches("F")
    ([(100000, 129999)], (70000, 79999), [(102000, 103999)], [(410000, 449999)])
    """
    text = code.upper().removeprefix("CPA_")
    if bracketed := re.search(r"\((.*\d.*)\)", text):
        text = bracketed[1]
    pieces = (piece.strip() for piece in re.split(r"[&,+;/]| AND ", text))
    return [stretch for piece in pieces if (stretch := _stretch(piece))]


def _stretch(piece: str) -> Stretch | None:
    if digits := _DIGIT_RANGE.match(piece):
        start, end = _plain(digits[1]), (digits[2] or digits[1]).replace(".", "")
        # As in 102_3, a range's end may give only the digits that change.
        end = start[: -len(end)] + end if len(end) < len(start) else end
        return int(start.ljust(_DIGITS, "0")[:_DIGITS]), int(end.ljust(_DIGITS, "9")[:_DIGITS])
    ends = re.split(" ?[-–_] ?", piece)
    if set(ends) <= set(_SUBSECTIONS):
        return _stretch(f"{_SUBSECTIONS[ends[0]][:2]}-{_SUBSECTIONS[ends[-1]][-2:]}")
    sections = "".join(_FIRST_DIVISIONS)
    if letters := _SECTION_RANGE.fullmatch(piece):
        first, last = letters[1], letters[2] or letters[1]
    elif piece and piece in sections[:-1]:
        first, last = piece[0], piece[-1]
    else:
        return None
    step = 10 ** (_DIGITS - 2)
    following = sections[sections.index(last) + 1]
    return _FIRST_DIVISIONS[first] * step, _FIRST_DIVISIONS[following] * step - 1


def _plain(number: str) -> str:
    """Digits alone, with the zero that a spreadsheet takes from divisions 01 to 09."""
    division, *rest = number.split(".")
    return "".join([division.zfill(2), *rest])


def _overlap(ours: list[Stretch], theirs: list[Stretch]) -> bool:
    return any(low <= end and start <= high for low, high in ours for start, end in theirs)
