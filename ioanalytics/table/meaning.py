"""Where two tables meet: one is brought to the other's units, and what else differs is said."""

from typing import Any

import numpy as np

from ioanalytics.table.categories import role
from ioanalytics.table.detail import least_sure
from ioanalytics.table.errors import InputError, amount
from ioanalytics.table.model import Table, require_table
from ioanalytics.table.notes import Note
from ioanalytics.table.units import conversion_factor, currency_name, exchange_factor, parse_unit

_HEADCOUNTS = {"persons", "full-time equivalents"}
"""These are near enough to set against each other, with a warning."""


def convert_unit(table: Table, unit: str) -> Table:
    """The table in another scale of its currency. Satellites keep their own units.

    Args:
        table: A table or accounts that state a unit.
        unit: Another scale of that currency, such as "billion rials".

    Returns:
        The table in that unit.

    >>> import pandas as pd
    >>> from ioanalytics import table_from_frames
    >>> table = table_from_frames("X", 2020, output=pd.Series({"a": 2500.0}), unit="million rials")
    >>> convert_unit(table, "billion rials").output.tolist()
    [2.5]
    """
    require_table(table)
    if table.unit is None:
        raise InputError(f"{table.title} states no unit, so it cannot be converted to '{unit}'.")
    factor = conversion_factor(table.unit, unit)
    if factor == 1:
        return table if table.unit == unit else table.replace(unit=unit)
    return _times(table, factor, unit)


def exchanged(table: Table, unit: str | None, rate: float, rate_unit: str | None = None) -> Table:
    """The table in another currency, at a `rate` of that for one of its own.

    The rate is in the words of `rate_unit`, or else of `unit`: in tomans, if that is in tomans.
    """
    if not 0 < rate < float("inf"):
        raise InputError(f"The exchange rate must be above 0, and is {rate}.")
    if unit is None or table.unit is None:
        text = (
            f"{table.title} was multiplied by the exchange rate {amount(rate)}. It or the accounts "
            "state no unit, so both are taken to be in one scale. If not, load with `unit=`."
        )
        factor, note = rate, Note("unit-assumed", text)
    else:
        quoted = rate_unit or unit
        factor = conversion_factor(quoted, unit) / exchange_factor(quoted, table.unit, rate)
        text = (
            f"Converted from {table.unit} to {unit}, at {amount(rate)} {currency_name(quoted)} for "
            f"one of the {currency_name(table.unit)}."
        )
        note = Note("exchange-rate", text)
    return _times(table, factor, unit).replace(notes=[*table.notes, note])


def _times(table: Table, factor: float, unit: str | None) -> Table:
    blocks = {
        key: block if key[0] == "satellite" else block * factor
        for key, block in table.blocks.items()
    }
    totals = [total.scaled(factor) for total in table.printed_totals]
    return table.replace(blocks=blocks, unit=unit, printed_totals=totals)


def in_unit_of(table: Table, other: Table) -> tuple[Table, list[Note]]:
    """`table` in the units of `other`, satellites too, with notes on all that differs."""
    table, money_notes = _in_money_of(table, other)
    table, satellite_notes = satellites_in_units_of(table, other)
    return table, [*money_notes, *satellite_notes, *mixing_notes(table, other)]


def mixing_notes(table: Table, other: Table) -> list[Note]:
    """A warning for each of axis, valuation and price base in which two tables differ."""
    notes = []
    if {_axis(table), _axis(other)} == {"product", "industry"}:
        text = (
            f"{table.title} is by {_axis(table)} and {other.title} by {_axis(other)}. They were "
            "matched by code, which is inexact where an industry also makes other products."
        )
        notes.append(Note("axes-differ", text))
    if not (_has_money(table) and _has_money(other)):
        return notes
    valuations = {table.valuation, other.valuation}
    if len(valuations) > 1 and (None not in valuations or "purchasers" in valuations):
        text = (
            f"{table.title} is at {valuation_in_words(table)} and {other.title} at "
            f"{valuation_in_words(other)}. Their figures differ by taxes and margins, and nothing "
            "was converted."
        )
        notes.append(Note("valuations-differ", text))
    if _price_year(table) != _price_year(other):
        text = (
            f"{table.title} is at {prices_in_words(table)} and {other.title} at "
            f"{prices_in_words(other)}. They were used as they are; nothing was deflated."
        )
        notes.append(Note("prices-differ", text))
    return notes


def side_file_price_notes(what: str, prices: str, table: Table) -> list[Note]:
    """A warning if a side file of money states another price base than its table has."""
    stated = table.replace(prices=prices)
    text = (
        f"The file of {what} is at {prices_in_words(stated)} and {table.title} at "
        f"{prices_in_words(table)}. Its figures were used as they are; nothing was deflated."
    )
    return [Note("prices-differ", text)] if _price_year(stated) != _price_year(table) else []


