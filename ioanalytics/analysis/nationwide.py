"""A price shock to all provinces, where they are no joint model.

What each buys from the others changes as the same shock changes prices in their national table.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from ioanalytics.analysis.coefficients import system_of
from ioanalytics.analysis.cost_changes import Inland, for_the_nation
from ioanalytics.analysis.prices import PriceEffects, price_effects, price_shock
from ioanalytics.table import Note, Table
from ioanalytics.table.alignment import in_order_of, spelled_like
from ioanalytics.table.arrays import Array, ratio
from ioanalytics.table.errors import listed
from ioanalytics.table.meaning import in_unit_of
from ioanalytics.table.rules import Blocks, add_block
from ioanalytics.transform.aggregation import weighted_sum

ByRegion = Mapping[str, Mapping[str, float]]


def nationwide_price_effects(
    provinces: Sequence[Table], changes: ByRegion, national: Table | None
) -> dict[str, PriceEffects]:
    """The lines that all provinces have strike their nation, or without its table their sum."""
    common = _common_changes(provinces, changes)
    nation = _summed(provinces) if national is None else system_of(national).table
    prices = price_shock(nation, for_the_nation(common)).sectors.set_index("sector")["price_change"]
    from_abroad = _import_shares(nation, None)

    text = (
        "The shock applies to the whole country. So the prices of what each province buys from "
        "the others change as in the national table, and imports means imports from abroad."
    )
    notes = [Note("nationwide-shock", text)]
    if national is None:
        text = (
            "There is no national table on the provinces' sectors, so the sum of the provinces "
            "was used as the nation."
        )
        notes.append(Note("provinces-for-nation", text))
    notes += partial_shock_notes(
        {code for lines in changes.values() for code in lines} - set(common)
    )

    effects = {}
    for table in provinces:
        ours = system_of(table).table
        theirs = spelled_like(nation, ours.sectors)
        order = [theirs.sectors.index(code) for code in in_order_of(theirs, ours)[0].sectors]
        inland_share = 1 - ratio(from_abroad[order], _import_shares(ours, "outside"), 1.0)
        inland = Inland(prices.to_numpy()[order], np.clip(inland_share, 0, 1))
        found = price_effects(table, changes[table.region], inland)
        effects[table.region] = found._replace(notes=[*found.notes, *notes])
    return effects


def partial_shock_notes(codes: set[str]) -> list[Note]:
    """For the lines that strike some provinces and not all."""
    text = (
        f"The change in {listed(sorted(codes))} applies to only some provinces. It does not "
        "change the prices that other provinces pay them, so its effects are too low. A joint "
        "model (`estimate_interregional()`) follows that trade."
    )
    return [Note("partial-shock", text)] if codes else []


def _common_changes(provinces: Sequence[Table], changes: ByRegion) -> dict[str, float]:
    """The codes that every province has a line for, with the mean change, weighted by output."""
    outputs = [in_unit_of(table, provinces[0])[0].output for table in provinces]
    lines = [changes[table.region] for table in provinces]
    common = {}
    for code in (code for code in lines[0] if all(code in given for given in lines)):
        weights = np.array([output.get(code, output.sum()) for output in outputs])
        values = [given[code] for given in lines]
        common[code] = float(np.average(values, weights=weights if weights.any() else None))
    return common


def _import_shares(table: Table, origin: str | None) -> Array:
    """Of each product's use at home, the share of one origin; without one, all that is imported."""

    def use(origin: str | None) -> Array:
        return table.by_product("intermediate", origin) + table.by_product("final", origin)

    return ratio(use(None) - use("domestic") if origin is None else use(origin), use(None))


def _summed(provinces: Sequence[Table]) -> Table:
    """The provinces as one economy, in which their trade with each other is domestic."""
    first = system_of(provinces[0]).table
    members = []
    for table in provinces:
        split = in_unit_of(in_order_of(system_of(table).table, first)[0], first)[0]
        blocks: Blocks = {}
        for (name, origin), block in split.blocks.items():
            # Undivided imports are mostly from the other provinces.
            key = name, "domestic" if origin in ("regions", "outside") else origin
            if name not in ("imports", "satellite"):
                add_block(blocks, key, block)
        members.append(split.replace(blocks=blocks))
    return weighted_sum(members, [1.0] * len(members))
