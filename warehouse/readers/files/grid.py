"""A sheet as a rectangle of numbers and texts."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import chain, islice
from typing import Any

import numpy as np
import pyarrow as pa

from ioanalytics.table.arrays import Array, Mask
from ioanalytics.table.errors import InputError
from ioanalytics.table.spelling import PERSIAN, tidy_name
from warehouse.readers.files.cell_names import cell_name
from warehouse.readers.files.errors import Location, ReadError
from warehouse.readers.files.limits import LARGEST_FIGURE, require_shape
from warehouse.readers.files.numbers import (
    NumberStyle,
    is_empty,
    is_withheld,
    why_no_figure,
    without_flag,
)
from warehouse.readers.files.source import Reading, Sheet, cell_text

_MOST_VOTERS = 200_000
"""So many distinct texts settle the decimal mark of any sheet."""

_KEPT_WHOLE = 2_000_000
"""Of a larger sheet, a number's spelling is kept only in the first rows and columns."""
_MARGIN = 16
"""Labels lie within this many rows and columns of the edge."""
_WIDEST_MERGE = 4
"""A sector's heading spans no more columns than this."""
_LONG_ROW = 320
"""From this many cells on, converting a row at once is faster than cell by cell."""
_LETTERS_OF_A_CODE_LINE = 3
"""A line with so many different single letters holds codes: offices use one or two as marks."""


@dataclass(frozen=True, eq=False)
class Grid:
    """`numbers` is NaN where a cell is no number. Such a cell is text, withheld, or empty.

    Where nothing settles the decimal mark, `other_reading` is the grid under the other mark, and
    `decimal_question` is what to ask if arithmetic cannot choose between the two.
    """

    sheet: Sheet
    numbers: Array
    is_text: Mask
    raw: list[Sequence[Any]]
    other_reading: "Grid | None" = None
    decimal_question: str | None = None
    decimal: str = "."

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.numbers), self.numbers.shape[1]

    @cached_property
    def withheld(self) -> Mask:
        """The marks for a figure that exists and is not given. A C among codes is text instead."""
        marks = np.zeros(self.shape, dtype=bool)
        is_blank = np.isnan(self.numbers) & ~self.is_text
        for row, cells in enumerate(self.raw):
            for col in np.flatnonzero(is_blank[row, : len(cells)]).tolist():
                if cells[col] != "" and _is_mark(str(cells[col])):
                    marks[row, col] = True
        return marks

    @cached_property
    def filled(self) -> Mask:
        """The cells with a number, a text, or a mark of a withheld figure that is not empty."""
        filled: Mask = self.is_text | ~np.isnan(self.numbers)
        for row, col in np.argwhere(self.withheld).tolist():
            filled[row, col] = not is_empty(self.text(row, col))
        return filled

    def require_settled(self) -> None:
        """Ask for the decimal mark, if it is open."""
        if self.decimal_question:
            raise InputError(self.decimal_question)

    def is_withheld(self, row: int, col: int) -> bool:
        """Whether a cell, if it is in a figure's place, says that the figure is not given."""
        return is_withheld(self.text(row, col))

    def text(self, row: int, col: int) -> str:
        """A cell as it is written, numbers too; "" outside the sheet."""
        if not (0 <= row < self.shape[0] and 0 <= col < self.shape[1]):
            return ""
        raw = self.raw[row]
        return tidy_name(cell_text(raw[col] if col < len(raw) else float(self.numbers[row, col])))

    def heading(self, row: int, col: int, columns: Collection[int]) -> str:
        """A column's label. A merged cell has it in its first column, which `columns` may lack."""
        for at in range(col, col - _WIDEST_MERGE, -1):
            if at != col and at in columns:
                break
            if text := self.text(row, at):
                return text
        return ""

    def location(self, row: int, col: int) -> Location:
        return Location(self.sheet.title, cell_name(row, col))

    def require_inside(self, rows: Sequence[int], cols: Sequence[int]) -> None:
        if max(rows, default=0) >= self.shape[0] or max(cols, default=0) >= self.shape[1]:
            problem = (
                f"It ends at {cell_name(self.shape[0] - 1, self.shape[1] - 1)}, before "
                f"{cell_name(max(rows), max(cols))}."
            )
            raise ReadError(problem, Location(self.sheet.title), ["Correct the layout."])

    def values(self, rows: Sequence[int], cols: Sequence[int]) -> Array:
        """Some cells as figures, with 0 for an empty one; an error for text or a mark like (D)."""
        self.require_inside(rows, cols)
        picked = np.ix_(list(rows), list(cols))
        numbers = self.numbers[picked]
        if (faulty := self.filled[picked] & np.isnan(numbers)).any():
            down, across = np.argwhere(faulty)[0]
            row, col = rows[down], cols[across]
            raise ReadError(why_no_figure(self.text(row, col)), self.location(row, col))
        return np.nan_to_num(numbers, copy=False)


