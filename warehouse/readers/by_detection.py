"""Published sheets without a layout: first as tables of flows, and the rest as accounts."""

from ioanalytics.table.errors import InputError, listed
from warehouse.readers.accounts.reader import read_accounts
from warehouse.readers.files.errors import Location, located_in
from warehouse.readers.files.grid import Grid
from warehouse.readers.files.sheets import distinctly_named
from warehouse.readers.flows.reader import Flows, read_flows
from warehouse.readers.layout.errors import MissingMetadata, UnclearLayout
from warehouse.readers.layout.given import Given
from warehouse.readers.layout.model import Panel, Understood
from warehouse.readers.layout.pieces import Piece

_NAME_SHEETS = (
    "Several sheets were read together. If some do not belong, name the others with --sheet."
)


def read_by_detection(grids: list[Grid], given: Given) -> Understood:
    """The sheets of all files are read together, since supply and use make no table alone."""
    named = distinctly_named(grids)
    paths = list(dict.fromkeys(grid.sheet.path for grid in grids))
    files = listed((path.name for path in paths), 3)
    with located_in(files):
        flows = read_flows(named, given) or Flows([], [], set())
        rest = [grid for grid in grids if grid.sheet.path not in flows.files]
        accounts = _accounts(rest, given) if rest else Understood([], [])
    panels = _of_first_file(flows, named, grids) or accounts.panels
    return Understood(panels, [*flows.pieces, *accounts.pieces])


def _accounts(grids: list[Grid], given: Given) -> Understood:
    try:
        return read_accounts(grids, given)
    except UnclearLayout as doubt:
        is_of_several = len({panel.sheet for panel in doubt.panels}) > 1
        raise (
            doubt.with_remedy(_NAME_SHEETS) if is_of_several and not doubt.remedies else doubt
        ) from None


def read_listed_flows(matrices: list[Grid], given: Given) -> list[Piece]:
    """No layout or mark can describe matrices that are on no sheet."""
    name = matrices[0].sheet.path.name
    try:
        if flows := read_flows(distinctly_named(matrices), given):
            return flows.pieces
        problem = "No table was found in them."
    except MissingMetadata as missing:
        raise missing.at(Location(name)) from None
    except UnclearLayout as doubt:
        problem = str(doubt)
    raise InputError(
        f"{name} lists flows with one cell in each line. They were rearranged as matrices. "
        f"{problem} Download it as a matrix instead."
    )


def _of_first_file(flows: Flows, named: list[Grid], grids: list[Grid]) -> list[Panel]:
    """Where each file holds whole tables, the layout of one serves for all."""
    if len(flows.files) < 2 or not all(piece.blocks for piece in flows.pieces):
        return flows.panels
    first = {
        renamed.sheet.name: grid.sheet.name
        for renamed, grid in zip(named, grids, strict=True)
        if grid.sheet.path == flows.pieces[0].path
    }
    return [panel.on_sheet(first[panel.sheet]) for panel in flows.panels if panel.sheet in first]
