"""Choosing among the sheets of several files, and telling them apart."""

import dataclasses
from collections.abc import Container, Sequence
from itertools import chain, count
from pathlib import Path

from ioanalytics.table.errors import InputError
from warehouse.readers.files.grid import Grid
from warehouse.readers.files.source import Reading, Sheet, select_sheets


def sheets_of(paths: Sequence[Path], reading: Reading, wanted: Sequence[str]) -> list[list[Sheet]]:
    """The sheets of each file. Of several files, each needs only some of the sheets named."""
    if len(paths) < 2 or len(wanted) < 2:
        return [reading.sheets(path, wanted) for path in paths]
    books = [reading.sheets(path) for path in paths]
    for pattern in wanted:
        if not any(has_sheet(sheets, pattern) for sheets in books):
            select_sheets(books[0], [pattern])
    return [
        select_sheets(sheets, [name for name in wanted if has_sheet(sheets, name)] or wanted)
        for sheets in books
    ]


def has_sheet(sheets: Sequence[Sheet], pattern: str) -> bool:
    try:
        return bool(select_sheets(sheets, [pattern]))
    except InputError:
        return False


def distinctly_named(grids: Sequence[Grid]) -> list[Grid]:
    """Sheets of several files as those of one workbook. A text file goes by its own name."""
    if len({grid.sheet.path for grid in grids}) < 2:
        return list(grids)
    named: dict[str | None, Grid] = {}
    for grid in grids:
        name = unused_name(grid.sheet.name or grid.sheet.path.stem, named)
        sheet = grid.sheet._replace(name=name)
        other = grid.other_reading and dataclasses.replace(grid.other_reading, sheet=sheet)
        named[name] = dataclasses.replace(grid, sheet=sheet, other_reading=other)
    return list(named.values())


def unused_name(name: str, taken: Container[str | None]) -> str:
    spellings = chain([name], (f"{name} ({number})" for number in count(2)))
    return next(spelling for spelling in spellings if spelling not in taken)


def grids_named(grids: Sequence[Grid], name: str | None) -> list[Grid]:
    """The grids whose sheet has a name, or matches it as a pattern; all of them for None."""
    chosen = select_sheets([grid.sheet for grid in grids], [] if name is None else [name])
    return [grid for grid in grids if any(grid.sheet is sheet for sheet in chosen)]
