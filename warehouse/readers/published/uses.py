"""The row identity: which columns make each product's use equal to its supply."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ioanalytics.table.arrays import Array
from ioanalytics.table.spelling import key, words
from warehouse.readers.published.layout import SKIP, UNCLEAR
from warehouse.readers.published.senses import partner_of
from warehouse.readers.published.sides import Side
from warehouse.readers.published.sums import Term, closing
from warehouse.readers.vocabulary import meaning, meanings

_SUPPLY_SIDE = ("imports", "duties", "valuation")
_LONGEST_NAME = 40
_CANCELS = 0.01
"""A column of margins adds up to nothing, but for this share of its figures."""


class Uses(NamedTuple):
    """The lines that count, each with the sign that it has as a use; supply counts against it."""

    signs: dict[Side, int]
    residual: Array


def find_uses(
    columns: list[Side], supplied: list[Side], gap: Array, floor: float, are_imports_apart: bool
) -> Uses:
    """The lines that close the `gap` between a product's output and its intermediate use.

    `columns` stand in the use table, and `supplied` are lines that can only add to supply.
    """
    end = _end_of(columns)
    terms = {side: _use_term(side, end) for side in columns if _may_count(side)}
    has_imports = are_imports_apart or any(side.means("imports") for side in terms)
    for side in filter(_may_count, supplied):
        if not side.means("final", "exports"):
            is_likely = not (side.line.is_part or (has_imports and side.means("imports")))
            sign = -side.sign if is_likely else 0
            terms[side] = Term(side.values, sign, tuple({-1, 0, 1} - {sign}))
    closed = closing(list(terms.values()), gap, floor)
    signs = {side: sign for side, sign in zip(terms, closed.signs, strict=True) if sign}
    return Uses(signs, closed.residual)


def _may_count(side: Side) -> bool:
    return bool(side.line.texts) and ((side.is_inside and not side.is_sum) or not side.is_summary)


def _end_of(columns: list[Side]) -> float:
    """What follows the column of output is a memorandum."""
    uses = [side.at for side in columns if side.means("final", "exports") and not side.is_sum]
    ends = [s.at for s in columns if s.sense == "output" and s.at > min(uses, default=np.inf)]
    return min(ends, default=np.inf)


def _use_term(side: Side, end: float) -> Term:
    if side.is_inside and not side.line.is_part:
        return Term(side.values, 1, ())
    sign = 0 if side.at > end or side.line.is_part else side.sign
    may_subtract = side.sense in (None, "final unspecified") or side.means(*_SUPPLY_SIDE)
    return Term(side.values, sign, tuple({0, 1, -1 if may_subtract else 1} - {sign}))


def name_uses(uses: Uses, columns: Sequence[Side]) -> None:
    """Give the lines that count their roles."""
    counted = {side: sign for side, sign in uses.signs.items() if side.values.any() or side.sense}
    supplied = {
        side: sign
        for side, sign in counted.items()
        if side not in columns or _is_supply(side, sign)
    }
    _name_supply(supplied, columns)
    final = [side for side in counted if side not in supplied]
    name_final_uses(final)
    unnamed = [side for side in final if side.sense is None]
    # One answer settles a table in which all but the exports are known.
    has_exports = any(side.means("exports", "net exports") for side in final)
    if len(unnamed) == 1 and len(final) > 1 and not has_exports:
        unnamed[0].role = UNCLEAR
    for side in final if not has_exports else ():
        # Under a total of final use, an unnamed column may be exports all the same.
        side.is_guess |= side.sense == "final unspecified" and side.line.as_column is None
    for side in counted:
        is_transposed = side.sense is None and (side.line.as_row or "").startswith("value_added")
        if side.is_inside or is_transposed:
            side.role = UNCLEAR


def _is_supply(side: Side, sign: int) -> bool:
    if side.sense in (None, "final unspecified"):
        return sign < 0 or (side.sense is None and bool((side.values <= 0).all()))
    return side.means(*_SUPPLY_SIDE)


def _name_supply(supplied: dict[Side, int], columns: Sequence[Side]) -> None:
    """Imports, margins and taxes. Unnamed ones are told by their figures and their order."""
    margins = [side for side in supplied if side.sense is None and _cancels(side.values)]
    has_valuation = bool(margins) or any(side.sense == "valuation" for side in supplied)
    has_imports = any(side.means("imports") for side in supplied)
    for side, sign in supplied.items():
        is_late = side.sense is None and bool(margins) and side.at > margins[0].at
        if side.sense == "valuation" or side in margins:
            role = "valuation " + ("trade_margins" if side in margins else _layer(side))
        elif (
            (side.sense == "duties" and has_valuation and has_imports)
            or is_late
            or (side.sense is None and has_imports and side not in columns)
        ):
            role = "valuation product_taxes"
        else:
            # At producers' prices, the taxes on imports are part of their value.
            role = f"imports {partner_of(side.line.texts + side.line.groups)}"
        side.role = "-" * (sign > 0) + role
        side.is_guess = side.sense is None and (side not in columns or len(supplied) > 1)


def _cancels(values: Array) -> bool:
    return bool(abs(values.sum()) < _CANCELS * abs(values).sum())


def _layer(side: Side) -> str:
    texts = side.line.texts
    if meaning("charges", texts):
        return "product_taxes"
    kinds = meanings("margins", texts)
    if len(kinds) == 1:
        return kinds[0]
    if kinds or _cancels(side.values):
        return "trade_margins.with_transport"
    return "product_taxes"


def name_final_uses(final: Sequence[Side]) -> None:
    """Columns of one role are told apart where their words allow, and else added."""
    plain = {side: _final_role(side) for side in final}
    counts = Counter(plain.values())
    for side, role in plain.items():
        is_shared = counts[role] > 1 and "." not in role and side.means("final", "exports")
        side.role = role + (_refinement(side, role) if is_shared else "")
        side.is_guess = side.sense is None


def _final_role(side: Side) -> str:
    partner = partner_of(side.line.texts + side.line.groups)
    if side.sense is None:
        name = words(side.line.name).replace(" ", "_")[:_LONGEST_NAME]
        return f"final {name if name[:1].isalpha() else f'column_{name}'}"
    if side.sense == "net exports":
        return f"net_exports {partner}"
    if side.means("exports"):
        return f"exports {partner}" + side.sense.removeprefix("exports").replace(" ", ".")
    return side.sense if side.means("final") else "final unspecified"


def _refinement(side: Side, role: str) -> str:
    texts = side.line.texts + side.line.groups
    sections = ["owners"] if role == "final capital" else ["kinds", "deciles"]
    found = "_".join(filter(None, (meaning(section, texts) for section in sections)))
    return f".{found}" if found else ""


def name_imported_uses(columns: list[Side], home: list[Side], flows: Array, floor: float) -> None:
    """The columns of a matrix of imports take the roles that they have in the domestic one."""
    by_label = {tuple(map(key, side.line.texts)): side for side in home}
    by_name = {key(side.line.name): side for side in home}
    twins = {
        side: by_label.get(tuple(map(key, side.line.texts))) or by_name.get(key(side.line.name))
        for side in columns
    }
    if not any(twins.values()) and len(columns) == len(home):
        twins = dict(zip(columns, home, strict=True))
    final = []
    for side, twin in twins.items():
        side.sense = twin.sense if twin else side.sense
        is_final = twin.role.startswith(("final", "exports")) if twin else False
        if is_final or (side.means("final", "exports") and not side.is_summary):
            final.append(side)
    name_final_uses(final)
    totals = [side for side in columns if side not in final and side.values.sum() > flows.sum()]
    signs = [1] * len(final)
    if totals:
        gap = max(totals, key=lambda side: side.values.sum()).values - flows
        signs = closing([Term(side.values, 1, (0,)) for side in final], gap, floor).signs
    for side, sign in zip(final, signs, strict=True):
        twin = twins[side]
        if not sign:
            side.role = SKIP
        elif twin and twin.role.startswith(("final", "exports")):
            side.role = twin.role
