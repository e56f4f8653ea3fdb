"""The bands of rows with figures, told from the headers between them, which may be numbers too."""

from typing import NamedTuple

import numpy as np

from ioanalytics.table.arrays import Mask
from warehouse.readers.accounts.columns import COUNTING, LONGEST_STEP, are_years
from warehouse.readers.accounts.words import period_of
from warehouse.readers.files.grid import Grid
from warehouse.readers.layout.captions import heading_kind

LONGEST_HEAD = 60
"""Titles and headers take fewer rows."""

_DEEP_HEADER = 2
"""So many full rows of text above a row of numbers show it to be part of the header."""
_LOOK_AHEAD = 8
"""So many rows of figures show which columns hold figures, even where many are withheld."""
_YEARS = 1300, 2100
"""Solar Hijri and Gregorian years lie between these."""


class _Position(NamedTuple):
    """Where a row of numbers stands: under a header, under one that labels the rows too, and so on.

    `is_heading` says that it has no label of its own, or one such as "Year" or "Sector".
    """

    follows: bool
    is_headed: bool
    has_corner: bool
    is_heading: bool
    has_label: bool


def figure_cells(grid: Grid) -> Mask:
    """The numbers, and the marks that stand for one. In the first column a mark is a footnote's."""
    is_number = ~np.isnan(grid.numbers)
    marks = grid.withheld.copy()
    rows, cols = is_number.sum(axis=1) == 0, is_number.sum(axis=0) > 0
    # The grid cannot tell a lone x in a row without numbers from a code; its neighbours can.
    for row, col in np.argwhere(grid.is_text & rows[:, None] & cols).tolist():
        others = grid.is_text[row] & cols
        marks[row, col] = grid.text(row, col) in ("x", "X") or (
            grid.is_withheld(row, col) and not others[col + 1 :].any() and others.sum() == 1
        )
    marks[:, :1] = False
    is_figure: Mask = is_number | marks
    # A year that has a row to itself heads the rows below it.
    is_alone = (is_number.sum(axis=1) == 1) & ((grid.filled | marks).sum(axis=1) == 1)
    for row in np.flatnonzero(is_alone).tolist():
        is_figure[row] &= not period_of(grid.text(row, int(is_number[row].argmax())))[0]
    return is_figure


def find_bands(grid: Grid, is_figure: Mask) -> list[list[int]]:
    """The rows with figures, cut wherever a header stands between two of them."""
    numeric = np.flatnonzero(is_figure.any(axis=1)).tolist()
    numbers = np.nan_to_num(grid.numbers, nan=_YEARS[0])
    may_be_years = ((numbers % 1 == 0) & (numbers >= _YEARS[0]) & (numbers < _YEARS[1])).all(axis=1)
    bands: list[list[int]] = []
    last = -1
    numbered: list[int] = []
    for at, row in enumerate(numeric):
        follows = bool(bands) and row == last + 1
        if follows and not may_be_years[row]:
            bands[-1].append(last := row)
            continue
        ahead = numeric[at : at + _LOOK_AHEAD]
        gap = range(max(last + 1, row - LONGEST_HEAD), row)
        columns = np.flatnonzero(is_figure[ahead].any(axis=0)).tolist()
        headers = [
            above for above in gap if above in numbered or _is_header(grid, above, columns, last)
        ]
        is_repeated = any(
            np.array_equal(numbers[row], numbers[other]) for other in numbered[:_LOOK_AHEAD]
        )
        is_repeated &= bool(np.isfinite(grid.numbers[row]).sum() > 1)
        if (
            is_repeated
            or _lies_in_header(grid, row, columns)
            or (len(ahead) > 1 and _is_numbered_header(grid, row, ahead[1], headers, follows))
        ):
            numbered.append(row)
            continue
        if headers:
            bands.append([])
        if bands:
            bands[-1].append(last := row)
    return bands


