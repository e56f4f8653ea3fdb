"""Any file of tables: this finds out which kind it is, and hands it to that reader."""

import dataclasses
from collections.abc import Sequence
from itertools import chain, count
from pathlib import Path

import pandas as pd

from ioanalytics.table.errors import InputError
from warehouse.readers.eurostat.downloads import is_naio
from warehouse.readers.eurostat.reader import eurostat_pieces
from warehouse.readers.given import Given
from warehouse.readers.grid import Grid, read_grid
from warehouse.readers.long_files import LONG, described, long_pieces, titled
from warehouse.readers.pieces import Piece
from warehouse.readers.published.layout import Panel, UnclearLayout, Understood
from warehouse.readers.published.reader import read_by_detection, read_by_layout
from warehouse.readers.records import header_of, read_records, sheet_records
from warehouse.readers.source import Reading, Sheet, file_kind
from warehouse.readers.wide import is_wide, read_wide


def read_tables(
    sources: Sequence[Path | pd.DataFrame],
    reading: Reading,
    given: Given,
    sheet_names: Sequence[str],
    layout: Sequence[Panel] | None,
) -> Understood:
    """The pieces of tables in some sources, and the layout of the first published one.

    Files that make no table alone, as supply and use do not, are read as sheets of one workbook.
    """
    downloads: list[Sheet] = []
    try:
        each = [
            _read_source(source, reading, given, sheet_names, layout, downloads)
            for source in sources
        ]
    except InputError as error:
        may_help = isinstance(error, UnclearLayout) or len(layout or ()) > 1
        if may_help and (together := _read_together(sources, reading, given, sheet_names, layout)):
            return together
        raise
    if downloads:
        each.append(Understood([], eurostat_pieces(downloads, reading, given)))
    panels = next((read.panels for read in each if read.panels), [])
    return Understood(panels, [piece for read in each for piece in read.pieces])


def _read_together(
    sources: Sequence[Path | pd.DataFrame],
    reading: Reading,
    given: Given,
    sheet_names: Sequence[str],
    layout: Sequence[Panel] | None,
) -> Understood | None:
    """None unless every file has a part in a table of flows."""
    paths = [source for source in sources if isinstance(source, Path)]
    if len(set(paths)) < max(len(sources), 2):
        return None
    try:
        grids: dict[str, Grid] = {}
        for sheet in (found for path in paths for found in reading.sheets(path, sheet_names)):
            name = sheet.name or sheet.path.stem
            spellings = chain([name], (f"{name} ({number})" for number in count(2)))
            name = next(spelling for spelling in spellings if spelling not in grids)
            grids[name] = read_grid(sheet._replace(name=name), reading)
        sheets = list(grids.values())
        found = (
            read_by_layout(layout, sheets, given) if layout else read_by_detection(sheets, given)
        )
    except InputError:
        return None
    flows = all(panel.content != "accounts" for panel in found.panels)
    return found if flows and {piece.path for piece in found.pieces} == set(paths) else None


def _read_source(
    source: Path | pd.DataFrame,
    reading: Reading,
    given: Given,
    sheet_names: Sequence[str],
    layout: Sequence[Panel] | None,
    downloads: list[Sheet],
) -> Understood:
    region, year = given.facts.get("region"), given.facts.get("year")
    place = region, int(year) if year and year.isdecimal() else None
    if isinstance(source, pd.DataFrame):
        return Understood(
            [], list(long_pieces(read_records(source, LONG, reading), None, *place, reading))
        )
    if file_kind(source) == "parquet":
        pieces = long_pieces(read_records(source, LONG, reading), source, *place, reading)
        return Understood([], list(described(pieces, source)))
    if layout is not None and not sheet_names and all("sheet" in panel.facts for panel in layout):
        sheet_names = [panel.facts["sheet"] for panel in layout]
    sheets = reading.sheets(source, sheet_names)
    try:
        if layout is not None:
            if sheet_names and len({panel.facts.get("sheet") for panel in layout}) == 1:
                layout = [_on_any_sheet(panel) for panel in layout]
            return read_by_layout(layout, [read_grid(sheet, reading) for sheet in sheets], given)
        found: list[Piece] = []
        grids = []
        for sheet in map(_read_once, sheets):
            if header_of(sheet, LONG) is not None or _is_meant_as_long(sheet):
                pieces = long_pieces(sheet_records(sheet, LONG, reading), source, *place, reading)
                found += titled(pieces, sheet, given.facts.get("unit"))
            elif is_naio(sheet):
                downloads.append(sheet)
            elif is_wide(grid := read_grid(sheet, reading)):
                found.append(_renamed(read_wide(grid), *place))
            else:
                grids.append(grid)
        return Understood([], found) if found or not grids else read_by_detection(grids, given)
    except UnclearLayout as doubt:
        text = f"{source.name}: {doubt}"
        if len(sheets) > 1 and layout is None and " --" not in str(doubt):
            text += " If the table is on some of its sheets only, name them with --sheet."
        raise UnclearLayout(text, doubt.panels) from None


def _read_once(sheet: Sheet) -> Sheet:
    """A workbook's sheet is parsed whole, so its rows are kept; a text file is streamed."""
    if sheet.name is None:
        return sheet
    rows = sheet.rows()
    return sheet._replace(rows=lambda: rows)


def _is_meant_as_long(sheet: Sheet) -> bool:
    """A long file with a faulty header deserves an error about that header."""
    parts = (
        ("row_code", "value"),
        ("col_code", "value"),
        ("row_code", "col_code"),
        ("block", "value"),
    )
    return any(
        header_of(sheet, LONG._replace(required=part, optional=())) is not None for part in parts
    )


def _on_any_sheet(panel: Panel) -> Panel:
    return dataclasses.replace(panel, facts={k: v for k, v in panel.facts.items() if k != "sheet"})


def _renamed(piece: Piece, region: str | None, year: int | None) -> Piece:
    return dataclasses.replace(piece, region=region or piece.region, year=year or piece.year)
