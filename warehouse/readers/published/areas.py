"""Where on a sheet there are figures, and which rows and columns label them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from ioanalytics.table.arrays import Mask
from ioanalytics.table.spelling import key
from warehouse.readers.grid import Grid
from warehouse.readers.published.sums import rounding_unit
from warehouse.readers.vocabulary import meaning, without_prefix, years_in

_HEAD_ROWS = 10
_LABEL_COLUMNS = 6
_SPANNING = ("exports", "imports", "final")


@dataclass
class Area:
    """A rectangle of figures: `head` are the rows above it, and `stub` the columns before it."""

    grid: Grid
    rows: list[int]
    cols: list[int]
    head: list[int]
    stub: list[int]

    @cached_property
    def unit(self) -> float:
        return rounding_unit(self.grid.numbers[np.ix_(self.rows[:200], self.cols[:200])])

    @cached_property
    def headers(self) -> list[int]:
        """The rows of the head that label columns, as against titles."""
        cells = {row: self._heading_cells(row) for row in self.head}
        return [
            row
            for row, own in cells.items()
            if len(own) > 1
            or (own and len(cells.get(row + 1, ())) > 1 and self._spans(row, own[0]))
        ]

    def _spans(self, row: int, col: int) -> bool:
        """Whether a row's one cell is a heading over some columns, such as `Exports`."""
        text = self.grid.text(row, col)
        named = meaning("columns", [text]) or ""
        return col not in self.cols[:2] and len(text) < 40 and named.startswith(_SPANNING)

    @cached_property
    def titles(self) -> list[str]:
        """What the head says of the whole table."""
        width = range(self.cols[-1] + 1)
        return [
            text
            for row in self.head
            for col in (self.stub if len(self._heading_cells(row)) > 2 else width)
            if (text := self.grid.text(row, col))
        ]

    def _heading_cells(self, row: int) -> list[int]:
        filled = self.grid.is_text[row] | (np.nan_to_num(self.grid.numbers[row]) != 0)
        return [col for col in self.cols if filled[col]]

    def row_texts(self, row: int) -> list[str]:
        """A row's labels, the nearest first."""
        return [text for col in reversed(self.stub) if (text := self.grid.text(row, col))]

    def column_texts(self, col: int) -> list[str]:
        """A column's own headings, the lowest first."""
        return [text for row in reversed(self.headers) if (text := self.grid.text(row, col))]

    def group_texts(self, col: int) -> list[str]:
        """The merged headings above a column, which a file keeps in their first column alone."""
        text = self.grid.text
        top = next((row for row in self.headers if text(row, col)), -1)
        found = []
        for row in reversed([row for row in self.headers if row < top]):
            first = next((c for c in reversed(self.cols) if c < col and text(row, c)), None)
            if first is not None and any(
                text(below, first) for below in self.headers if below > row
            ):
                found.append(text(row, first))
        return found


def stems(labels: list[str]) -> list[list[str]]:
    """Ever looser forms of some labels, by which rows are matched with columns."""
    plain = [key(without_prefix(label)) for label in labels]
    leading = [
        key(without_prefix(label.partition(" ")[0])) if re.match(r"\S*\d", label) else own
        for label, own in zip(labels, plain, strict=True)
    ]
    return [plain, leading, [re.sub(r"^[a-z]?0*(?=\d)", "", own) for own in leading]]


def find_areas(grid: Grid) -> list[Area]:
    is_number = ~np.isnan(grid.numbers)
    is_header = _header_rows(grid, is_number)
    areas: list[Area] = []
    bounds = [-1, *np.flatnonzero(is_header).tolist(), grid.shape[0]]
    ended = 0
    for above, below in pairwise(bounds):
        figures = [row for row in range(above + 1, below) if is_number[row].any()]
        wide = [row for row in figures if is_number[row].sum() > 1]
        if above < 0 or len(figures) < 2:
            continue
        last = max(
            row
            for row in figures
            if row in wide[-1:] or not wide or (row <= wide[-1] + 3 and grid.is_text[row].any())
        )
        rows = [
            r for r in range(above + 1, last + 1) if is_number[r].any() or grid.is_text[r].any()
        ]
        head = list(range(max(ended, above + 1 - _HEAD_ROWS), above + 1))
        areas += _side_by_side(grid, is_number, rows, head)
        ended = last + 1
    return areas


def _header_rows(grid: Grid, is_number: Mask) -> Mask:
    """A header has words, codes or years above the figures of the rows that follow it."""
    is_header = np.zeros(grid.shape[0], dtype=bool)
    below = np.zeros(grid.shape[1], dtype=bool)
    stale = False
    for row in reversed(range(grid.shape[0])):
        numbers = grid.numbers[row][is_number[row]]
        words = np.count_nonzero(grid.is_text[row] & below)
        enough = 1 if below.sum() == 1 and not numbers.size else 2
        if (words >= enough and words >= 0.1 * np.count_nonzero(numbers)) or (
            below.any() and _are_codes(grid, row, np.flatnonzero(is_number[row]).tolist())
        ):
            is_header[row] = stale = True
        elif numbers.size:
            below, stale = is_number[row] | (below & (not stale)), False
    for row in np.flatnonzero(is_header).tolist():
        is_header[row] = not _are_figures(grid, row, is_header)
    return is_header


