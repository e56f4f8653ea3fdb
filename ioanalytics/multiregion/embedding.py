"""Putting a country into a world table that holds it only within the rest of the world."""

import dataclasses
from collections.abc import Iterable

import numpy as np
import pandas as pd

from ioanalytics.multiregion.flows import (
    OUTPUT,
    MultiRegionTable,
    Row,
    buyers,
    core_size,
    homes,
    sales_by_buyer,
)
from ioanalytics.multiregion.newcomer import (
    Newcomer,
    in_components_of,
    in_terms_of,
    money_factor,
    nearest_category,
)
from ioanalytics.multiregion.partners import coverage_notes, partner_shares, recorded_trade
from ioanalytics.multiregion.remainder import Places, take_out
from ioanalytics.table import Note, Table
from ioanalytics.table.arrays import Array, marked, ratio, shares
from ioanalytics.table.calendars import years_apart
from ioanalytics.table.categories import role
from ioanalytics.table.errors import InputError, amount, listed, require_choice
from ioanalytics.table.meaning import mixing_notes
from ioanalytics.table.model import require_table
from ioanalytics.table.precision import LAST_DIGIT
from ioanalytics.table.regions import ancestors
from ioanalytics.table.spelling import key
from ioanalytics.table.units import conversion_factor
from ioanalytics.transform.aggregation import Groups, weights_of

_REST_NAMES = ("row", "rest", "restoftheworld", "restofworld", "figw1", "wrlrest")
SAME_YEAR = 0.5
"""Years of two calendars that start within half a year of each other mostly overlap."""
_TINY = 1e-6
"""No country with an input-output table makes less than this share of the rest of the world."""


def embed_country(
    world: MultiRegionTable,
    national: Table,
    trade: pd.DataFrame,
    *,
    sectors: Groups | None = None,
    exchange_rate: float | None = None,
    rest: str | None = None,
    trade_unit: str | None = None,
) -> MultiRegionTable:
    """The world table with one more country, taken out of the region `rest`.

    `trade` gives shares, and the national table the levels. With `M` imported use, `e` exports,
    `m_ri` and `s_ri` the shares of partner `r` in product `i`, and `k` a user in `r`:

        Z[r i, new j] = m_ri M_ij        Z[new i, k] = s_ri e_i Z[rest i, k] / Σ_k Z[rest i, k]

    Each flow comes out of the same flow of the rest of the world, so other countries keep their
    output and value added. These are the usual proportionality assumptions of such tables.

    Args:
        world: A multi-region table of countries.
        national: The country's own table.
        trade: Its trade, with the columns `partner, exports, imports` and optionally the product's
            `code`.
        sectors: A map from the national codes to the world's.
        exchange_rate: National money per unit of the world table's.
        rest: The region that holds the country so far; by default the rest of the world.
        trade_unit: The unit of `trade`, for a check of its sums against the national table.

    Returns:
        The world table with the country as one more region.

    >>> from ioanalytics import multiregion_from_frames, table_from_frames
    >>> lines = pd.MultiIndex.from_product([["A", "ROW"], ["goods"]])
    >>> flows = pd.DataFrame([[100, 50], [40, 50]], lines, lines)
    >>> world = multiregion_from_frames(2020, flows, pd.DataFrame(60, lines, ["A", "ROW"]))
    >>> one = lambda value: pd.Series({"goods": value})
    >>> country = table_from_frames(
    ...     "NEW", 2020, intermediate=one(10).to_frame("goods"), exports=one(5), imports=one(5),
    ...     final=one(10).to_frame("households"), value_added=one(10), output=one(20))
    >>> trade = pd.DataFrame({"partner": ["A"], "exports": [5], "imports": [5]})
    >>> {t.region: float(t.output.sum()) for t in embed_country(world, country, trade).tables}
    {'A': 270.0, 'ROW': 190.0, 'NEW': 20.0}
    """
    require_table(national)
    rest = _rest_of_the_world(world, rest)
    if held := {national.region, *ancestors(national.region)}.intersection(world.regions):
        raise InputError(
            f"The world table has {listed(held)} already. To replace it, first aggregate it with "
            f"{rest} into one region."
        )
    of_rest = world.tables[world.regions.index(rest)]
    factor, notes = money_factor(national, of_rest, exchange_rate)
    country = in_terms_of(world, national, sectors, factor)
    notes += _size_notes(country, of_rest, national)
    notes += mixing_notes(national, of_rest.replace(year=national.year))
    if years_apart(national.year, world.year) > SAME_YEAR:
        text = (
            f"{national.title} was put into the world table of {world.year} without adjusting for "
            "the difference in years."
        )
        notes.append(Note("other-year", text))

    groups = {code: weights_of(code, target) for code, target in (sectors or {}).items()}
    recorded, found = recorded_trade(trade, world.regions, rest, world.sectors, groups)
    notes += found
    sales, at = sales_by_buyer(world), world.regions.index(rest)
    sold_to_rest = np.zeros((len(world.regions), len(world.sectors)))
    np.add.at(sold_to_rest, homes(world), sales[:, :, at])
    # The rest's sales to itself are mostly within its countries, and say nothing of their trade.
    sold_to_rest[at] = 0
    bought_from_rest = sales[list(world.producers).index(rest)].copy()
    bought_from_rest[:, at] = 0
    mix = recorded["imports"].by_product.sum(axis=1)
    imported = _with_unlisted(country, mix if mix.any() else sold_to_rest.sum(axis=0))
    parts = {}
    for flow, levels, pattern in (
        ("exports", country.exports, bought_from_rest),
        ("imports", imported.sum(axis=1), sold_to_rest.T),
    ):
        known = recorded[flow]
        parts[flow], found = partner_shares(
            flow, known, levels, pattern, world.sectors, world.regions
        )
        units = _trade_factors(trade_unit, national, world, factor)
        notes += [*found, *coverage_notes(flow, known, levels, units)]

    purchases = _by_producer(world, parts["imports"], sales[:, :, at])[:, :, None] * imported
    exports = _by_user(world, rest, parts["exports"] * country.exports[:, None])
    grown, places = _grown(world, national.region, rest, country, purchases, exports)
    values, found = take_out(grown, places, rest)
    notes = [*country.notes, *notes, *found]
    return dataclasses.replace(grown, values=values, notes=tuple(dict.fromkeys(notes)))


