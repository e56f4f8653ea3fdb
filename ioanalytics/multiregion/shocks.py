"""Price shocks and limits on output that spread from some regions to all."""

from collections.abc import Mapping
from functools import cache, partial

import numpy as np
import pandas as pd

from ioanalytics.analysis.coefficients import system_of
from ioanalytics.analysis.cost_changes import CostChanges, absent_cost_notes, cost_changes
from ioanalytics.analysis.held_sectors import idle_notes, solve_holding
from ioanalytics.analysis.prices import PriceEffects, cost_of_living, price_frame
from ioanalytics.analysis.supply import output_limits, shortage_notes, supply_frame
from ioanalytics.multiregion.dense import DenseModel
from ioanalytics.multiregion.flows import MultiRegionTable, partner_origin
from ioanalytics.multiregion.interface import Model
from ioanalytics.multiregion.model import Interregional, model_of
from ioanalytics.table import Note
from ioanalytics.table.alignment import ByCode
from ioanalytics.table.arrays import Array, ratio
from ioanalytics.table.categories import PARTNERS
from ioanalytics.table.errors import InputError, listed, require_choice

ByRegion = Mapping[str, ByCode]

_SURCHARGED = Note(
    "import-surcharge",
    "The struck countries pay the change in imports on top of the other countries' prices, as in "
    "a devaluation; not on what they buy from each other.",
)
_NONE_SPARED = Note(
    "partial-shock",
    "The change in imports holds in every country, so it does not reach their trade with each "
    "other. Select the countries that pay it, or add --own-region.",
)


def price_shock_across_regions(
    regions: MultiRegionTable | Interregional, changes: ByRegion
) -> dict[str, PriceEffects]:
    """`price_shock` in some regions at once, with its effects in each region.

    `changes` has the changes of each region that is struck. The formula is that of `price_shock`,
    with `A` over all regions and sectors (Miller and Blair 2009, ch. 2 and 3). Among provinces,
    `imports` are those from outside the model. Among countries they are also those from each
    country that has no such line itself, as a surcharge on that country's own price.

    >>> from ioanalytics import SyntheticEconomy, estimate_interregional
    >>> economy = SyntheticEconomy(regions=3, sectors=4)
    >>> provinces = estimate_interregional(economy.national(2020), economy.accounts(2020))
    >>> effects = price_shock_across_regions(provinces, {"SYN-01": {"wages": 10}})
    >>> bool(effects["SYN-02"].sectors["price_change"].max() > 0)
    True
    """
    return price_effects_in(model_of(regions), changes)


def supply_shock_across_regions(
    regions: MultiRegionTable | Interregional, changes: ByRegion
) -> dict[str, pd.DataFrame]:
    """`supply_shock` in some regions at once, with its effects in each region.

    `changes` has the changes of each region that is struck. The formula is that of `supply_shock`,
    with `A` over all regions and sectors (Miller and Blair 2009, ch. 3 and 13).

    >>> from ioanalytics import SyntheticEconomy, estimate_interregional
    >>> economy = SyntheticEconomy(regions=3, sectors=4)
    >>> provinces = estimate_interregional(economy.national(2020), economy.accounts(2020))
    >>> effects = supply_shock_across_regions(provinces, {"SYN-01": {"S01": -10}})
    >>> bool(effects["SYN-02"]["output_change"].sum() < 0)
    True
    """
    return supply_effects_in(model_of(regions), changes)


def price_effects_in(model: Model, changes: ByRegion) -> dict[str, PriceEffects]:
    _require_regions(model, changes)
    inner = partner_origin(model.table) if isinstance(model, DenseModel) else "regions"
    outer = tuple(partner for partner in PARTNERS if partner != inner)
    systems = [system_of(table) for table in model.producer_tables]
    costs = [
        cost_changes(system, changes.get(model.regions[home], {}), outer, "")
        for system, home in zip(systems, model.home, strict=True)
    ]
    held = np.array([cost.held for cost in costs])
    push = np.array([cost.push for cost in costs])
    surcharges = _surcharges(model, costs, inner)
    if is_surcharged := bool(surcharges.any()):
        push += model.at_home(model.embodied(surcharges))
    prices = solve_holding(model.solve_left, push, held).solution
    shared = _shared_notes(model, changes, ~np.isnan(held))
    struck = [model.tables[model.regions.index(region)] for region in changes]
    origins = PARTNERS if inner == "abroad" else outer
    shared += absent_cost_notes(struck, list(changes.values()), origins)
    if inner == "abroad" and any(cost.import_prices[inner].any() for cost in costs):
        shared.append(_SURCHARGED if is_surcharged else _NONE_SPARED)
    paid = cache(partial(_prices_paid, model, prices + surcharges))
    by_region = model.mean_by_region(prices)

    def effects(at: int, cost: CostChanges) -> PriceEffects:
        def price_of(origin: str, category: str) -> Array:
            if origin in outer:
                return cost.import_prices[origin]
            at_home, from_others = paid(category)
            return np.asarray((at_home if origin == "domestic" else from_others)[at])

        table, span = model.tables[at], model.spans[at]
        notes = list(system_of(table).notes)
        notes += [note for part in costs[span] for note in part.notes]
        baskets = cost_of_living(table, cost, price_of)
        return PriceEffects(price_frame(table, by_region[at], cost), baskets, [*notes, *shared])

    return {r: effects(at, costs[model.spans[at].start]) for at, r in enumerate(model.regions)}


