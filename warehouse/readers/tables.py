"""Tables of single regions from any sources: each goes to the reader of its kind."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from ioanalytics.table import Note
from ioanalytics.table.errors import InputError, listed
from warehouse.readers.by_detection import read_by_detection, read_listed_flows
from warehouse.readers.by_layout import read_files_by_layout, read_marked_file
from warehouse.readers.dispatch import (
    SheetKind,
    SortedSheet,
    SourceKind,
    kind_of_sheet,
    kind_of_source,
)
from warehouse.readers.eurostat.reader import eurostat_pieces
from warehouse.readers.files.grid import Grid
from warehouse.readers.files.sheets import sheets_of
from warehouse.readers.files.source import Reading, Sheet
from warehouse.readers.layout.given import Given
from warehouse.readers.layout.long_format import LONG
from warehouse.readers.layout.metadata import region_and_year, resolved, with_names_read
from warehouse.readers.layout.model import FromName, Metadata, Panel, Understood
from warehouse.readers.layout.pieces import Piece
from warehouse.readers.layout.records import read_records, sheet_records
from warehouse.readers.native.long_files import described, long_pieces, titled
from warehouse.readers.native.wide import read_wide


def read_tables(
    sources: Sequence[Path | pd.DataFrame],
    reading: Reading,
    given: Given,
    sheet_names: Sequence[str],
    layout: Sequence[Panel] | None,
    *,
    for_layout: bool = False,
) -> Understood:
    """The pieces of tables in some sources, and the layout of the first published one.

    With `for_layout`, a marked workbook from which no layout can be saved is refused.
    """
    found: list[Understood] = []
    paths = []
    for source in sources:
        kind = kind_of_source(source, reading, sheet_names)
        if isinstance(source, pd.DataFrame) or kind is SourceKind.RECORDS:
            found.append(Understood([], _read_records(source, reading, given)))
        elif kind is SourceKind.SHEETS:
            paths.append(source)
        elif layout is None:
            found.append(read_marked_file(source, reading, given, sheet_names, for_layout))
        else:
            raise InputError(f"{source.name} is marked, and so needs no --layout.")
    if paths and layout is not None:
        found.append(read_files_by_layout(paths, reading, given, sheet_names, layout))
    elif paths:
        found.append(_read_sheets(paths, reading, given, sheet_names))
    panels = next((part.panels for part in found if part.panels), [])
    return Understood(panels, [piece for part in found for piece in part.pieces])


def _read_records(source: Path | pd.DataFrame, reading: Reading, given: Given) -> list[Piece]:
    cells = read_records(source, LONG, reading).lines
    if isinstance(source, pd.DataFrame):
        return list(long_pieces(cells, None, *region_and_year(given.metadata), reading))
    return list(described(_long(cells, Sheet(source, None, list), given, reading), source))


def _read_sheets(
    paths: Sequence[Path], reading: Reading, given: Given, sheet_names: Sequence[str]
) -> Understood:
    by_kind: dict[SheetKind, list[SortedSheet]] = {kind: [] for kind in SheetKind}
    for sheets in sheets_of(paths, reading, sheet_names):
        for found in _wanted_sheets(sheets, reading, are_named=bool(sheet_names)):
            by_kind[found.kind].append(found)
    pieces: list[Piece] = []
    for found in by_kind[SheetKind.LONG]:
        cells, captions = sheet_records(found.sheet, LONG, reading)
        pieces += titled(_long(cells, found.sheet, given, reading), captions, given.metadata.unit)
    pieces += [_wide(found.grids[0], given) for found in by_kind[SheetKind.WIDE]]
    if downloads := [found.sheet for found in by_kind[SheetKind.EUROSTAT]]:
        pieces += eurostat_pieces(downloads, reading, given)
    if matrices := _grids(by_kind[SheetKind.FLOW_LIST]):
        pieces += read_listed_flows(matrices, given)
    grids = _grids(by_kind[SheetKind.PUBLISHED])
    published = read_by_detection(grids, given) if grids else Understood([], [])
    for piece in published.pieces if sheet_names else ():
        piece.notes = list(map(_of_named_sheets, piece.notes))
    return Understood(published.panels, [*pieces, *published.pieces])


def _wanted_sheets(sheets: list[Sheet], reading: Reading, are_named: bool) -> list[SortedSheet]:
    """In a file with sheets in a known format, the other sheets are explanations."""
    found = [kind_of_sheet(sheet, reading) for sheet in sheets]
    if all(one.kind in (SheetKind.PUBLISHED, SheetKind.FLOW_LIST) for one in found):
        return found
    others = [f"'{one.sheet.name}'" for one in found if one.kind is SheetKind.PUBLISHED]
    if others and are_named:
        text = f"Nothing was read from the sheets {listed(others)}."
        reading.notes.append(Note("unread-figures", text))
    return [one for one in found if one.kind is not SheetKind.PUBLISHED]


def _grids(sheets: list[SortedSheet]) -> list[Grid]:
    return [grid for found in sheets for grid in found.grids]


def _of_named_sheets(note: Note) -> Note:
    """An unread sheet is a warning, if the user asked for it."""
    return note._replace(topic="unread-figures") if note.topic == "unused-sheets" else note


def _long(cells: pd.DataFrame, sheet: Sheet, given: Given, reading: Reading) -> Iterator[Piece]:
    """A sheet's or file's name gives only the region or year that no column does."""
    flags = given.metadata
    in_columns = [
        n for n, value in flags.known().items() if isinstance(value, FromName) and n in cells
    ]
    named = with_names_read(flags.without(*in_columns), sheet, given.names.regions)
    return long_pieces(cells, sheet.path, *region_and_year(named), reading)


def _wide(grid: Grid, given: Given) -> Piece:
    piece = read_wide(grid)
    region, year = region_and_year(resolved(Metadata(), grid.sheet, given))
    return replace(piece, region=region or piece.region, year=year or piece.year)
