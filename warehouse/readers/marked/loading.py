"""The two ends of marking: published files to marked sheets, and marked workbooks to tables."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ioanalytics.table.errors import InputError, listed
from warehouse.readers.accounts.reader import read_accounts
from warehouse.readers.eurostat.downloads import is_naio
from warehouse.readers.given import Given
from warehouse.readers.grid import Grid, read_grid
from warehouse.readers.long_files import LONG
from warehouse.readers.marked.frames import is_marked
from warehouse.readers.marked.marking import marked_sheets
from warehouse.readers.marked.other_years import for_other_years
from warehouse.readers.marked.reader import read_marks
from warehouse.readers.published.detection import detect
from warehouse.readers.published.layout import Panel, UnclearLayout, Understood
from warehouse.readers.published.lists import unlisted
from warehouse.readers.published.reader import read_by_layout, read_flows
from warehouse.readers.records import header_of
from warehouse.readers.source import Reading, Sheet, file_kind
from warehouse.readers.tables import distinctly_named, sheets_of
from warehouse.readers.wide import is_wide
from warehouse.writers.marks import GUIDE, LISTS, MarkedSheet


class Marking(NamedTuple):
    """`problem` is why the files would be refused; `warnings` are those of a reading that holds."""

    sheets: list[MarkedSheet]
    problem: str | None
    warnings: list[str]


def mark_files(
    paths: Sequence[Path],
    reading: Reading,
    given: Given,
    sheet_names: Sequence[str],
    layout: Sequence[Panel] | None,
) -> Marking:
    """The sheets with the best reading found, or with the layout's; with none if none is found."""
    grids = _published_grids(paths, reading, sheet_names)
    problem, notes = None, []
    try:
        found = read_by_layout(layout, grids, given) if layout else _detected(grids, given)
        panels = found.panels
        notes = [note for piece in found.pieces for note in piece.notes if note.level == "warning"]
    except InputError as error:
        problem = str(error)
        panels = list(layout or _panels_despite(error, grids, given))
    if any(note.topic == "unknown-line" for note in notes):
        # Arithmetic shows that a matrix is imported; only words show from where.
        for panel in (panel for panel in panels if panel.content == "abroad"):
            panel.guesses.add(("content", 0))
    sheets = marked_sheets(grids, panels, given.facts, problem, reading.decimal)
    return Marking(sheets, problem, list(dict.fromkeys(note.text for note in notes)))


def _published_grids(paths: Sequence[Path], reading: Reading, wanted: Sequence[str]) -> list[Grid]:
    for path in paths:
        if file_kind(path) == "parquet":
            raise _needs_no_marks(path.name)
        if is_marked_file(path, reading, wanted):
            raise InputError(f"{path.name} is marked already. Correct it in Excel, and load it.")
    grids = []
    for sheet in (sheet for sheets in sheets_of(paths, reading, wanted) for sheet in sheets):
        if header_of(sheet, LONG) is not None or is_naio(sheet):
            raise _needs_no_marks(sheet.title)
        grids.append(read_grid(sheet, reading, may_choose=True))
        if is_wide(grids[-1]) or unlisted(grids[-1], []):
            raise _needs_no_marks(sheet.title)
    return distinctly_named(grids)


def _needs_no_marks(name: str) -> InputError:
    return InputError(f"{name} says itself what each figure is. Load it without --mark.")


def _detected(grids: Sequence[Grid], given: Given) -> Understood:
    flows = read_flows(grids, given)
    return Understood(flows.panels, flows.pieces) if flows else read_accounts(grids, given)


def _panels_despite(error: InputError, grids: Sequence[Grid], given: Given) -> list[Panel]:
    """One faulty cell, or one faulty table among many, must not cost the rest of the reading."""
    panels = error.panels if isinstance(error, UnclearLayout) else []
    if not any(panel.content == "accounts" for panel in panels):
        with suppress(InputError):
            return [panel for table in detect(grids, given) for panel, _ in table.panels] or panels
    return panels


def is_marked_file(path: Path, reading: Reading, wanted: Sequence[str]) -> bool:
    if file_kind(path) == "parquet":
        return False
    sheets = reading.sheets(path)
    has_guide = any(sheet.name in (GUIDE, LISTS) for sheet in sheets)
    return has_guide or (not wanted and is_marked(sheets[0]))


def read_marked_file(
    path: Path, reading: Reading, given: Given, wanted: Sequence[str], for_layout: bool
) -> Understood:
    """The tables as marked, and a layout of the original sheets that fits other years too."""
    marks = read_marks(_marked_sheets(path, reading, wanted), reading, given.facts)
    if for_layout and marks.inserted:
        raise InputError(
            f"No layout can be saved from {path.name}: the originals lack the lines that were "
            f"inserted at {listed(marks.inserted)}."
        )
    try:
        pieces = read_by_layout(marks.panels, marks.grids, given).pieces
    except InputError as error:
        for original, address in marks.addresses.items():
            if str(error).startswith(f"{original}:"):
                raise InputError(address + str(error).removeprefix(original)) from None
        raise InputError(
            f"{path.name}, as marked: {error} (Lines are named by the grey numbers and letters.)"
        ) from None
    pieces = [replace(piece, path=path) for piece in pieces]
    for piece in (piece for piece in pieces if piece.blocks):
        piece.notes = [*piece.notes, *marks.notes]
    return Understood([] if marks.inserted else for_other_years(marks.panels, marks.grids), pieces)


def _marked_sheets(path: Path, reading: Reading, wanted: Sequence[str]) -> list[Sheet]:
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
