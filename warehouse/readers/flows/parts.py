"""The matrices of a candidate, and how those of imports fit the rest."""

from dataclasses import dataclass, field

import numpy as np

from ioanalytics.table.arrays import Array
from ioanalytics.table.precision import ROUNDING_SHARE
from warehouse.readers.flows.borders import BorderLine, Borders
from warehouse.readers.flows.intermediate import IntermediateBlock
from warehouse.readers.flows.use_roles import name_imported_uses, name_uses
from warehouse.readers.flows.uses import RowIdentity, find_uses
from warehouse.readers.layout.model import Content
from warehouse.readers.layout.roles import IMPORTS, SKIP, Kind

_PROVEN = 0.001
"""A matrix holds the imports of a table of total flows if it misses them by at most this share."""


@dataclass(eq=False)
class Component:
    """One matrix of a candidate, with the lines beside its sectors and beside its products."""

    block: IntermediateBlock
    content: Content
    columns: list[BorderLine]
    rows: list[BorderLine] = field(default_factory=list)
    is_guess: bool = False


def import_parts(
    imports: list[IntermediateBlock], home: Component, floor: float, borders: Borders
) -> list[Component]:
    parts = []
    for block in imports:
        origin = block.matrix.origin
        part = Component(
            block, origin or Content.ABROAD, borders.uses(block), is_guess=origin is None
        )
        name_imported_uses(part.columns, home.columns, block.flows.sum(axis=1), floor)
        parts.append(part)
    return parts


def may_lie_in(imported: IntermediateBlock, total: IntermediateBlock, has_supply: bool) -> bool:
    """Imports by industry and by product have the same row sums, so cells and titles must tell."""
    if has_supply and imported.matrix.kind == "symmetric":
        return False
    rounding = imported.matrix.unit + total.matrix.unit
    excess = np.maximum(imported.flows - np.maximum(total.flows, 0) - rounding, 0)
    return bool(excess.sum() <= _PROVEN * abs(imported.flows).sum())


def imports_within(
    candidates: list[Component], total: RowIdentity, floor: float
) -> list[Component]:
    """For each partner, the matrix that uses up the imports which a table of total flows lists."""
    listed: dict[str, Array] = {}
    for line, sign in total.signs.items():
        if line.role.kind is Kind.IMPORTS:
            listed[line.role.code] = listed.get(line.role.code, 0) - sign * line.values
    found = {
        part.content: part
        for part in sorted(candidates, key=lambda part: not part.is_guess)
        if (imports := listed.get(part.content)) is not None
        and abs(_used(part) - imports).sum() <= _PROVEN * abs(imports).sum() + floor
    }
    return list(found.values()) if len(found) == len(listed) else []


def _used(part: Component) -> Array:
    final = sum(line.values for line in part.columns if line.role != SKIP)
    return np.asarray(part.block.flows.sum(axis=1) + final)


def keep_listed_imports(supply: Component, imported: list[Component], floor: float) -> None:
    """Beside a matrix of imports, the supply table's list of them is stored if the two agree."""
    used = sum(map(_used, imported))
    listed = [line for line in supply.columns if line.suggested_role == IMPORTS]
    uses = find_uses([], listed, -np.asarray(used), floor, are_imports_apart=False)
    if uses.signs and abs(uses.residual).sum() <= ROUNDING_SHARE * abs(np.asarray(used)).sum():
        name_uses(uses, [])
