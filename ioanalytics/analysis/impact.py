"""The effects of a change in final demand."""

import numpy as np
import pandas as pd

from ioanalytics.analysis.coefficients import System, system_of
from ioanalytics.analysis.households import close_on_households, wage_coefficients
from ioanalytics.table import Note, Table
from ioanalytics.table.alignment import ByCode, vector_on
from ioanalytics.table.arrays import Array, marked, shares
from ioanalytics.table.errors import InputError, amount, listed


def impact(table: Table, demand: ByCode, households: str = "households") -> pd.DataFrame:
    """Output, value added, wages, imports and jobs by sector, for a change in final demand.

    `demand` is for what this region makes, in the table's unit. The `direct` effect is the
    demand itself, the `indirect` one its supply chain `(L - I) d`, and the `induced` one the
    spending of the wages earned in both; that is left out, with a note, if the table lacks wages
    or household consumption. Imports are those that producers buy as inputs. Demand for a sector
    that the region lacks is met by imports. Notes are in the result's `attrs["notes"]`.
    """
    system = system_of(table)
    change, notes = _demand_vector(table, system, demand)
    output = {"direct": change, "indirect": system.inverse @ change - change}
    try:
        closure = close_on_households(system, households)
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
    frame.attrs["notes"] = [*system.notes, *notes]
    return frame


def effects_frame(system: System, output: dict[str, Array], imports: Array) -> pd.DataFrame:
    """What comes with each effect's change in output, one row an effect and sector."""
    table = system.table
    unknown = np.full(len(table.sectors), np.nan)
    jobs = table.part("satellite").rows_with("employment")
    wages = wage_coefficients(system)
    added = system.per_unit(table.by_sector("value_added"))
    coefficients = {
        "output": 1.0 * (system.base != 0),
        "value_added": added if table.has("value_added") else unknown,
        "wages": unknown if wages is None else wages,
        "imports": imports,
        "product_taxes": system.per_unit(table.by_sector("product_taxes")),
        "employment": system.per_unit(jobs.col_sums()) if jobs.rows else unknown,
    }
    changes = np.array(list(output.values()))
    return pd.DataFrame(
        {
            "sector": table.sectors * len(output),
            "effect": [effect for effect in output for _ in table.sectors],
            **{name: (changes * per_unit).ravel() for name, per_unit in coefficients.items()},
        }
    )


def _demand_vector(table: Table, system: System, demand: ByCode) -> tuple[Array, list[Note]]:
    """Demand by sector. For a supply-use table, product codes go through the market shares."""
    codes = {str(code) for code, _ in demand.items()} if hasattr(demand, "items") else set()
    if table.kind == "supply-use" and not codes <= set(table.sectors):
        by_product = vector_on(demand, table.products, "the demand", missing=0.0)
        if unmade := marked(table.products, (by_product != 0) & (table.product_output() == 0)):
            raise InputError(
                f"No industry of {table.title} makes {listed(unmade)}, so that demand is all "
                "imported. Leave it out."
            )
        note = Note("demand-by-product", "Demand by product went to industries by market share.")
        return by_product @ shares(table.part("supply").values, axis=1), [note]
    what = f"the demand for {table.title}"
    return vector_on(demand, system.table.sectors, what, missing=0.0), []
