"""Published sheets with a layout, which comes from a TOML file or from a marked workbook."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path

import numpy as np

from ioanalytics.table.errors import InputError, listed
from warehouse.readers.accounts.reader import accounts_by_layout
from warehouse.readers.files.errors import Location, ReadError
from warehouse.readers.files.grid import Grid, read_grid
from warehouse.readers.files.sheets import distinctly_named, has_sheet, sheets_of
from warehouse.readers.files.source import Reading, Sheet
from warehouse.readers.flows.reader import flows_by_layout, read_flows
from warehouse.readers.layout.errors import UnclearLayout
from warehouse.readers.layout.given import Given
from warehouse.readers.layout.hints import Hints
from warehouse.readers.layout.model import Axis, Content, Panel, Understood
from warehouse.readers.layout.pieces import Piece
from warehouse.readers.layout.roles import OUTPUT
from warehouse.readers.marked.frames import OpenMarks, sheets_with_marks
from warehouse.readers.marked.hints import read_hints
from warehouse.readers.marked.other_years import for_other_years
from warehouse.readers.marked.reader import Marks, read_marks


def read_by_layout(panels: Sequence[Panel], grids: Sequence[Grid], given: Given) -> Understood:
    """A panel that names no sheet applies to each of the sheets."""
    accounts = [panel for panel in panels if panel.content is Content.ACCOUNTS]
    flows = [panel for panel in panels if panel.content is not Content.ACCOUNTS]
    pieces = [*accounts_by_layout(accounts, grids, given), *flows_by_layout(flows, grids, given)]
    return Understood(list(panels), pieces)


def read_files_by_layout(
    paths: Sequence[Path],
    reading: Reading,
    given: Given,
    sheet_names: Sequence[str],
    layout: Sequence[Panel],
) -> Understood:
    """A layout applies to each file; or else, if it names several sheets, to all files as one."""
    named = list(dict.fromkeys(panel.sheet for panel in layout))
    wanted = sheet_names or ([] if None in named else list(map(str, named)))
    panels = [panel.on_sheet(None) for panel in layout] if wanted and len(named) == 1 else layout
    pieces: list[Piece] = []
    try:
        for path in paths:
            grids = [read_grid(sheet, reading) for sheet in reading.sheets(path, wanted)]
            pieces += read_by_layout(panels, grids, given).pieces
    except InputError as error:
        if len(paths) > 1 and len(named) > 1:
            sheets = chain(*sheets_of(paths, reading, sheet_names))
            grids = distinctly_named([read_grid(sheet, reading) for sheet in sheets])
            if all(name and has_sheet([grid.sheet for grid in grids], name) for name in named):
                return read_by_layout(layout, grids, given)
        if isinstance(error, UnclearLayout):
            raise error.at(error.location or Location(path.name)) from None
        raise
    return Understood(list(panels), pieces)


def read_marked_file(
    path: Path, reading: Reading, given: Given, wanted: Sequence[str], for_layout: bool
) -> Understood:
    """The tables as marked, and a layout of the original sheets that fits other years too.

    Marks that leave nothing open are followed as they are. Any others are hints to the search.
    """
    sheets = sheets_with_marks(path, reading, wanted)
    try:
        marks = read_marks(sheets, reading, given.metadata)
    except OpenMarks:
        if found := _by_hints(path, sheets, reading, given):
            return found
        raise
    if for_layout and marks.inserted:
        raise InputError(
            f"No layout can be saved from {path.name}: the originals lack the lines that were "
            f"inserted at {listed(marks.inserted)}."
        )
    found = _by_hints(path, sheets, reading, given) if marks.unmarked else None
    return found or _as_marked(path, marks, given)


def _by_hints(path: Path, sheets: list[Sheet], reading: Reading, given: Given) -> Understood | None:
    """None unless the search finds a table that adds up and has every line that was marked."""
    try:
        hinted = read_hints(sheets, reading, given)
        flows = hinted and read_flows(*hinted)
    except InputError:
        return None
    if not (hinted and flows and _follows(flows.panels, hinted[1].hints)):
        return None
    pieces = [replace(piece, path=path) for piece in flows.pieces]
    return Understood(for_other_years(flows.panels, hinted[0]), pieces)


def _follows(panels: list[Panel], hints: Mapping[Grid, Hints]) -> bool:
    for grid, marks in hints.items():
        here = [panel for panel in panels if panel.sheet == grid.sheet.name]
        for axis in Axis:
            figures = grid.numbers if axis is Axis.ROW else grid.numbers.T
            stored = {
                at for panel in here for at, line in panel.borders[axis].items() if line.roles
            }
            given = (
                at for (side, at), role in marks.roles.items() if side is axis and role != OUTPUT
            )
            if any(at not in stored and np.nan_to_num(figures[at]).any() for at in given):
                return False
            if not marks.sectors[axis] <= {line for panel in here for line in panel.lines(axis)}:
                return False
    return True


def _as_marked(path: Path, marks: Marks, given: Given) -> Understood:
    try:
        pieces = read_by_layout(marks.panels, marks.grids, given).pieces
    except InputError as error:
        if isinstance(error, ReadError) and error.location in marks.addresses:
            raise ReadError(
                error.problem, marks.addresses[error.location], error.remedies
            ) from None
        raise InputError(
            f"{path.name}, as marked: {error} (Lines are named by the grey numbers and letters.)"
        ) from None
    pieces = [replace(piece, path=path) for piece in pieces]
    for piece in (piece for piece in pieces if piece.blocks):
        piece.notes = [*piece.notes, *marks.notes, *marks.unmarked]
    return Understood([] if marks.inserted else for_other_years(marks.panels, marks.grids), pieces)