def _rest_of_the_world(world: MultiRegionTable, named: str | None) -> str:
    found = [named] if named else [code for code in world.regions if key(code) in _REST_NAMES]
    if len(found) != 1:
        raise InputError(
            "Name the region that holds the country so far, the rest of the world, with `rest=`. "
            f"The regions are: {listed(world.regions, 12)}."
        )
    require_choice("region", found[0], world.regions)
    if [name for name, region in world.producers.items() if region == found[0]] != found:
        raise InputError(f"{found[0]} is split into parts, so no country can be taken out of it.")
    return found[0]


def _size_notes(country: Newcomer, rest: Table, national: Table) -> list[Note]:
    held = rest.by_sector("output")
    output = country.closing[OUTPUT][: len(held)]
    excess = output > held * (1 + LAST_DIGIT)
    if excess.any():
        sizes = (
            f"{code} ({amount(made)} against {amount(room)})"
            for code, made, room in zip(
                marked(rest.sectors, excess), output[excess], held[excess], strict=True
            )
        )
        raise InputError(
            f"{national.region} makes more than {rest.region}, which should hold it, in "
            f"{listed(sizes, 3)}. Check the exchange rate, the units and the map; or merge such a "
            "sector with another in the world table."
        )
    share = output.sum() / held.sum()
    text = f"{national.region} makes {share:.2%} of the output of {rest.region}."
    if share < _TINY:
        return [Note("implausible-size", f"{text} Check the exchange rate and the units.")]
    return [Note("share-of-rest", text)]


def _trade_factors(
    unit: str | None, national: Table, world: MultiRegionTable, factor: float
) -> list[float]:
    """To the world's unit: from the one that the trade states, or else from either table's."""
    for target, onward in ((world.unit, 1.0), (national.unit, factor)):
        if unit and target:
            try:
                return [conversion_factor(unit, target) * onward]
            except InputError:
                continue
    return [1.0, factor]


