"""Published tables of flows to pieces, by detection or by a given layout."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ioanalytics.table import Note
from ioanalytics.table.checks import identities
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.precision import ROUNDING_SHARE
from ioanalytics.table.rules import checked_prices
from warehouse.readers.files.grid import Grid
from warehouse.readers.files.sheets import grids_named
from warehouse.readers.flows.detection import DetectedTable, detect
from warehouse.readers.flows.doubts import require_clear
from warehouse.readers.flows.gaps import extract_past_gaps, require_figures
from warehouse.readers.layout.errors import UnclearLayout, keeping, missing_metadata
from warehouse.readers.layout.given import Given
from warehouse.readers.layout.glossary import find_glossary
from warehouse.readers.layout.labels import are_codes, is_running
from warehouse.readers.layout.metadata import region_and_year, resolved
from warehouse.readers.layout.model import Field, Panel, PlacedPanels
from warehouse.readers.layout.pieces import Piece, label_of, tables_from_pieces

_STRAY_SIZE = 0.25
"""With under this share of a table's cells, figures are not another year of it."""


class Flows(NamedTuple):
    """`files` are those that hold a table of flows or a part of one, read or not."""

    panels: list[Panel]
    pieces: list[Piece]
    files: set[Path]


def read_flows(grids: Sequence[Grid], given: Given) -> Flows | None:
    """Every table of flows in some sheets, or None if nothing looks like one.

    The sheets have distinct names. A table that does not add up is refused with `UnclearLayout`.
    Where the decimal mark is open, the one under which the table adds up is taken.
    """
    open_grids = [grid for grid in grids if grid.other_reading]
    if not open_grids:
        return _read(grids, given)
    found, doubts = [], []
    for option in (grids, [grid.other_reading or grid for grid in grids]):
        try:
            found.append(_read(option, given))
        except InputError as doubt:
            doubts.append(doubt)
    tables = [flows for flows in found if flows]
    if not tables and not doubts:
        return None
    if len(tables) != 1:
        open_grids[0].require_settled()
    text = (
        f"{open_grids[0].sheet.title} could have a decimal point or a decimal comma. The table "
        "adds up with only one of them, and that one was used."
    )
    for piece in tables[0].pieces:
        piece.notes.append(Note("decimal-mark", text))
    return tables[0]


def _read(grids: Sequence[Grid], given: Given) -> Flows | None:
    tables = list(detect(grids, given))
    if not tables:
        return None
    tables, stray = _without_strays(tables)
    pieces = [piece for table in tables for piece in _trusted(table, given)]
    if stray:
        names = listed(dict.fromkeys(table.place for table in stray))
        text = f"The figures at {names} do not form a whole table, and were not read."
        pieces[0].notes.append(Note("unused-tables", text))
    placed = [pair for table in tables for pair in table.panels]
    spare = {grid.sheet.path for table in tables for grid in table.spare}
    return _with_unread_noted(placed, pieces, grids, spare)


def _without_strays(tables: list[DetectedTable]) -> tuple[list[DetectedTable], list[DetectedTable]]:
    """Beside a table that adds up, a small or undated one that does not is other material."""
    good = [table for table in tables if table.problem is None]
    if not good:
        return tables, []
    least, is_dated = min(table.cells for table in good), any(table.year for table in good)
    stray = [
        table
        for table in tables
        if table.problem and (table.cells < _STRAY_SIZE * least or (is_dated and not table.year))
    ]
    return [table for table in tables if table not in stray], stray


