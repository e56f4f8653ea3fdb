"""The roles of the columns that close the rows: final use, exports, imports and margins."""

from collections import Counter
from collections.abc import Sequence

from ioanalytics.table.arrays import Array
from ioanalytics.table.spelling import key, words
from warehouse.readers.flows.borders import SUPPLY_SIDE, BorderLine
from warehouse.readers.flows.signs import Term, closing
from warehouse.readers.flows.suggestions import partner_of
from warehouse.readers.flows.uses import RowIdentity
from warehouse.readers.layout.roles import (
    CAPITAL,
    FINAL_USES,
    SKIP,
    UNCLEAR,
    UNSPECIFIED_USE,
    Kind,
    Role,
    kind_of,
)
from warehouse.readers.layout.vocabulary import meaning, meanings

_LONGEST_NAME = 40
_CANCELS = 0.01
"""A column of margins adds up to nothing, but for this share of its figures."""


def name_uses(uses: RowIdentity, columns: Sequence[BorderLine]) -> None:
    """Give the lines that count their roles."""
    counted = [line for line in uses.signs if line.values.any() or not line.is_unnamed]
    supplied = {
        line: uses.signs[line]
        for line in counted
        if line not in columns or _is_supply(line, uses.signs[line])
    }
    _name_supply(supplied, columns)
    final = [line for line in counted if line not in supplied]
    _name_final_uses(final)
    if not any(line.suggests(Kind.EXPORTS, Kind.NET_EXPORTS) for line in final):
        _doubt_hidden_exports(final)
    for line in counted:
        is_transposed = line.is_unnamed and kind_of(line.label.row_role) is Kind.VALUE_ADDED
        if line.is_inside or is_transposed:
            line.role = UNCLEAR


def name_imported_uses(
    columns: list[BorderLine], home: list[BorderLine], flows: Array, floor: float
) -> None:
    """The columns of a matrix of imports take the roles that they have in the domestic one."""
    roles: dict[BorderLine, Role] = {}
    for line, counterpart in _counterparts(columns, home).items():
        line.suggested_role = counterpart.suggested_role
        if counterpart.role.kind in FINAL_USES:
            roles[line] = counterpart.role
    final = [
        line
        for line in columns
        if line in roles or (line.suggests(*FINAL_USES) and not line.is_summary)
    ]
    _name_final_uses(final)
    totals = [line for line in columns if line not in final and line.values.sum() > flows.sum()]
    signs = [1] * len(final)
    if totals:
        gap = max(totals, key=lambda line: line.values.sum()).values - flows
        signs = closing([Term(line.values, 1, (0,)) for line in final], gap, floor).signs
    for line, sign in zip(final, signs, strict=True):
        line.role = roles.get(line, line.role) if sign else SKIP


def _counterparts(
    columns: list[BorderLine], home: list[BorderLine]
) -> dict[BorderLine, BorderLine]:
    """The domestic column that is headed alike; or without any, the one in the same place."""
    by_label = {tuple(map(key, line.label.texts)): line for line in home}
    by_name = {key(line.label.name): line for line in home}
    found = {}
    for line in columns:
        other = by_label.get(tuple(map(key, line.label.texts))) or by_name.get(key(line.label.name))
        if other:
            found[line] = other
    return found if found or len(columns) != len(home) else dict(zip(columns, home, strict=True))


def _doubt_hidden_exports(final: list[BorderLine]) -> None:
    """No column is named as exports, so an unnamed one may hold them."""
    unnamed = [line for line in final if line.is_unnamed]
    if len(unnamed) == 1 and len(final) > 1:
        # One answer settles the table, so it is worth asking for.
        unnamed[0].role = UNCLEAR
    for line in final:
        line.is_guess |= line.suggested_role == UNSPECIFIED_USE and not line.label.column_role


def _is_supply(line: BorderLine, sign: int) -> bool:
    if line.suggested_role in (None, UNSPECIFIED_USE):
        return sign < 0 or (line.is_unnamed and bool((line.values <= 0).all()))
    return line.suggests(*SUPPLY_SIDE)


def _name_supply(supplied: dict[BorderLine, int], columns: Sequence[BorderLine]) -> None:
    """Imports, margins and taxes. Unnamed ones are told by their figures and their order."""
    margins = [line for line in supplied if line.is_unnamed and _cancels(line.values)]
    has_valuation = bool(margins) or any(line.suggests(Kind.VALUATION) for line in supplied)
    has_imports = any(line.suggests(Kind.IMPORTS) for line in supplied)

    def is_tax(line: BorderLine) -> bool:
        if not line.is_unnamed:
            # At producers' prices, the taxes on imports are part of their value.
            return line.suggests(Kind.DUTIES) and has_valuation and has_imports
        follows_margins = bool(margins) and line.at > margins[0].at
        return follows_margins or (has_imports and line not in columns)

    for line, sign in supplied.items():
        if line in margins:
            line.role = Role(Kind.VALUATION, "trade_margins", -sign)
        elif line.suggests(Kind.VALUATION):
            line.role = Role(Kind.VALUATION, _layer(line), -sign)
        elif is_tax(line):
            line.role = Role(Kind.VALUATION, "product_taxes", -sign)
        else:
            line.role = Role(Kind.IMPORTS, partner_of(line.label.texts + line.label.groups), -sign)
        line.is_guess = line.is_unnamed and (line not in columns or len(supplied) > 1)


def _cancels(values: Array) -> bool:
    return bool(abs(values.sum()) < _CANCELS * abs(values).sum())


def _layer(line: BorderLine) -> str:
    texts = line.label.texts
    if meaning("charges", texts):
        return "product_taxes"
    kinds = meanings("margins", texts)
    if len(kinds) == 1:
        return kinds[0]
    if kinds or _cancels(line.values):
        return "trade_margins.with_transport"
    return "product_taxes"


def _name_final_uses(final: Sequence[BorderLine]) -> None:
    """Columns of one role are told apart where their words allow, and else added."""
    plain = {line: _final_role(line) for line in final}
    counts = Counter(plain.values())
    for line, role in plain.items():
        is_shared = counts[role] > 1 and "." not in role.code and line.suggests(*FINAL_USES)
        line.role = role._replace(code=role.code + _refinement(line, role)) if is_shared else role
        line.is_guess = line.is_unnamed


def _final_role(line: BorderLine) -> Role:
    suggested, partner = line.suggested_role, partner_of(line.label.texts + line.label.groups)
    if suggested is None:
        name = words(line.label.name).replace(" ", "_")[:_LONGEST_NAME]
        return Role(Kind.FINAL, name if name[:1].isalpha() else f"column_{name}")
    if suggested.kind in (Kind.EXPORTS, Kind.NET_EXPORTS):
        return Role(suggested.kind, f"{partner}.{suggested.code}" if suggested.code else partner)
    return suggested if suggested.kind in (Kind.FINAL, Kind.MARGINS) else UNSPECIFIED_USE


def _refinement(line: BorderLine, role: Role) -> str:
    texts = line.label.texts + line.label.groups
    sections = ["owners"] if role == CAPITAL else ["kinds", "deciles"]
    found = "_".join(filter(None, (meaning(section, texts) for section in sections)))
    return f".{found}" if found else ""
