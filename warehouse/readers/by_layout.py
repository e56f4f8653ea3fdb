"""Published sheets with a layout, which comes from a TOML file or from a marked workbook."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path

from ioanalytics.table.errors import InputError, listed
from warehouse.readers.accounts.reader import accounts_by_layout
from warehouse.readers.files.errors import Location, ReadError
from warehouse.readers.files.grid import Grid, read_grid
from warehouse.readers.files.sheets import distinctly_named, has_sheet, sheets_of
from warehouse.readers.files.source import Reading
from warehouse.readers.flows.reader import flows_by_layout
from warehouse.readers.layout.errors import UnclearLayout
from warehouse.readers.layout.given import Given
from warehouse.readers.layout.model import Content, Panel, Understood
from warehouse.readers.layout.pieces import Piece
from warehouse.readers.marked.frames import sheets_with_marks
from warehouse.readers.marked.other_years import for_other_years
from warehouse.readers.marked.reader import read_marks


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
    """The tables as marked, and a layout of the original sheets that fits other years too."""
    marks = read_marks(sheets_with_marks(path, reading, wanted), reading, given.metadata)
    if for_layout and marks.inserted:
        raise InputError(
            f"No layout can be saved from {path.name}: the originals lack the lines that were "
            f"inserted at {listed(marks.inserted)}."
        )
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
        piece.notes = [*piece.notes, *marks.notes]
    return Understood([] if marks.inserted else for_other_years(marks.panels, marks.grids), pieces)
