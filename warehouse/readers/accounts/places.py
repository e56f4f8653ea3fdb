"""Reading the labels that stand in a place, such as `column A-C` or `row 3 part 2`."""

from collections.abc import Sequence
from typing import NamedTuple

from warehouse.readers.accounts.joined import crossed_lines_in, lines_in
from warehouse.readers.accounts.words import is_bare_total
from warehouse.readers.files.errors import Location, ReadError
from warehouse.readers.files.grid import Grid
from warehouse.readers.layout.model import Axis, Place

_BLANKS = " \t\u00a0\u3000\u2002\u2003"
_LEVEL = 100
"""A column further in is deeper than any indentation."""


class PrintedLabels(NamedTuple):
    """The texts along a place, one for each row or column of figures, and their indentation."""

    texts: list[str]
    depths: list[int]


def read_labels(
    grid: Grid, place: Place, rows: Sequence[int], columns: Sequence[int]
) -> PrintedLabels:
    """The labels as printed, with gaps. Of several lines, the last that has one counts."""
    count = len(columns) if place.axis is Axis.ROW else len(rows)
    found = PrintedLabels([""] * count, [0] * count)
    for level, line in enumerate(place.lines):
        if place.axis is Axis.ROW:
            texts, depths = _along_row(grid, line, columns), [0] * count
        else:
            texts, depths = _along_column(grid, line, rows)
        for at, text in enumerate(texts):
            if text and not (level and is_bare_total(text) and found.texts[at]):
                found.texts[at], found.depths[at] = text, depths[at] + level * _LEVEL
    if not place.part:
        return found
    joined = lines_in(found.texts) or crossed_lines_in(found.texts)
    if place.part > len(joined):
        problem = f"the labels have no '{place}'."
        raise ReadError(problem, Location(grid.sheet.title), ["Correct the layout."])
    # Only a part that has whole labels has their indentation.
    texts = joined[place.part - 1]
    is_whole = [part == text for part, text in zip(texts, found.texts, strict=True)]
    return PrintedLabels(
        texts, [depth * own for depth, own in zip(found.depths, is_whole, strict=True)]
    )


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
    """A heading may be merged over a column of flags and the figures after it, or before it."""
    taken = set(columns)
    is_paired = len(columns) > 1 and all(col - 1 not in taken for col in columns)
    if not is_paired:
        return [grid.text(row, col) for col in columns]
    left, right = (
        [grid.text(row, col) or grid.text(row, col + step) for col in columns] for step in (-1, 1)
    )
    return right if all(right) and len(set(right)) > len(set(left) - {""}) else left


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
