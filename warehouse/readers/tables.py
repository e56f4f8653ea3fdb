"""Any file of tables: this finds out which kind it is, and hands it to that reader."""

import dataclasses
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, count
from pathlib import Path

import pandas as pd

from ioanalytics.table import Note
from ioanalytics.table.errors import InputError, listed
from warehouse.readers.accounts.reader import read_accounts
from warehouse.readers.eurostat.downloads import is_naio
from warehouse.readers.eurostat.reader import eurostat_pieces
from warehouse.readers.given import Given
from warehouse.readers.grid import Grid, read_grid
from warehouse.readers.long_files import LONG, described, long_pieces, titled
from warehouse.readers.pieces import Piece
from warehouse.readers.published.facts import named_by
from warehouse.readers.published.layout import Panel, UnclearLayout, Understood
from warehouse.readers.published.lists import unlisted
from warehouse.readers.published.reader import Flows, read_by_layout, read_flows
from warehouse.readers.records import header_of, read_records, sheet_records
from warehouse.readers.source import Reading, Sheet, file_kind, select_sheets
from warehouse.readers.wide import is_wide, read_wide


def read_tables(
    sources: Sequence[Path | pd.DataFrame],
    reading: Reading,
    given: Given,
    sheet_names: Sequence[str],
    layout: Sequence[Panel] | None,
) -> Understood:
    """The pieces of tables in some sources, and the layout of the first published one.

    The published sheets of all files are read together, since supply and use make no table alone.
    """
    pieces: list[Piece] = []
    paths = []
    for source in sources:
        if isinstance(source, pd.DataFrame):
            pieces += _long(read_records(source, LONG, reading), None, given, reading)
        elif file_kind(source) == "parquet":
            cells = read_records(source, LONG, reading)
            pieces += described(_long(cells, Sheet(source, None, list), given, reading), source)
        else:
            paths.append(source)
    if layout is not None and paths:
        published = _by_layout(paths, reading, given, sheet_names, layout)
        return Understood(published.panels, [*pieces, *published.pieces])
    grids: list[Grid] = []
    from_lists: list[Grid] = []
    downloads: list[Sheet] = []
    for sheets in sheets_of(paths, reading, sheet_names):
        found: list[Piece] = []
        others = []
        for sheet in map(_read_once, sheets):
            if header_of(sheet, LONG) is not None or _is_meant_as_long(sheet):
                cells = sheet_records(sheet, LONG, reading)
                said = cells.attrs.pop("said")
                found += titled(_long(cells, sheet, given, reading), said, given.facts.get("unit"))
            elif is_naio(sheet):
                downloads.append(sheet)
            elif is_wide(grid := read_grid(sheet, reading, may_choose=True)):
                grid.require_settled()
                found.append(_renamed(read_wide(grid), *_place(sheet, given.facts, given)))
            elif matrices := unlisted(grid, reading.notes):
                grid.require_settled()
                from_lists += matrices
            else:
                others.append(grid)
        pieces += found
        is_named = found or (downloads and downloads[-1].path == sheets[0].path)
        grids += [] if is_named else others
        if is_named and others and sheet_names:
            names = listed(f"'{grid.sheet.name}'" for grid in others)
            reading.notes.append(
                Note("unread-figures", f"Nothing was read from the sheets {names}.")
            )
    pieces += eurostat_pieces(downloads, reading, given) if downloads else []
    pieces += _listed_flows(from_lists, given) if from_lists else []
    published = _by_detection(grids, given) if grids else Understood([], [])
    for piece in published.pieces if sheet_names else ():
        piece.notes = list(map(_of_named_sheets, piece.notes))
    return Understood(published.panels, [*pieces, *published.pieces])


def _of_named_sheets(note: Note) -> Note:
    """An unread sheet is a warning, if the user asked for it."""
    return note._replace(topic="unread-figures") if note.topic == "unused-sheets" else note


def _long(
    cells: pd.DataFrame, sheet: Sheet | None, given: Given, reading: Reading
) -> Iterator[Piece]:
    """A frame has no `sheet`. A name gives only the region or year that no column does."""
    facts = {
        name: text
        for name, text in given.facts.items()
        if "{" not in text or (sheet and name not in cells)
    }
    path = sheet.path if sheet else None
    return long_pieces(cells, path, *_place(sheet, facts, given), reading)


def _place(
    sheet: Sheet | None, facts: Mapping[str, str], given: Given
) -> tuple[str | None, int | None]:
    named = named_by(sheet, facts, given) if sheet else facts
    return named.get("region"), int(named["year"]) if "year" in named else None


def sheets_of(paths: Sequence[Path], reading: Reading, wanted: Sequence[str]) -> list[list[Sheet]]:
    """The sheets of each file. Of several files, each needs only some of the sheets named."""
    if len(paths) < 2 or len(wanted) < 2:
        return [reading.sheets(path, wanted) for path in paths]
    books = [reading.sheets(path) for path in paths]
    for pattern in wanted:
        if not any(_has_sheet(sheets, pattern) for sheets in books):
            select_sheets(books[0], [pattern])
    return [
        select_sheets(sheets, [name for name in wanted if _has_sheet(sheets, name)] or wanted)
        for sheets in books
    ]


