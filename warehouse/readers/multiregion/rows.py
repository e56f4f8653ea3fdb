"""What the rows below the sectors are: imports, taxes, value added, satellites, or totals."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ioanalytics.multiregion.assembly import SECTOR, Line
from ioanalytics.table import Note
from ioanalytics.table.arrays import Array
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.precision import ROUNDING_SHARE
from ioanalytics.table.units import UnclearUnit, count_unit_in
from warehouse.readers.layout.model import Axis
from warehouse.readers.layout.roles import (
    GROSS,
    IMPORTS,
    OUTPUT,
    PRODUCTION_TAXES,
    SUMMARIES,
    WAGES,
    Kind,
    Role,
    role_in,
)
from warehouse.readers.layout.vocabulary import meaning
from warehouse.readers.multiregion.headings import Heading, as_code, gap, subtotals
from warehouse.readers.multiregion.labels import Pair

_FROM_ABROAD, _NET_TAXES = Role(Kind.IMPORTED_INPUTS, "abroad"), Role(Kind.PRODUCT_TAXES, "net")
_STORED_AS = {
    IMPORTS: _FROM_ABROAD,
    Role(Kind.PRODUCT_TAXES): _NET_TAXES,
    Role(Kind.PURCHASES_ABROAD): Role(Kind.IMPORTED_INPUTS, "abroad.residents"),
    Role(Kind.ADJUSTMENT): Role(Kind.IMPORTED_INPUTS, "abroad.adjustment"),
}
_GROSS = Line("value_added", "", "gross")


class Rows(NamedTuple):
    """`totals` may be output, and `unknown` rows wait for the columns' sums to tell."""

    lines: list[Line | None]
    totals: list[int]
    unknown: list[int]
    satellite_units: dict[str, str]
    memoranda: list[int]


def row_lines(headings: Sequence[Heading], producers: set[Pair], values: Array) -> Rows:
    """It may overwrite a total of value added with what its components leave of it."""
    found, roles = _sorted_rows(headings, producers, values)
    taxes = PRODUCTION_TAXES if WAGES in roles.values() else _NET_TAXES
    for at in _without_subtotals(roles, headings, values):
        role = taxes if roles[at].kind is Kind.TAXES else roles[at]
        _add_row(found, at, role, headings[at], values)
    _settle_value_added(found.lines, values)
    return found


def _sorted_rows(
    headings: Sequence[Heading], producers: set[Pair], values: Array
) -> tuple[Rows, dict[int, Role]]:
    """The products, totals and unknown rows; and the roles that the other rows' words suggest."""
    sectors, regions = {code for _, code in producers}, {region for region, _ in producers}
    found, roles = Rows([None] * len(headings), [], [], {}, []), {}
    for at, heading in enumerate(headings):
        region, code = heading[:2]
        if region and code in sectors:
            is_imported = region not in regions and _is_abroad(region)
            found.lines[at] = (
                Line("imports", "", code) if is_imported else Line(SECTOR, region, code)
            )
        elif not (values[at].any() or heading.is_spelt_out):
            continue
        elif _is_sum(heading):
            found.totals.append(at)
        elif role := heading.role(Axis.ROW):
            roles[at] = _STORED_AS.get(role, role)
        elif region and code and (region in regions or not producers):
            _add_unpaired(found, at, headings)
        else:
            found.unknown.append(at)
    return found, roles


def _add_unpaired(found: Rows, at: int, headings: Sequence[Heading]) -> None:
    """A region's row without a column is a sector, unless output has closed the table."""
    if any(headings[total].role(Axis.ROW) == OUTPUT for total in found.totals):
        found.memoranda.append(at)
    else:
        found.lines[at] = Line(SECTOR, headings[at].region, headings[at].code)


def _is_sum(heading: Heading) -> bool:
    role = heading.role(Axis.ROW)
    return role.kind in (*SUMMARIES, Kind.GDP) if role else heading.is_total


