"""The column identity: which rows, with the inputs, make up each sector's output."""

from collections.abc import Iterator, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from ioanalytics.table.arrays import Array
from warehouse.readers.flows.borders import BorderLine
from warehouse.readers.flows.intermediate import IntermediateBlock
from warehouse.readers.flows.signs import Term, closing
from warehouse.readers.layout.model import Content
from warehouse.readers.layout.roles import GROSS, IMPORTS, PRODUCTION_TAXES, Kind
from warehouse.readers.layout.rounding import noise

_CLOSE = 0.002
"""Components stand for value added, and a matrix for a row, if they miss it by no more."""
_MOST_UNPROVEN = 0.1
"""A row that is called a total may be a cost of its own, if it is below this share of output."""
_MOST_GROSS_ROWS = 3
"""Value added may be printed net and gross, at basic and at producers' prices."""
LEVIED = (Kind.PRODUCT_TAXES, Kind.TAXES)


class ColumnIdentity(NamedTuple):
    """The rows that count, each with its sign, and the matrices of imports that do."""

    value_added: dict[BorderLine, int]
    others: dict[BorderLine, int]
    imports: list[IntermediateBlock]
    output: Array
    residual: Array


def find_costs(
    block: IntermediateBlock,
    rows: list[BorderLine],
    output: Array | None,
    end: BorderLine | None,
    imports: Sequence[IntermediateBlock],
) -> ColumnIdentity:
    """The costs that close the columns. Without an `output`, the words alone decide.

    `end` is the row of output. `imports` are matrices that may hold imported inputs.
    """
    last = _last_cost(rows, end)
    free = [
        row
        for row in rows
        if row is not end and row.label.texts and not row.suggests(Kind.SATELLITE)
    ]
    gross: list[BorderLine | None] = [
        row for row in free if row.suggested_role == GROSS and row.values.any()
    ]
    found = [
        _closed(block, free, row, last, output, imports)
        for row in gross[:_MOST_GROSS_ROWS] or [None]
    ]
    least = min(abs(costs.residual).sum() for costs in found)
    floor = noise(found[0].output, block.matrix.unit, len(block.products))
    return next(costs for costs in found if abs(costs.residual).sum() <= 2 * least + floor)


def _last_cost(rows: list[BorderLine], end: BorderLine | None) -> float:
    """What follows output is a memorandum, unless value added does too."""
    added = [row.at for row in rows if row.suggests(Kind.VALUE_ADDED)]
    if end is None:
        # Imports between value added and total supply are by product.
        supply = any(row.suggests(Kind.SUPPLY) and row.at > max(added, default=0) for row in rows)
        return max(added) if supply and added else np.inf
    return np.inf if added and min(added) > end.at else end.at


def _is_leaf(row: BorderLine) -> bool:
    return not (row.is_summary or row.suggests(Kind.GDP) or row.suggested_role == GROSS)


def _closed(
    block: IntermediateBlock,
    rows: list[BorderLine],
    gross: BorderLine | None,
    last: float,
    output: Array | None,
    imports: Sequence[IntermediateBlock],
) -> ColumnIdentity:
    """The costs, if `gross` is the row of gross value added."""
    unit = block.matrix.unit
    leaves = list(filter(_is_leaf, rows))
    inner = _components(gross, leaves, last, unit) if gross else {}
    outer = [row for row in leaves if row not in inner]
    terms = [_term(row, last, gross is not None) for row in outer]
    if output is not None:
        small = _MOST_UNPROVEN * output.sum()
        spare = [row for row in rows if row.is_unproven_total and row.values.sum() < small]
        outer, terms = outer + spare, terms + [Term(row.values, 0, (1,)) for row in spare]
    terms += _import_terms(block, outer, imports, has_output=output is not None)
    known = block.flows.sum(axis=0) + sum(sign * row.values for row, sign in inner.items())
    if output is None:
        output = known + sum(term.sign * term.values for term in terms)
    closed = closing(terms, output - known, noise(output, unit, len(block.products) + len(rows)))
    counted = {row: sign for row, sign in zip(outer, closed.signs, strict=False) if sign}
    matrices = list(compress(imports, closed.signs[len(outer) :]))
    matrices += _in_place_of_rows(counted, [other for other in imports if other not in matrices])
    for row in [row for row in counted if _adds_value(block, row, gross is not None)]:
        inner[row] = counted.pop(row)
    return ColumnIdentity(inner, counted, matrices, output, closed.residual)


