"""A national table in the terms of a world table: its sectors, money, final uses and costs."""

from typing import NamedTuple

import numpy as np

from ioanalytics.analysis.coefficients import system_of
from ioanalytics.multiregion.flows import OUTPUT, MultiRegionTable, Row, is_export
from ioanalytics.table import Note, Table
from ioanalytics.table.arrays import Array, Codes, shares
from ioanalytics.table.block import Block
from ioanalytics.table.categories import PARTNERS, role
from ioanalytics.table.errors import InputError, amount, code_mismatch, listed
from ioanalytics.table.meaning import satellites_in_units_of
from ioanalytics.table.precision import LAST_DIGIT
from ioanalytics.table.units import conversion_factor, currency_name, exchange_factor
from ioanalytics.transform.aggregation import Groups, aggregate_sectors

_NEAREST = {"valuables": "inventories", "discrepancy": "inventories", "inventories": "capital"}
"""Where a final category goes that the world table lacks. Any other goes to households."""


class Newcomer(NamedTuple):
    """The columns are the world's sectors and then its categories.

    `unlisted` is what each user imports of products that the table does not name.
    """

    domestic: Array
    imported: Array
    unlisted: Array
    exports: Array
    closing: dict[Row, Array]
    notes: list[Note]


def money_factor(national: Table, world: Table, rate: float | None) -> tuple[float, list[Note]]:
    """What the national figures are multiplied by. `rate` is national money per unit of world's."""
    if rate is not None and not 0 < rate < float("inf"):
        raise InputError(f"The exchange rate must be a number above 0, not {rate}.")
    if not (national.unit and world.unit):
        silent = "The world table" if national.unit else national.title
        text = (
            f"{silent} states no unit, so both tables were taken to be in the same "
            f"{'scale, such as millions' if rate else 'unit'}. If not, load it again with `unit=`."
        )
        return 1 / (rate or 1), [Note("unit-assumed", text)]
    source, target = currency_name(national.unit), currency_name(world.unit)
    try:
        factor = conversion_factor(national.unit, world.unit)
    except InputError:
        if rate is None:
            raise InputError(
                f"{national.title} is in {national.unit} and the world table in {world.unit}. Give "
                f"`exchange_rate=`: the number of {source} for one of the {target}."
            ) from None
        factor = exchange_factor(national.unit, world.unit, rate)
        text = f"Converted from {national.unit} to {world.unit}, at {amount(rate)} "
        return factor, [Note("exchange-rate", f"{text}{source} for one of the {target}.")]
    if rate not in (None, 1):
        raise InputError(f"Both tables are in {target}; leave out `exchange_rate=`.")
    return factor, []


def in_terms_of(
    world: MultiRegionTable, national: Table, groups: Groups | None, factor: float
) -> Newcomer:
    system = system_of(national)
    table = system.table if groups is None else aggregate_sectors(system.table, groups)
    if set(table.sectors) - set(world.sectors):
        raise InputError(
            f"The sectors of {national.title} are not the world table's "
            f"({code_mismatch(table.sectors, world.sectors)}). Give a map (`sectors=`) from each "
            f"national code to one of: {listed(world.sectors, 8)}."
        )
    for name in ("exports", "value_added"):
        if not table.has(name):
            raise InputError(f"{national.title} lists no {name.replace('_', ' ')}. Add them.")
    sectors, notes = world.sectors, [*system.notes, *table.notes]
    if absent := [code for code in sectors if code not in table.sectors]:
        notes.append(Note("absent-sectors", f"{national.region} makes no {listed(absent)}."))

    def columns(block: Block) -> Array:
        values = np.zeros((len(block.rows), len(sectors) + len(world.categories)))
        values[:, : len(sectors)] = block.on(cols=sectors).values
        for at, code in enumerate(block.cols):
            if code not in sectors and not is_export(code):
                values[:, len(sectors) + nearest_category(code, world)] += block.values[:, at]
        return values * factor

    def use(origin: str | None) -> Array:
        both = table.part("intermediate", origin) + table.part("final", origin)
        return columns(both.on(rows=sectors))

    domestic = use("domestic")
    imported = np.sum([use(origin) for origin in PARTNERS], axis=0)
    exports = table.part("exports", "domestic").on(rows=sectors).row_sums() * factor
    again = table.by_product("exports").sum() * factor - exports.sum()
    if abs(again) > LAST_DIGIT * exports.sum():
        notes.append(Note("re-exports", f"Re-exports of {amount(again)} were left out."))

    closing: dict[Row, Array] = {}
    unlisted = np.zeros(domestic.shape[1])
    for name in ("imported_inputs", "product_taxes", "value_added", "output"):
        block = table.part(name)
        for code, values in zip(block.rows, columns(block), strict=True):
            row = _nearest_row(Row(name, code), world.closing_rows)
            if row.block == "imported_inputs" and row not in world.closing_rows:
                unlisted += values
            else:
                closing[row] = closing.get(row, 0) + values
    counted, satellite_notes = _satellites(table, world)
    closing |= {row: np.pad(values, (0, len(world.categories))) for row, values in counted.items()}
    notes += satellite_notes
    newcomer = Newcomer(domestic, imported, unlisted, exports, closing, notes)
    _close_gaps(newcomer, len(sectors) + nearest_category("discrepancy", world))
    return newcomer


