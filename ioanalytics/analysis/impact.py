"""The effects of a change in final demand."""

import numpy as np
import pandas as pd

from ioanalytics.analysis.coefficients import System, system_of
from ioanalytics.analysis.households import (
    close_on_households,
    household_budget,
    require_income,
)
from ioanalytics.analysis.multipliers import effect_coefficients
from ioanalytics.table import Note, Table
from ioanalytics.table.alignment import ByCode, vector_on
from ioanalytics.table.arrays import Array, marked, shares
from ioanalytics.table.display import with_notes
from ioanalytics.table.errors import InputError, amount, listed, require_choice
from ioanalytics.table.plausibility import demand_size_notes
from ioanalytics.table.spelling import spelling


def impact(
    table: Table,
    demand: ByCode,
    households: str = "households",
    *,
    household_income: float | None = None,
    demand_by: str | None = None,
) -> pd.DataFrame:
    """Output, value added, wages, imports and jobs by sector, for a change in final demand.

    The `direct` effect is the demand itself, the `indirect` one its supply chain `(L - I) d`, and
    the `induced` one the spending of the wages earned in both; that is left out, with a note, if
    the table lacks wages or household consumption. Imports are those that producers buy as inputs.
    Demand for a sector that the region lacks is met by imports.

    Args:
        table: A symmetric or supply-use table.
        demand: The change by code, for what this region makes, in the table's unit.
        households: The final category that wages are spent on, for type II effects.
        household_income: All income of households, in the table's unit. By default it is all wages,
            or all household consumption if that is more.
        demand_by: On a supply-use table, whether the codes are those of a "product" or an
            "industry". By default they are products, unless only industries have them.

    Returns:
        One row for each `sector` and `effect`, with a column for each figure. What was assumed is
        in its `attrs["notes"]`.

    >>> from ioanalytics import table_from_frames
    >>> flows = pd.DataFrame([[20.0, 10.0], [0.0, 0.0]], index=["a", "b"], columns=["a", "b"])
    >>> output = pd.Series({"a": 100.0, "b": 40.0})
    >>> table = table_from_frames("X", 2020, intermediate=flows, output=output, origin="domestic")
    >>> impact(table, {"a": 80}).groupby("effect")["output"].sum().to_dict()
    {'direct': 80.0, 'indirect': 20.0}
    """
    require_income(household_income)
    system = system_of(table)
    change, notes = _demand_vector(table, demand, demand_by)
    notes += demand_size_notes(change, table)
    wage_share = 0.0
    output = {"direct": change, "indirect": system.inverse @ change - change}
    try:
        closure = close_on_households(system, households, household_income)
        notes += closure.notes
        wage_share = household_budget(system.table, households, household_income).wage_share
        output["induced"] = closure.induced_output * (closure.wage_multipliers @ change)
    except InputError as error:
        notes.append(Note("no-induced-effect", f"No induced effect: {error}"))
    if (unmet := (system.base == 0) & (change != 0)).any():
        text = (
            f"{table.title} has no output in {listed(marked(system.table.sectors, unmet))}, so "
            f"that demand ({amount(change[unmet].sum())}) is met by imports."
        )
        notes.append(Note("demand-imported", text))
    frame = effects_frame(system, output, system.import_coefficients())
    frame = with_wages_of_households(frame, households, wage_share)
    return with_notes(frame, [*system.notes, *notes])


def effects_frame(system: System, output: dict[str, Array], imports: Array) -> pd.DataFrame:
    """What comes with each effect's change in output, one row an effect and sector."""
    table = system.table
    unknown = np.full(len(table.sectors), np.nan)
    known = {name: unknown if c is None else c for name, c in effect_coefficients(system).items()}
    coefficients = {
        "output": 1.0 * (system.base != 0),
        "value_added": known["value_added"],
        "wages": known["wage"],
        "imports": imports,
        "product_taxes": system.per_unit(table.by_sector("product_taxes")),
        "employment": known["employment"],
    }
    changes = np.array(list(output.values()))
    return pd.DataFrame(
        {
            "sector": table.sectors * len(output),
            "effect": [effect for effect in output for _ in table.sectors],
            **{name: (changes * per_unit).ravel() for name, per_unit in coefficients.items()},
        }
    )


def with_wages_of_households(effects: pd.DataFrame, households: str, share: float) -> pd.DataFrame:
    """One more row, if households pay this `share` of their income as wages themselves."""
    if not share:
        return effects
    paid = effects["wages"].sum() * share / (1 - share)
    row = effects.iloc[:1].assign(sector=households, effect="induced")
    figures = row.select_dtypes("number") * 0
    row = row.assign(**figures.assign(wages=paid, value_added=paid))
    return pd.concat([effects, row], ignore_index=True)


def _demand_vector(table: Table, demand: ByCode, by: str | None) -> tuple[Array, list[Note]]:
    """Demand by sector. For a supply-use table, products go through the market shares."""
    if by is not None:
        require_choice("kind of demand", by, ("product", "industry"))
    what = f"the demand for {table.title}"
    if table.kind != "supply-use":
        text = (
            f"The demand is by {by} and {table.title} by {table.axis}; they were matched by code."
        )
        differs = by and table.axis and by != table.axis
        return vector_on(demand, table.sectors, what, 0.0), [
            Note("axes-differ", text)
        ] if differs else []

    codes = (
        {spelling(str(code)) for code, _ in demand.items()} if hasattr(demand, "items") else set()
    )
    are_products, are_industries = (
        codes <= set(map(spelling, side)) for side in (table.products, table.sectors)
    )
    if by == "industry" or (by is None and are_industries and not are_products):
        note = Note("demand-by-industry", "The demand was taken to be for industries' output.")
        return vector_on(demand, table.sectors, what, 0.0), [note]
    by_product = vector_on(demand, table.products, "the demand by product", missing=0.0)
    if unmade := marked(table.products, (by_product != 0) & (table.product_output() == 0)):
        raise InputError(
            f"No industry of {table.title} makes {listed(unmade)}, so that demand is all "
            "imported. Leave it out."
        )
    text = "Demand by product was allocated to industries by their market shares."
    if by is None and are_industries:
        text += (
            " Industries have these codes too; if industries are meant, pass "
            "`demand_by='industry'`."
        )
    market_shares = shares(table.part("supply").values, axis=1)
    return by_product @ market_shares, [Note("demand-by-product", text)]