def _import_terms(
    block: IntermediateBlock,
    rows: list[BorderLine],
    imports: Sequence[IntermediateBlock],
    has_output: bool,
) -> Iterator[Term]:
    """With no output to meet, titles must say that a matrix of imports belongs to the table."""
    is_needed = not has_output and block.matrix.origin is Content.DOMESTIC
    is_needed &= not any(row.suggested_role == IMPORTS for row in rows)
    for other in imports:
        sign = int(is_needed and other.matrix.origin is not None)
        yield Term(other.flows.sum(axis=0), sign, (1 - sign,))


def _adds_value(block: IntermediateBlock, row: BorderLine, has_gross: bool) -> bool:
    """Taxes that final users do not pay are on production."""
    if row.suggests(Kind.TAXES):
        return not has_gross and not reaches_final_use(block, row)
    return row.suggests(Kind.VALUE_ADDED)


def _term(row: BorderLine, last: float, has_gross: bool) -> Term:
    if row.is_inside and not row.label.is_part:
        return Term(row.values, 1, ())
    is_likely = row.at <= last and not row.label.is_part and not row.suggests(Kind.ADJUSTMENT)
    sign = row.sign if is_likely and not (has_gross and row.suggests(Kind.VALUE_ADDED)) else 0
    may_subtract = row.suggests(*LEVIED, Kind.ADJUSTMENT) or row.suggested_role in (
        PRODUCTION_TAXES,
        None,
    )
    return Term(row.values, sign, tuple({0, 1, -1 if may_subtract else 1} - {sign}))


def _components(
    gross: BorderLine, rows: list[BorderLine], last: float, unit: float
) -> dict[BorderLine, int]:
    """The rows that add up to gross value added, or else that row itself."""
    pool = [
        row
        for row in rows
        if (row.is_unnamed or row.suggests(Kind.VALUE_ADDED, *LEVIED)) and not row.is_inside
    ]
    terms = [_term(row, last, False) for row in pool]
    for at, row in enumerate(pool):
        is_likely = row.at in gross.parts if gross.parts else not row.suggests(Kind.PRODUCT_TAXES)
        if not is_likely:
            terms[at] = Term(row.values, 0, tuple({terms[at].sign, *terms[at].others} - {0}))
    floor = noise(gross.values, unit, len(pool))
    closed = closing(terms, gross.values, floor)
    if not any(closed.signs) or closed.gap > _CLOSE * abs(gross.values).sum() + floor:
        return {gross: 1}
    return {row: sign for row, sign in zip(pool, closed.signs, strict=True) if sign}


def _in_place_of_rows(
    counted: dict[BorderLine, int], spare: list[IntermediateBlock]
) -> list[IntermediateBlock]:
    """The matrices whose total is a row that counts; they say more, and that row is taken out."""
    found: list[IntermediateBlock] = []
    for row in [
        row for row in counted if row.suggested_role in (IMPORTS, None) and row.values.any()
    ]:
        free = [matrix for matrix in spare if matrix not in found]
        size = _CLOSE * abs(row.values).sum()
        floor = noise(row.values, free[0].matrix.unit, len(free[0].products)) if free else 0
        closed = closing([Term(m.flows.sum(axis=0), 0, (1,)) for m in free], row.values, floor)
        if any(closed.signs) and closed.gap <= size + floor:
            found += [matrix for matrix, sign in zip(free, closed.signs, strict=True) if sign]
            del counted[row]
    return found


def reaches_final_use(block: IntermediateBlock, row: BorderLine) -> bool:
    """Final users pay for imports and taxes, but seldom add value."""
    across = block.matrix.columns
    others = set(across.leaves).difference(block.sectors)
    beyond = block.matrix.values[row.at, [at for at in others if at > min(block.sectors)]]
    return bool((~np.isclose(beyond, row.values.sum(), rtol=_CLOSE) & (beyond != 0)).any())
