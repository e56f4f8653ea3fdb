"""Published sheets to pieces of regional accounts, by detection or by a given layout.

The stages are: `detection` (sheets to panels), `cells`, `cube`, `sectors` and `regions` (the two
hierarchies), and `assembly`. All after the first work alike on detected and on given panels.
"""

from collections.abc import Sequence
from contextlib import suppress

from ioanalytics.table import Label, Note
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.precision import ROUNDING_SHARE
from ioanalytics.table.spelling import key
from warehouse.readers.accounts import assembly
from warehouse.readers.accounts.cells import placed_cells
from warehouse.readers.accounts.cube import Cube, build_cube
from warehouse.readers.accounts.detection import detect_panels
from warehouse.readers.accounts.doubts import unknown_taxes
from warehouse.readers.accounts.ledger import unexplained
from warehouse.readers.accounts.members import (
    known_code,
    region_codes,
    repeated_code_notes,
    sector_codes,
)
from warehouse.readers.accounts.regions import RegionTree, nest
from warehouse.readers.accounts.sectors import CHAINED_TOLERANCE, Division, divide
from warehouse.readers.accounts.words import is_bare_total
from warehouse.readers.files.grid import Grid
from warehouse.readers.files.sheets import grids_named
from warehouse.readers.layout.errors import keeping
from warehouse.readers.layout.given import Given
from warehouse.readers.layout.model import Field, FromName, Panel, PlacedPanels, Understood
from warehouse.readers.layout.pieces import Piece, label_of


def read_accounts(grids: Sequence[Grid], given: Given) -> Understood:
    """The accounts in some sheets; `UnclearLayout` rather than a guess."""
    if not any(grid.other_reading for grid in grids):
        return _detected(grids, given)
    # An open decimal mark is settled if the totals are met under one mark and not the other.
    readings = []
    for sheets in (grids, [grid.other_reading or grid for grid in grids]):
        with suppress(InputError):
            readings.append(_detected(sheets, given))
    if len(readings) != 1 or not all(piece.printed_totals for piece in readings[0].pieces):
        for grid in grids:
            grid.require_settled()
    return readings[0]


def accounts_by_layout(panels: Sequence[Panel], grids: Sequence[Grid], given: Given) -> list[Piece]:
    """A panel that names no sheet applies to each of the sheets. Doubts become warnings."""
    if not panels:
        return []
    for grid in grids:
        grid.require_settled()
    placed = [(panel, grid) for panel in panels for grid in grids_named(grids, panel.sheet)]
    return _pieces(placed, given, [], is_detected=False)


def _detected(grids: Sequence[Grid], given: Given) -> Understood:
    found, notes = detect_panels(grids, given)
    panels = [panel for panel, _ in found]
    with keeping(panels):
        return Understood(panels, _pieces(found, given, notes, is_detected=True))


def _pieces(
    panels: PlacedPanels, given: Given, notes: list[Note], is_detected: bool
) -> list[Piece]:
    cells = placed_cells(panels, given.metadata)
    if not cells.frames:
        raise InputError("The layout has names, and no figures.")
    cube, left_out = build_cube(cells, given.metadata)
    notes = [*notes, *cells.notes, *left_out, *_price_notes(cube)]
    prices = {given.metadata.prices, *(series.prices for series in cube.used_series)}
    is_chained = bool(prices - {None, "current", "previous year"})
    tolerance = CHAINED_TOLERANCE if is_chained else ROUNDING_SHARE
    lines = cube.sector_lines()
    known = {
        at for at, member in enumerate(cube.sectors) if known_code(member, given.names.sectors)
    }
    division = divide(lines, cube.sectors, known, tolerance)
    notes += _doubts(division, is_detected or division.is_excess)
    notes += _tax_notes(cube, division, known)
    missed = assembly.missed_totals(cube, lines, division, tolerance)
    as_printed = division
    division, coarser = assembly.published_level(cube, division)
    totals = [] if division.total is None else [division.total]
    nesting = nest(cube.region_lines([*division.sectors, *division.groups, *totals]), cube.regions)
    notes += [*coarser, *_doubts(nesting, is_detected), *_left_out(cube, division, nesting)]
    for found in unexplained(cube, as_printed, nesting):
        if found.is_large and is_detected:
            raise InputError(found.text)
        notes.append(found.note)
    regions = _regions(cube, nesting, given)
    sums = assembly.printed_sums(cube, division)
    values = assembly.with_evident_zeros(cube, lines, sums)
    pieces, empty = [], []
    for year, sectors in enumerate(assembly.sectors_by_year(cube, division)):
        codes = sector_codes([cube.sectors[line] for line in sectors], given.names.sectors)
        notes += repeated_code_notes([cube.sectors[line] for line in sectors])
        coded = dict(zip(sectors, codes, strict=True))
        of_year = assembly.pieces_of_year(cube, values, year, coded, regions, sums, division.groups)
        for region, piece in of_year:
            if piece is None:
                empty.append(f"{region.code}/{cube.years[year]}")
            else:
                piece.notes += [missed[region.line, year]] if (region.line, year) in missed else []
                pieces.append(piece)
    if not pieces:
        raise InputError("It has no figure of any sector.")
    pieces, unused_flags = _chosen(pieces, given)
    notes += unused_flags
    if empty:
        notes.append(Note("empty-tables", f"No sector has a figure in {listed(empty)}: left out."))
    for piece in pieces:
        piece.notes += dict.fromkeys(notes)
    return pieces


