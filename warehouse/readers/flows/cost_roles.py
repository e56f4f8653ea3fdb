"""The roles of the rows that close the columns: value added, imported inputs or taxes."""

from ioanalytics.table.arrays import Array
from warehouse.readers.flows.borders import BorderLine
from warehouse.readers.flows.costs import LEVIED, ColumnIdentity, reaches_final_use
from warehouse.readers.flows.intermediate import IntermediateBlock
from warehouse.readers.flows.suggestions import partner_of
from warehouse.readers.layout.roles import GROSS, IMPORTS, MARGINS, UNCLEAR, Kind, Role

_MOST_TAXES = 0.08
"""Taxes on inputs are no more than this share of output, unless a row's own words say so."""
_IMPORTED = (Kind.IMPORTS, Kind.PURCHASES_ABROAD, Kind.ADJUSTMENT)


def name_costs(
    block: IntermediateBlock,
    rows: list[BorderLine],
    costs: ColumnIdentity,
    has_imports: bool,
    has_taxes: bool,
) -> None:
    """Give the rows that count their roles. Imports and taxes may stand elsewhere in the table."""
    unnamed = [row for row in costs.others if row.is_unnamed and row.values.any()]
    guessed = _guessed_value_added(block, rows, costs, unnamed, has_imports)
    if guessed is None and has_imports and has_taxes:
        guessed = unnamed
    added = costs.value_added | {row: costs.others[row] for row in guessed or ()}
    for row, sign in added.items():
        row.role = _value_added_role(row, sign, is_alone=len(added) == 1)
    for row in guessed or ():
        row.is_guess = len(added) > 1 or not has_imports
    others = {row: sign for row, sign in costs.others.items() if row not in added}
    _name_other_costs(others, costs.output, has_imports, may_guess=guessed is not None)


def _value_added_role(row: BorderLine, sign: int, is_alone: bool) -> Role:
    suggested = row.suggested_role
    if row.is_inside:
        return UNCLEAR
    if suggested is None or suggested == GROSS:
        code = "gross" if is_alone else "other"
    elif suggested.kind in LEVIED:
        code = "taxes"
    else:
        code = suggested.code if suggested.kind is Kind.VALUE_ADDED else "other"
    return Role(Kind.VALUE_ADDED, code, sign)


def _name_other_costs(
    costs: dict[BorderLine, int], output: Array, has_imports: bool, may_guess: bool
) -> None:
    """In a table that shows no imports, the largest unnamed cost is taken for them."""
    has_imports |= any(row.suggested_role == IMPORTS for row in costs)
    unnamed = [row for row in costs if row.is_unnamed and not has_imports]
    largest = max(unnamed, key=lambda row: row.values.sum(), default=None)
    for row, sign in costs.items():
        # What residents buy abroad is one of several adjustments, and the others are left out too.
        if not row.values.any() and (row.is_unnamed or row.suggests(Kind.PURCHASES_ABROAD)):
            continue
        row.is_guess = row.is_unnamed
        if row.is_inside or (row.is_unnamed and not may_guess):
            row.role = UNCLEAR
        elif row.suggests(Kind.MARGINS):
            row.role = MARGINS
        elif row.suggests(*_IMPORTED) or row is largest:
            row.role = Role(Kind.IMPORTED_INPUTS, partner_of(row.label.texts), sign)
        elif row.values.sum() > _MOST_TAXES * output.sum() and not row.label.row_role:
            row.role = UNCLEAR
        else:
            row.role = Role(Kind.PRODUCT_TAXES, sign=sign)


def _guessed_value_added(
    block: IntermediateBlock,
    rows: list[BorderLine],
    costs: ColumnIdentity,
    unnamed: list[BorderLine],
    has_imports: bool,
) -> list[BorderLine] | None:
    """The unnamed rows that are value added, by where they stand; None if nothing tells."""
    paid = [row for row in costs.others if reaches_final_use(block, row)]
    unpaid = [row for row in unnamed if row not in paid]
    if not unpaid or any(row.suggested_role == GROSS and row.values.any() for row in rows):
        return []
    if costs.value_added:
        is_after_named = unpaid[0].at > min(row.at for row in costs.value_added)
        return unpaid if paid or is_after_named else None
    shows_imports = has_imports or any(row.suggested_role == IMPORTS for row in costs.others)
    return unpaid if _stand_as_value_added(unpaid, rows, bool(paid), shows_imports) else None


def _stand_as_value_added(
    unpaid: list[BorderLine], rows: list[BorderLine], has_paid: bool, shows_imports: bool
) -> bool:
    """Whether the rows that final users do not pay form one group, apart from the other costs."""
    if any(row.adds_block and unpaid[0].at < row.at < unpaid[-1].at for row in rows):
        return False
    places = {row.at for row in unpaid}
    if len(unpaid) == 1 or any(set(row.parts or ()) == places for row in rows):
        return has_paid or shows_imports
    # A sum of these and of rows that final users pay may be value added, or else GDP.
    return has_paid and not any(places < set(row.parts or ()) for row in rows if not row.adds_block)
