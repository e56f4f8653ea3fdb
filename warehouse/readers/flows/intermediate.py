"""Proposals for the intermediate block: which rows are products, and which columns sectors."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ioanalytics.table.arrays import Array
from ioanalytics.table.spelling import key
from warehouse.readers.flows.matrices import LineLabel, Matrix, MatrixAxis
from warehouse.readers.flows.pairing import with_gaps_filled
from warehouse.readers.flows.suggestions import ALSO_SECTORS
from warehouse.readers.layout.roles import SKIP, SUMMARIES, Kind, Role, kind_of

Positions = tuple[int, ...]
ABSENT = -1
"""Stands for a product that one table lists and another does not."""

_MOST_TOTALS = 5
"""The largest totals of an axis are tried; intermediate use is among them."""
_LARGE_TOTAL = 0.25
"""The sectors are at least this share of an axis."""
_NAMED_SHARE = 0.4
"""Beyond the sectors, this share of the lines has a known name if the language is known."""
_MOSTLY = 0.8
_FEW = 2
_ADJUSTMENTS = (Kind.ADJUSTMENT, Kind.PURCHASES_ABROAD)
_MOST_UNKNOWN = 12
"""With more unnamed rows beside it than this, and than half its own, a block is a mere corner."""


@dataclass(frozen=True)
class IntermediateBlock:
    """Products and sectors as places in a matrix. If it `is_turned`, the products run across."""

    matrix: Matrix
    products: Positions
    sectors: Positions
    is_turned: bool = False

    @property
    def sector_axis(self) -> MatrixAxis:
        return self.matrix.rows if self.is_turned else self.matrix.columns

    @property
    def is_corner(self) -> bool:
        """Any corner of a table balances, if the rest may pass for final use and value added."""
        rows, columns = self.matrix.rows, self.matrix.columns
        if rows.marked_sectors == self.products:
            return False
        down = {at for at in rows.filled_leaves - {*self.products} if not rows.labels[at].row_role}
        by_label = rows.pairings(columns)[0]
        # A row with a column of the same name is a sector.
        is_cut_off = any(
            at in by_label
            and by_label[at] not in self.sectors
            and rows.labels[at].name == columns.labels[by_label[at]].name
            and not (rows.labels[at].is_total or rows.labels[at].name.isdecimal())
            for at in down
        )
        return is_cut_off or len(down) > max(_MOST_UNKNOWN, len(self.products) / 2)

    @property
    def is_bordered(self) -> bool:
        """Whether any lines are left that could be value added and final use."""
        rows, columns = self.matrix.rows, self.matrix.columns
        kinds = {kind_of(rows.labels[at].row_role) for at in rows.filled_leaves - {*self.products}}
        may_add_value = self.matrix.has_value_added or bool(kinds & {None, Kind.GDP})
        return may_add_value and bool(columns.filled_leaves - {*self.sectors})

    @cached_property
    def by_product(self) -> Array:
        """Every line of the sectors' axis, over the products."""
        values = self.matrix.values if self.is_turned else self.matrix.values.T
        chosen = values[:, self.products]
        chosen[:, np.array(self.products) == ABSENT] = 0
        return chosen

    @cached_property
    def flows(self) -> Array:
        """Products by sectors."""
        return self.by_product[self.sectors, :].T


