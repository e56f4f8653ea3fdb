"""Cells among the flows that hold no figure. A missing cell is never silently read as 0."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ioanalytics.table import Note
from ioanalytics.table.arrays import Mask
from ioanalytics.table.checks import identities
from ioanalytics.table.errors import listed
from warehouse.readers.files.cell_names import cell_name
from warehouse.readers.files.grid import Grid
from warehouse.readers.files.unseen import notes_on_unseen
from warehouse.readers.flows.extraction import extract
from warehouse.readers.flows.shared_codes import with_shared_codes_added
from warehouse.readers.layout.model import Axis, Panel, PlacedPanels
from warehouse.readers.layout.pieces import Piece, tables_from_pieces
from warehouse.readers.layout.roles import FINAL_USES, Kind
from warehouse.readers.layout.rounding import misses, rounding_unit

_USUAL = 0.05
"""Dots in this share of a matrix's cells, where zeros are not, are the office's way to print 0."""


def extract_past_gaps(panels: PlacedPanels, piece: Piece) -> None:
    """Extract a table. Text, an error or a mark like (D) in place of a figure is refused, unless
    every row and column adds up with 0 there."""
    faulty = [list(_faulty_cells(panel, grid)) for panel, grid in panels]
    blanked = [
        (panel, _blanked(grid, cells)) for (panel, grid), cells in zip(panels, faulty, strict=True)
    ]
    extract([with_shared_codes_added(*pair, piece.notes) for pair in blanked], piece)
    if any(faulty) and not _adds_up(piece, panels):
        require_figures(panels)
    for (panel, grid), cells in zip(panels, faulty, strict=True):
        if cells:
            text = f"{_described(grid, cells)} The table adds up with 0 there, so 0 was stored."
            piece.notes.append(Note("withheld", text))
        piece.notes += _note_on_dots(panel, grid)
        is_read = _read_cells(panel, grid) & (np.nan_to_num(grid.numbers) != 0)
        rows, cols = (np.flatnonzero(is_read.any(axis=axis)).tolist() for axis in (1, 0))
        piece.notes += notes_on_unseen(grid.sheet, rows, cols)


def require_figures(panels: PlacedPanels) -> None:
    """Refuse the first cell that should hold a figure and does not."""
    for panel, grid in panels:
        for row, col in _faulty_cells(panel, grid):
            grid.values([row], [col])


def _read_cells(panel: Panel, grid: Grid) -> Mask:
    """The cells that a panel stores."""

    rows, columns = (
        {line: border for line, border in panel.borders[axis].items() if border.is_stored}
        for axis in Axis
    )
    costs = (Kind.VALUE_ADDED, Kind.PRODUCT_TAXES, Kind.IMPORTED_INPUTS, Kind.MARGINS)
    paid = [
        row for row, border in rows.items() if border.has(*costs) and not border.is_sectors_only
    ]
    users = [col for col, border in columns.items() if border.has(*FINAL_USES, Kind.NET_EXPORTS)]
    is_read = np.zeros(grid.shape, dtype=bool)
    for down, across in (
        (panel.rows, [*panel.columns, *columns]),
        (list(rows), panel.columns),
        (paid, users),
    ):
        inside = [r for r in down if r < grid.shape[0]], [c for c in across if c < grid.shape[1]]
        is_read[np.ix_(*inside)] = True
    return is_read


def _faulty_cells(panel: Panel, grid: Grid) -> Iterator[tuple[int, int]]:
    is_faulty = _read_cells(panel, grid) & grid.filled & np.isnan(grid.numbers)
    return ((row, col) for row, col in np.argwhere(is_faulty).tolist())


def _blanked(grid: Grid, cells: list[tuple[int, int]]) -> Grid:
    if not cells:
        return grid
    numbers = grid.numbers.copy()
    numbers[tuple(zip(*cells, strict=True))] = 0
    return replace(grid, numbers=numbers)


def _adds_up(piece: Piece, panels: PlacedPanels) -> bool:
    """Whether no identity is missed by more than rounding. A summed output proves nothing."""
    if any(note.topic == "summed-output" for note in piece.notes):
        return False
    unit = max(rounding_unit(grid.numbers[np.ix_(p.rows, p.columns)]) for p, grid in panels)
    (table, _), *_ = tables_from_pieces([piece])
    parts = len(table.products) + len(table.sectors)
    return not any(
        misses(identity.size, identity.size + identity.residual, unit, parts).any()
        for identity in identities(table)
    )


def _note_on_dots(panel: Panel, grid: Grid) -> Iterator[Note]:
    """Dots may mean 0, or a figure that is withheld."""
    is_read = _read_cells(panel, grid)
    cells = np.argwhere(is_read & grid.withheld & ~grid.filled).tolist()
    if cells:
        least = _USUAL * is_read.sum()
        zeros = np.count_nonzero(grid.numbers[np.ix_(panel.rows, panel.columns)] == 0)
        is_usual = len(cells) > max(least, len(panel.rows)) and zeros < least
        text = f"{_described(grid, cells)} That was read as 0."
        yield Note("marks-as-zero" if is_usual else "withheld", text)


def _described(grid: Grid, cells: Sequence[Sequence[int]]) -> str:
    names = listed([cell_name(row, col) for row, col in cells], 5)
    return f"{grid.sheet.title} has '{grid.text(*cells[0])}' in place of a figure in {names}."
