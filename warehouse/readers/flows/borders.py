"""The lines beside the sectors, before it is known which of them count."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from ioanalytics.table.arrays import Array
from warehouse.readers.flows.intermediate import ABSENT, IntermediateBlock, Positions
from warehouse.readers.flows.matrices import LineLabel, MatrixAxis
from warehouse.readers.flows.suggestions import names_margins
from warehouse.readers.flows.totals import find_totals
from warehouse.readers.layout.roles import (
    CONSUMPTION,
    FINAL_USES,
    GROSS,
    MARGINS,
    SKIP,
    SUMMARIES,
    UNCLEAR,
    UNSPECIFIED_USE,
    WAGES,
    Kind,
    Role,
    kind_of,
)
from warehouse.readers.layout.subtotals import Sums
from warehouse.readers.layout.vocabulary import meaning

_MOST_LINES = 150
"""Further lines are somebody's calculations, and are left out."""
_VAGUE = (None, UNSPECIFIED_USE, CONSUMPTION, Role(Kind.TAXES))
"""Such a line takes a more exact role from the total that it is a part of."""
_HANDED_DOWN = (*FINAL_USES, Kind.IMPORTS, Kind.VALUE_ADDED, Kind.PRODUCT_TAXES, Kind.VALUATION)
SUPPLY_SIDE = (Kind.IMPORTS, Kind.DUTIES, Kind.VALUATION)
"""What a use table may list beside the uses, though it is part of supply."""


@dataclass(eq=False)
class BorderLine:
    """A row or column outside the intermediate block, with its `values` along that block.

    `sign` is -1 for what is printed as positive and is to be subtracted: subsidies, and imports in
    a use table. A sum has the `parts` that it adds, and may add the whole block too.
    """

    label: LineLabel
    at: int
    values: Array
    suggested_role: Role | None
    sign: int = 1
    parts: Sequence[int] | None = None
    adds_block: bool = False
    is_inside: bool = False
    role: Role = SKIP
    is_guess: bool = False

    @property
    def is_sum(self) -> bool:
        return self.parts is not None

    @property
    def is_unnamed(self) -> bool:
        """Whether no known word says what it is."""
        return self.suggested_role is None

    @property
    def is_summary(self) -> bool:
        """Whether it repeats other lines, by its figures or by its words."""
        return self.is_sum or self.suggests(*SUMMARIES) or (self.is_unnamed and self.label.is_total)

    @property
    def is_unproven_total(self) -> bool:
        """Whether only a word makes it a total, as in `Other taxes, total` without its parts."""
        is_worded = self.is_unnamed and self.label.is_total and len(self.label.name.split()) > 1
        return is_worded and not self.is_sum

    @property
    def is_unexplained(self) -> bool:
        """Whether it has a label and figures, and neither says what it is."""
        is_bare = self.is_unnamed and not self.is_summary and not self.label.is_part
        return is_bare and bool(self.label.texts) and bool(self.values.any())

    @property
    def is_doubtful(self) -> bool:
        return self.is_guess or self.role == UNCLEAR

    def suggests(self, *kinds: Kind) -> bool:
        return kind_of(self.suggested_role) in kinds


def _rows_beside(block: IntermediateBlock) -> list[BorderLine]:
    """The rows of a use table that are no products, over its sectors."""
    axis, values = block.matrix.rows, block.matrix.values[:, block.sectors]
    lines = _border_lines(axis, block.products, values, [line.row_role for line in axis.labels])
    if not any(line.suggests(Kind.VALUE_ADDED) for line in lines):
        for line in (line for line in lines if line.suggests(Kind.GDP)):
            line.suggested_role = GROSS
    return _with_sums(lines, axis, block.products, block.flows.sum(axis=0))


def _columns_beside(block: IntermediateBlock, is_supply: bool = False) -> list[BorderLine]:
    """The lines of a use or supply table that are no sectors, over its products."""
    axis = block.sector_axis
    lines = _border_lines(
        axis, block.sectors, block.by_product, [line.column_role for line in axis.labels]
    )
    has_margin_row = not is_supply and _has_row_of_margins(block)
    for line in lines:
        if has_margin_row and names_margins(line.label.texts):
            line.suggested_role = MARGINS
        if not is_supply and line.suggests(*SUPPLY_SIDE):
            is_negated = line.values.sum() < 0 and line.sign > 0 and not _is_margin(line)
            line.sign *= 1 if is_negated else -1
    return _with_sums(lines, axis, block.sectors, block.flows.sum(axis=1))


