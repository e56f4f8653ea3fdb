"""Leontief's price model (Miller and Blair 2009, ch. 2)."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from ioanalytics.analysis.coefficients import system_of
from ioanalytics.analysis.cost_changes import CostChanges, Inland, absent_cost_notes, cost_changes
from ioanalytics.analysis.held_sectors import idle_notes, industry_advice, solve_holding
from ioanalytics.table import Note, Table
from ioanalytics.table.alignment import ByCode
from ioanalytics.table.arrays import Array
from ioanalytics.table.categories import PARTNERS, role
from ioanalytics.table.display import as_html

Paid = Callable[[str, str], Array]
"""For an origin and a final category, the change in each product's price."""

_NO_BASKETS = ("inventories", "discrepancy")
"""These are balances, often negative, and cannot weight a mean."""


class PriceEffects(NamedTuple):
    """`sectors` has each sector's `price_change` in percent, and whether it `is_administered`.

    `cost_of_living` has each final `category` with its `purchases` and their mean `price_change`.
    """

    sectors: pd.DataFrame
    cost_of_living: pd.DataFrame
    notes: list[Note]

    def _repr_html_(self) -> str:
        caption = "Price changes in percent, by sector and by final use"
        return as_html(caption, self.sectors, self.cost_of_living, notes=self.notes)


def price_shock(table: Table, changes: ByCode) -> PriceEffects:
    """What changes in costs, and prices that are set from outside, do to all prices.

    A sector's code sets its price. `imports`, `wages`, `taxes`, `surplus` or `value_added` changes
    that cost everywhere, and `wages:CODE` or `imports:CODE` for one sector or product.
    `exchange_rate` is the rise in the price of foreign money.

    With the cost push `Δc`, the set prices `K` and the others `U`, `Δp_U' = (Δp_K' A_KU + Δc_U') (I
    - A_UU)^-1` (Miller and Blair 2009, ch. 2). A category's cost of living is the mean over its
    purchases, imports included.

    Args:
        table: A symmetric or supply-use table.
        changes: The changes in percent, by code.

    Returns:
        A `PriceEffects`, with each sector's price and each category's cost of living.

    >>> from ioanalytics import table_from_frames
    >>> codes = ["fuel", "bread"]
    >>> table = table_from_frames(
    ...     "X",
    ...     2020,
    ...     intermediate=pd.DataFrame([[0.0, 25], [0, 0]], codes, codes),
    ...     final=pd.DataFrame({"households": [25.0, 100]}, codes),
    ...     output=pd.Series([50.0, 100], codes),
    ... )
    >>> effects = price_shock(table, {"fuel": 40})
    >>> effects.sectors["price_change"].tolist(), effects.cost_of_living["price_change"].tolist()
    ([40.0, 10.0], [16.0])
    """
    return price_effects(table, changes, None)


def price_effects(table: Table, changes: ByCode, inland: Inland | None) -> PriceEffects:
    """`price_shock`, where the prices in the rest of the country change as `inland` says."""
    system = system_of(table)
    costs = cost_changes(system, changes, PARTNERS, industry_advice(table), inland)
    held = solve_holding(lambda stack: stack @ system.inverse, costs.push[None], costs.held[None])
    prices = held.solution[0]
    notes = [*system.notes, *costs.notes, *absent_cost_notes([system.table], [changes], PARTNERS)]
    notes += idle_notes(table.title, table.sectors, ~np.isnan(costs.held) & (system.base == 0))
    baskets = cost_of_living(
        system.table, costs, lambda origin, _: costs.import_prices.get(origin, prices)
    )
    return PriceEffects(price_frame(system.table, prices, costs), baskets, notes)


def price_frame(table: Table, prices: Array, costs: CostChanges) -> pd.DataFrame:
    columns = {"price_change": prices + 0.0, "is_administered": ~np.isnan(costs.held)}
    return pd.DataFrame({"sector": table.sectors, **columns})


def cost_of_living(table: Table, costs: CostChanges, paid: Paid) -> pd.DataFrame:
    sums: dict[str, Array] = {}
    for category, bought, change in _purchases(table, costs, paid):
        if role(category) not in _NO_BASKETS:
            sums[category] = sums.get(category, np.zeros(2)) + np.array([bought, change])
    rows = [
        (name, bought, change / bought) for name, (bought, change) in sums.items() if bought > 0
    ]
    return pd.DataFrame(rows, columns=["category", "purchases", "price_change"])


def _purchases(table: Table, costs: CostChanges, paid: Paid) -> Iterator[tuple[str, float, float]]:
    """Each part of a category's purchases: its amount, and that times its change in price."""
    for (name, origin), block in table.blocks.items():
        if name in ("final", "exports"):
            for code, bought in zip(block.cols, block.values.T, strict=True):
                category = code if name == "final" else name
                yield category, bought.sum(), bought @ paid(origin, category)
    lumped, count = table.part("imported_inputs"), len(table.sectors)
    for partner, line in zip(lumped.rows, lumped.values, strict=True):
        for user, bought in zip(lumped.cols[count:], line[count:], strict=True):
            category = "exports" if role(user) == "exports" else user
            yield category, bought, bought * costs.lumped_import_prices[role(partner)]
