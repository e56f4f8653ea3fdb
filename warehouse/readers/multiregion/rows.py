"""What the rows below the sectors are: imports, taxes, value added, satellites, or totals."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ioanalytics.multiregion.assembly import SECTOR, Line
from ioanalytics.table import Note
from ioanalytics.table.arrays import Array
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.units import UnclearUnit, count_unit_in
from warehouse.readers.multiregion.headings import ROUNDING, Heading, as_code, gap, subtotals
from warehouse.readers.multiregion.labels import Pair
from warehouse.readers.vocabulary import meaning

_BY_SENSE = {
    "imports": "imported_inputs abroad",
    "product_taxes": "product_taxes net",
    "purchases abroad": "imported_inputs abroad.residents",
    "adjustment": "imported_inputs abroad.adjustment",
}
_SUMS = ("intermediate", "output", "supply", "gdp")
_GROSS = Line("value_added", "", "gross")


class Rows(NamedTuple):
    """`totals` may be output, and `unknown` rows wait for the columns' sums to tell."""

    lines: list[Line | None]
    totals: list[int]
    unknown: list[int]
    satellite_units: dict[str, str]


def row_lines(headings: Sequence[Heading], core: set[Pair], values: Array) -> Rows:
    """It may overwrite a total of value added with what its components leave of it."""
    sectors, regions = {code for _, code in core}, {region for region, _ in core}
    found = Rows([None] * len(headings), [], [], {})
    senses = {}
    for at, heading in enumerate(headings):
        region, code = heading[:2]
        if region and code in sectors:
            is_imported = region not in regions and _is_abroad(region)
            found.lines[at] = (
                Line("imports", "", code) if is_imported else Line(SECTOR, *heading[:2])
            )
        elif values[at].any() or heading.is_spelt_out:
            sense = heading.meaning("rows")
            if sense in _SUMS or (heading.is_total and not sense):
                found.totals.append(at)
            elif sense:
                senses[at] = _BY_SENSE.get(sense, sense)
            elif region and code and (region in regions or not core):
                found.lines[at] = Line(SECTOR, region, code)
            else:
                found.unknown.append(at)

    places = list(senses)

    def may_hold(whole: int, part: int) -> bool:
        of_whole, of_part = senses[places[whole]], senses[places[part]]
        is_component = of_whole == "value_added gross" and of_part.startswith(("value", "taxes"))
        return not headings[places[whole]].is_spelt_out and (is_component or of_whole == of_part)

    repeated = {places[at] for at in subtotals([values[at] for at in places], may_hold)}
    has_components = "value_added wages" in senses.values()
    by_product = [at for at, line in enumerate(found.lines) if line and line.block == "imports"]
    for at in (at for at in places if at not in repeated):
        taxes = "value_added taxes" if has_components else "product_taxes net"
        block, _, code = (taxes if senses[at] == "taxes" else senses[at]).partition(" ")
        line = Line(block, "", code)
        alike = [other for other in places if found.lines[other] == line]
        if line == Line("imported_inputs", "", "abroad"):
            alike += by_product
        if alike and gap(values[at], values[alike].sum(axis=0)) <= ROUNDING:
            continue
        if block == "satellite":
            is_second_measure = (values[alike] * values[at]).any()
            line = Line(
                block, "", f"other_{as_code(headings[at].name)}" if is_second_measure else code
            )
            found.satellite_units.update(_unit_of(line.code, headings[at]))
        found.lines[at] = line
    _settle_value_added(found.lines, values)
    return found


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
    is_all_that_lacks = gap(costs + values[first, list(users)], output) <= ROUNDING
    if "value_added" not in blocks and len(rows.unknown) == 1 and is_all_that_lacks:
        rows.lines[first] = _GROSS
        return [Note("unknown-line", f"Taken for value added, since it completes costs: {names}.")]
    if "value_added" not in blocks or gap(costs, output) > ROUNDING:
        raise InputError(
            f"The row {names} does not pair with a column, and is no known cost. Name it as its "
            "column is named, or Imports, Taxes on products, Wages or Value added; or delete it."
        )
    for at in rows.unknown:
        code = as_code(headings[at].name) or f"row_{at + 1}"
        rows.lines[at] = Line("satellite", "", code)
        rows.satellite_units.update(_unit_of(code, headings[at]))
    return [Note("unknown-line", f"Kept as a satellite, since costs add up without it: {names}.")]


def _is_abroad(region: str) -> bool:
    return meaning("rows", [region]) == "imports" or meaning("partners", [region]) == "abroad"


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
    if gap(components.sum(axis=0), whole) > ROUNDING:
        values[totals[0]] = (whole - components.sum(axis=0)) * (whole != 0)
        lines[totals[0]] = Line("value_added", "", "other")
