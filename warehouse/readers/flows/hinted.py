"""The user's marks, applied to the areas and matrices that the search starts from."""

from dataclasses import replace

import numpy as np

from warehouse.readers.files.grid import Grid
from warehouse.readers.flows.areas import Area, find_areas
from warehouse.readers.flows.matrices import Matrix
from warehouse.readers.flows.suggestions import VALUATION
from warehouse.readers.layout.hints import Hints
from warehouse.readers.layout.model import Axis
from warehouse.readers.layout.roles import EXPORTS, IMPORTS, OUTPUT, Kind, Role

_HEADER_ROWS = 3

_SUGGESTED = {
    Kind.IMPORTED_INPUTS: IMPORTS,
    Kind.IMPORTS: IMPORTS,
    Kind.EXPORTS: EXPORTS,
    Kind.NET_EXPORTS: Role(Kind.NET_EXPORTS),
    Kind.VALUATION: VALUATION,
    Kind.PRODUCT_TAXES: Role(Kind.PRODUCT_TAXES),
    Kind.OUTPUT: OUTPUT,
}
"""What a label would suggest for a line of each kind. The other roles suggest themselves."""


def hinted_areas(grid: Grid, hints: Hints | None) -> list[Area]:
    """Where no area that was found holds the marked corners, these make one."""
    areas = find_areas(grid)
    if hints is None:
        return areas
    rows, cols = (hints.sectors[axis] for axis in Axis)
    found_rows, found_cols = {r for a in areas for r in a.rows}, {c for a in areas for c in a.cols}
    if rows and cols and not (rows <= found_rows and cols <= found_cols):
        areas = [_from_corner(grid, min(rows), min(cols))]
    kept = (_without_ignored(area, hints) for area in areas)
    return [area for area in kept if area.rows and area.cols and area.headers and area.stub]


def apply_hints(matrix: Matrix, hints: Hints) -> None:
    """A mark counts in place of whatever a line's words suggest."""
    for axis, labels in ((Axis.ROW, matrix.row_labels), (Axis.COLUMN, matrix.column_labels)):
        for label in labels:
            line = label.places[matrix.area]
            label.is_marked_sector = line in hints.sectors[axis]
            if label.is_marked_sector or (axis, line) in hints.roles:
                role = hints.roles.get((axis, line))
                label.marked_role = role
                label.row_role = label.column_role = role and _SUGGESTED.get(
                    role.kind, role._replace(sign=1)
                )
                label.is_total = label.is_part = False
    if hints.origin and any(label.is_marked_sector for label in matrix.row_labels):
        matrix.origin = hints.origin


def _without_ignored(area: Area, hints: Hints) -> Area:
    return replace(
        area,
        rows=[row for row in area.rows if row not in hints.ignored[Axis.ROW]],
        cols=[col for col in area.cols if col not in hints.ignored[Axis.COLUMN]],
    )


def _from_corner(grid: Grid, top: int, left: int) -> Area:
    has_number = ~np.isnan(grid.numbers[top:, left:])
    rows = (np.flatnonzero(has_number.any(axis=1)) + top).tolist()
    cols = (np.flatnonzero(has_number.any(axis=0)) + left).tolist()
    above = [row for row in reversed(range(top)) if grid.filled[row, cols].sum() > 1]
    stub = [col for col in reversed(range(left)) if grid.filled[rows, col].any()]
    head = list(range(top))
    return Area(grid, rows, cols, above[:_HEADER_ROWS], stub, head, range(grid.shape[1]))