def meaning_of_estimate(model: Table, accounts: Table) -> dict[str, Any]:
    """The fields of a table with the structure of `model`, at the level of `accounts`."""
    is_current = accounts.prices is None and model.prices == "current"
    kept = model.detail if model.region == accounts.region else {}
    return {
        "unit": accounts.unit or model.unit,
        "valuation": model.valuation,
        "prices": model.prices if is_current or not _has_money(accounts) else accounts.prices,
        "satellite_units": {**model.satellite_units, **accounts.satellite_units},
        "detail": least_sure([*accounts.detail.items(), *kept.items()]),
    }


def valuation_notes(table: Table) -> list[Note]:
    """A warning if a table's flows include taxes and margins."""
    if table.valuation != "purchasers" or table.kind == "accounts":
        return []
    if table.has("valuation"):
        text = (
            f"{table.title} is at purchasers' prices. It is converted to basic prices before any "
            "analysis."
        )
        return [Note("valuation", text)]
    text = (
        f"{table.title} is at purchasers' prices, and gives no margins and taxes by product. They "
        "therefore count as output of the product, which distorts multipliers. Use a table at "
        "basic prices if there is one."
    )
    return [Note("purchasers-prices", text)]


def valuation_in_words(table: Table) -> str:
    if table.valuation is None:
        return "a valuation that it does not state"
    return "basic prices" if table.valuation == "basic" else f"{table.valuation}' prices"


def prices_in_words(table: Table) -> str:
    if table.prices is not None and table.prices.isdecimal():
        return f"the prices of {table.prices}"
    names = {"previous year": "the previous year's prices", "constant": "constant prices"}
    return names.get(table.prices or "", "current prices")


def _axis(table: Table) -> str | None:
    return "industry" if table.kind == "supply-use" else table.axis


def _price_year(table: Table) -> str:
    """The price base, with prices of the table's own year as current ones."""
    return "current" if table.prices in (None, str(table.year)) else str(table.prices)


def _in_money_of(table: Table, other: Table) -> tuple[Table, list[Note]]:
    if table.unit == other.unit:
        return table, []
    if None in (table.unit, other.unit) and not (_has_money(table) and _has_money(other)):
        return table, []
    if table.unit is None or other.unit is None:
        silent, stated = (table, other) if table.unit is None else (other, table)
        text = (
            f"{silent.title} states no unit; it is taken to be in {stated.unit} too. If it is "
            "not, load it again with `unit=`."
        )
        return table, [Note("unit-assumed", text)]
    text = f"{table.title} was converted from {table.unit} to {other.unit}."
    return convert_unit(table, other.unit), [Note("unit", text)]


def _has_money(table: Table) -> bool:
    return any(name != "satellite" for name, _ in table.blocks)


def satellites_in_units_of(table: Table, other: Table) -> tuple[Table, list[Note]]:
    if not (table.satellite_units or other.satellite_units):
        return table, []
    block, units = table.part("satellite"), dict(table.satellite_units)
    factors, notes = dict.fromkeys(block.rows, 1.0), []
    for code in block.rows:
        twin = _counterpart(table, code, other)
        have, want = units.get(code), other.satellite_units.get(twin or "")
        if twin is None or have == want:
            continue
        if have is None or want is None:
            silent = table if have is None else other
            text = (
                f"{silent.title} states no unit for {role(code)}; it is taken to be in "
                f"{have or want} too. If it is not, load it again with `satellite_units=`."
            )
            notes.append(Note("unit-assumed", text))
        elif {parse_unit(have).measure, parse_unit(want).measure} == _HEADCOUNTS:
            factors[code] = parse_unit(have).scale / parse_unit(want).scale
            text = (
                f"{table.title} counts {have} and {other.title} {want}. The two measures were "
                "treated as the same."
            )
            notes.append(Note("measures-differ", text))
        else:
            factors[code] = conversion_factor(have, want)
            text = f"The {role(code)} of {table.title} was converted from {have} to {want}."
            notes.append(Note("unit", text))
        units[code] = want or have or ""
    if units == table.satellite_units:
        return table, notes
    converted = {("satellite", ""): block * np.array(list(factors.values()))[:, None]}
    totals = [
        total._replace(value=total.value * factors[total.row])
        if total.block == "satellite"
        else total
        for total in table.printed_totals
    ]
    blocks = {**table.blocks, **converted}
    return table.replace(blocks=blocks, satellite_units=units, printed_totals=totals), notes


def _counterpart(table: Table, code: str, other: Table) -> str | None:
    """The satellite of `other` that measures the same thing as `code` does in `table`."""
    if code in table.employment().rows:
        return next(iter(other.employment().rows), None)
    return code if code in other.part("satellite").rows else None
