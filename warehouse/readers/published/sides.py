"""The lines beside the sectors, before it is known which of them count."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from ioanalytics.table.arrays import Array
from warehouse.readers.published.cores import ABSENT, Core, Lines
from warehouse.readers.published.layout import SKIP
from warehouse.readers.published.matrices import Axis, Line
from warehouse.readers.published.senses import SUMMARIES
from warehouse.readers.published.sums import find_sums
from warehouse.readers.vocabulary import meaning

_MOST_SIDES = 150
"""Further lines are somebody's calculations, and are left out."""
_VAGUE = (None, "final unspecified", "final consumption", "taxes")
"""Such a line takes a more exact sense from the total that it is a part of."""
_HANDED_DOWN = ("final", "exports", "imports", "value_added", "product_taxes", "valuation")


@dataclass(eq=False)
class Side:
    """A line outside the core, over the core's lines. `values` are as printed.

    `sign` is -1 for what its words subtract and is printed as positive: subsidies, and the supply
    side of a use table. A sum has the `parts` that it adds, and may add the core too.
    """

    line: Line
    at: int
    values: Array
    sense: str | None
    sign: int = 1
    parts: Sequence[int] | None = None
    adds_core: bool = False
    is_inside: bool = False
    role: str = SKIP
    is_guess: bool = False

    @property
    def is_sum(self) -> bool:
        return self.parts is not None

    @property
    def is_summary(self) -> bool:
        """Whether it repeats other lines, by its figures or by its words."""
        is_called_so = self.sense in SUMMARIES or (self.sense is None and self.line.is_total)
        return self.is_sum or is_called_so

    @property
    def is_unexplained(self) -> bool:
        """Whether it has a label and figures, and neither says what it is."""
        is_bare = self.sense is None and not self.is_summary and not self.line.is_part
        return is_bare and bool(self.line.texts) and bool(self.values.any())

    def means(self, *senses: str) -> bool:
        return (self.sense or "").startswith(senses)


def _rows_beside(core: Core) -> list[Side]:
    """The rows of a use table that are no products, over its sectors."""
    axis, values = core.matrix.rows, core.matrix.values[:, core.sectors]
    sides = _sides(axis, core.products, values, [line.as_row for line in axis.lines])
    if not any(side.means("value_added") for side in sides):
        for side in (side for side in sides if side.sense == "gdp"):
            side.sense = "value_added gross"
    return _with_sums(sides, axis, core.products, core.flows.sum(axis=0))


def _columns_beside(core: Core, is_supply: bool = False) -> list[Side]:
    """The lines of a use or supply table that are no sectors, over its products."""
    axis = core.sector_axis
    sides = _sides(axis, core.sectors, core.by_product, [line.as_column for line in axis.lines])
    for side in sides:
        if not is_supply and side.means("imports", "duties", "valuation"):
            is_negated = side.values.sum() < 0 and side.sign > 0 and not _is_margin(side)
            side.sign *= 1 if is_negated else -1
    return _with_sums(sides, axis, core.sectors, core.flows.sum(axis=1))


@dataclass
class Borders:
    """The lines beside each core, found once. Every call gives fresh ones, to put roles on."""

    _found: dict[tuple[Core, str], list[Side]] = field(default_factory=dict)

    def rows(self, core: Core) -> list[Side]:
        return self._copies(core, "rows", _rows_beside)

    def uses(self, core: Core) -> list[Side]:
        return self._copies(core, "uses", _columns_beside)

    def supplies(self, core: Core) -> list[Side]:
        return self._copies(core, "supplies", partial(_columns_beside, is_supply=True))

    def _copies(self, core: Core, name: str, find: Callable[[Core], list[Side]]) -> list[Side]:
        if (core, name) not in self._found:
            self._found[core, name] = find(core)
        return [replace(side) for side in self._found[core, name]]


def _is_margin(side: Side) -> bool:
    return side.sense == "valuation" and not meaning("charges", side.line.texts)


def _sides(axis: Axis, core: Lines, values: Array, senses: list[str | None]) -> list[Side]:
    places = set(core) - {ABSENT}
    first, last = min(places), max(places)
    sides = []
    for at, line in enumerate(axis.lines):
        if at not in places and not axis.is_empty[at]:
            is_subsidy = meaning("levies", line.texts) == "subsidy" and (values[at] >= 0).all()
            sign = -1 if is_subsidy else 1
            sides.append(Side(line, at, values[at], senses[at], sign, is_inside=first < at < last))
    for side in sides:
        if (parts := axis.sums.get(side.at)) and places.issuperset(
            part for part in parts if not axis.is_empty[part]
        ):
            side.parts = [part for part in parts if part in places]
    return sides


def _with_sums(sides: list[Side], axis: Axis, core: Lines, core_sum: Array) -> list[Side]:
    """Sums are sought again on the core's lines alone, with the whole core as one line."""
    for side in sides:
        side.adds_core = side.is_sum and np.allclose(side.values, core_sum, 0.01, axis.unit)
    free = [side for side in sides if not side.is_sum and not side.is_inside][:_MOST_SIDES]
    before = [side for side in free if side.at < max(core)]
    # The core stands as two halves, since a sum has two parts at least.
    order: list[Side | None] = [*before, None, None, *free[len(before) :]]
    lines = np.array([core_sum / 2 if s is None else s.sign * s.values for s in order])
    is_total = [s is not None and (s.line.is_total or s.sense in SUMMARIES) for s in order]
    halves = {len(before), len(before) + 1}
    unit = axis.unit * np.sqrt(len(core))
    sums = find_sums(lines, unit, is_total, halves)
    for at, parts in sorted(sums.items(), key=lambda found: len(found[1])):
        total, members = order[at], [member for part in parts if (member := order[part])]
        if total is None or len(halves.intersection(parts)) == 1:
            continue
        total.adds_core = halves <= set(parts)
        total.parts = [*(core if total.adds_core else ()), *(side.at for side in members)]
        if not total.adds_core:
            _hand_down(total, members)
    return sides


def _hand_down(total: Side, members: list[Side]) -> None:
    if total.means(*_HANDED_DOWN) and total.sense != "value_added gross":
        for side in members:
            is_vaguer = side.sense is None or (side.sense in _VAGUE and total.sense not in _VAGUE)
            if is_vaguer or total.sense == "value_added wages":
                side.sense = total.sense