def read_grid(sheet: Sheet, reading: Reading, *, may_choose: bool = False) -> Grid:
    """A sheet's cells. An open decimal mark is asked about, unless the caller `may_choose`.

    A caller that chooses must `require_settled` unless just one of the two readings adds up.
    """
    rows = iter(sheet.rows())
    top: list[Sequence[Any]] = []
    cells = 0
    while cells < _KEPT_WHOLE and (more := list(islice(rows, _MARGIN))):
        top += more
        require_shape(sheet.title, len(top), max(map(len, more)))
        cells += sum(map(len, more))
    texts = dict.fromkeys(cell for row in top for cell in row if isinstance(cell, str))
    persian = any(PERSIAN.search(text) for text in texts)
    # In a workbook, figures are numbers already, and text that looks like one is mostly a code.
    typed = sum(isinstance(cell, float | int) for row in top for cell in row) > len(texts)
    voters = [text for text in texts if "," in text] if typed else texts
    style = reading.likely_style(map(without_flag, islice(voters, _MOST_VOTERS)), sheet, persian)
    if style.question and not may_choose:
        raise InputError(style.question)
    grid = _parsed(sheet, chain(top, rows), len(top), style)
    if style.question is None:
        return grid
    other = _parsed(sheet, sheet.rows(), len(top), style.with_other_mark())
    return replace(grid, other_reading=other, decimal_question=style.question)


def _parsed(sheet: Sheet, rows: Iterable[Sequence[Any]], whole: int, style: NumberStyle) -> Grid:
    """The first `whole` rows keep all their raw cells."""
    raw: list[Sequence[Any]] = []
    parsed, words, width = [], [], 0
    for row in rows:
        width = max(width, len(row))
        require_shape(sheet.title, len(raw) + 1, width)
        numbers, is_text = _parse_row(row, style)
        gaps = np.flatnonzero(np.isnan(numbers[_MARGIN:])) + _MARGIN
        is_plain = len(raw) >= whole and all(row[col] == "" for col in gaps.tolist())
        raw.append(row[:_MARGIN] if is_plain else row)
        parsed.append(numbers)
        words.append(is_text)
    shape = len(raw), width
    grid = Grid(sheet, np.full(shape, np.nan), np.zeros(shape, bool), raw, decimal=style.decimal)
    for at, (numbers, is_text) in enumerate(zip(parsed, words, strict=True)):
        grid.numbers[at, : len(numbers)], grid.is_text[at, : len(numbers)] = numbers, is_text
    for row_at, col in _letters_that_are_marks(grid):
        grid.is_text[row_at, col] = False
    return grid


def _letters_that_are_marks(grid: Grid) -> list[tuple[int, int]]:
    """C, D, S and X withhold a figure where they stand among figures, and are codes elsewhere."""
    letters = {
        (row, col): text
        for row, col in np.argwhere(grid.is_text).tolist()
        if _is_letter(text := str(grid.raw[row][col]).strip())
    }
    in_row: dict[int, list[str]] = {}
    in_col: dict[int, set[str]] = {}
    for (row, col), letter in letters.items():
        in_row.setdefault(row, []).append(letter)
        in_col.setdefault(col, set()).add(letter)
    is_number = ~np.isnan(grid.numbers)
    row_has_figures: Mask = np.asarray(is_number.any(axis=1))
    col_has_figures: Mask = np.asarray(is_number.any(axis=0))
    code_rows = {row for row, found in in_row.items() if _are_codes(set(found))}
    return [
        (row, col)
        for (row, col), letter in letters.items()
        if _is_mark(letter)
        and col_has_figures[col]
        and (row_has_figures[row] or in_row[row].count(letter) > 1)
        and row not in code_rows
        and not _are_codes(in_col[col])
    ]


def _are_codes(letters: set[str]) -> bool:
    return len(letters) >= _LETTERS_OF_A_CODE_LINE


def _is_letter(text: str) -> bool:
    return len(text) == 1 and text.isascii() and text.isalpha()


_is_mark = lru_cache(maxsize=4096)(is_withheld)


def _parse_row(row: Sequence[Any], style: NumberStyle) -> tuple[Array, Mask]:
    numbers, is_text = np.full(len(row), np.nan), np.zeros(len(row), dtype=bool)
    slow = len(row)
    if slow > _LONG_ROW and style.decimal == "." and (plain := _at_once(row[_MARGIN:])) is not None:
        numbers[_MARGIN:], slow = plain, _MARGIN
    for at, cell in enumerate(row[:slow]):
        if isinstance(cell, int | float) and not isinstance(cell, bool):
            numbers[at] = cell
        elif cell != "":
            numbers[at], is_text[at] = _parse_text(str(cell), style)
    is_absurd = abs(numbers) > LARGEST_FIGURE
    numbers[is_absurd] = np.nan
    return numbers, is_text | is_absurd


def _at_once(cells: Sequence[Any]) -> Array | None:
    """Cells that are all plain numbers or empty, as figures; else None."""
    empty = cells.count("")
    try:
        if empty or not isinstance(cells[0], str):
            plain = np.array([cell if cell != "" else "nan" for cell in cells], dtype=float)
        else:
            plain = pa.array(cells, pa.string()).cast(pa.float64()).to_numpy(zero_copy_only=False)
    except (ValueError, TypeError):
        return None
    return plain if np.count_nonzero(~np.isfinite(plain)) == empty else None


@lru_cache(maxsize=4096)
def _parse_text(text: str, style: NumberStyle) -> tuple[float, bool]:
    """The number in a cell, or NaN and whether it is text. A single letter is, for now."""
    value = style.parse(text)
    if value is None:
        value = style.parse(without_flag(text))
    if value is not None:
        return value, False
    return np.nan, _is_letter(text.strip()) or not (is_empty(text) or is_withheld(text))