def _satellites(table: Table, world: MultiRegionTable) -> tuple[dict[Row, Array], list[Note]]:
    """The country's own figures for the satellites that the world table has, in its units."""
    # Its money was converted apart, perhaps from another currency.
    converted, notes = satellites_in_units_of(table, world.tables[0])
    own = converted.part("satellite").on(cols=world.sectors)
    jobs = converted.employment().on(cols=world.sectors)
    lines = {code.lower(): line for code, line in zip(own.rows, own.values, strict=True)}
    lines |= {"employment": jobs.col_sums()} if jobs.rows else {}
    wanted = [row for row in world.closing_rows if row.block == "satellite"]
    found = {row: lines[row.code.lower()] for row in wanted if row.code.lower() in lines}
    kept = {row.code.lower() for row in found}
    if lost := [code for code in own.rows if code.lower() not in kept and role(code) not in kept]:
        text = f"The world table has no {listed(lost)}, so that of {table.title} was not used."
        notes.append(Note("satellite-lost", text))
    return found, notes


def nearest_category(code: str, world: MultiRegionTable) -> int:
    """The position of the world's final category that a national one falls under."""
    known: Codes = world.categories
    for name in (code, role(code), _NEAREST.get(role(code), ""), "households"):
        alike = (at for at, other in enumerate(known) if role(other) == name)
        if (at := known.index(name) if name in known else next(alike, None)) is not None:
            return at
    return next(at for at, other in enumerate(known) if not is_export(other))


def in_components_of(newcomer: Newcomer, rest: dict[Row, Array]) -> None:
    """Value added in the world's rows: by the rest of the world's shares, where its own differ."""
    wanted = [row for row in rest if row.block == "value_added"]
    given = [row for row in newcomer.closing if row.block == "value_added"]
    if set(given) <= set(wanted):
        return
    total = np.sum([newcomer.closing.pop(row) for row in given], axis=0)
    sizes = np.maximum([rest[row] for row in wanted], 0)
    weights = shares(np.where(sizes.any(axis=0), sizes, sizes.sum(axis=1, keepdims=True)), axis=0)
    newcomer.closing.update(zip(wanted, weights * total, strict=True))
    if len(wanted) > 1:
        text = "Value added was divided into the world's components as the rest of the world's is."
        newcomer.notes.append(Note("assumed-components", text))


def _nearest_row(row: Row, known: tuple[Row, ...]) -> Row:
    if row in known or row.block == "imported_inputs":
        return row
    return Row(row.block, role(row.code))


def _close_gaps(newcomer: Newcomer, stocks: int) -> None:
    """What the national rows miss goes to stocks, and what its columns miss to a row of its own."""
    count, closing = len(newcomer.exports), newcomer.closing
    output = closing[OUTPUT][:count]
    newcomer.domestic[:, stocks] += output - newcomer.domestic.sum(axis=1) - newcomer.exports
    costs = np.sum(
        [values for row, values in closing.items() if row.block not in ("output", "satellite")],
        axis=0,
    )
    costs += newcomer.domestic.sum(axis=0) + newcomer.imported.sum(axis=0) + newcomer.unlisted
    gap = np.zeros_like(costs)
    gap[:count] = output - costs[:count]
    if (abs(gap[:count]) > LAST_DIGIT * output).any():
        row = Row("imported_inputs", "abroad.discrepancy")
        closing[row] = closing.get(row, 0) + gap
        text = (
            "Inputs and value added in the national table differ from its output by "
            f"{amount(abs(gap).sum())}. That gap is stored as a row of discrepancy."
        )
        newcomer.notes.append(Note("column-residuals", text))
