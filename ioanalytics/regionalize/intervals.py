"""80% intervals for the multipliers of estimated tables, from measured errors.

An estimate errs in the indirect effect, such as `multiplier - 1`, and roughly in proportion to it.
So an interval is that effect times the 10th and the 90th percentile of true over estimated.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ioanalytics.accuracy.comparison import aligned_system
from ioanalytics.analysis.coefficients import System, system_of
from ioanalytics.analysis.leontief import checked_inverse
from ioanalytics.analysis.multipliers import effect_coefficients
from ioanalytics.regionalize.default_bands import DEFAULT_BANDS
from ioanalytics.table import Table
from ioanalytics.table.arrays import Array, ratio, shares
from ioanalytics.table.errors import InputError, NotProductiveError
from ioanalytics.table.estimate import Estimate
from ioanalytics.table.precision import NEGLIGIBLE

_QUANTILES = (0.1, 0.9)
"""80% of the errors lie between them."""

DEFAULT_SOURCE = "default: errors on provincial tables of China and Mexico"


class ErrorBand(NamedTuple):
    """The factors on the indirect effect that bound an 80% interval."""

    low: float
    high: float

    def interval(self, multipliers: Array, direct: Array | float = 1.0) -> tuple[Array, Array]:
        """The lower and upper ends around some multipliers, whose `direct` effect is known.

        >>> ErrorBand(0.5, 1.5).interval(np.array([2.0]))
        (array([1.5]), array([2.5]))
        """
        ends = direct + np.outer(self, multipliers - direct)
        return ends.min(axis=0), ends.max(axis=0)


TOTAL_IMPORTS_BAND = ErrorBand(0.6, 1.7)
"""Of `auto` given total imports: round numbers that hold about 80% or more in five countries."""


def ceiling(table: Table, coefficients: Array) -> Array:
    """The multipliers of some coefficients if every input were local, even those from abroad.

    Imports that are known only by user are spread like the user's other inputs.
    """
    flows = np.maximum(table.part("intermediate").values, 0)
    flows = flows + shares(flows, axis=0) * np.maximum(table.by_sector("imported_inputs"), 0)
    try:
        inverse = checked_inverse(ratio(flows, table.by_sector("output")), table.sectors)
    except NotProductiveError:
        return np.full(coefficients.shape, np.inf)
    return coefficients @ inverse


class Interval(NamedTuple):
    value: Array
    low: Array
    high: Array


def multiplier_intervals(system: System, band: ErrorBand) -> dict[str, Interval]:
    """Around the multipliers of output, value added, wages and jobs, cut off at their `ceiling`."""
    direct = {name: c for name, c in effect_coefficients(system).items() if c is not None}
    stacked = np.array(list(direct.values()))
    found = {}
    for name, value, most in zip(
        direct, stacked @ system.inverse, ceiling(system.table, stacked), strict=True
    ):
        low, high = band.interval(value, direct[name])
        high = np.minimum(np.maximum(high, value), np.maximum(most, value))
        found[name] = Interval(value, np.minimum(low, value), high)
    return found


def impact_intervals(
    system: System, band: ErrorBand, effects: pd.DataFrame, is_own: "pd.Series[bool]"
) -> dict[str, float]:
    """The ends `NAME_low` and `NAME_high` around the totals of an impact.

    `is_own` marks the effects within the system's region. Their indirect part errs as its
    multipliers do, and their induced part by the same factors.
    """
    own = effects[is_own]
    demand = own["output"][own["effect"] == "direct"].to_numpy()
    ends: dict[str, float] = {}
    for effect, interval in multiplier_intervals(system, band).items():
        name = "wages" if effect == "wage" else effect
        induced = own[name][own["effect"] == "induced"].sum()
        errors = [
            (end - interval.value) @ demand + (factor - 1) * induced
            for end, factor in ((interval.low, band.low), (interval.high, band.high))
        ]
        total = effects[name].sum()
        ends |= {f"{name}_low": total + min(*errors, 0), f"{name}_high": total + max(*errors, 0)}
    return ends


def default_band_of(estimate: Estimate) -> tuple[ErrorBand | None, str]:
    """The band of an estimated table, and the errors that it was measured from."""
    if estimate.knows_imports:
        return TOTAL_IMPORTS_BAND, "default with total imports: five countries"
    delta = ", at delta 0.25" if "flq" in estimate.method else ""
    return default_error_band(estimate.method), DEFAULT_SOURCE + delta


def default_error_band(method: str) -> ErrorBand | None:
    """The 80% error band of a method that is given the accounts alone.

    Args:
        method: A name from `list_methods`.

    Returns:
        An `ErrorBand`; None for a name that is no regionalization method.

    >>> band = default_error_band("flq")
    >>> band.low < 1 < band.high
    True
    """
    return ErrorBand(*DEFAULT_BANDS[method]) if method in DEFAULT_BANDS else None


def error_bands(pairs: Sequence[tuple[Table, Table]]) -> pd.DataFrame:
    """Bands from `(estimate, truth)` pairs: one that leaves out each region, and one from all.

    A region's `coverage` is that of the band measured without it; the last row has their mean.

    Args:
        pairs: Each region's estimated table with its known one.

    Returns:
        One row for each `held_out_region`, and a last one for all, with `low`, `high` and
        `coverage`.

    >>> from ioanalytics import SyntheticEconomy
    >>> surveys = SyntheticEconomy(regions=3, sectors=4).surveys(2020)
    >>> error_bands([(table, table) for table in surveys])[["low", "high"]].iloc[-1].tolist()
    [1.0, 1.0]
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