def _with_unread_noted(
    placed: PlacedPanels, pieces: list[Piece], grids: Sequence[Grid], spare: set[Path]
) -> Flows:
    """`spare` are the files with something like a table of flows that was not needed."""
    used = {grid for _, grid in placed}
    used |= _name_from_glossaries(pieces, [grid for grid in grids if grid not in used])
    files = {grid.sheet.path for grid in used}
    notes = []
    if unread := [grid for grid in grids if grid not in used and grid.sheet.path in files]:
        names = listed((f"'{grid.sheet.name}'" for grid in unread), 12)
        notes.append(Note("unused-sheets", f"Nothing was read from the sheets {names}."))
    if spare - files:
        names = listed(sorted(path.name for path in spare - files))
        text = f"Nothing was read from {names}: the table adds up without it."
        notes.append(Note("unread-figures", text))
    for piece in pieces:
        piece.notes += notes if piece.blocks else []
    return Flows([panel for panel, _ in placed], pieces, files | spare)


def _name_from_glossaries(pieces: list[Piece], grids: list[Grid]) -> set[Grid]:
    """Give names to the sectors that have only codes. Returns the sheets that had them."""
    used = set()
    for piece in (piece for piece in pieces if piece.blocks and not piece.sector_labels):
        codes = piece.blocks["output", ""].cols
        # In a supply-use table, the same running numbers may be those of the products.
        if piece.products and is_running(codes):
            continue
        if are_codes(codes) and (found := find_glossary(grids, codes)):
            piece.sector_labels = {c: label_of(name) for c in codes if (name := found.name_of(c))}
            used.add(found.grid)
    return used


def _trusted(table: DetectedTable, given: Given) -> list[Piece]:
    """Balance is the proof that the lines were understood."""
    panels = [panel for panel, _ in table.panels]
    try:
        with keeping(panels):
            if table.problem:
                raise table.problem
        require_clear(panels)
    except UnclearLayout:
        # A cell that is no number is the more exact cause.
        require_figures(table.panels)
        raise
    with keeping(panels):
        pieces = pieces_of(table.panels, given)
        (built, _), *_ = tables_from_pieces(pieces)
    for identity in identities(built):
        missed = abs(identity.residual).sum() / (identity.size.sum() or 1)
        if missed > ROUNDING_SHARE:
            worst = identity.codes[int(abs(identity.residual).argmax())]
            raise UnclearLayout(
                f"As understood, {built.title} misses the {identity.name} identity by "
                f"{missed:.1%}, most of all for '{worst}'. A line may be misread, or the table may "
                "be printed so.",
                panels,
            )
    pieces[0].notes += table.notes
    return pieces


def flows_by_layout(panels: Sequence[Panel], grids: Sequence[Grid], given: Given) -> list[Piece]:
    placed = [(panel, grid) for panel in panels for grid in grids_named(grids, panel.sheet)]
    for _, grid in placed:
        grid.require_settled()
    return pieces_of(placed, given)


def pieces_of(placed: PlacedPanels, given: Given) -> list[Piece]:
    """Panels of one region and year make one table. Each further file of it gets an empty piece."""
    tables: dict[tuple[str, int], list[tuple[Panel, Grid]]] = {}
    for panel, grid in placed:
        metadata = resolved(panel.metadata, grid.sheet, given)
        region, year = region_and_year(metadata)
        if region is None or year is None:
            missing = [name for name in (Field.REGION, Field.YEAR) if metadata.get(name) is None]
            raise missing_metadata(missing, [panel for panel, _ in placed])
        tables.setdefault((region, year), []).append((panel, grid))
    pieces = []
    for (region, year), members in tables.items():
        metadata = given.metadata.over(*(panel.metadata for panel, _ in members))
        paths = list(dict.fromkeys(grid.sheet.path for _, grid in members))
        piece = Piece(paths[0], region, year, {}, metadata.unit, metadata.axis)
        piece.valuation = metadata.valuation
        piece.prices = metadata.prices and checked_prices(metadata.prices)
        extract_past_gaps(members, piece)
        if piece.prices not in (None, "current"):
            text = (
                f"{region}/{year} is not at current prices. Use it only with tables at the same "
                "prices; nothing is deflated."
            )
            piece.notes.append(Note("constant-prices", text))
        pieces += [piece, *(Piece(path, region, year, {}, piece.unit) for path in paths[1:])]
    return pieces