def _without_subtotals(
    roles: dict[int, Role], headings: Sequence[Heading], values: Array
) -> list[int]:
    places = list(roles)

    def may_hold(whole: int, part: int) -> bool:
        of_whole, of_part = roles[places[whole]], roles[places[part]]
        is_component = of_whole == GROSS and of_part.kind in (Kind.VALUE_ADDED, Kind.TAXES)
        return not headings[places[whole]].is_spelt_out and (is_component or of_whole == of_part)

    repeated = subtotals([values[at] for at in places], may_hold)
    return [at for number, at in enumerate(places) if number not in repeated]


def _add_row(found: Rows, at: int, role: Role, heading: Heading, values: Array) -> None:
    """A row that repeats the earlier ones of its role is left out."""
    line = Line(role.kind.value, "", role.code)
    alike = [
        other
        for other, earlier in enumerate(found.lines)
        if earlier == line or (role == _FROM_ABROAD and earlier and earlier.block == "imports")
    ]
    if alike and gap(values[at], values[alike].sum(axis=0)) <= ROUNDING_SHARE:
        return
    if role.kind is Kind.SATELLITE:
        if (values[alike] * values[at]).any():
            line = line._replace(code=f"other_{as_code(heading.name)}")
        found.satellite_units.update(_unit_of(line.code, heading))
    found.lines[at] = line


def settle_unknown(
    rows: Rows, headings: Sequence[Heading], values: Array, users: Sequence[int], output: Array
) -> list[Note]:
    """Rows of unknown name are satellites if the columns add up without them.

    A lone one is value added if no other row is, and the columns add up with it.
    """
    if not rows.unknown:
        return []
    blocks = [line.block if line else "" for line in rows.lines]
    is_cost = np.array([block not in ("", "satellite", "output") for block in blocks], dtype=float)
    names = listed(f"'{headings[at].name}'" for at in rows.unknown)
    costs, first = (is_cost @ values)[list(users)], rows.unknown[0]
    is_all_that_lacks = gap(costs + values[first, list(users)], output) <= ROUNDING_SHARE
    if "value_added" not in blocks and len(rows.unknown) == 1 and is_all_that_lacks:
        rows.lines[first] = _GROSS
        return [
            Note(
                "unknown-line",
                f"Read as value added, because the columns add up to output with it: {names}.",
            )
        ]
    if "value_added" not in blocks or gap(costs, output) > ROUNDING_SHARE:
        raise InputError(
            f"The row {names} does not pair with a column, and is no known cost. Name it as its "
            "column is named, or Imports, Taxes on products, Wages or Value added; or delete it."
        )
    for at in rows.unknown:
        code = as_code(headings[at].name) or f"row_{at + 1}"
        rows.lines[at] = Line("satellite", "", code)
        rows.satellite_units.update(_unit_of(code, headings[at]))
    return [
        Note(
            "unknown-line",
            "Stored as a satellite account, because the columns add up to output without it: "
            f"{names}.",
        )
    ]


def _is_abroad(region: str) -> bool:
    return role_in("rows", [region]) == IMPORTS or meaning("partners", [region]) == "abroad"


def _unit_of(code: str, heading: Heading) -> dict[str, str]:
    if heading.is_spelt_out:
        return dict.fromkeys([code] if heading.texts[1:] else [], heading.texts[-1])
    try:
        unit = next(filter(None, map(count_unit_in, heading.texts)), None)
    except UnclearUnit:
        return {}
    return {code: unit} if unit else {}


def _settle_value_added(lines: list[Line | None], values: Array) -> None:
    """Beside components, the total keeps only what they leave, as the component `other`."""
    totals = [at for at, line in enumerate(lines) if line == _GROSS]
    added = [at for at, line in enumerate(lines) if line and line.block == "value_added"]
    components = values[[at for at in added if at not in totals]]
    whole = values[totals].sum(axis=0)
    if not (components * whole).any():
        return
    for at in totals:
        lines[at] = None
    if gap(components.sum(axis=0), whole) > ROUNDING_SHARE:
        values[totals[0]] = (whole - components.sum(axis=0)) * (whole != 0)
        lines[totals[0]] = Line("value_added", "", "other")