def supply_effects_in(model: Model, changes: ByRegion) -> dict[str, pd.DataFrame]:
    _require_regions(model, changes)
    systems = [system_of(table) for table in model.producer_tables]
    given = [
        output_limits(system, changes.get(model.regions[home], {}), "")
        for system, home in zip(systems, model.home, strict=True)
    ]
    limits = np.array([found.money for found in given])
    output, final_use = solve_holding(model.solve, np.zeros(limits.shape), limits)
    shared = _shared_notes(model, changes, np.array([found.is_named for found in given]))
    unused = model.by_region(model.output - model.inputs_for(model.output[None])[0])
    parts = list(map(supply_frame, systems, limits, output, final_use))
    effects = {}
    for at, (table, span) in enumerate(zip(model.tables, model.spans, strict=True)):
        frame = _together(parts[span], table.by_sector("output"))
        notes = list(system_of(table).notes)
        notes += [note for part in given[span] for note in part.notes]
        frame.attrs["notes"] = [*notes, *shared, *shortage_notes(table, frame, unused[at])]
        effects[table.region] = frame
    return effects


def _require_regions(model: Model, changes: ByRegion) -> None:
    if not isinstance(changes, Mapping) or not changes:
        raise InputError("Give the changes by region, such as {'IR-01': {'wages': 10}}.")
    for region in changes:
        require_choice("region", region, model.regions)


def _shared_notes(model: Model, changes: ByRegion, is_held: Array) -> list[Note]:
    """A sector that only some of the struck regions lack is no cause for doubt."""
    is_idle = is_held.any(axis=0) & ~(is_held * model.output).any(axis=0)
    text = f"The shock strikes {listed(changes)}, and reaches all regions through their trade."
    return [Note("across-regions", text), *idle_notes(listed(changes), model.sectors, is_idle)]


def _surcharges(model: Model, costs: list[CostChanges], inner: str) -> Array:
    """What each country pays beyond each producer's price, stacked by the buyer."""
    rates = np.array([costs[span.start].import_prices[inner] for span in model.spans])
    is_spared = ~rates[model.home].any(axis=1) & (inner == "abroad")
    return np.asarray(rates[:, None, :] * np.expand_dims(is_spared, 1))


def _prices_paid(model: Model, prices: Array, category: str) -> tuple[Array, Array]:
    """By region and product: the mean change in what a category pays at home, and to the others.

    `prices` are stacked by the buyer.
    """
    bought: Array
    if category == "exports":
        away = model.sales * ~model.is_home
        bought = model.one_region_each(away.sum(axis=0) + model.exports) + away
    else:
        bought = model.final_use(category)
    home, others = (abs(bought) * side for side in (model.is_home, ~model.is_home))
    return (
        ratio((home * prices).sum(axis=1), home.sum(axis=1)),
        ratio((others * prices).sum(axis=1), others.sum(axis=1)),
    )


def _together(parts: list[pd.DataFrame], output: Array) -> pd.DataFrame:
    """The effects in the parts of a split country, added up."""
    frame = parts[0].copy()
    frame["is_limited"] = np.any([part["is_limited"] for part in parts], axis=0)
    for name in ("output_change", "value_added_change", "employment_change", "final_use_change"):
        frame[name] = pd.concat([part[name] for part in parts], axis=1).sum(axis=1, min_count=1)
    frame["output_change_percent"] = 100 * ratio(frame["output_change"], output)
    return frame
