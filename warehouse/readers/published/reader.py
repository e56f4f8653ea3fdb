"""Published tables of flows to pieces, by detection or by a given layout."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ioanalytics.table import Note
from ioanalytics.table.checks import identities
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.rules import checked_prices
from warehouse.readers.accounts.reader import accounts_by_layout
from warehouse.readers.given import Given
from warehouse.readers.grid import Grid
from warehouse.readers.pieces import Piece, tables_from_pieces
from warehouse.readers.published.detection import Detected, detect
from warehouse.readers.published.facts import resolved
from warehouse.readers.published.gaps import extract_past_gaps, require_figures
from warehouse.readers.published.layout import Panel, UnclearLayout, Understood
from warehouse.readers.published.panels import doubts_in
from warehouse.readers.published.parts import MOST_IMBALANCE
from warehouse.readers.source import select_sheets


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
    text = f"{open_grids[0].sheet.title} adds up under one decimal mark only, which was taken."
    for piece in tables[0].pieces:
        piece.notes.append(Note("decimal-mark", text))
    return tables[0]


def _read(grids: Sequence[Grid], given: Given) -> Flows | None:
    tables = list(detect(grids, given))
    if not tables:
        return None
    # Among the tables of several years, figures that state no year are other material.
    dated = [table for table in tables if table.panels and "year" in table.panels[0][0].facts]
    if any(table.problem is None for table in dated):
        tables = [table for table in tables if table in dated or table.problem is None]
    pieces = [piece for table in tables for piece in _trusted(table, given)]
    used = {grid for table in tables for _, grid in table.panels}
    files = {grid.sheet.path for grid in used}
    spare = {grid.sheet.path for table in tables for grid in table.spare} - files
    notes = []
    if unread := [grid for grid in grids if grid not in used and grid.sheet.path in files]:
        names = listed((f"'{grid.sheet.name}'" for grid in unread), 12)
        notes.append(Note("unused-sheets", f"Nothing was read from the sheets {names}."))
    if spare:
        names = listed(sorted(path.name for path in spare))
        text = f"Nothing was read from {names}: the table adds up without it."
        notes.append(Note("unread-figures", text))
    for piece in pieces:
        piece.notes += notes if piece.blocks else []
    return Flows([panel for table in tables for panel, _ in table.panels], pieces, files | spare)


def _trusted(table: Detected, given: Given) -> list[Piece]:
    """Balance is the proof that the lines were understood."""
    panels = [panel for panel, _ in table.panels]
    if table.problem:
        # A cell that is no number is the more exact cause.
        require_figures(table.panels)
        raise UnclearLayout(table.problem, panels)
    if doubts := doubts_in(panels):
        is_both = all(any(side in doubt for doubt in doubts) for side in ("what row", "what col"))
        hint = " A sector's row and column need the same code or name." * is_both
        raise UnclearLayout(f"It leaves unclear {listed(doubts, 4)}.{hint}", panels)
    try:
        pieces = pieces_of(table.panels, given)
        (built, _), *_ = tables_from_pieces(pieces)
    except InputError as error:
        raise UnclearLayout(str(error), panels) from None
    for identity in identities(built):
        missed = abs(identity.residual).sum() / (identity.size.sum() or 1)
        if missed > MOST_IMBALANCE:
            raise UnclearLayout(
                f"As understood, {built.title} misses the {identity.name} identity by "
                f"{missed:.1%}: a line may be misread, or the table may be printed so.",
                panels,
            )
    pieces[0].notes += table.notes
    return pieces


def read_by_layout(panels: Sequence[Panel], grids: Sequence[Grid], given: Given) -> Understood:
    """A panel that names no sheet applies to each of the sheets."""
    accounts = [panel for panel in panels if panel.content == "accounts"]
    by_name = {grid.sheet.name: grid for grid in grids}
    sheets = [grid.sheet for grid in grids]
    placed = [
        (panel, by_name[sheet.name])
        for panel in panels
        if panel.content != "accounts"
        for sheet in select_sheets(sheets, [panel.facts["sheet"]] if "sheet" in panel.facts else [])
    ]
    for _, grid in placed:
        grid.require_settled()
    pieces = [*accounts_by_layout(accounts, grids, given), *pieces_of(placed, given)]
    return Understood(list(panels), pieces)


def pieces_of(placed: Sequence[tuple[Panel, Grid]], given: Given) -> list[Piece]:
    """Panels of one region and year make one table. Each further file of it gets an empty piece."""
    tables: dict[tuple[str, int], list[tuple[Panel, Grid]]] = {}
    for panel, grid in placed:
        facts = resolved(panel.facts, grid, given)
        if missing := [name for name in ("region", "year") if name not in facts]:
            flags = " and ".join(f"--{name}" for name in missing)
            raise UnclearLayout(
                f"It does not state one {' and one '.join(missing)}. Give {flags}.",
                [panel for panel, _ in placed],
            )
        if not facts["year"].isdecimal():
            raise InputError(f"'{facts['year']}' is not a year.")
        tables.setdefault((facts["region"], int(facts["year"])), []).append((panel, grid))
    pieces = []
    for (region, year), members in tables.items():
        said = {k: v for panel, _ in reversed(members) for k, v in panel.facts.items()}
        said |= given.facts
        paths = list(dict.fromkeys(grid.sheet.path for _, grid in members))
        piece = Piece(paths[0], region, year, {}, said.get("unit"), said.get("axis"))
        piece.valuation = said.get("valuation")
        piece.prices = checked_prices(said["prices"]) if "prices" in said else None
        extract_past_gaps(members, piece)
        if piece.prices not in (None, "current"):
            text = (
                f"{region}/{year} is not at current prices. Use it only with tables at the same "
                "prices; nothing is deflated."
            )
            piece.notes.append(Note("constant-prices", text))
        pieces += [piece, *(Piece(path, region, year, {}, piece.unit) for path in paths[1:])]
    return pieces
