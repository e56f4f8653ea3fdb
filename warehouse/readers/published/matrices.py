"""The matrices in the areas of a file, and what each of them holds."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ioanalytics.table.arrays import Array
from ioanalytics.table.categories import PARTNERS
from warehouse.readers.grid import cell_name
from warehouse.readers.published.areas import Area
from warehouse.readers.published.column_roles import Column, side_columns
from warehouse.readers.published.core_block import (
    Core,
    figures,
    find_core,
    repeated_rows,
    squared_by_position,
)
from warehouse.readers.published.layout import UNCLEAR
from warehouse.readers.vocabulary import meaning


@dataclass(eq=False)
class Matrix:
    """A matrix found in an area. `content` is as in a layout, or "" if it is of no use."""

    area: Area
    core: Core
    content: str = ""
    columns: list[Column] = field(default_factory=list)

    @cached_property
    def values(self) -> Array:
        return figures(self.area, self.core.rows, self.core.cols)

    @property
    def titles(self) -> list[str]:
        return [*self.area.titles, self.area.grid.sheet.name or ""]

    @property
    def place(self) -> str:
        rows, sheet = self.core.rows or self.area.rows, self.area.grid.sheet.name
        corners = cell_name(rows[0], self.core.cols[0]), cell_name(rows[-1], self.core.cols[-1])
        return (f"'{sheet}'!" if sheet else "") + ":".join(corners)

    def has(self, *senses: str) -> bool:
        return any(
            (own.sense or "").startswith(senses) and own.is_leaf and own.values.any()
            for own in self.columns
        )

    def has_value_added(self) -> bool:
        below = (self.area.row_texts(row) for row in self.area.rows if row > self.core.rows[-1])
        return any((meaning("rows", texts) or "").startswith("value_added") for texts in below)


def find_matrices(areas: Sequence[Area]) -> list[Matrix]:
    """The matrices of one table's areas. A supply table shows which lines the others have."""
    first = [_classified(area, core) for area in areas if (core := find_core(area))]
    supply = next((own for own in first if own.content == "supply"), None)
    found = []
    for area in areas:
        own = next((matrix for matrix in first if matrix.area is area), None)
        if supply and (own is None or not (own.core.is_square or own.content == "supply")):
            core = find_core(area, (supply.area, supply.core))
            own = core and _classified(area, core)
        elif (
            own
            and own.content
            and not own.core.is_square
            and not supply
            and own.has("final", "exports")
        ):
            own = _classified(area, squared_by_position(area, own.core))
        if own and own.content:
            found += [own, *_imported_below(own)]
    return found


def _classified(area: Area, core: Core) -> Matrix:
    matrix = Matrix(area, core)
    if not core.rows:
        named = [meaning("rows", area.row_texts(row)) for row in area.rows]
        matrix.content = "margins" if any(named) else ""
        matrix.columns = side_columns(area, core._replace(rows=area.rows))
        return matrix
    matrix.columns = side_columns(area, core)
    kind = meaning("tables", matrix.titles)
    unnamed = [
        own for own in matrix.columns if own.sense is None and own.is_leaf and own.values.any()
    ]
    if matrix.has("final", "exports") or (core.is_square and unnamed and kind != "supply"):
        origin = meaning("origins", matrix.titles)
        matrix.content = origin if origin and not matrix.has("imports") else "total"
    elif kind == "supply" and matrix.values.max() > 1:
        matrix.content = "supply"
    elif kind == "use":
        matrix.content = "total"
    elif core.is_square and matrix.values.max() > 10:
        matrix.content = (
            "total"
            if any(meaning("rows", area.row_texts(r)) for r in area.rows if r > core.rows[-1])
            else ""
        )
    return matrix


def _imported_below(matrix: Matrix) -> list[Matrix]:
    """Imported flows printed under the domestic ones, below the same header."""
    area, found = matrix.area, []
    for rows in (
        repeated_rows(area, matrix.core) if matrix.core.rows and matrix.content != "supply" else []
    ):
        before = area.rows[area.rows.index(rows[0]) - 1]
        last = {area.grid.text(row, area.stub[-1]) for row in rows}
        labels = area.stub if len(last) == 1 else area.stub[:-1] or area.stub
        texts = [area.grid.text(rows[0], col) for col in labels]
        texts += (
            area.row_texts(before)
            if before not in matrix.core.rows and not figures(area, [before], area.cols).any()
            else []
        )
        origin = meaning("origins", texts)
        core = matrix.core._replace(rows=rows)
        found.append(
            Matrix(area, core, origin if origin in PARTNERS else UNCLEAR, side_columns(area, core))
        )
        matrix.content = "domestic"
    return found