def _with_unlisted(country: Newcomer, mix: Array) -> Array:
    """Imported use, with imports of unnamed products in the mix of all imports."""
    if not country.unlisted.any():
        return country.imported
    text = "Imports that the table gives only by user were assumed to have one mix of products."
    country.notes.append(Note("assumed-import-mix", text))
    return country.imported + np.outer(shares(np.maximum(mix, 0), 0), country.unlisted)


def _by_producer(world: MultiRegionTable, by_partner: Array, sold_to_rest: Array) -> Array:
    """Shares by `[producer, sector]`. A split country's parts sell as they do to the rest."""
    home, sold = homes(world), np.maximum(sold_to_rest, 0)
    together = np.array([sold[home == region].sum(axis=0) for region in home])
    evenly = 1 / np.bincount(home)[home, None]
    return np.asarray(by_partner.T[home] * np.where(together > 0, ratio(sold, together), evenly))


def _by_user(world: MultiRegionTable, rest: str, exports: Array) -> Array:
    """Exports by `[sector, column]`: as the partner uses the rest's product, or else anyone's."""
    size, count, of_column = core_size(world), len(world.sectors), buyers(world)
    use = world.values[:size].reshape(len(world.producers), count, -1)
    fallback = np.zeros(len(of_column))
    fallback[size + nearest_category("households", world) :: len(world.categories)] = 1
    candidates = np.maximum(use[list(world.producers).index(rest)], 0), np.maximum(use.sum(0), 0)
    spread = np.zeros(use.shape[1:])
    for region in range(len(world.regions)):
        users = of_column == region
        weights = np.broadcast_to(fallback[users], (count, users.sum()))
        for candidate in reversed(candidates):
            known = candidate[:, users]
            weights = np.where(known.any(axis=1, keepdims=True), known, weights)
        spread[:, users] = shares(weights, axis=1) * exports[:, [region]]
    return spread


def _grown(
    world: MultiRegionTable,
    region: str,
    rest: str,
    country: Newcomer,
    purchases: Array,
    exports: Array,
) -> tuple[MultiRegionTable, Places]:
    """The world with the country beside it, and so for the moment twice in it."""
    size, count, kinds = core_size(world), len(world.sectors), len(world.categories)
    rest_rows = list(world.producers).index(rest) * count + np.arange(count)
    rest_finals = size + world.regions.index(rest) * kinds + np.arange(kinds)
    of_rest = dict(
        zip(world.closing_rows, world.values[size:, [*rest_rows, *rest_finals]], strict=True)
    )
    in_components_of(country, of_rest)
    part = ratio(country.closing[OUTPUT], of_rest[OUTPUT])
    lacking = [row for row in of_rest if row.block == "satellite" and row not in country.closing]
    if satellites := {row: part * of_rest[row] for row in lacking}:
        text = f"{_codes(satellites)} per unit of output was assumed to be as in {rest}."
        country.notes.append(Note("assumed-components", text))
    closing = country.closing | satellites
    rows = tuple(dict.fromkeys([*world.closing_rows, *closing]))

    height, width = world.values.shape
    old_rows = np.r_[:size, size + count : height + count]
    old_columns = np.r_[:size, size + count : width + count]
    new_rows = size + np.arange(count)
    new_columns = np.r_[new_rows, width + count : width + count + kinds]
    values = np.zeros((size + count + len(rows), width + count + kinds))
    values[np.ix_(old_rows, old_columns)] = world.values
    values[:size, new_columns] = purchases.reshape(size, -1)
    values[np.ix_(new_rows, old_columns)] = exports
    values[np.ix_(new_rows, new_columns)] = country.domestic
    for row, figures in closing.items():
        values[size + count + rows.index(row), new_columns] = figures
    grown = dataclasses.replace(
        world, producers={**world.producers, region: region}, closing_rows=rows, values=values
    )
    may_fall = [role(code) in ("inventories", "discrepancy") for code in world.categories]
    return grown, Places(
        new_rows=new_rows,
        new_columns=new_columns,
        rest_rows=rest_rows,
        rest_columns=np.r_[rest_rows, rest_finals + count],
        stocks=int(rest_finals[nearest_category("inventories", world)]) + count,
        is_stock=np.r_[np.zeros(size + count, dtype=bool), np.tile(may_fall, len(grown.regions))],
    )


def _codes(rows: Iterable[Row]) -> str:
    return listed(row.code for row in rows)
