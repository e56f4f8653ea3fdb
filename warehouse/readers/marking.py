"""Published files to the sheets of a marked workbook, with as much as was understood."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from ioanalytics.table.errors import InputError
from warehouse.readers.accounts.reader import read_accounts
from warehouse.readers.by_layout import read_by_layout
from warehouse.readers.dispatch import SheetKind, SourceKind, kind_of_sheet, kind_of_source
from warehouse.readers.files.grid import Grid
from warehouse.readers.files.sheets import distinctly_named, sheets_of
from warehouse.readers.files.source import Reading
from warehouse.readers.flows.detection import detect
from warehouse.readers.flows.reader import read_flows
from warehouse.readers.layout.errors import UnclearLayout
from warehouse.readers.layout.given import Given
from warehouse.readers.layout.model import Content, Panel, Understood
from warehouse.readers.marked.marking import marked_sheets
from warehouse.writers.marks import MarkedSheet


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
        for panel in (panel for panel in panels if panel.content is Content.ABROAD):
            panel.is_guess = True
    sheets = marked_sheets(grids, panels, given.metadata, problem, reading.decimal)
    return Marking(sheets, problem, list(dict.fromkeys(note.text for note in notes)))


def _published_grids(paths: Sequence[Path], reading: Reading, wanted: Sequence[str]) -> list[Grid]:
    for path in paths:
        kind = kind_of_source(path, reading, wanted)
        if kind is SourceKind.RECORDS:
            raise _needs_no_marks(path.name)
        if kind is SourceKind.MARKED:
            raise InputError(f"{path.name} is marked already. Correct it in Excel, and load it.")
    grids: list[Grid] = []
    for sheet in chain(*sheets_of(paths, reading, wanted)):
        found = kind_of_sheet(sheet, reading)
        if found.kind is not SheetKind.PUBLISHED:
            raise _needs_no_marks(sheet.title)
        grids += found.grids
    return distinctly_named(grids)


def _needs_no_marks(name: str) -> InputError:
    return InputError(f"{name} says itself what each figure is. Load it without --mark.")


def _detected(grids: Sequence[Grid], given: Given) -> Understood:
    flows = read_flows(grids, given)
    return Understood(flows.panels, flows.pieces) if flows else read_accounts(grids, given)


def _panels_despite(error: InputError, grids: Sequence[Grid], given: Given) -> list[Panel]:
    """One faulty cell, or one faulty table among many, must not cost the rest of the reading."""
    panels = error.panels if isinstance(error, UnclearLayout) else []
    if not any(panel.content is Content.ACCOUNTS for panel in panels):
        with suppress(InputError):
            return [panel for table in detect(grids, given) for panel, _ in table.panels] or panels
    return panels
