"""From a proposed intermediate block to a candidate: close the columns, then the rows."""

import numpy as np

from ioanalytics.table.arrays import Array
from warehouse.readers.flows.borders import BorderLine, Borders
from warehouse.readers.flows.candidates import GUESSED_IMBALANCE, Candidate
from warehouse.readers.flows.cost_roles import name_costs
from warehouse.readers.flows.costs import ColumnIdentity, find_costs
from warehouse.readers.flows.intermediate import IntermediateBlock
from warehouse.readers.flows.parts import (
    Component,
    import_parts,
    imports_within,
    keep_listed_imports,
    may_lie_in,
)
from warehouse.readers.flows.satellites import name_satellites
from warehouse.readers.flows.use_roles import name_uses
from warehouse.readers.flows.uses import RowIdentity, find_uses
from warehouse.readers.layout.model import Content
from warehouse.readers.layout.roles import IMPORTS, OUTPUT, SKIP, UNCLEAR, Kind, Role
from warehouse.readers.layout.rounding import noise


def balanced(
    parts: list[Component],
    stated: BorderLine | None,
    imports: list[IntermediateBlock],
    is_square: bool,
    borders: Borders,
) -> Candidate:
    """Give every line that counts its role.

    `parts` are the use table and any supply table, and `stated` is the line taken for output.
    """
    home, supply = parts[0], parts[1] if len(parts) > 1 else None
    block = home.block
    output = stated.values if stated else supply.block.flows.sum(axis=0) if supply else None
    end = stated if stated in home.rows else None
    costs = find_costs(block, home.rows, output, end, imports)
    made, supplied = _supply_by_product(home, supply, costs, is_square)
    floor = noise(made, block.matrix.unit, len(block.sectors) + len(home.columns))
    columns = [line for line in home.columns if line is not stated]
    _mark_copies(columns, made, floor)
    is_apart = bool(costs.imports) or any(row.suggested_role == IMPORTS for row in costs.others)
    uses = find_uses(columns, supplied, made - block.flows.sum(axis=1), floor, is_apart)
    name_uses(uses, columns)
    _name_rows(home, costs, uses)
    if end and not supply:
        _doubt_hidden_sectors(home, end, uses.signs)
    if stated:
        stated.role = OUTPUT
    _keep_marked_roles([*home.rows, *home.columns, *supplied])
    imported = _imported_parts(home, supply, costs, uses, imports, floor, borders)
    residuals = {"column": costs.residual}
    if supply:
        residuals["supply"] = costs.output - supply.block.flows.sum(axis=0)
    return Candidate(
        [home, *imported, *parts[1:]], costs.output, residuals | {"row": uses.residual}
    )


def _keep_marked_roles(lines: list[BorderLine]) -> None:
    """A line that counts has the role that the user gave it, with the sign that the sums found."""
    for line in lines:
        marked = line.label.marked_role
        if marked and line.role != SKIP:
            sign = marked.sign if line.role == UNCLEAR else line.role.sign
            line.role, line.is_guess = marked._replace(sign=sign), False


def _supply_by_product(
    home: Component, supply: Component | None, costs: ColumnIdentity, is_square: bool
) -> tuple[Array, list[BorderLine]]:
    """Each product's output, and the lines that may add to its supply."""
    if supply:
        return supply.block.flows.sum(axis=1), supply.columns
    if is_square:
        return costs.output, _imports_by_product(home, costs)
    return np.zeros(len(home.block.products)), []


def _name_rows(home: Component, costs: ColumnIdentity, uses: RowIdentity) -> None:
    """Name the costs and satellites, and tell from them whether the flows are domestic."""
    roles = {line.role._replace(sign=1) for line in uses.signs if line.values.any()}
    is_total = any(role.kind is Kind.IMPORTS for role in roles)
    has_taxes = Role(Kind.VALUATION, "product_taxes") in roles
    name_costs(home.block, home.rows, costs, is_total or bool(costs.imports), has_taxes)
    name_satellites(home.rows)
    has_imported_inputs = any(
        row.role.kind is Kind.IMPORTED_INPUTS and row.suggested_role in (IMPORTS, None)
        for row in home.rows
    )
    is_titled = home.block.matrix.origin is Content.DOMESTIC
    if costs.imports or (not is_total and (has_imported_inputs or is_titled)):
        home.content = Content.DOMESTIC
        for line in uses.signs:
            if line.role.kind in (Kind.IMPORTS, Kind.VALUATION) and not line.values.any():
                line.role = SKIP


def _imported_parts(
    home: Component,
    supply: Component | None,
    costs: ColumnIdentity,
    uses: RowIdentity,
    imports: list[IntermediateBlock],
    floor: float,
    borders: Borders,
) -> list[Component]:
    """The matrices of imports that go beside domestic flows, or that lie within total ones."""
    if home.content is Content.TOTAL:
        if any(line.role.kind is Kind.VALUATION for line in uses.signs):
            return []
        fitting = [other for other in imports if may_lie_in(other, home.block, supply is not None)]
        return imports_within(import_parts(fitting, home, floor, borders), uses, floor)
    parts = import_parts(costs.imports, home, floor, borders)
    if len({part.content for part in parts}) < len(parts):
        parts[-1].content = Content.UNCLEAR
    if supply and parts:
        keep_listed_imports(supply, parts, floor)
    return parts


def _mark_copies(columns: list[BorderLine], output: Array, floor: float) -> None:
    """With output and total use among its terms, any row would close. So they are no terms."""
    totals = [output, *(line.values for line in columns if line.adds_block)]
    for line in columns:
        if line.is_unexplained and any(abs(line.values - t).sum() <= 2 * floor for t in totals):
            line.suggested_role = Role(Kind.SUPPLY)


def _doubt_hidden_sectors(
    home: Component, output: BorderLine, signs: dict[BorderLine, int]
) -> None:
    """An unnamed row that sells what an unnamed column produces is a sector, paired with it."""
    values = home.block.matrix.values
    made = [values[output.at, line.at] for line in home.columns if line.is_guess]
    for row in (row for row in home.rows if row.is_guess):
        beyond = sum(sign * values[row.at, s.at] for s, sign in signs.items() if s in home.columns)
        if beyond and np.isclose(made, row.values.sum() + beyond, GUESSED_IMBALANCE, 0).any():
            row.role = UNCLEAR


def _imports_by_product(home: Component, costs: ColumnIdentity) -> list[BorderLine]:
    """A symmetric table may print its supply line as rows, below output."""
    return [
        row
        for row in home.rows
        if row not in costs.others
        and row not in costs.value_added
        and not costs.imports
        and row.suggested_role == IMPORTS
    ]