def _has_sheet(sheets: Sequence[Sheet], pattern: str) -> bool:
    try:
        return bool(select_sheets(sheets, [pattern]))
    except InputError:
        return False


def distinctly_named(grids: Sequence[Grid]) -> list[Grid]:
    """Sheets of several files as those of one workbook. A text file goes by its own name."""
    if len({grid.sheet.path for grid in grids}) < 2:
        return list(grids)
    named: dict[str, Grid] = {}
    for grid in grids:
        name = grid.sheet.name or grid.sheet.path.stem
        spellings = chain([name], (f"{name} ({number})" for number in count(2)))
        name = next(spelling for spelling in spellings if spelling not in named)
        sheet = grid.sheet._replace(name=name)
        other = grid.other_reading and dataclasses.replace(grid.other_reading, sheet=sheet)
        named[name] = dataclasses.replace(grid, sheet=sheet, other_reading=other)
    return list(named.values())


def _by_detection(grids: list[Grid], given: Given) -> Understood:
    """Only files with nothing like a table of flows are read as regional accounts."""
    named = distinctly_named(grids)
    paths = list(dict.fromkeys(grid.sheet.path for grid in grids))
    try:
        flows = read_flows(named, given) or Flows([], [], set())
        rest = [grid for grid in grids if grid.sheet.path not in flows.files]
        accounts = read_accounts(rest, given) if rest else Understood([], [])
    except UnclearLayout as doubt:
        has_more = len(grids) > len(paths) and " --" not in str(doubt)
        hint = " If the table is on some of its sheets only, name them with --sheet." * has_more
        raise UnclearLayout(f"{_subject(paths, doubt)}{doubt}{hint}", doubt.panels) from None
    panels = _of_first_file(flows, named, grids) or accounts.panels
    return Understood(panels, [*flows.pieces, *accounts.pieces])


def _listed_flows(matrices: list[Grid], given: Given) -> list[Piece]:
    """No layout or mark can describe matrices that are on no sheet."""
    try:
        if flows := read_flows(distinctly_named(matrices), given):
            return flows.pieces
        problem = "No table was found in them."
    except UnclearLayout as doubt:
        problem = str(doubt)
    raise InputError(
        f"{matrices[0].sheet.path.name} lists flows a cell a line, which were laid out as "
        f"matrices. {problem} Download it as a matrix instead."
    )


def _subject(paths: Sequence[Path], doubt: UnclearLayout) -> str:
    is_named = str(doubt).startswith(tuple(path.name for path in paths))
    return "" if is_named else f"{listed((path.name for path in paths), 3)}: "


def _of_first_file(flows: Flows, named: list[Grid], grids: list[Grid]) -> list[Panel]:
    """Where each file holds whole tables, the layout of one serves for all."""
    if len(flows.files) < 2 or not all(piece.blocks for piece in flows.pieces):
        return flows.panels
    first = {
        renamed.sheet.name: grid.sheet.name
        for renamed, grid in zip(named, grids, strict=True)
        if grid.sheet.path == flows.pieces[0].path
    }
    return [
        _on_sheet(panel, first[panel.facts["sheet"]])
        for panel in flows.panels
        if panel.facts["sheet"] in first
    ]


def _by_layout(
    paths: Sequence[Path],
    reading: Reading,
    given: Given,
    sheet_names: Sequence[str],
    layout: Sequence[Panel],
) -> Understood:
    """A layout applies to each file; or else, if it names several sheets, to all files as one."""
    sheets = {panel.facts.get("sheet") for panel in layout}
    wanted = sheet_names or ([] if None in sheets else [panel.facts["sheet"] for panel in layout])
    panels = [_on_sheet(panel, None) for panel in layout] if wanted and len(sheets) == 1 else layout
    pieces: list[Piece] = []
    try:
        for path in paths:
            grids = [read_grid(sheet, reading) for sheet in reading.sheets(path, wanted)]
            pieces += read_by_layout(panels, grids, given).pieces
    except InputError as error:
        if len(paths) > 1 and len(sheets) > 1:
            books = sheets_of(paths, reading, sheet_names)
            grids = distinctly_named([read_grid(sheet, reading) for sheet in chain(*books)])
            named = [grid.sheet for grid in grids]
            if all(pattern and _has_sheet(named, pattern) for pattern in sheets):
                return read_by_layout(layout, grids, given)
        if isinstance(error, UnclearLayout):
            raise UnclearLayout(f"{_subject([path], error)}{error}", error.panels) from None
        raise
    return Understood(list(panels), pieces)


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


def _on_sheet(panel: Panel, name: str | None) -> Panel:
    """Without a name, a panel applies to any sheet."""
    facts = {fact: value for fact, value in panel.facts.items() if fact != "sheet"}
    return dataclasses.replace(panel, facts=facts | ({"sheet": name} if name else {}))


def _renamed(piece: Piece, region: str | None, year: int | None) -> Piece:
    return dataclasses.replace(piece, region=region or piece.region, year=year or piece.year)
