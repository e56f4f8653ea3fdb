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
from ioanalytics.multiregion.flows import MultiRegionTable, imports_by_product, partner_origin
from ioanalytics.multiregion.interface import Model
from ioanalytics.multiregion.model import Interregional, model_of
from ioanalytics.table import Note
from ioanalytics.table.alignment import ByCode
from ioanalytics.table.arrays import Array, ratio
from ioanalytics.table.categories import PARTNERS, falls_under
from ioanalytics.table.display import with_notes
from ioanalytics.table.errors import InputError, listed, require_choice

ByRegion = Mapping[str, ByCode]

_TARIFF = Note(
    "import-surcharge",
    "Among countries, the change in imports is a tariff: it is paid on top of the partner's price.",
)
_OWN_MONEY = Note("devaluation", "Each country's prices are in its own money.")


def price_shock_across_regions(
    regions: MultiRegionTable | Interregional, changes: ByRegion
) -> dict[str, PriceEffects]:
    """`price_shock` in some regions at once, with its effects in each region.

    The formula is that of `price_shock`, with `A` over all regions and sectors (Miller and Blair
    2009, ch. 2 and 3). Among provinces, `imports` are those from outside the model. Among countries
    they are a tariff, paid on top of each partner's price. There `exchange_rate` is a devaluation
    by `d`: the country's own costs are `1 / (1 + d)` of what they were in the world's money, and
    its prices are given in its own.

    Args:
        regions: A multi-region table, or the provinces from `estimate_interregional`.
        changes: For each region that is struck, its changes as in `price_shock`.

    Returns:
        The `PriceEffects` in each region, by its code.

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

    The formula is that of `supply_shock`, with `A` over all regions and sectors (Miller and Blair
    2009, ch. 3 and 13).

    Args:
        regions: A multi-region table, or the provinces from `estimate_interregional`.
        changes: For each region that is struck, its changes as in `supply_shock`.

    Returns:
        The frame of `supply_shock` for each region, by its code.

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
    # The model is solved in the world's money. Each producer's own is worth this much of it.
    money = 1 / (1 + np.array([[cost.devaluation] for cost in costs]) / 100)
    held = _converted(np.array([cost.held for cost in costs]), money)
    tariffs = _tariffs(model, costs, inner)
    push = _cost_push(model, costs, money, tariffs)
    in_world_money = solve_holding(model.solve_left, push, held).solution

    shared = _shared_notes(model, changes, ~np.isnan(held))
    struck = [model.tables[model.regions.index(region)] for region in changes]
    origins = PARTNERS if inner == "abroad" else outer
    shared += absent_cost_notes(struck, list(changes.values()), origins)
    shared += [_TARIFF] if tariffs.any() else []
    shared += [_OWN_MONEY] if (money != 1).any() else []
    paid = cache(partial(_prices_paid, model, in_world_money, tariffs))
    by_region = model.mean_by_region(_converted(in_world_money, 1 / money))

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
        baskets["price_change"] = _converted(
            baskets["price_change"].to_numpy(), 1 / money[span.start]
        )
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
        notes += [*shared, *shortage_notes(table, frame, unused[at])]
        effects[table.region] = with_notes(frame, notes)
    return effects


def _require_regions(model: Model, changes: ByRegion) -> None:
    if not isinstance(changes, Mapping) or not changes:
        raise InputError("Give the changes by region, such as {'IR-01': {'wages': 10}}.")
    for region in changes:
        require_choice("region", region, model.regions)


def _shared_notes(model: Model, changes: ByRegion, is_held: Array) -> list[Note]:
    """A sector that only some of the struck regions lack is no cause for doubt."""
    is_idle = is_held.any(axis=0) & ~(is_held * model.output).any(axis=0)
    text = f"The shock applies to {listed(changes)}, and reaches all regions through their trade."
    return [Note("across-regions", text), *idle_notes(listed(changes), model.sectors, is_idle)]


def _converted(changes: Array, money: Array) -> Array:
    """Price changes in percent, in another currency. One unit of theirs is worth `money` of it."""
    return np.asarray(changes * money + 100 * (money - 1))


def _tariffs(model: Model, costs: list[CostChanges], inner: str) -> Array:
    """What each country pays on top of each imported product's price, by `[buyer, product]`."""
    rates = np.array([costs[span.start].import_prices[inner] for span in model.spans])
    return np.asarray(rates * (inner == "abroad"))


def _cost_push(model: Model, costs: list[CostChanges], money: Array, tariffs: Array) -> Array:
    """In the world's money, by producer."""
    of_imports = np.array([cost.import_push for cost in costs])
    of_own_costs = np.array([cost.push for cost in costs]) - of_imports
    own_share = 1 - model.embodied(np.ones((1, *model.output.shape)))[0] - model.imported
    push = of_imports + of_own_costs * money + 100 * own_share * (money - 1)
    if tariffs.any():
        push += model.at_home(model.embodied(tariffs[:, None, :] * ~model.is_home))
        push += np.einsum("ri,irj->rj", tariffs[model.home], _outside_inputs(model))
    return np.asarray(push)


def _outside_inputs(model: Model) -> Array:
    """Products from beyond the table per unit of output, by `[product, buyer, sector]`."""
    assert isinstance(model, DenseModel)
    bought = imports_by_product(model.table)[:, : model.output.size]
    return ratio(bought.reshape(-1, *model.output.shape), model.output)


def _prices_paid(model: Model, prices: Array, tariffs: Array, category: str) -> tuple[Array, Array]:
    """By region and product: the mean change in what a category pays at home, and to the others."""
    bought: Array
    if category == "exports":
        away = model.sales * ~model.is_home
        bought = model.one_region_each(away.sum(axis=0) + model.exports) + away
    else:
        bought = model.final_use(category)
    home, others = (abs(bought) * side for side in (model.is_home, ~model.is_home))
    imported = others.sum(axis=1)
    if isinstance(model, DenseModel) and partner_origin(model.table) == "abroad":
        # What comes from beyond the table keeps its price, but for the tariff.
        users = [falls_under(code, category) for code in model.table.categories]
        final = imports_by_product(model.table)[:, model.output.size :]
        imported += abs(final.reshape(len(final), len(model.regions), -1)[..., users]).sum(2).T
    return (
        ratio((home * prices).sum(axis=1), home.sum(axis=1)),
        ratio((others * prices).sum(axis=1), imported) + tariffs,
    )


def _together(parts: list[pd.DataFrame], output: Array) -> pd.DataFrame:
    """The effects in the parts of a split country, added up."""
    frame = parts[0].copy()
    frame["is_limited"] = np.any([part["is_limited"] for part in parts], axis=0)
    for name in ("output_change", "value_added_change", "employment_change", "final_use_change"):
        frame[name] = pd.concat([part[name] for part in parts], axis=1).sum(axis=1, min_count=1)
    frame["output_change_percent"] = 100 * ratio(frame["output_change"], output)
    return frame
