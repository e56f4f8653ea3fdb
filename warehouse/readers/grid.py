"""A sheet as a rectangle of numbers and texts."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import chain, islice
from typing import Any

import numpy as np

from ioanalytics.table.arrays import Array, Mask
from ioanalytics.table.errors import InputError
from ioanalytics.table.spelling import PERSIAN, tidy_name
from warehouse.readers.limits import require_cells
from warehouse.readers.numbers import NumberStyle, is_empty, is_withheld
from warehouse.readers.records import cell_text
from warehouse.readers.source import Reading, Sheet

_MOST_VOTERS = 200_000
"""So many distinct texts settle the decimal mark of any sheet."""

_KEPT_WHOLE = 2_000_000
"""Of a larger sheet, a number's spelling is kept only in the first rows and columns."""
_MARGIN = 16
"""Labels lie within this many rows and columns of the edge."""
_LONG_ROW = 320
"""From this many cells on, converting a row at once is faster than cell by cell."""


@dataclass(frozen=True, eq=False)
class Grid:
    """`numbers` is NaN where a cell is no number; `is_text` marks those that are not empty."""

    sheet: Sheet
    numbers: Array
    is_text: Mask
    raw: list[Sequence[Any]]

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.numbers), self.numbers.shape[1]

    def is_withheld(self, row: int, col: int) -> bool:
        """Whether a cell holds a mark for a figure that exists and is not given, such as (D)."""
        return is_withheld(self.text(row, col))

    def text(self, row: int, col: int) -> str:
        """A cell as it is written, numbers too; "" outside the sheet."""
        if not (0 <= row < self.shape[0] and 0 <= col < self.shape[1]):
            return ""
        raw = self.raw[row]
        return tidy_name(cell_text(raw[col] if col < len(raw) else float(self.numbers[row, col])))

    def values(self, rows: Sequence[int], cols: Sequence[int]) -> Array:
        """Some cells as figures, with 0 for an empty one; an error for text among them."""
        if max(rows, default=0) >= self.shape[0] or max(cols, default=0) >= self.shape[1]:
            raise InputError(
                f"{self.sheet.title} ends at {cell_name(self.shape[0] - 1, self.shape[1] - 1)}, "
                f"before {cell_name(max(rows), max(cols))}. Correct the layout."
            )
        picked = np.ix_(list(rows), list(cols))
        if (texts := self.is_text[picked]).any():
            down, across = np.argwhere(texts)[0]
            row, col = rows[down], cols[across]
            text = self.text(row, col)
            other = (
                "name the decimal mark with --decimal"
                if any(map(str.isdecimal, text))
                else "empty it if it is to count as 0"
            )
            raise InputError(
                f"{self.sheet.title}, cell {cell_name(row, col)}: '{text}' is not a number. "
                f"Correct it, or {other}."
            )
        return np.nan_to_num(self.numbers[picked], copy=False)


def read_grid(sheet: Sheet, reading: Reading) -> Grid:
    rows = iter(sheet.rows())
    top: list[Sequence[Any]] = []
    cells = 0
    while cells < _KEPT_WHOLE and (more := list(islice(rows, _MARGIN))):
        top += more
        cells += sum(map(len, more))
    texts = dict.fromkeys(cell for row in top for cell in row if isinstance(cell, str))
    persian = any(PERSIAN.search(text) for text in texts)
    # In a workbook, figures are numbers already, and text that looks like one is mostly a code.
    typed = sum(isinstance(cell, float | int) for row in top for cell in row) > len(texts)
    voters = [text for text in texts if "," in text] if typed else texts
    style = reading.style(islice(voters, _MOST_VOTERS), sheet, persian)
    raw: list[Sequence[Any]] = []
    parsed, words, width = [], [], 0
    for row in chain(top, rows):
        numbers, is_text = _parse_row(row, style)
        plain = len(raw) >= len(top) and not is_text[_MARGIN:].any()
        raw.append(row[:_MARGIN] if plain else row)
        parsed.append(numbers)
        words.append(is_text)
        width = max(width, len(row))
        require_cells(sheet.title, width * len(raw))
    grid = Grid(sheet, np.full((len(raw), width), np.nan), np.zeros((len(raw), width), bool), raw)
    for at, (numbers, is_text) in enumerate(zip(parsed, words, strict=True)):
        grid.numbers[at, : len(numbers)], grid.is_text[at, : len(numbers)] = numbers, is_text
    return grid


def column_name(col: int) -> str:
    """A, B, ..., Z, AA for 0, 1, ..., 25, 26."""
    rest, last = divmod(col, 26)
    return (column_name(rest - 1) if rest else "") + chr(65 + last)


def column_number(name: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,4}", name):
        raise InputError(f"'{name}' is not a column, such as C or AB.")
    return reduce(lambda number, sign: 26 * number + ord(sign) - 64, name.upper(), 0) - 1


def cell_name(row: int, col: int) -> str:
    return f"{column_name(col)}{row + 1}"


def _parse_row(row: Sequence[Any], style: NumberStyle) -> tuple[Array, Mask]:
    numbers, is_text = np.full(len(row), np.nan), np.zeros(len(row), dtype=bool)
    slow = len(row)
    if slow > _LONG_ROW and style.decimal == ".":
        try:
            plain = np.array([cell if cell != "" else "nan" for cell in row[_MARGIN:]], dtype=float)
            if np.count_nonzero(~np.isfinite(plain)) == list(row[_MARGIN:]).count(""):
                numbers[_MARGIN:], slow = plain, _MARGIN
        except (ValueError, TypeError):
            pass
    for at, cell in enumerate(row[:slow]):
        if isinstance(cell, int | float) and not isinstance(cell, bool):
            numbers[at] = cell
        elif cell != "":
            value = style.parse(str(cell))
            numbers[at] = np.nan if value is None else value
            is_text[at] = value is None and not is_empty(str(cell))
    return numbers, is_text
