"""80% intervals for the output multipliers of estimated tables, from measured errors.

An estimate errs in the indirect effect, `multiplier - 1`, and roughly in proportion to it. So an
interval is that effect times the 10th and the 90th percentile of true over estimated.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ioanalytics.accuracy.comparison import aligned_system
from ioanalytics.analysis.coefficients import system_of
from ioanalytics.analysis.leontief import column_sums_of_inverse
from ioanalytics.regionalize.default_bands import DEFAULT_BANDS
from ioanalytics.table import Table
from ioanalytics.table.arrays import Array, ratio, shares
from ioanalytics.table.errors import InputError, NotProductiveError
from ioanalytics.table.precision import NEGLIGIBLE

_QUANTILES = (0.1, 0.9)
"""80% of the errors lie between them."""

DEFAULT_SOURCE = "default: errors on provincial tables of China and Mexico"


class ErrorBand(NamedTuple):
    """The factors on the indirect effect that bound an 80% interval."""

    low: float
    high: float

    def interval(self, multipliers: Array) -> tuple[Array, Array]:
        """The lower and upper ends around some output multipliers.

        >>> ErrorBand(0.5, 1.5).interval(np.array([2.0]))
        (array([1.5]), array([2.5]))
        """
        ends = 1 + np.outer(self, multipliers - 1)
        return ends.min(axis=0), ends.max(axis=0)


TOTAL_IMPORTS_BAND = ErrorBand(0.6, 1.7)
"""Of `auto` given total imports: round numbers that hold about 80% or more in five countries."""


def ceiling(table: Table) -> Array:
    """The output multipliers if every input were local, even those from abroad.

    Imports that are known only by user are spread like the user's other inputs.
    """
    flows = np.maximum(table.part("intermediate").values, 0)
    flows = flows + shares(flows, axis=0) * np.maximum(table.by_sector("imported_inputs"), 0)
    try:
        return column_sums_of_inverse(ratio(flows, table.by_sector("output")), table.sectors)
    except NotProductiveError:
        return np.full(len(table.sectors), np.inf)


def interval_within(table: Table, band: ErrorBand, multipliers: Array) -> tuple[Array, Array]:
    """A band around a table's output multipliers, cut off at their `ceiling`."""
    low, high = band.interval(multipliers)
    return low, np.minimum(high, np.maximum(ceiling(table), multipliers))


def default_error_band(method: str) -> ErrorBand | None:
    """The band of a regionalization method given accounts alone; None for any other method."""
    return ErrorBand(*DEFAULT_BANDS[method]) if method in DEFAULT_BANDS else None


def error_bands(pairs: Sequence[tuple[Table, Table]]) -> pd.DataFrame:
    """Bands from `(estimate, truth)` pairs: one that leaves out each region, and one from all.

    A region's `coverage` is that of the band measured without it; the last row has their mean.
    """
    ratios: dict[str, list[Array]] = {}
    for estimate, truth in pairs:
        ratios.setdefault(truth.region, []).append(effect_ratios(estimate, truth))
    if not any(table.size for tables in ratios.values() for table in tables):
        raise InputError("No estimate has both a survey table and an indirect effect to measure.")
    rows: list[tuple[str | None, int, float, float, float]] = []
    for region, of_region in ratios.items():
        others = [table for name, tables in ratios.items() if name != region for table in tables]
        if others:
            band = band_of(others)
            rows.append((region, len(others), *band, coverage(band, of_region)))
    everything = [table for tables in ratios.values() for table in tables]
    reached = float(np.mean([row[-1] for row in rows])) if rows else np.nan
    rows.append((None, len(everything), *band_of(everything), reached))
    return pd.DataFrame(rows, columns=["held_out_region", "tables", "low", "high", "coverage"])


def effect_ratios(estimate: Table, truth: Table) -> Array:
    """True over estimated indirect effect, for the sectors that produce and have one."""
    theirs = system_of(truth)
    true = theirs.inverse.sum(axis=0) - 1
    estimated = aligned_system(estimate, theirs)[0].inverse.sum(axis=0) - 1
    usable = (theirs.base > 0) & (estimated > NEGLIGIBLE)
    return np.asarray(true[usable] / estimated[usable])


def band_of(ratios: Sequence[Array]) -> ErrorBand:
    return ErrorBand(*np.quantile(np.concatenate(ratios), _QUANTILES).tolist())


def coverage(band: ErrorBand, ratios: Sequence[Array]) -> float:
    together = np.concatenate(ratios)
    return float(np.mean((together >= band.low) & (together <= band.high)))
