"""The column identity: which rows, with the inputs, make up each sector's output."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ioanalytics.table.arrays import Array
from warehouse.readers.published.cores import Core
from warehouse.readers.published.layout import UNCLEAR
from warehouse.readers.published.senses import partner_of
from warehouse.readers.published.sides import Side
from warehouse.readers.published.sums import Term, closing, noise

GROSS = "value_added gross"
_CLOSE = 0.002
"""Components stand for value added, and a matrix for a row, if they miss it by no more."""
_MOST_GROSS_ROWS = 3
"""Value added may be printed net and gross, at basic and at producers' prices."""
_MOST_TAXES = 0.08
"""Taxes on inputs are no more than this share of output, unless a row's own words say so."""
_IMPORTED = ("imports", "purchases abroad", "adjustment")
_LEVIED = ("product_taxes", "taxes")


class Costs(NamedTuple):
    """The rows that count, each with its sign, and the matrices of imports that do."""

    value_added: dict[Side, int]
    others: dict[Side, int]
    imports: list[Core]
    output: Array
    residual: Array


def find_costs(
    core: Core, rows: list[Side], output: Array | None, end: Side | None, imports: Sequence[Core]
) -> Costs:
    """The costs that close the columns. Without an `output`, the words alone decide.

    `end` is the row of output. `imports` are matrices that may hold imported inputs.
    """
    last = _last_cost(rows, end)
    free = [row for row in rows if row is not end and row.line.texts and not row.means("satellite")]
    gross: list[Side | None] = [row for row in free if row.sense == GROSS and row.values.any()]
    found = [
        _closed(core, free, row, last, output, imports)
        for row in gross[:_MOST_GROSS_ROWS] or [None]
    ]
    least = min(abs(costs.residual).sum() for costs in found)
    floor = noise(found[0].output, core.matrix.unit, len(core.products))
    return next(costs for costs in found if abs(costs.residual).sum() <= 2 * least + floor)


def _last_cost(rows: list[Side], end: Side | None) -> float:
    """What follows output is a memorandum, unless value added does too."""
    added = [row.at for row in rows if row.means("value_added")]
    if end is None:
        # Imports between value added and total supply are by product.
        supply = any(row.sense == "supply" and row.at > max(added, default=0) for row in rows)
        return max(added) if supply and added else np.inf
    return np.inf if added and min(added) > end.at else end.at


def _closed(
    core: Core,
    rows: list[Side],
    gross: Side | None,
    last: float,
    output: Array | None,
    imports: Sequence[Core],
) -> Costs:
    inputs, unit = core.flows.sum(axis=0), core.matrix.unit
    leaves = [row for row in rows if not row.is_summary and not row.means(GROSS, "gdp")]
    inner = _components(gross, leaves, last, unit) if gross else {}
    outer = [row for row in leaves if row not in inner]
    terms = [_term(row, last, gross is not None) for row in outer]
    # With no output to meet, titles must say that a matrix of imports belongs to the table.
    is_named = output is None and core.matrix.origin == "domestic"
    is_named &= not any(row.sense == "imports" for row in outer)
    for other in imports:
        sign = int(is_named and other.matrix.origin is not None)
        terms.append(Term(other.flows.sum(axis=0), sign, (1 - sign,)))
    known = inputs + sum(sign * row.values for row, sign in inner.items())
    if output is None:
        output = known + sum(term.sign * term.values for term in terms)
    closed = closing(terms, output - known, noise(output, unit, len(core.products) + len(rows)))
    counted = {row: sign for row, sign in zip(outer, closed.signs, strict=False) if sign}
    matrices = [m for m, sign in zip(imports, closed.signs[len(outer) :], strict=True) if sign]
    matrices += _in_place_of_rows(counted, [m for m in imports if m not in matrices])
    added = {
        row: sign
        for row, sign in counted.items()
        if row.means("value_added")
        or (row.sense == "taxes" and gross is None and not reaches_final_use(core, row))
    }
    others = {row: sign for row, sign in counted.items() if row not in added}
    return Costs(inner | added, others, matrices, output, closed.residual)


def _term(row: Side, last: float, has_gross: bool) -> Term:
    if row.is_inside and not row.line.is_part:
        return Term(row.values, 1, ())
    is_likely = row.at <= last and not row.line.is_part and row.sense != "adjustment"
    sign = row.sign if is_likely and not (has_gross and row.means("value_added")) else 0
    may_subtract = row.sense in (*_LEVIED, "value_added taxes", "adjustment", None)
    return Term(row.values, sign, tuple({0, 1, -1 if may_subtract else 1} - {sign}))


