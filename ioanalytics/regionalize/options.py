"""The choices that a regionalization leaves to the user."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ioanalytics.table import Table
from ioanalytics.table.alignment import ByCode, vector_on
from ioanalytics.table.arrays import Array, Codes
from ioanalytics.table.errors import InputError, require_choice

DEFAULT_DELTA = 0.25
"""The literature's usual value, and near the best one on China's surveys."""
SIZE_MEASURES = ("output", "value_added", "employment")
FINAL_DEMAND_RULES = {
    "output": "each product's national final use, times the region's share of its output",
    "gdp": "national final use, times the region's share of value added",
    "totals": "the accounts' totals by category, spread by the national composition",
    "residual": "not estimated: final use and exports stay one residual",
}


@dataclass(frozen=True)
class Options:
    delta: "float | ByCode" = DEFAULT_DELTA
    size: str | None = None
    final_demand: str | None = None
    known: pd.DataFrame | None = None
    surveys: tuple[Table, ...] = ()

    def __post_init__(self) -> None:
        if self.final_demand is not None:
            require_choice("rule for final demand", self.final_demand, FINAL_DEMAND_RULES)
        if self.size is not None:
            require_choice("size measure", self.size, SIZE_MEASURES)
        if isinstance(self.delta, np.number):
            object.__setattr__(self, "delta", float(self.delta))
        if not isinstance(self.delta, int | float | Mapping | pd.Series):
            raise InputError("Delta must be a number, or values by sector code.")
        one = isinstance(self.delta, int | float)
        for value in [self.delta] if one else dict(self.delta).values():  # type: ignore[arg-type]
            if not 0 <= value < 1:  # type: ignore[operator]
                raise InputError(f"Delta must be at least 0 and below 1, not {value}.")

    def deltas(self, sectors: Codes) -> Array:
        """The delta of each buying sector."""
        if isinstance(self.delta, int | float):
            return np.full(len(sectors), float(self.delta))
        return vector_on(self.delta, sectors, "the deltas by sector")