def own_lists(
    axis: MatrixAxis, are_columns: bool, shared: Iterable[Iterable[int]] = ()
) -> list[Positions]:
    """Lists of lines that may be the sectors: under a total, before the named lines, or `shared`
    with another axis."""
    if axis.marked_sectors:
        return [axis.marked_sectors]
    leaves, is_leaf = axis.leaves, set(axis.leaves)
    totals = sorted({tuple(parts) for parts in axis.sums.values()}, key=len, reverse=True)
    runs = [
        _widened([at for at in parts if at in is_leaf], axis)
        for parts in totals[:_MOST_TOTALS]
        if len(parts) >= _LARGE_TOTAL * len(leaves)
    ]
    # The rows of value added end where the sectors do.
    last = np.flatnonzero(np.nan_to_num(axis.figures[:, -1])).max(initial=-1)
    runs += [leaves, [at for at in leaves if are_columns and at <= last]]
    runs += [[at for at in sorted(lines) if at in is_leaf] for lines in shared]
    found = [lines for run in runs for lines in _trimmed(run, axis, are_columns)]
    # A line without figures is a heading, or a sector that is absent.
    is_blank = np.isfinite(axis.figures).sum(axis=1) == 0
    found += [tuple(at for at in lines if not is_blank[at]) for lines in found]
    return [lines for lines in dict.fromkeys(found) if len(lines) > 1]


def _widened(run: list[int], axis: MatrixAxis) -> list[int]:
    """A total does not show whether the empty lines at its far end are among its parts."""
    if not run:
        return run
    place = axis.leaves.index(run[0])
    while place and axis.is_empty[axis.leaves[place - 1]]:
        place -= 1
    return [at for at in axis.leaves[place:] if at < run[0]] + run


def _trimmed(run: Sequence[int], axis: MatrixAxis, are_columns: bool) -> Iterator[Positions]:
    """A run without the lines at its ends that are named as something else than sectors."""
    labels = [axis.labels[at] for at in run]
    roles = [
        (label.column_role if are_columns else label.row_role) or (SKIP if label.is_total else None)
        for label in labels
    ]
    start = next((at for at, role in enumerate(roles) if role is None), 0)
    # The first sector may be "Crop production", or stand under the heading "Intermediate use".
    earliest = start
    while earliest and _may_be_sector(roles[earliest - 1]) and not labels[earliest - 1].is_total:
        earliest -= 1
    for first in {earliest, start}:
        yield from (tuple(run[first:last]) for last in _possible_ends(roles, start))


def _may_be_sector(role: Role | None) -> bool:
    return role is None or role.kind in SUMMARIES or role in ALSO_SECTORS


def _possible_ends(roles: list[Role | None], start: int) -> list[int]:
    """Where the sectors may end, the latest first: near where the lines of known roles begin."""
    count = len(roles)
    named_after = np.cumsum([role is not None for role in reversed(roles)])[::-1]
    certain = (at for at in range(start, count) if roles[at] not in (None, *ALSO_SECTORS))
    end = next((at for at in certain if named_after[at] >= _NAMED_SHARE * (count - at)), count)
    # Words may mislead, as "Noncomparable imports" does where it is a product.
    whole = next((at for at in range(end, count) if kind_of(roles[at]) in _ADJUSTMENTS), count)
    may_mislead = whole - end <= _FEW or not all(roles[end:whole])
    ends = [whole, end] if may_mislead else [end]
    while ends[-1] > start and roles[ends[-1] - 1]:
        ends.append(ends[-1] - 1)
    return ends


def square_blocks(matrix: Matrix) -> list[IntermediateBlock]:
    """The ways to pair rows with columns as the sectors of a symmetric table, the largest first."""
    rows, columns = matrix.rows, matrix.columns
    pairings = [found for found in rows.pairings(columns) if len(found) > 1]
    across = own_lists(columns, True)
    if rows.marked_sectors and len(rows.marked_sectors) == len(columns.marked_sectors):
        paired = (tuple(found.get(at, ABSENT) for at in rows.marked_sectors) for found in pairings)
        by_label = (lines for lines in paired if set(lines) == set(columns.marked_sectors))
        return [
            IntermediateBlock(matrix, rows.marked_sectors, next(by_label, columns.marked_sectors))
        ]
    pairs: list[tuple[Positions, Positions]] = []
    # Among few small figures a row may be a sum by chance; a true subtotal's column is one too.
    by_chance = [
        tuple(at for at, to in found.items() if at in rows.leaves or to in columns.leaves)
        for found in pairings
    ]
    trimmed = (down for run in by_chance for down in _trimmed(run, rows, False))
    for down in dict.fromkeys([*own_lists(rows, False, pairings), *trimmed]):
        pairs += _with_columns(down, pairings, across, columns)
    distinct = [pair for pair in dict.fromkeys(pairs) if len(pair[0]) == len(pair[1]) > 1]
    return _largest_first(
        IntermediateBlock(matrix, down, across)
        for down, across in distinct
        if not _are_apart(rows.labels[down[-1]], columns.labels[across[-1]])
    )


