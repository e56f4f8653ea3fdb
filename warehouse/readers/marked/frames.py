"""One marked sheet taken apart: its entries, and its cells at their places in the original."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ioanalytics.table.errors import InputError
from ioanalytics.table.spelling import tidy, tidy_name
from warehouse.readers.files.cell_names import cell_name, column_number
from warehouse.readers.files.errors import Location, ReadError
from warehouse.readers.files.source import Reading, Sheet, cell_text
from warehouse.readers.layout.model import Axis
from warehouse.readers.marked import words
from warehouse.writers import marks
from warehouse.writers.marks import GUIDE, LISTS

_REQUIRED = (*words.FACTS.values(), words.DECIMAL, words.ORDER, words.FILE, words.SHEET)


class OpenMarks(ReadError):
    """The marks are sound, but do not describe a whole table."""


@dataclass(frozen=True)
class Mark:
    """What the user chose or typed, and in which cell."""

    text: str
    cell: str

    @property
    def is_doubt(self) -> bool:
        return self.text.lower().startswith((marks.OPEN, "؟", marks.GUESS.strip()))


@dataclass(frozen=True)
class MarkedLine:
    """A row or column. `original` is its place in the original, and None if she inserted it."""

    at: int
    original: int | None
    role: Mark


@dataclass(frozen=True, eq=False)
class MarkedFrame:
    sheet: Sheet
    cells: list[Sequence[Any]]
    holds: Mark
    facts: dict[str, Mark]
    rows: list[MarkedLine]
    columns: list[MarkedLine]

    def entries(self) -> Iterator[Mark]:
        yield self.holds
        yield from self.facts.values()
        yield from (line.role for line in (*self.columns, *self.rows))

    def lines(self, axis: Axis) -> list[MarkedLine]:
        return self.rows if axis is Axis.ROW else self.columns

    def cell(self, row: MarkedLine, col: MarkedLine) -> Any:
        cells = self.cells[row.at]
        return cells[col.at] if col.at < len(cells) else ""

    def error(self, entry: Mark, problem: str) -> ReadError:
        return ReadError(problem, Location(self.sheet.title, entry.cell))


def is_marked(sheet: Sheet) -> bool:
    """Also if the frame was moved, which deserves an error rather than detection."""
    for _, row in zip(range(marks.FIRST_ROW), sheet.rows(), strict=False):
        if marks.SIGNATURE in row[: marks.FIRST_ROW]:
            return True
    return False


def read_frame(sheet: Sheet) -> MarkedFrame:
    cells = list(sheet.rows())

    def entry(row: int, col: int) -> Mark:
        cell = cells[row][col] if row < len(cells) and col < len(cells[row]) else ""
        return Mark(tidy_name(cell_text(cell)), cell_name(row, col))

    across = range(marks.FIRST_COLUMN, max(map(len, cells)))
    facts = {entry(marks.LABEL_ROW, col).text: entry(marks.FACT_ROW, col) for col in across}
    facts.pop("", None)
    missing = [label for label in _REQUIRED if label not in facts]
    down = range(marks.FIRST_ROW, len(cells))
    numbers = [entry(row, marks.NUMBER_COLUMN).text for row in down]
    letters = [entry(marks.LETTER_ROW, col).text for col in across]
    rows = _originals(numbers, r"[1-9]\d{0,6}", lambda number: int(number) - 1)
    columns = _originals(letters, "[A-Z]{1,3}", column_number)
    is_moved = entry(marks.LABEL_ROW, marks.ROLE_COLUMN).text != marks.SIGNATURE
    if missing or is_moved or not rows or not columns:
        lost = f"its cell for '{missing[0]}'" if missing and not is_moved else "its frame of marks"
        raise InputError(
            f"{sheet.title} has lost {lost}. Undo what was deleted or inserted in the first five "
            f"rows and two columns. To leave a line out, mark it as '{marks.NOT_READ}'."
        )
    return MarkedFrame(
        sheet,
        cells,
        entry(marks.FACT_ROW, marks.ROLE_COLUMN),
        facts,
        [MarkedLine(at, rows.get(n), entry(at, marks.ROLE_COLUMN)) for n, at in enumerate(down)],
        [MarkedLine(at, columns.get(n), entry(marks.ROLE_ROW, at)) for n, at in enumerate(across)],
    )


def _originals(names: list[str], shape: str, number: Callable[[str], int]) -> dict[int, int]:
    """The original place of each line that names one. Of a line and its copy, the first has it."""
    first: dict[int, int] = {}
    for at, name in enumerate(map(tidy, names)):
        if re.fullmatch(shape, name):
            first.setdefault(number(name), at)
    return {at: original for original, at in first.items()}


def is_marked_file(path: Path, reading: Reading, wanted: Sequence[str]) -> bool:
    sheets = reading.sheets(path)
    has_guide = any(sheet.name in (GUIDE, LISTS) for sheet in sheets)
    return has_guide or (not wanted and is_marked(sheets[0]))


def sheets_with_marks(path: Path, reading: Reading, wanted: Sequence[str]) -> list[Sheet]:
    sheets = [sheet for sheet in reading.sheets(path, wanted) if sheet.name not in (GUIDE, LISTS)]
    marked = [sheet for sheet in sheets if is_marked(sheet)]
    for sheet in (sheet for sheet in sheets if sheet not in marked):
        if any(cell != "" for row in sheet.rows() for cell in row):
            raise InputError(
                f"{sheet.title} has no frame of marks. Undo what was deleted from it, move it to "
                "another workbook, or name the other sheets with --sheet."
            )
    if not marked:
        raise InputError(f"{path.name} has no marked sheet left. Make it again with --mark.")
    return marked