def _doubts(finding: Division | RegionTree, must_ask: bool) -> list[Note]:
    if finding.doubt and must_ask:
        raise InputError(finding.doubt)
    texts = [*finding.warnings, *filter(None, [finding.doubt])]
    return [Note("doubtful-reading", text) for text in texts]


def _tax_notes(cube: Cube, division: Division, known: set[int]) -> list[Note]:
    sectors = [cube.sectors[line] for line in division.sectors]
    others = [member for member in cube.sectors if member not in sectors]
    text = None if known or "value_added" not in cube.figures else unknown_taxes(sectors, others)
    return [Note("doubtful-reading", text)] if text else []


def _price_notes(cube: Cube) -> list[Note]:
    bases = {series.prices for series in cube.used_series} - {None, "current"}
    return [
        Note(
            "constant-prices",
            f"The figures are at {base} prices. Use them only with tables at the same prices; "
            "nothing is deflated.",
        )
        for base in sorted(map(str, bases))
    ]


def _left_out(cube: Cube, division: Division, nesting: RegionTree) -> list[Note]:
    notes = []
    kept = set(division.sectors)
    if names := [member.label for at, member in enumerate(cube.sectors) if at not in kept]:
        text = (
            "Totals, subtotals and other lines that are not sectors are left out: "
            f"{listed(names, 12)}."
        )
        notes.append(Note("sector-totals", text))
    if names := [cube.regions[line].label for line in nesting.sums]:
        text = f"Sums of regions that overlap others are left out: {listed(names, 12)}."
        notes.append(Note("region-totals", text))
    return notes


def _chosen(pieces: list[Piece], given: Given) -> tuple[list[Piece], list[Note]]:
    """`--region` and `--year` choose among those that a file has. Else they are for other files."""
    notes = []
    for flag, value in given.metadata.just(Field.REGION, Field.YEAR).known().items():
        if isinstance(value, FromName):
            continue
        wanted = str(value)
        fitting = [piece for piece in pieces if key(wanted) in map(key, _names_of(piece, flag))]
        if not fitting:
            notes.append(
                Note("doubtful-reading", f"It has no {flag} {wanted}, so --{flag} was not used.")
            )
        pieces = fitting or pieces
    return pieces, notes


def _names_of(piece: Piece, dimension: Field) -> list[str]:
    return (
        [str(piece.year)]
        if dimension is Field.YEAR
        else [piece.region, *filter(None, piece.region_label)]
    )


def _regions(cube: Cube, nesting: RegionTree, given: Given) -> list[assembly.StoredRegion]:
    """The regions to store. `--region` names a file's only region."""
    known, wanted = given.names.regions, given.metadata.region
    members = cube.regions
    if isinstance(wanted, str) and len(members) == 1:
        name = "" if members[0].label == wanted else members[0].name
        return [assembly.StoredRegion(0, wanted, label_of(name), None)]
    holders = set(nesting.parents.values())
    codes = region_codes(members, known, holders | set(nesting.overlapping))
    # Beside regions that the user has listed, a mere "Total" is no region of hers.
    is_listed = all(known_code(members[line], known) for line in nesting.parents)
    unstored = {
        line
        for line in holders
        if is_listed and is_bare_total(members[line].label) and not known_code(members[line], known)
    }
    regions = []
    for line, (member, code) in enumerate(zip(members, codes, strict=True)):
        parent = nesting.parents.get(line)
        if line not in unstored and line not in nesting.overlapping:
            label = label_of(member.name) if member.name != code else Label()
            is_held = parent is not None and parent not in unstored
            regions.append(
                assembly.StoredRegion(line, code, label, codes[parent or 0] if is_held else None)
            )
    return regions
