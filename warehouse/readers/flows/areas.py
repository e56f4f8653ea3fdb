"""Where on a sheet there are figures, and which rows and columns label them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress, pairwise

import numpy as np

from ioanalytics.table.arrays import Array
from warehouse.readers.files.grid import Grid
from warehouse.readers.flows.pairing import matches
from warehouse.readers.layout.vocabulary import meaning
from warehouse.readers.layout.years import years_in

_TALLEST_STRIP, _MOST_ROWS_A_COLUMN = 2000, 50
"""Over 2,000 rows, and over 50 rows a column: a list, which holds no matrix."""
_HEAD_ROWS = 40
"""Titles stand within so many rows of their table. A questionnaire has two dozen."""
_FOOT_ROWS = 6
_GROUP_ROWS = 4
"""So many rows of merged headings may stand above the first row that labels every column."""
_EDGE = 8
"""The first label of a row stands within so many columns."""
_WORDY = 0.2
"""A line with this share of text holds labels: codes such as 211 and 113FF are mixed."""
_COUNTING = 0.6
"""Running numbers go up by one at least this often; they may jump after the sectors."""
_SHORT_COUNT, _LONG_RISE = 4, 10
"""Figures do not by chance count up for so long, or keep rising for so long."""
_KINDS_OF_FLAG = 8
"""A column among the figures with no more different texts than this holds flags or remarks."""
_KINDS_OF_KEY = 3
"""A long column with no more different numbers than this, and no zeros, holds no flows."""
_SPAN_OF_YEARS = 60
_FEWEST_FIGURES = 2
_LONGEST_HEADING = 60


@dataclass(eq=False)
class Area:
    """A rectangle of figures. Rows and columns count from 0, and are in reading order.

    `headers` are the rows that label its columns and `stub` the columns that label its rows, the
    nearest first. `head` and `foot` are the rows above and below it, of which the columns `reach`
    speak of it. `keys` is what sets it apart from other areas under the same header.
    """

    grid: Grid
    rows: list[int]
    cols: list[int]
    headers: list[int]
    stub: list[int]
    head: list[int]
    reach: range
    foot: Sequence[int] = ()
    keys: Sequence[str] = ()

    @cached_property
    def titles(self) -> list[str]:
        """What is said of the whole area, the most particular first."""
        grid, figures = self.grid, set(self.cols)
        titles = list(self.keys)
        for row in self.head:
            cols = [col for col in np.flatnonzero(grid.filled[row]).tolist() if col in self.reach]
            if row in self.headers and len(figures.intersection(cols)) > 1:
                cols = [col for col in cols if col not in figures]
            titles += _with_values([grid.text(row, col) for col in cols])
        return titles

    def texts(self, rows: Sequence[int]) -> list[str]:
        """The words in some rows."""
        cells = ((row, col) for row in rows for col in np.flatnonzero(self.grid.is_text[row]))
        return list(dict.fromkeys(self.grid.text(row, int(col)) for row, col in cells))

    def row_labels(self, col: int) -> list[str]:
        return [self.grid.text(row, col) for row in self.rows]

    def column_labels(self, row: int) -> list[str]:
        return [self.grid.text(row, col) for col in self.cols]


def _with_values(cells: list[str]) -> list[str]:
    """A form has `TIME:` in one cell and `2019` in the next."""
    texts: list[str] = []
    for cell in cells:
        if texts and texts[-1].endswith(":") and not cell.endswith(":"):
            texts[-1] += f" {cell}"
        else:
            texts.append(cell)
    return texts


def find_areas(grid: Grid) -> list[Area]:
    """The areas of a sheet, from top to bottom and from left to right."""
    height, width = grid.shape
    if height > max(_TALLEST_STRIP, _MOST_ROWS_A_COLUMN * width):
        return []
    areas: list[Area] = []
    is_series = False
    for headers, rows in _bands(grid):
        ended = areas[-1].rows[-1] + 1 if areas else 0
        head = list(range(max(ended, rows[0] - _HEAD_ROWS), headers[-1] + 1))
        # Figures that grow from year to year pass for a row of rising codes.
        is_series &= all(_rises(_numbers_in(grid, row)) for row in headers)
        is_series |= any(_has_years_across(grid, row) for row in headers)
        if not is_series:
            areas += _side_by_side(grid, rows, headers, head)
    if areas:
        last = areas[-1].rows[-1]
        areas[-1].foot = range(last + 1, min(height, last + 1 + _FOOT_ROWS))
    return areas


def _numbers_in(grid: Grid, row: int) -> Array:
    numbers: Array = grid.numbers[row]
    return numbers[~np.isnan(numbers)]


def _has_years_across(grid: Grid, row: int) -> bool:
    """A series over time is no matrix. Codes such as 2010 and 2020 may stand among others."""
    cells = [grid.text(row, col) for col in np.flatnonzero(grid.filled[row]).tolist()]
    years = [years_in(cell) for cell in cells if len(cell.split()) <= 2]
    return 2 * sum(map(bool, years)) > len(cells) and len(set().union(*years)) > 2


def _bands(grid: Grid) -> Iterator[tuple[list[int], list[int]]]:
    """Each run of header rows, with the rows of figures below it."""
    is_header, has_figures = _row_kinds(grid)
    bands: list[tuple[list[int], list[int]]] = []
    for row in np.flatnonzero(grid.filled.any(axis=1)).tolist():
        if is_header[row] and (not bands or has_figures[bands[-1][1]].any()):
            bands.append(([], []))
        if is_header[row]:
            bands[-1][0].append(row)
            bands[-1][1].clear()
        elif bands:
            bands[-1][1].append(row)
    kept: list[tuple[list[int], list[int]]] = []
    for headers, rows in bands:
        used = ~np.isnan(grid.numbers)[rows].all(axis=0)
        if 2 * np.count_nonzero(grid.filled[headers].any(axis=0) & used) >= used.sum():
            kept.append((headers, rows))
        elif kept:
            # A few remarks among the figures head nothing.
            kept[-1][1].extend(sorted(headers + rows))
    for headers, rows in kept:
        if last := max((row for row in rows if has_figures[row]), default=None):
            yield headers, [row for row in rows if row <= last]


def _row_kinds(grid: Grid) -> tuple[np.ndarray, np.ndarray]:
    """Which rows are headers, with words or codes above figures, and which have figures."""
    is_number = ~np.isnan(grid.numbers)
    is_header, has_figures = np.zeros((2, grid.shape[0]), dtype=bool)
    below = np.zeros(grid.shape[1], dtype=bool)
    is_new_band = False
    filled = np.flatnonzero(grid.filled.any(axis=1)).tolist()
    for row in reversed(filled):
        figures = is_number[row].copy()
        labels = np.flatnonzero(grid.is_text[row, :_EDGE])
        if labels.size and figures[labels[0] :].sum() >= figures[: labels[0]].sum():
            figures[: labels[0]] = False
        count, words = np.count_nonzero(figures), np.count_nonzero(grid.is_text[row] & below)
        enough = 1 if not count and np.count_nonzero(below) <= _FEWEST_FIGURES else 2
        if (words >= enough and words >= _WORDY * count) or (
            below.any() and _is_code_row(grid, row, np.flatnonzero(figures))
        ):
            is_header[row] = is_new_band = True
        elif count > 1 or (count and grid.filled[row].sum() > 1):
            has_figures[row] = True
            below, is_new_band = figures | (below & (not is_new_band)), False
    if filled and not is_header.any() and not grid.filled[filled[0], 0]:
        is_header[filled[0]] = True
    return is_header, has_figures & ~is_header


def _is_code_row(grid: Grid, row: int, cols: np.ndarray) -> bool:
    """Whether a row's numbers count up, are years, or stand down a column below it too."""
    numbers = abs(grid.numbers[row, cols])
    if len(cols) < 2 or (numbers % 1).any() or np.count_nonzero(numbers) < len(cols) - 1:
        return _rises(numbers)
    is_padded = all(re.fullmatch(r"0\d+", grid.text(row, col)) for col in cols[:2])
    if is_padded or _counts(numbers) or _are_years(numbers):
        return True
    start = numbers[:3]
    stub = grid.numbers[row + 1 : row + 2 * _GROUP_ROWS, : min(cols[0], _EDGE)]
    return len(set(start)) == len(start) and any(
        np.array_equal(stub[first : first + len(start), col], start)
        for first, col in np.argwhere(stub == start[0])
    )


