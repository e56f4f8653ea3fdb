"""Multipliers, linkages and key sectors (Miller and Blair 2009, ch. 6 and 12)."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ioanalytics.analysis.coefficients import System, system_of
from ioanalytics.analysis.households import (
    Closure,
    close_on_households,
    require_income,
    wage_coefficients,
)
from ioanalytics.table import Note, Table
from ioanalytics.table.arrays import Array, Columns, ranks, ratio, shares
from ioanalytics.table.display import with_notes
from ioanalytics.table.errors import InputError
from ioanalytics.table.precision import DUST

_CLASSES = np.array(["weak", "forward", "backward", "key"], dtype=object)


class Multipliers(NamedTuple):
    """`sectors` has a row a sector, and `satellites` a row a satellite and sector."""

    sectors: Columns
    satellites: Columns
    notes: list[Note]


def multipliers(
    table: Table,
    basis: str = "domestic",
    households: str = "households",
    *,
    household_income: float | None = None,
) -> pd.DataFrame:
    """Each sector's multipliers and linkages, per unit of final demand.

    Output multipliers are the column sums of `L`; the others are their coefficients times `L`.
    Backward linkages are column sums of `L`, and forward ones row sums of the Ghosh inverse, each
    over its mean in the sectors that produce. A `key` sector has both above 1.

    Args:
        table: A symmetric or supply-use table.
        basis: "domestic" flows, "total" flows, or total flows over "supply" (output plus imports).
        households: The final category that wages are spent on, for type II effects.
        household_income: All income of households, in the table's unit. By default it is all wages,
            or all household consumption if that is more.

    Returns:
        One row a sector. A figure that the table has no data for is NaN. What was assumed is in its
        `attrs["notes"]`.

    >>> from ioanalytics import table_from_frames
    >>> flows = pd.DataFrame([[50.0, 10.0], [0.0, 0.0]], index=["a", "b"], columns=["a", "b"])
    >>> output = pd.Series({"a": 100.0, "b": 40.0})
    >>> table = table_from_frames("X", 2020, intermediate=flows, output=output, origin="domestic")
    >>> multipliers(table)["output_multiplier"].tolist()
    [2.0, 1.5]
    """
    system = system_of(table, basis)
    found = compute_multipliers(system, households, household_income)
    frame = pd.DataFrame(found.sectors).set_index("sector")
    return with_notes(frame, [*system.notes, *found.notes])


def satellite_multipliers(
    table: Table,
    basis: str = "domestic",
    households: str = "households",
    *,
    household_income: float | None = None,
) -> pd.DataFrame:
    """The multipliers of every satellite account, such as jobs or emissions, by sector.

    Args:
        table: A symmetric or supply-use table.
        basis: "domestic" flows, "total" flows, or total flows over "supply" (output plus imports).
        households: The final category that wages are spent on, for type II effects.
        household_income: All income of households, in the table's unit. By default it is all wages,
            or all household consumption if that is more.

    Returns:
        One row for each `satellite` and `sector`, with its `coefficient`, `multiplier` and
        `type_ii_multiplier`. What was assumed is in its `attrs["notes"]`.

    >>> from ioanalytics import add_satellite, table_from_frames
    >>> flows = pd.DataFrame([[20.0, 10.0], [0.0, 0.0]], index=["a", "b"], columns=["a", "b"])
    >>> output = pd.Series({"a": 100.0, "b": 40.0})
    >>> table = table_from_frames("X", 2020, intermediate=flows, output=output, origin="domestic")
    >>> table = add_satellite(table, "water", {"a": 400, "b": 0}, "m3")
    >>> satellite_multipliers(table)["multiplier"].tolist()
    [5.0, 1.25]
    """
    system = system_of(table, basis)
    found = compute_multipliers(system, households, household_income)
    return with_notes(pd.DataFrame(found.satellites), [*system.notes, *found.notes])


def effect_coefficients(system: System) -> dict[str, Array | None]:
    """Output, value added, wages and jobs per unit of output; None for what the table lacks."""
    table, jobs = system.table, system.table.employment()
    added = system.per_unit(table.by_sector("value_added"))
    return {
        "output": np.ones(len(table.sectors)),
        "value_added": added if table.has("value_added") else None,
        "wage": wage_coefficients(system),
        "employment": system.per_unit(jobs.col_sums()) if jobs.rows else None,
    }


def compute_multipliers(
    system: System, households: str = "households", income: float | None = None
) -> Multipliers:
    require_income(income)
    table, inverse = system.table, system.inverse
    count = len(table.sectors)
    notes: list[Note] = []
    closure: Closure | None = None
    try:
        closure = close_on_households(system, households, income)
        notes += closure.notes
    except InputError as error:
        notes.append(Note("no-type-ii", f"No type II multipliers: {error}"))

    def both_types(coefficients: Array | None, counts_wages: bool = False) -> tuple[Array, Array]:
        unknown = np.full(count, np.nan)
        if coefficients is None:
            return unknown, unknown
        simple = coefficients @ inverse
        if closure is None:
            return simple, unknown
        induced = coefficients @ closure.induced_output + counts_wages * closure.paid_by_households
        return simple, simple + induced * closure.wage_multipliers

    satellites = table.part("satellite")
    columns: Columns = {"sector": table.sectors, "output": table.by_sector("output")}
    for name, coefficients in effect_coefficients(system).items():
        simple, closed = both_types(coefficients, counts_wages=name in ("value_added", "wage"))
        columns |= {f"{name}_multiplier": simple, f"type_ii_{name}_multiplier": closed}
    supplied = system.ghosh_sums_and_diagonal[0]
    produces = shares(1.0 * (columns["output"] * system.base != 0), axis=0)
    backward = ratio(columns["output_multiplier"], columns["output_multiplier"] @ produces)
    forward = ratio(supplied, supplied @ produces)
    columns |= {
        "backward_linkage": backward,
        "forward_linkage": forward,
        "linkage_class": _CLASSES[2 * (backward > 1 + DUST) + (forward > 1 + DUST)],
        "output_multiplier_rank": ranks(columns["output_multiplier"]),
    }
    intensities = system.per_unit(satellites.values)
    pairs = np.array([both_types(row) for row in intensities]).reshape(-1, 2, count)
    by_satellite = {
        "satellite": [name for name in satellites.rows for _ in range(count)],
        "sector": table.sectors * len(satellites.rows),
        "coefficient": intensities.ravel(),
        "multiplier": pairs[:, 0].ravel(),
        "type_ii_multiplier": pairs[:, 1].ravel(),
    }
    return Multipliers(columns, by_satellite, notes)