@dataclass
class Borders:
    """The lines beside each block, found once. Every call gives fresh ones, to put roles on."""

    _found: dict[tuple[IntermediateBlock, str], list[BorderLine]] = field(default_factory=dict)

    def rows(self, block: IntermediateBlock) -> list[BorderLine]:
        return self._copies(block, "rows", _rows_beside)

    def uses(self, block: IntermediateBlock) -> list[BorderLine]:
        return self._copies(block, "uses", _columns_beside)

    def supplies(self, block: IntermediateBlock) -> list[BorderLine]:
        return self._copies(block, "supplies", partial(_columns_beside, is_supply=True))

    def _copies(
        self,
        block: IntermediateBlock,
        name: str,
        find: Callable[[IntermediateBlock], list[BorderLine]],
    ) -> list[BorderLine]:
        if (block, name) not in self._found:
            self._found[block, name] = find(block)
        return [replace(line) for line in self._found[block, name]]


def _has_row_of_margins(block: IntermediateBlock) -> bool:
    """Whether users pay them. A row of margins by product adds up to nothing instead."""
    matrix = block.matrix
    rows = (at for at, label in enumerate(matrix.row_labels) if label.row_role == MARGINS)
    paid = [matrix.values[at, block.sectors] for at in rows if at not in block.products]
    return any(line.sum() > abs(line).sum() / 2 for line in paid)


def _is_margin(line: BorderLine) -> bool:
    return line.suggests(Kind.VALUATION) and not meaning("charges", line.label.texts)


def _border_lines(
    axis: MatrixAxis, block: Positions, values: Array, roles: list[Role | None]
) -> list[BorderLine]:
    places = set(block) - {ABSENT}
    first, last = min(places), max(places)
    lines = []
    for at, label in enumerate(axis.labels):
        if at not in places and not axis.is_empty[at]:
            is_subsidy = meaning("levies", label.texts) == "subsidy" and (values[at] >= 0).all()
            sign = -1 if is_subsidy else 1
            lines.append(
                BorderLine(
                    label, at, values[at].copy(), roles[at], sign, is_inside=first < at < last
                )
            )
    for line in lines:
        if (parts := axis.sums.get(line.at)) and places.issuperset(
            part for part in parts if not axis.is_empty[part]
        ):
            line.parts = [part for part in parts if part in places]
    return lines


def _with_sums(
    lines: list[BorderLine], axis: MatrixAxis, block: Positions, block_sum: Array
) -> list[BorderLine]:
    """Sums are sought again on the block's lines alone, with the whole block as one line."""
    for line in lines:
        line.adds_block = line.is_sum and np.allclose(line.values, block_sum, 0.01, axis.unit)
    free = [line for line in lines if not line.is_sum and not line.is_inside][:_MOST_LINES]
    start = sum(line.at < max(block) for line in free)
    # The block stands as two halves, since a sum has two parts at least.
    order: list[BorderLine | None] = [*free[:start], None, None, *free[start:]]
    halves = {start, start + 1}
    sums = _totals_among(order, block_sum / 2, axis.unit * np.sqrt(len(block)), halves)
    for at, parts in sorted(sums.items(), key=lambda found: len(found[1])):
        total, members = order[at], [member for part in parts if (member := order[part])]
        if total is None or len(halves.intersection(parts)) == 1:
            continue
        total.adds_block = halves <= set(parts)
        total.parts = [*(block if total.adds_block else ()), *(line.at for line in members)]
        if not total.adds_block:
            _hand_down(total, members)
    return lines


def _totals_among(
    order: list[BorderLine | None], half: Array, unit: float, halves: set[int]
) -> Sums:
    figures = np.array([line.sign * line.values if line else half for line in order])
    is_total = [bool(line and (line.label.is_total or line.suggests(*SUMMARIES))) for line in order]
    return find_totals(figures, unit, is_total, halves)


def _hand_down(total: BorderLine, members: list[BorderLine]) -> None:
    role = total.suggested_role
    if total.suggests(*_HANDED_DOWN) and role != GROSS:
        for line in members:
            is_vaguer = line.is_unnamed or (line.suggested_role in _VAGUE and role not in _VAGUE)
            if is_vaguer or role == WAGES:
                line.suggested_role = role