def _with_columns(
    down: Positions, pairings: list[dict[int, int]], across: list[Positions], columns: MatrixAxis
) -> Iterator[tuple[Positions, Positions]]:
    """Some rows with their columns: by label, or else any list of columns that is as long."""
    by_label = [found for found in pairings if 2 * len(found.keys() & down) > len(down)]
    for found in by_label:
        for paired in (with_gaps_filled(found, down, columns.leaves), found):
            kept = tuple(at for at in down if at in paired)
            yield kept, tuple(paired[at] for at in kept)
    if not by_label:
        yield from ((down, lines) for lines in across if len(lines) == len(down))
        if across and len(down) < len(columns.leaves):
            first = columns.leaves.index(across[0][0])
            yield down, tuple(columns.leaves[first : first + len(down)])


def _are_apart(row: LineLabel, column: LineLabel) -> bool:
    """Whether both are known as something else than a sector, and differ in name."""
    is_row_known = row.is_total or row.row_role not in (None, *ALSO_SECTORS)
    is_column_known = column.is_total or column.column_role is not None
    return is_row_known and is_column_known and key(row.name) != key(column.name)


def _largest_first(blocks: Iterable[IntermediateBlock]) -> list[IntermediateBlock]:
    whole = (block for block in blocks if not block.is_corner)
    return sorted(whole, key=lambda block: -len(block.products) - len(block.sectors))


def rectangular_blocks(matrix: Matrix, supply: Matrix | None = None) -> list[IntermediateBlock]:
    """The ways to read a matrix as a use table. Its supply table lists the same lines."""
    partners = [supply.rows, supply.columns] if supply else []
    down, across = (
        own_lists(axis, are_columns, (found for p in partners for found in axis.pairings(p)))
        for axis, are_columns in ((matrix.rows, False), (matrix.columns, True))
    )
    return _largest_first(
        IntermediateBlock(matrix, rows, columns) for rows in down for columns in across
    )


def located(
    block: IntermediateBlock, other: Matrix, is_turned: bool = False
) -> IntermediateBlock | None:
    """The same products and sectors in another matrix: by their labels, or else by their number."""
    down, across = (other.columns, other.rows) if is_turned else (other.rows, other.columns)
    sectors = _located(block.sectors, block.matrix.columns, across, not is_turned)
    if not sectors or ABSENT in sectors:
        return None
    products = _located(block.products, block.matrix.rows, down, is_turned)
    if not products or _has_grand_total(products, down) or _has_grand_total(sectors, across):
        return None
    return IntermediateBlock(other, products, sectors, is_turned)


def _has_grand_total(lines: Positions, axis: MatrixAxis) -> bool:
    """With output among the products of both tables, everything would add up twice over."""
    return any(len(axis.sums.get(at, ())) >= max(2, len(lines) - 1) for at in lines)


def _located(lines: Positions, axis: MatrixAxis, other: MatrixAxis, are_columns: bool) -> Positions:
    for found in axis.pairings(other):
        if len(found.keys() & lines) >= _MOSTLY * len(lines):
            if not found.keys() >= set(lines):
                found = with_gaps_filled(found, lines, other.leaves)
            return tuple(found.get(at, ABSENT) for at in lines)
    return next((own for own in own_lists(other, are_columns) if len(own) == len(lines)), ())
