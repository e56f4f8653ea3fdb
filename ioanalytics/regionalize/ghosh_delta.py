"""Flegg's delta without a survey: where the Ghosh model best predicts official output."""

import dataclasses
from collections.abc import Sequence

import numpy as np
import pandas as pd

from ioanalytics.accuracy.measures import MEASURES
from ioanalytics.regionalize.calibration import (
    DELTA_COLUMNS,
    Calibration,
    boundary_notes,
    delta_grid,
)
from ioanalytics.regionalize.methods import METHODS
from ioanalytics.regionalize.options import Options
from ioanalytics.regionalize.setting import Setting, set_against
from ioanalytics.table import Note, Table
from ioanalytics.table.alignment import in_order_of
from ioanalytics.table.arrays import Array, ratio
from ioanalytics.table.errors import InputError, require_choice
from ioanalytics.table.meaning import in_unit_of

_MEASURED = {
    False: (
        "On 94 provincial tables of China and Mexico, this one-year form always gave delta 0. It "
        "reproduces an established practice, and says nothing about the region's trade."
    ),
    True: (
        "On China's provinces, this two-year form gave a delta on a boundary for half of them. "
        "It hardly agreed with the surveys' delta, and gave worse multipliers than the default."
    ),
}


def calibrate_by_ghosh(
    cases: Sequence[tuple[Table, Table] | tuple[Table, Table, Table]],
    method: str = "flq",
    *,
    measure: str = "mape",
    step: float = 0.01,
    size: str | None = None,
) -> Calibration:
    """Search delta for the best prediction of output, `x' = p' (I - B)^-1` with `B = Z / x` by row.

    In a case `(national, accounts)`, `p` is official value added. In `(national, accounts, later
    accounts)`, `p` is output less local inputs, grown with each sector's value added, and the later
    output is predicted. This is established practice in Iran; the notes say how it fared.

    Args:
        cases: One case for each region, in either form.
        method: A method that has a delta, such as "flq".
        measure: The error measure, such as "mape"; see `error_measures`.
        step: The distance between the deltas that are tried.
        size: What measures a region's size: "output", "value_added" or "employment". By default it
            is output, given or estimated.

    Returns:
        A `Calibration`, whose `delta()` is the best one.

    >>> from ioanalytics import SyntheticEconomy
    >>> economy = SyntheticEconomy(regions=3, sectors=5)
    >>> calibrate_by_ghosh([(economy.national(2020), economy.accounts(2020)[0])], step=0.25).delta()
    0.0
    """
    grid = delta_grid(method, step)
    require_choice("measure", measure, MEASURES)
    if not cases or method.startswith("sflq"):
        raise InputError(
            "The Ghosh model needs some accounts, and fits one delta: use flq or aflq."
        )
    curves, notes = [], [Note("ghosh-delta", _MEASURED[len(case) > 2]) for case in cases]
    for national, accounts, *later in cases:
        for table in (accounts, *later):
            if not (table.has("output") and table.has("value_added")) or table.has_missing:
                raise InputError(f"{table.title} must give every sector's output and value added.")
        setting = set_against(national, accounts, "domestic", Options(size=size))
        target = None
        if later:
            target, renamed = in_order_of(later[0], setting.accounts)
            target, converted = in_unit_of(target, setting.accounts)
            notes += renamed + converted
        curves.append([_error(setting, method, delta, target, measure) for delta in grid.tolist()])
        notes += setting.notes

    places = [(case[1].region, case[1].year) for case in cases]
    fitted = [*zip(places, np.array(curves), strict=True), ((None, None), np.mean(curves, axis=0))]
    rows = [
        (
            *place,
            None,
            grid[np.nanargmin(abs(curve))],
            curve[np.nanargmin(abs(curve))],
            np.nan,
            np.nan,
        )
        for place, curve in fitted
    ]
    deltas = pd.DataFrame(rows, columns=DELTA_COLUMNS).astype({"year": "Int64"})
    points = [
        (*place, *point) for place, curve in fitted[:-1] for point in zip(grid, curve, strict=True)
    ]
    frame = pd.DataFrame(points, columns=["region", "year", "delta", "error"])
    return Calibration(deltas, frame, tuple(dict.fromkeys([*boundary_notes(deltas, grid), *notes])))


def _error(setting: Setting, method: str, delta: float, later: Table | None, measure: str) -> float:
    options = dataclasses.replace(setting.options, delta=delta)
    table = METHODS[method].estimate(dataclasses.replace(setting, options=options))
    flows, output = table.part("intermediate", "domestic").values, setting.output
    primary: Array = setting.accounts.by_sector("value_added")
    official = output
    if later is not None:
        primary = (output - flows.sum(axis=0)) * ratio(later.by_sector("value_added"), primary)
        official = later.by_sector("output")
    predicted = np.linalg.solve(np.eye(len(output)) - ratio(flows, output[:, None]).T, primary)
    return float(MEASURES[measure].compute(predicted, official))
