"""The bands of rows with figures, told from the headers between them, which may be numbers too."""

import numpy as np

from ioanalytics.table.arrays import Mask
from warehouse.readers.accounts.columns import COUNTING, are_years, heading_kind
from warehouse.readers.accounts.words import period_of
from warehouse.readers.grid import Grid

LONGEST_HEAD = 60
"""Titles and headers take fewer rows."""

_LOOK_AHEAD = 8
"""So many rows of figures show which columns hold figures, even where many are withheld."""
_YEARS = 1300, 2100
"""Solar Hijri and Gregorian years lie between these."""


def figure_cells(grid: Grid) -> Mask:
    """The numbers, and the marks that stand for one. In the first column a mark is a footnote's."""
    is_number = ~np.isnan(grid.numbers)
    marks = grid.withheld.copy()
    rows, cols = ~is_number.any(axis=1), is_number.any(axis=0)
    # The grid cannot tell a lone x in a row without numbers from a code; its neighbours can.
    for row, col in np.argwhere(grid.is_text & rows[:, None] & cols).tolist():
        others = grid.is_text[row] & cols
        marks[row, col] = grid.text(row, col) in ("x", "X") or (
            grid.is_withheld(row, col) and not others[col + 1 :].any() and others.sum() == 1
        )
    marks[:, :1] = False
    is_figure: Mask = is_number | marks
    # A year that has a row to itself heads the rows below it.
    for row in np.flatnonzero((is_number.sum(axis=1) == 1) & (grid.filled.sum(axis=1) == 1)):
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
        if is_repeated or (
            len(ahead) > 1 and _is_numbered_header(grid, row, ahead[1], headers, follows)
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


def _is_numbered_header(
    grid: Grid, row: int, below: int, headers: list[int], follows: bool
) -> bool:
    """Whether a row's numbers are years, codes or the numbers of the columns."""
    columns = np.flatnonzero(~np.isnan(grid.numbers[row])).tolist()
    numbers = grid.numbers[row, columns]
    if not columns or (numbers % 1).any():
        return False
    labels = [grid.text(row, col) for col in np.flatnonzero(grid.is_text[row]).tolist()]
    labels = [text for text in labels if not period_of(text)[0]]
    kinds = set(map(heading_kind, labels)) - {None}
    is_headed = any(
        grid.filled[above, columns].any() and grid.filled[above].sum() > 1 for above in headers
    )
    has_corner = any(
        grid.filled[above, : columns[0]].any() and grid.filled[above, columns[0]]
        for above in headers
    )
    is_heading = not labels or "year" in kinds or (bool(kinds) and not has_corner and not follows)
    is_first = not (is_headed or follows) and (
        bool(headers)
        or not grid.filled[:row, columns[-1]].any()
        or not grid.filled[row - 1, columns].any()
    )
    steps = np.diff(np.unique(numbers))
    if are_years([grid.text(row, col) for col in columns]):
        is_column = all(period_of(grid.text(below, col))[0] for col in columns[:COUNTING])
        if is_column and (len(columns) == 1 or (grid.numbers[below, columns] == numbers).all()):
            return False
        if len(columns) == 1:
            return not follows and (is_first or is_heading) and not grid.withheld[row].any()
        in_turn = len(steps) > 0 and (steps == 1).all() and not follows
        in_turn &= len(steps) > 1 or not has_corner
        return bool(in_turn or is_heading or is_first)
    if follows or len(columns) < 2:
        return False
    if len(steps) == 0 and numbers[0] and len(columns) >= COUNTING and is_headed:
        return True
    counts = (abs(np.diff(numbers)) == 1).all() and abs(numbers).min() <= COUNTING
    if counts and (is_heading or len(columns) >= COUNTING):
        return True
    if not grid.filled[:row, columns[-1]].any() and not headers:
        return True
    is_under_years = any(period_of(grid.text(above, columns[-1]))[0] for above in headers)
    return (
        is_headed
        and not labels
        and not is_under_years
        and bool((np.diff(numbers) > 0).all())
        and columns[0] > 0
    )
