"""The effects in every region of a change in final demand for one region's products."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ioanalytics.analysis.coefficients import System, system_of
from ioanalytics.analysis.households import (
    Budget,
    household_budget,
    require_income,
    wage_coefficients,
)
from ioanalytics.analysis.impact import effects_frame, with_wages_of_households
from ioanalytics.multiregion.interface import Model
from ioanalytics.table import Note
from ioanalytics.table.alignment import ByCode, vector_on
from ioanalytics.table.arrays import Array, marked, shares
from ioanalytics.table.display import with_notes
from ioanalytics.table.errors import NotProductiveError, listed, require_choice
from ioanalytics.table.plausibility import demand_size_notes


def impact_across_regions(
    model: Model, region: str, demand: ByCode, households: str, incomes: Mapping[str, float] | None
) -> pd.DataFrame:
    """The columns of `ioanalytics.impact` after `affected_region`, with notes in `attrs`."""
    require_choice("region", region, model.regions)
    buyer = model.regions.index(region)
    change = vector_on(demand, model.sectors, "the demand", 0.0)
    direct, notes = _placed(model, buyer, change)
    systems = [system_of(table) for table in model.producer_tables]
    simple = model.solve(direct[None])[0]
    effects = {"direct": direct, "indirect": simple - direct}
    budgets = _budgets(model, systems, households, incomes)
    notes += demand_size_notes(change, model.tables[buyer])
    notes += [note for budget in budgets for note in budget.notes]
    if budgets:
        effects["induced"] = _induced(model, systems, households, budgets, simple)
    else:
        text = f"No induced effect: the tables lack wages or the final category {households}."
        notes.append(Note("no-induced-effect", text))

    by_producer = [
        effects_frame(system, {k: v[at] for k, v in effects.items()}, model.imported[at])
        for at, system in enumerate(systems)
    ]
    frames = [_summed(by_producer[span]) for span in model.spans]
    for at, budget in enumerate(budgets):
        frames[at] = with_wages_of_households(frames[at], households, budget.wage_share)
    frame = pd.concat(frames, keys=model.regions, names=["affected_region"]).reset_index(level=0)
    return with_notes(frame.reset_index(drop=True), notes)


def _placed(model: Model, buyer: int, change: Array) -> tuple[Array, list[Note]]:
    """Demand by the producer that meets it: the buyer, or its suppliers of what it lacks."""
    span = model.spans[buyer]
    lacking = ~model.output[span].any(axis=0) & (change != 0)
    sources = shares(model.sales[buyer], axis=0) * lacking
    bought = sources.any(axis=0)
    direct = sources * change
    # The parts of a split country share the demand as they share its output.
    weights = np.where(model.output[span].any(axis=0), model.output[span], 1.0)
    direct[span] += shares(weights, axis=0) * change * ~bought
    notes = [
        Note(topic, f"{model.regions[buyer]} has no output in {codes}, so that demand {fate}.")
        for topic, products, fate in (
            ("demand-from-regions", bought, "goes to the provinces that supply it"),
            ("demand-imported", lacking & ~bought, "is met by imports"),
        )
        if (codes := listed(marked(model.sectors, products)))
    ]
    return direct, notes


def _budgets(
    model: Model, systems: list[System], households: str, incomes: Mapping[str, float] | None
) -> list[Budget]:
    """Each region's households; none if the tables lack wages or their consumption."""
    has_wages = all(wage_coefficients(system) is not None for system in systems)
    if not (has_wages and model.final_use(households).any()):
        return []
    given = (
        [None] * len(model.regions)
        if incomes is None
        else vector_on(incomes, model.regions, "household income").tolist()
    )
    for income in given:
        require_income(income)
    pairs = zip(model.tables, given, strict=True)
    return [household_budget(table, households, income) for table, income in pairs]


def _induced(
    model: Model, systems: list[System], households: str, budgets: list[Budget], simple: Array
) -> Array:
    """`L C (I - W L C)^-1 W x`: `W` gives each region's wages, and `C` what a unit of them buys."""
    wages = model.one_region_each(np.array([wage_coefficients(system) for system in systems]))
    from_sectors = np.array([budget.income * (1 - budget.wage_share) for budget in budgets])
    per_wage = model.solve(model.final_use(households) / from_sectors[:, None, None])
    returning = np.tensordot(wages, per_wage, axes=([1, 2], [1, 2]))
    if (gain := abs(np.linalg.eigvals(returning)).max()) >= 1:
        raise NotProductiveError(
            "The interregional model is not productive: spending one unit of wages creates "
            f"{gain:.3g} units of new wages. Give all income of households with "
            "`household_income=`."
        )
    earned = np.linalg.solve(np.eye(len(budgets)) - returning, (wages * simple).sum(axis=(1, 2)))
    return np.tensordot(earned, per_wage, axes=1)


def _summed(frames: list[pd.DataFrame]) -> pd.DataFrame:
    if len(frames) == 1:
        return frames[0]
    return (
        pd.concat(frames).groupby(["sector", "effect"], sort=False).sum(min_count=1).reset_index()
    )
