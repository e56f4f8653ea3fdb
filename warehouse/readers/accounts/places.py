"""Where labels stand: `column B`, `row 3`, the innermost of `column A-C`, `column A part 2`."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ioanalytics.table.errors import InputError
from warehouse.readers.accounts.words import is_bare_total
from warehouse.readers.grid import Grid, column_name, column_number
from warehouse.readers.published.layout import as_ranges, from_ranges, row_name, row_number

_PLACE = re.compile(r"(row|column) (\w+(?:-\w+)?)(?: part (-1|\d+)| (outer|inner))?")
_BLANKS = " \t\u00a0\u3000\u2002\u2003"
_TOTAL = "Total"
_LEVEL = 100
"""A column further in is deeper than any indentation."""


class Place(NamedTuple):
    """Rows or columns of labels. `part` counts from 1 in cells that join several; -1 is last.

    Where each `outer` label stands once, with its total, above the same `inner` ones, `level` says
    which of the two are meant.
    """

    side: str
    lines: tuple[int, ...]
    part: int = 0
    level: str = ""

    def __str__(self) -> str:
        names = as_ranges(self.lines, row_name if self.side == "row" else column_name)
        return f"{self.side} {names} {f'part {self.part}' if self.part else self.level}".strip()


class Labels(NamedTuple):
    """The texts along a place, one for each row or column of figures, and their indentation."""

    texts: list[str]
    depths: list[int]


def place_of(text: str) -> Place | None:
    """None for a value, such as a region's code."""
    if not text.startswith(("row ", "column ")):
        return None
    match = _PLACE.fullmatch(text.strip())
    if not match:
        raise InputError(f"'{text}' is no place, such as 'column B' or 'row 3'.")
    lines = from_ranges(match[2], row_number if match[1] == "row" else column_number)
    return Place(match[1], tuple(lines), int(match[3] or 0), match[4] or "")


def places_of(text: str) -> list[Place]:
    return [place for name in text.split(",") if (place := place_of(name.strip()))]


def parts_of(text: str) -> list[str]:
    """The labels that one cell joins, as in `A,MIO_EUR,C,AT1` or `Victoria ; Mining ;`."""
    marks = r"[;|]" if re.search("[;|]", text) else r",(?! )"
    return [part.strip() for part in re.split(marks, text.rstrip("; "))]


def read_labels(grid: Grid, place: Place, rows: Sequence[int], columns: Sequence[int]) -> Labels:
    """The labels as printed, with gaps. Of several lines, the last that has one counts."""
    count = len(columns) if place.side == "row" else len(rows)
    found = Labels([""] * count, [0] * count)
    for level, line in enumerate(place.lines):
        if place.side == "row":
            texts, depths = _along_row(grid, line, columns), [0] * count
        else:
            texts, depths = _along_column(grid, line, rows)
        for at, text in enumerate(texts):
            if text and not (level and is_bare_total(text) and found.texts[at]):
                found.texts[at], found.depths[at] = text, depths[at] + level * _LEVEL
    if place.part:
        picked = slice(place.part - 1, place.part) if place.part > 0 else slice(-1, None)
        parts = {text: parts_of(text)[picked] for text in set(found.texts)}
        return Labels(["".join(parts[text]) for text in found.texts], [0] * count)
    if place.level:
        outer = {text for text, times in Counter(found.texts).items() if times == 1}
        if place.level == "outer":
            return Labels([text * (text in outer) for text in found.texts], [0] * count)
        return Labels([_TOTAL if text in outer else text for text in found.texts], found.depths)
    return found


def has_two_levels(texts: list[str]) -> bool:
    """Whether labels that stand once each head the same list of other labels."""
    counts = Counter(texts)
    starts = [at for at, text in enumerate(texts) if counts[text] == 1]
    lists = {tuple(texts[start + 1 : end]) for start, end in pairwise([*starts, len(texts)])} - {()}
    is_one_list = len(lists) == 1 and len(set(min(lists))) == len(min(lists)) > 1
    return starts[:1] == [0] and is_one_list


def filled(lines: Sequence[list[str]]) -> list[list[str]]:
    """A gap repeats the label before it, as under a merged cell, until a coarser line changes.

    Figures without any label get none.
    """
    is_labelled = [any(texts) for texts in zip(*lines, strict=True)]
    starts = [_starts(texts) for texts in lines]
    result = []
    for texts, changes in zip(lines, starts, strict=True):
        stops = {at for other in starts if len(other) < len(changes) for at in other}
        last, labels = "", []
        for at, text in enumerate(texts):
            last = text or ("" if at in stops else last)
            labels.append(last if is_labelled[at] else "")
        result.append(labels)
    return result


def _starts(texts: list[str]) -> list[int]:
    last, starts = "", []
    for at, text in enumerate(texts):
        if text and text != last:
            starts.append(at)
            last = text
    return starts


def _along_row(grid: Grid, row: int, columns: Sequence[int]) -> list[str]:
    """A heading may be merged over a column of flags and the figures after it."""
    taken = set(columns)
    is_paired = len(columns) > 1 and all(col - 1 not in taken for col in columns)
    return [
        grid.text(row, col) or (grid.text(row, col - 1) if is_paired else "") for col in columns
    ]


def _along_column(grid: Grid, col: int, rows: Sequence[int]) -> tuple[list[str], list[int]]:
    """The labels, and their indentation by spaces or by dots."""
    seen: dict[object, tuple[str, int, int]] = {}
    found = []
    for row in rows:
        cells = grid.raw[row] if row < len(grid.raw) else ()
        cell = cells[col] if col < len(cells) else (row, col)
        if cell not in seen:
            text = grid.text(row, col)
            depth = len(cell) - len(cell.lstrip(_BLANKS)) if isinstance(cell, str) else 0
            dots = len(text) - len(text.lstrip(".")) if text.startswith("..") else 0
            seen[cell] = text[dots:].strip() if text.strip(".…:-–") else "", depth, dots
        found.append(seen[cell])
    # A text file keeps the spaces before a label only within quotes, which the delimiter causes.
    mark = grid.sheet.delimiter
    has_spaces = not mark or any(mark not in text for text, depth, _ in seen.values() if depth)
    return [text for text, _, _ in found], [depth * has_spaces + dots for _, depth, dots in found]
