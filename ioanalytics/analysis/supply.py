"""A limit on some sectors' output: the mixed model (Miller and Blair 2009, ch. 13)."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ioanalytics.analysis.coefficients import System, system_of
from ioanalytics.analysis.held_sectors import (
    by_sector,
    idle_notes,
    industry_advice,
    percent_changes,
    solve_holding,
)
from ioanalytics.table import Note, Table
from ioanalytics.table.alignment import ByCode
from ioanalytics.table.arrays import Array, Mask, marked, ratio
from ioanalytics.table.display import with_notes
from ioanalytics.table.errors import amount, listed
from ioanalytics.table.precision import NEGLIGIBLE

_WHAT = "the supply limits"


class Limits(NamedTuple):
    """`money` is the given change in each sector's output; NaN if it adjusts or makes nothing."""

    money: Array
    is_named: Mask
    notes: list[Note]


def supply_shock(table: Table, changes: ByCode) -> pd.DataFrame:
    """What a given change in some sectors' output does to the sectors that supply them.

    For these sectors `K` and the others `U`, `Δx_U = (I - A_UU)^-1 A_UK Δx_K` (Miller and Blair
    2009, ch. 13). The final use of `K` takes the rest, as `final_use_change`.

    Args:
        table: A symmetric or supply-use table.
        changes: By code, in percent of output: -10 is a fall of a tenth.

    Returns:
        One row a sector. Changes are in the table's units, except `output_change_percent`. What was
        assumed is in its `attrs["notes"]`.

    >>> from ioanalytics import table_from_frames
    >>> codes = ["crops", "fertilizer"]
    >>> table = table_from_frames(
    ...     "X",
    ...     2020,
    ...     intermediate=pd.DataFrame([[0.0, 0], [25, 0]], codes, codes),
    ...     final=pd.Series([100.0, 25], codes),
    ...     output=pd.Series([100.0, 50], codes),
    ... )
    >>> supply_shock(table, {"crops": -20})["output_change"].tolist()
    [-20.0, -5.0]
    """
    system = system_of(table)
    limits = output_limits(system, changes, industry_advice(table))
    output, final_use = solve_holding(
        lambda stack: stack @ system.inverse.T, np.zeros((1, len(system.base))), limits.money[None]
    )
    frame = supply_frame(system, limits.money, output[0], final_use[0])
    notes = [
        *system.notes,
        *limits.notes,
        *idle_notes(table.title, table.sectors, limits.is_named & (system.base == 0)),
        *shortage_notes(table, frame, system.base - system.flows.sum(axis=1)),
    ]
    return with_notes(frame, notes)


def output_limits(system: System, changes: ByCode, advice: str) -> Limits:
    table = system.table
    advice = f"A supply limit needs a sector's code.{advice}"
    percent, notes = by_sector(percent_changes(changes, _WHAT), table, _WHAT, advice)
    if rising := marked(table.sectors, percent > 0):
        text = f"The output of {listed(rising)} rises. For a fall, give a negative percentage."
        notes.append(Note("rising-supply", text))
    money = np.where(system.base == 0, np.nan, system.base * percent / 100)
    return Limits(money, ~np.isnan(percent), notes)


def supply_frame(system: System, limits: Array, output: Array, final_use: Array) -> pd.DataFrame:
    table = system.table
    output = output * (system.base != 0) + 0.0
    growth, jobs = ratio(output, system.base), table.employment()
    added = table.by_sector("value_added") if table.has("value_added") else np.nan
    return pd.DataFrame(
        {
            "sector": table.sectors,
            "is_limited": ~np.isnan(limits),
            "output_change": output,
            "output_change_percent": 100 * growth,
            "value_added_change": growth * added,
            "employment_change": growth * (jobs.col_sums() if jobs.rows else np.nan),
            "final_use_change": final_use,
        }
    )


def shortage_notes(table: Table, effects: pd.DataFrame, final_use: Array) -> list[Note]:
    """A warning where final use cannot give up as much as the model takes from it."""
    change = effects["final_use_change"].to_numpy()
    lacking = -change - np.maximum(final_use, 0)
    is_short = lacking > NEGLIGIBLE * abs(change)
    text = (
        f"In {table.title}, the remaining output of {listed(marked(table.sectors, is_short))} "
        f"falls short of what other sectors need by {amount(lacking[is_short].sum())}, even with "
        "no final use. Unless imports fill that gap, its buyers must cut output too, and the "
        "loss is larger than shown."
    )
    return [Note("supply-shortage", text)] if is_short.any() else []