def _counts(numbers: Array) -> bool:
    steps = np.diff(numbers)
    by_one = max(np.mean(steps == 1), np.mean(steps == -1))
    return _rises(numbers) or (len(numbers) >= _SHORT_COUNT and bool(by_one >= _COUNTING))


def _rises(numbers: Array) -> bool:
    """The codes of a classification do, though final use may start a new series."""
    falls = np.count_nonzero(np.diff(numbers) <= 0)
    return len(numbers) >= _LONG_RISE and bool(falls < len(numbers) // _LONG_RISE)


def _are_years(numbers: Array) -> bool:
    steps = np.diff(numbers)
    is_orderly = len(numbers) >= _SHORT_COUNT or bool((abs(steps) <= 1).all())
    return (
        is_orderly
        and bool(np.ptp(numbers) <= _SPAN_OF_YEARS)
        and all(years_in(f"{year:.0f}") for year in (numbers.min(), numbers.max()))
    )


def _side_by_side(grid: Grid, rows: list[int], headers: list[int], head: list[int]) -> list[Area]:
    """The areas of a band of rows. A repeat of the row labels does not start a new one."""
    cols = np.flatnonzero(grid.filled[rows].any(axis=0) | grid.filled[headers[-2:]].any(axis=0))
    has_numbers = np.asarray(np.isfinite(grid.numbers)[rows].any(axis=0))
    cols = cols[[has_numbers[col] or not _holds_flags(grid, rows, col) for col in cols.tolist()]]
    if not cols.size:
        return []
    labels = _label_columns(grid, rows, headers, cols.tolist())
    figures = [col for col in cols.tolist() if col not in labels]
    numbered = [col for col in figures if has_numbers[col]]
    if not labels or not numbered:
        return []
    is_mirrored = min(labels) > numbered[0]
    parts = _stubs_and_figures(grid, rows, cols[:: -1 if is_mirrored else 1].tolist(), labels)
    areas: list[Area] = []
    for stub, own in parts:
        area = Area(grid, rows, own, headers, stub, head, range(grid.shape[1]))
        if areas and (not own or _continues(areas[-1], area)):
            areas[-1] = replace(areas[-1], cols=areas[-1].cols + own, stub=areas[-1].stub + stub)
        elif np.count_nonzero(~np.isnan(grid.numbers[np.ix_(rows, own)])) >= _FEWEST_FIGURES:
            areas.append(area)
    return [replace(area, headers=_header_rows(area)) for area in parted(areas)]


def _stubs_and_figures(
    grid: Grid, rows: list[int], cols: list[int], labels: set[int]
) -> list[tuple[list[int], list[int]]]:
    """Each group of label columns, the nearest first, with the columns of figures after it."""
    has_numbers = np.isfinite(grid.numbers[rows]).sum(axis=0) > 0
    parts: list[tuple[list[int], list[int]]] = []
    for col in cols:
        if col not in labels:
            if parts:
                parts[-1][1].append(col)
        elif not parts:
            parts.append(([col], []))
        elif not has_numbers[parts[-1][1]].any():
            parts[-1] = [col, *parts[-1][0]], []
        elif len({grid.text(row, col) for row in rows}) > min(_KINDS_OF_FLAG, len(rows) / 2):
            parts.append(([col], []))
    return parts


def _holds_flags(grid: Grid, rows: list[int], col: int) -> bool:
    """Whether a column without numbers has a letter or two, such as p for provisional."""
    if not grid.is_text[rows, col].any():
        return False
    texts = [grid.text(row, col) for row in rows if grid.is_text[row, col]]
    return max(map(len, texts)) <= 2 and len(set(texts)) <= max(1, len(texts) / _KINDS_OF_KEY)


def parted(areas: list[Area]) -> list[Area]:
    """Areas side by side, each with the titles above its own columns."""
    if len(areas) < 2 or areas[0].cols[0] > areas[-1].cols[0]:
        return areas
    starts = [
        min((col for col in area.stub if col > left.cols[-1]), default=area.cols[0])
        for left, area in pairwise(areas)
    ]
    bounds = [areas[0].reach.start, *starts, areas[0].reach.stop]
    return [replace(area, reach=range(*bounds[at : at + 2])) for at, area in enumerate(areas)]


def _label_columns(grid: Grid, rows: list[int], headers: list[int], cols: list[int]) -> set[int]:
    """The columns of text, and the columns of codes at the edges or beside those."""
    words = grid.is_text[rows].sum(axis=0)
    numbers = (~np.isnan(grid.numbers)[rows]).sum(axis=0)
    labels = {col for col in cols if words[col] > numbers[col]}
    first = next((at for at, col in enumerate(cols[:_EDGE]) if col in labels), 0)
    if np.count_nonzero(numbers[cols[first:]]) > first:
        labels.update(cols[:first])
    for ordered in (cols, cols[::-1]):
        is_beside = True
        for col in ordered:
            if is_beside and col not in labels and numbers[col]:
                is_mixed = words[col] > max(1, _WORDY * numbers[col])
                if is_mixed or _is_code_column(grid, rows, headers, col):
                    labels.add(col)
            is_beside = col in labels or (is_beside and not numbers[col])
    labels |= _repeats_of(grid, rows, headers, labels, cols)
    is_cornered = not grid.filled[headers, cols[0]].any()
    return labels or ({cols[0]} if is_cornered else set())


def _repeats_of(
    grid: Grid, rows: list[int], headers: list[int], labels: set[int], cols: list[int]
) -> set[int]:
    """Pages that are printed side by side each repeat the column of codes, with its heading."""
    repeats = set()
    for label in sorted(labels)[:_EDGE]:
        codes = grid.numbers[rows, label]
        count = np.count_nonzero(~np.isnan(codes))
        same = (grid.numbers[np.ix_(rows, cols)] == codes[:, None]).sum(axis=0)
        for col in compress(cols, same >= max(_COUNTING * count, _SHORT_COUNT)):
            if all(grid.text(row, col) in ("", grid.text(row, label)) for row in headers):
                repeats.add(col)
    return repeats


def _is_code_column(grid: Grid, rows: list[int], headers: list[int], col: int) -> bool:
    filled = [row for row in rows if not np.isnan(grid.numbers[row, col])]
    numbers = grid.numbers[filled, col]
    texts = [grid.text(row, col) for row in rows[:_SHORT_COUNT] if grid.filled[row, col]]
    if any(re.fullmatch(r"0\d[\d.]*", text) for text in texts):
        return True
    headings = [text for row in headers[-_GROUP_ROWS:] if (text := grid.text(row, col))]
    if (numbers[:_SHORT_COUNT] % 1).any() or np.count_nonzero(numbers) < len(numbers) - 1:
        return _rises(numbers)
    return (
        _is_headed_as_labels(headings)
        or _look_like_labels(numbers, is_headed=bool(headings))
        or _stand_in_header_too(grid, headers, col, texts[:3])
    )


def _is_headed_as_labels(headings: list[str]) -> bool:
    are_short = all(len(text.split()) <= 2 and not text.isdecimal() for text in headings)
    return are_short and meaning("dimensions", headings) in ("code", "year")


def _look_like_labels(numbers: Array, is_headed: bool) -> bool:
    """Whether whole numbers are a key with few values, running numbers, or years."""
    if len(numbers) >= _LONG_RISE and len(set(numbers)) <= _KINDS_OF_KEY:
        return True
    if len(numbers) > 1:
        return _counts(numbers[:_HEAD_ROWS]) or _are_years(numbers)
    return not is_headed and _are_years(numbers)


def _stand_in_header_too(grid: Grid, headers: list[int], col: int, labels: list[str]) -> bool:
    across = ([grid.text(row, at) for at in range(col + 1, col + _EDGE)] for row in headers)
    return len(labels) > 1 and any(len(matches(labels, texts)) == len(labels) for texts in across)


def _continues(left: Area, right: Area) -> bool:
    """Whether an area has the same rows as the one before it, and other columns."""
    if len(right.cols) < 2:
        return True
    names = [
        [{area.grid.text(row, col) for col in area.stub} - {""} for row in area.rows]
        for area in (left, right)
    ]
    same_rows = all(
        not before or not after or max(after, key=len) in before
        for before, after in zip(*names, strict=True)
    )
    headings = [
        [tuple(left.grid.text(row, col) for row in left.headers[-2:]) for col in area.cols]
        for area in (left, right)
    ]
    return same_rows and 2 * len(set(headings[0]) & set(headings[1])) < len(right.cols)


def _header_rows(area: Area) -> list[int]:
    """The rows that head an area's columns: those that label most, and merged ones around them."""
    grid = area.grid
    counts = {row: np.count_nonzero(grid.filled[row, area.cols]) for row in area.head}
    most = max(counts[row] for row in area.headers if row in counts)
    top = next(row for row in area.head if 2 * counts[row] >= most and row in area.headers)
    for row in range(top - 1, top - 1 - _GROUP_ROWS, -1):
        cols = [col for col in area.cols if row in counts and grid.filled[row, col]]
        is_title = len(cols) == 1 and len(grid.text(row, cols[0])) > _LONGEST_HEADING
        if not cols or is_title:
            break
        top = row
    # A lone text over the first columns is a title, or speaks of the sectors alone.
    return [
        row
        for row in range(area.head[-1], top - 1, -1)
        if counts[row] > 1 or (counts[row] and most == 1) or grid.filled[row, area.cols[2:]].any()
    ]