def _is_header(grid: Grid, row: int, columns: list[int], last: int) -> bool:
    """Whether a row without figures has different words above the figures that follow."""
    worded = {grid.text(row, col) for col in columns if grid.filled[row, col]}
    if last < 0:
        return bool(worded)
    if len(worded) != 1 or len(columns) > 2:
        return len(worded) > 1
    # One word above one column of figures may as well stand for a figure.
    above = np.flatnonzero(grid.is_text[:row, columns[-1]]).tolist()
    is_repeated = any(grid.text(other, columns[-1]) in worded for other in above[:2])
    is_set_off = is_repeated or not grid.filled[row - 1, columns[-1]]
    return bool(is_set_off and grid.filled[row, columns[-1]])


def _lies_in_header(grid: Grid, row: int, columns: list[int]) -> bool:
    """Whether a row of numbers, such as a count of observations, has header rows on both sides."""
    if not _DEEP_HEADER <= row < grid.shape[0] - 1 or len(columns) < COUNTING:
        return False
    around = [*range(row - _DEEP_HEADER, row), row + 1]
    return bool(grid.is_text[np.ix_(around, columns)].all())


def _is_numbered_header(
    grid: Grid, row: int, below: int, headers: list[int], follows: bool
) -> bool:
    """Whether a row's numbers are years, codes or the numbers of the columns.

    `headers` stand between it and the last figures, which it `follows` if it is the next row.
    """
    columns = np.flatnonzero(~np.isnan(grid.numbers[row])).tolist()
    if not columns or (grid.numbers[row, columns] % 1).any():
        return False
    position = _position(grid, row, columns, headers, follows)
    if are_years([grid.text(row, col) for col in columns]):
        return _heads_with_years(grid, row, columns, below, position)
    if follows or len(columns) < 2:
        return False
    return _heads_with_numbers(grid, row, columns, headers, position)


def _position(
    grid: Grid, row: int, columns: list[int], headers: list[int], follows: bool
) -> _Position:
    texts = [grid.text(row, col) for col in np.flatnonzero(grid.is_text[row]).tolist()]
    labels = [text for text in texts if not period_of(text)[0]]
    kinds = set(map(heading_kind, labels)) - {None}
    heads = grid.filled[headers]
    has_corner = bool((heads[:, : columns[0]].any(axis=1) & heads[:, columns[0]]).any())
    return _Position(
        follows=follows,
        is_headed=bool((heads[:, columns].any(axis=1) & (heads.sum(axis=1) > 1)).any()),
        has_corner=has_corner,
        is_heading=not labels or "year" in kinds or bool(kinds and not has_corner and not follows),
        has_label=bool(labels),
    )


def _heads_with_numbers(
    grid: Grid, row: int, columns: list[int], headers: list[int], position: _Position
) -> bool:
    """Whether a row numbers the columns, or gives them codes."""
    steps = np.diff(grid.numbers[row, columns])
    is_long = len(columns) >= COUNTING
    is_counting = (abs(steps) == 1).all() and abs(grid.numbers[row, columns]).min() <= COUNTING
    if is_counting and (position.is_heading or is_long):
        return True
    if not position.is_headed:
        return not headers and not grid.filled[:row, columns[-1]].any()
    if is_long and not steps.any():
        return bool(grid.numbers[row, columns[0]])
    is_under_years = any(period_of(grid.text(above, columns[-1]))[0] for above in headers)
    are_rising = bool((steps > 0).all()) and not position.has_label and columns[0] > 0
    return are_rising and not is_under_years


def _heads_with_years(
    grid: Grid, row: int, columns: list[int], below: int, position: _Position
) -> bool:
    """Figures may look like years too, and so does a column of years."""
    numbers = grid.numbers[row, columns]
    down = abs(grid.numbers[below, columns] - numbers)
    if (down <= (LONGEST_STEP if len(columns) == 1 else 0)).all():
        return False
    steps = np.diff(np.unique(numbers))
    in_turn = bool((steps == 1).all()) and len(steps) > position.has_corner
    is_run = in_turn and len(steps) > 1
    if position.follows:
        return position.is_heading and is_run
    starts_a_column = down[0] <= 1
    if (starts_a_column and position.is_headed and not is_run) or (
        len(columns) == 1 and grid.withheld[row].any()
    ):
        return False
    is_under_figures = bool((~np.isnan(grid.numbers[max(row - 2, 0) : row, columns])).any())
    return in_turn or position.is_heading or not (position.is_headed or is_under_figures)