def _components(gross: Side, rows: list[Side], last: float, unit: float) -> dict[Side, int]:
    """The rows that add up to gross value added, or else that row itself."""
    pool = [
        row
        for row in rows
        if (row.sense is None or row.means("value_added", *_LEVIED)) and not row.is_inside
    ]
    terms = [_term(row, last, False) for row in pool]
    for at, row in enumerate(pool):
        is_likely = row.at in gross.parts if gross.parts else row.sense != "product_taxes"
        if not is_likely:
            terms[at] = Term(row.values, 0, tuple({terms[at].sign, *terms[at].others} - {0}))
    floor = noise(gross.values, unit, len(pool))
    closed = closing(terms, gross.values, floor)
    if not any(closed.signs) or closed.gap > _CLOSE * abs(gross.values).sum() + floor:
        return {gross: 1}
    return {row: sign for row, sign in zip(pool, closed.signs, strict=True) if sign}


def _in_place_of_rows(counted: dict[Side, int], spare: list[Core]) -> list[Core]:
    """The matrices whose total is a row that counts; they say more, and that row is taken out."""
    found: list[Core] = []
    for row in [row for row in counted if row.sense in ("imports", None) and row.values.any()]:
        free = [matrix for matrix in spare if matrix not in found]
        size = _CLOSE * abs(row.values).sum()
        floor = noise(row.values, free[0].matrix.unit, len(free[0].products)) if free else 0
        closed = closing([Term(m.flows.sum(axis=0), 0, (1,)) for m in free], row.values, floor)
        if any(closed.signs) and closed.gap <= size + floor:
            found += [matrix for matrix, sign in zip(free, closed.signs, strict=True) if sign]
            del counted[row]
    return found


def reaches_final_use(core: Core, row: Side) -> bool:
    """Final users pay for imports and taxes, but seldom add value."""
    across = core.matrix.columns
    others = set(across.leaves).difference(core.sectors)
    beyond = core.matrix.values[row.at, [at for at in others if at > min(core.sectors)]]
    return bool((~np.isclose(beyond, row.values.sum(), rtol=_CLOSE) & (beyond != 0)).any())


def name_costs(
    core: Core, rows: list[Side], costs: Costs, has_imports: bool, has_taxes: bool
) -> None:
    """Give the rows that count their roles. Imports and taxes may stand elsewhere in the table."""
    added = dict(costs.value_added)
    unnamed = [row for row in costs.others if row.sense is None and row.values.any()]
    guessed = _guessed_value_added(core, rows, costs, unnamed, has_imports)
    if guessed is None and has_imports and has_taxes:
        guessed = unnamed
    added |= {row: costs.others[row] for row in guessed or ()}
    for row, sign in added.items():
        role = row.sense if row.means("value_added") else "value_added other"
        role = "value_added taxes" if row.sense in _LEVIED else role
        if role == GROSS or row.sense is None:
            role = GROSS if len(added) == 1 else "value_added other"
        row.role = UNCLEAR if row.is_inside else "-" * (sign < 0) + str(role)
        row.is_guess = row in (guessed or ()) and (len(added) > 1 or not has_imports)
    has_imports |= any(row.sense == "imports" for row in costs.others)
    largest = max(set(unnamed) - set(added), key=lambda row: row.values.sum(), default=None)
    for row, sign in costs.others.items():
        # What residents buy abroad is one of several adjustments, and the others are left out too.
        if row in added or (row.sense in (None, "purchases abroad") and not row.values.any()):
            continue
        is_imported = row.sense in _IMPORTED or (row is largest and not has_imports)
        role = f"imported_inputs {partner_of(row.line.texts)}" if is_imported else "product_taxes"
        row.role, row.is_guess = "-" * (sign < 0) + role, row.sense is None
        is_heavy = not is_imported and row.values.sum() > _MOST_TAXES * costs.output.sum()
        is_doubtful = (is_heavy and not row.line.as_row) or (row.sense is None and guessed is None)
        if row.is_inside or is_doubtful:
            row.role = UNCLEAR


def _guessed_value_added(
    core: Core, rows: list[Side], costs: Costs, unnamed: list[Side], has_imports: bool
) -> list[Side] | None:
    """The unnamed rows that are value added, by where they stand; None if nothing tells."""
    if any(row.sense == GROSS and row.values.any() for row in rows):
        return []
    paid = [row for row in costs.others if reaches_final_use(core, row)]
    unpaid = [row for row in unnamed if row not in paid]
    if not unpaid:
        return []
    running = [row.at for row in rows if row.adds_core]
    if costs.value_added:
        first = min(row.at for row in costs.value_added)
        return unpaid if paid or all(row.at > first for row in unpaid) else None
    if any(unpaid[0].at < at < unpaid[-1].at for at in running):
        return None
    places = {row.at for row in unpaid}
    is_one = len(unpaid) == 1 or any(set(row.parts or ()) == places for row in rows)
    # A sum of these and of rows that final users pay may be value added, or else GDP.
    if not is_one and any(places < set(row.parts or ()) for row in rows if not row.adds_core):
        return None
    is_named = any(row.sense == "imports" for row in costs.others)
    return unpaid if paid or (is_one and (has_imports or is_named)) else None