def _are_figures(grid: Grid, row: int, is_header: Mask) -> bool:
    """Whether numbers that look like years or codes are just one more labelled row of a table."""
    above = np.flatnonzero(is_header[:row])
    cols = np.flatnonzero(~np.isnan(grid.numbers[row]))
    if not (above.size and cols.size) or is_header[row - 1] or grid.is_text[row].sum() != 1:
        return False
    own, label = grid.numbers[row, cols], grid.text(row, int(np.argmax(grid.is_text[row])))
    in_turn = years_in(grid.text(row, cols[0])) and (abs(np.diff(own)) == 1).all()
    return not (
        in_turn
        or np.isnan(grid.numbers[row - 1, cols]).any()
        or meaning("dimensions", [label])
        or (grid.numbers[np.ix_(above, cols)] == own).all(axis=1).any()
    )


def _are_codes(grid: Grid, row: int, cols: list[int]) -> bool:
    """Whether a row's numbers count up, are years, or stand down a column below it too."""
    start = grid.numbers[row, cols[:6]]
    if len(cols) < 2 or (start % 1).any() or (start <= 0).any():
        return False
    if len(start) >= 5 and (np.diff(start[-5:]) == 1).all():
        return True
    texts = [grid.text(row, col) for col in cols[:200]]
    every = grid.numbers[row, cols]
    if (
        all(map(years_in, texts))
        and 0 < np.ptp(every) <= 60
        and (np.diff(np.unique(every)) <= 10).all()
    ):
        return bool((np.diff(every) >= 0).all() or (np.diff(every) <= 0).all() or len(every) > 3)
    across = stems(texts[:3])[-1]
    return len(set(across)) == len(across) and any(
        stems([grid.text(first + at, col) for at in range(len(across))])[-1] == across
        for col in range(min(cols[0], _LABEL_COLUMNS))
        for first in range(row + 1, row + 4)
    )


def _side_by_side(grid: Grid, is_number: Mask, rows: list[int], head: list[int]) -> Iterator[Area]:
    """The areas of a band of rows. A repeat of the row labels does not start a new one."""
    numbers, words = is_number[rows].sum(axis=0), grid.is_text[rows].sum(axis=0)
    headed = (grid.is_text[head[-3:]] | is_number[head[-3:]]).any(axis=0)
    groups: list[tuple[list[int], list[int]]] = []
    # Text after the last figures is remarks, or the labels once more in another language.
    remarks = (words > numbers) & (np.cumsum((numbers > words)[::-1])[::-1] == 0)
    for col in np.flatnonzero(((numbers + words > 0) | headed) & ~remarks).tolist():
        if words[col] > numbers[col] or not groups:
            if not groups or len(groups[-1][1]) > 2:
                groups.append(([], []))
            stub, figures = groups[-1]
            if len(groups) == 1 or not figures:
                stub += [*figures, col]
                figures.clear()
        elif (
            numbers[col]
            or groups[-1][1]
            or not words[groups[-1][0]].any()
            or _has_own_heading(grid, head, col)
        ):
            groups[-1][1].append(col)
    areas: list[Area] = []
    for stub, cols in groups:
        while len(cols) > 1 and _labels_rows(grid, rows, head, cols[0]):
            stub.append(cols.pop(0))
        area = Area(grid, rows, cols, head, stub)
        if areas and cols and _continues(areas[-1], area):
            areas[-1] = Area(grid, rows, areas[-1].cols + cols, head, areas[-1].stub)
        elif cols and is_number[np.ix_(rows, cols)].any():
            areas.append(area)
    yield from areas


def _has_own_heading(grid: Grid, head: list[int], col: int) -> bool:
    """An empty first column is a sector without purchases if it is headed like its neighbour."""
    return all(bool(grid.text(head[-1], own)) for own in (col, col + 1))


def _labels_rows(grid: Grid, rows: list[int], head: list[int], col: int) -> bool:
    """Whether a column of numbers holds codes or years, and not figures."""
    texts = [text for row in rows[:40] if (text := grid.text(row, col))]
    start = grid.numbers[rows[:40], col]
    start = start[~np.isnan(start)][:5]
    headings = [grid.text(row, col) for row in head]
    named = meaning("dimensions", headings[-3:]) in ("code", "year") and all(
        len(h) < 15 for h in headings[-1:]
    )
    if not texts or (start % 1).any():
        return named
    across = (stems([grid.text(row, col + at) for at in (1, 2)])[-1] for row in head)
    return (
        (named and not any(h.isdecimal() for h in headings))
        or bool(re.fullmatch(r"0\d+", texts[0]))
        or (len(start) == 5 and (np.diff(start) == 1).all())
        or stems(texts[:2])[-1] in across
    )


def _continues(left: Area, right: Area) -> bool:
    same_rows = set(right.row_texts(right.rows[0])) <= set(left.row_texts(left.rows[0]))
    first = right.column_texts(right.cols[0])[:1]
    return same_rows and all(left.column_texts(col)[:1] != first for col in left.cols[:8])
