"""The matrices of a reading, and how those of imports fit the rest."""

from dataclasses import dataclass, field

import numpy as np

from ioanalytics.table.arrays import Array
from warehouse.readers.published.cores import Core
from warehouse.readers.published.layout import SKIP
from warehouse.readers.published.sides import Borders, Side
from warehouse.readers.published.uses import Uses, find_uses, name_imported_uses, name_uses

MOST_IMBALANCE = 0.005
"""A reading is trusted if it misses each identity by at most this share of all output."""
_PROVEN = 0.001
"""A matrix holds the imports of a table of total flows if it misses them by at most this share."""


@dataclass(eq=False)
class Part:
    """One matrix of a reading, with the lines beside its sectors and beside its products."""

    core: Core
    content: str
    columns: list[Side]
    rows: list[Side] = field(default_factory=list)
    is_guess: bool = False


def import_parts(imports: list[Core], home: Part, floor: float, borders: Borders) -> list[Part]:
    parts = []
    for core in imports:
        origin = core.matrix.origin
        part = Part(core, origin or "abroad", borders.uses(core), is_guess=origin is None)
        name_imported_uses(part.columns, home.columns, core.flows.sum(axis=1), floor)
        parts.append(part)
    return parts


def may_lie_in(imported: Core, total: Core, has_supply: bool) -> bool:
    """Imports by industry and by product have the same row sums, so cells and titles must tell."""
    if has_supply and imported.matrix.kind == "symmetric":
        return False
    rounding = imported.matrix.unit + total.matrix.unit
    excess = np.maximum(imported.flows - np.maximum(total.flows, 0) - rounding, 0)
    return bool(excess.sum() <= _PROVEN * abs(imported.flows).sum())


def imports_within(candidates: list[Part], total: Uses, floor: float) -> list[Part]:
    """For each partner, the matrix that uses up the imports which a table of total flows lists."""
    listed: dict[str, Array] = {}
    for side, sign in total.signs.items():
        name, _, partner = side.role.removeprefix("-").partition(" ")
        if name == "imports":
            listed[partner] = listed.get(partner, 0) - sign * side.values
    found = {
        part.content: part
        for part in sorted(candidates, key=lambda part: not part.is_guess)
        if (imports := listed.get(part.content)) is not None
        and abs(_used(part) - imports).sum() <= _PROVEN * abs(imports).sum() + floor
    }
    return list(found.values()) if len(found) == len(listed) else []


def _used(part: Part) -> Array:
    final = sum(side.values for side in part.columns if side.role != SKIP)
    return np.asarray(part.core.flows.sum(axis=1) + final)


def keep_listed_imports(supply: Part, imported: list[Part], floor: float) -> None:
    """Beside a matrix of imports, the supply table's list of them is stored if the two agree."""
    used = sum(map(_used, imported))
    listed = [side for side in supply.columns if side.sense == "imports"]
    uses = find_uses([], listed, -np.asarray(used), floor, are_imports_apart=False)
    if uses.signs and abs(uses.residual).sum() <= MOST_IMBALANCE * abs(np.asarray(used)).sum():
        name_uses(uses, [])
