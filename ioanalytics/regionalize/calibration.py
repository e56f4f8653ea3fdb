"""Finding Flegg's delta from survey tables, and how well it carries over to other regions."""

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from ioanalytics.accuracy.comparison import TARGETS, aligned_system, require_target, score
from ioanalytics.accuracy.measures import MEASURES
from ioanalytics.analysis.coefficients import System, system_of
from ioanalytics.regionalize.methods import METHODS, find_method
from ioanalytics.regionalize.options import Options
from ioanalytics.regionalize.setting import Setting, set_against
from ioanalytics.table import Note, Table
from ioanalytics.table.alignment import in_order_of
from ioanalytics.table.arrays import Array, Mask
from ioanalytics.table.calendars import years_apart
from ioanalytics.table.display import as_html
from ioanalytics.table.errors import InputError, listed, require_choice
from ioanalytics.table.meaning import in_unit_of
from ioanalytics.table.precision import DUST, NEGLIGIBLE

DELTA_COLUMNS = ["region", "year", "sector", "delta", "error", "held_out_delta", "held_out_error"]

_FINEST_STEP = 0.001
"""Every step estimates every survey again, and no survey can tell finer deltas apart."""
_COARSEST_STEP = 0.5
"""A wider one would try a single delta above 0."""


@dataclass(frozen=True)
class Calibration:
    """`curves` has the error at each delta for each survey.

    `deltas` has a row for each survey and one, without a region, for all pooled; `sflq` has
    further rows by sector. `error` is at the fitted delta and flatters it. `held_out_error` is at
    the delta fitted without that region, and is what a region without a survey can expect.
    """

    deltas: pd.DataFrame
    curves: pd.DataFrame
    notes: tuple[Note, ...]

    def delta(self, region: str | None = None, year: int = 0) -> "float | dict[str, float]":
        """The pooled delta; or a region's own, from its survey nearest to `year`, if it has one."""
        return chosen_delta(self.deltas, region, year)

    def _repr_html_(self) -> str:
        return as_html("Calibration of delta", self.deltas, notes=self.notes)


class _Case(NamedTuple):
    """One survey, with what is needed to estimate it again at any delta."""

    setting: Setting
    truth: System
    method: str
    target: str
    measure: str

    def estimate(self, delta: float | Array) -> System:
        chosen = (
            delta
            if isinstance(delta, float)
            else dict(zip(self.setting.sectors, delta, strict=True))
        )
        options = dataclasses.replace(self.setting.options, delta=chosen)
        table = METHODS[self.method].estimate(dataclasses.replace(self.setting, options=options))
        return aligned_system(table, self.truth)[0]

    def error(self, estimate: System) -> float:
        ours, true = (require_target(self.target, side) for side in (estimate, self.truth))
        return score(self.measure, self.target, ours, true, self.truth)

    def column_errors(self, estimate: System) -> Array:
        """Each buying sector's own error, as if all other columns were right."""
        ours, true = (require_target(self.target, side) for side in (estimate, self.truth))
        if self.target in ("leontief", "multipliers"):
            ours = np.eye(len(true)) + self.truth.inverse @ estimate.coefficients
            ours = ours.sum(axis=0) if self.target == "multipliers" else ours
        errors = MEASURES[self.measure].compute(np.atleast_2d(ours), np.atleast_2d(true))
        return np.nan_to_num(errors)


def calibrate(
    cases: Sequence[tuple[Table, Table, Table]],
    method: str = "flq",
    *,
    target: str = "multipliers",
    measure: str = "mape",
    step: float = 0.01,
    size: str | None = None,
) -> Calibration:
    """Search delta from 0 to 1 for the least mean error over `(national, accounts, truth)` cases.

    For `bias`, least means nearest to zero. For `sflq`, each sector's delta is the one with the
    least error in its own column, unless one delta for all sectors does better overall.

    Args:
        cases: One `(national, accounts, truth)` for each region with a known table.
        method: A method that has a delta, such as "flq".
        target: What is compared, such as "multipliers" or "flows".
        measure: The error measure, such as "mape"; see `error_measures`.
        step: The distance between the deltas that are tried.
        size: What measures a region's size: "output", "value_added" or "employment". By default it
            is output, given or estimated.

    Returns:
        A `Calibration`, whose `delta()` is the best one.

    >>> from ioanalytics import SyntheticEconomy, regionalize_table
    >>> economy = SyntheticEconomy(regions=3, sectors=4)
    >>> nation, accounts = economy.national(2020), economy.accounts(2020)[0]
    >>> truth = regionalize_table(nation, accounts, "flq", delta=0.5)
    >>> calibrate([(nation, accounts, truth)], step=0.25).delta()
    0.5
    """
    grid = delta_grid(method, step)
    require_choice("target", target, TARGETS)
    require_choice("measure", measure, MEASURES)
    if not cases:
        raise InputError("Calibration needs a survey table.")
    by_sector = method.startswith("sflq")
    prepared = [
        _prepare(case, cases[0][0] if by_sector else case[0], method, target, measure, size)
        for case in cases
    ]
    curves, columns = [], []
    for case in prepared:
        scores = [
            (case.error(system), case.column_errors(system) if by_sector else None)
            for system in map(case.estimate, grid.tolist())
        ]
        curves.append([error for error, _ in scores])
        columns.append([errors for _, errors in scores])
    search = _Search(prepared, grid, np.array(curves), np.array(columns) if by_sector else None)
    curve_rows = [
        (truth.region, truth.year, delta, error)
        for (_, _, truth), curve in zip(cases, curves, strict=True)
        for delta, error in zip(grid, curve, strict=True)
    ]
    deltas = search.report()
    notes = [note for case in prepared for note in case.setting.notes]
    if all(np.allclose(curve, curve[0], rtol=NEGLIGIBLE, atol=NEGLIGIBLE) for curve in curves):
        text = (
            f"The error on {target} is the same at every delta, so these data cannot determine "
            "delta."
        )
        notes.insert(0, Note("flat-curve", text))
    notes += boundary_notes(deltas, grid)
    if deltas["held_out_error"].isna().all():
        text = (
            "The surveys are of one region only, so it is unknown how well this delta suits "
            "other regions."
        )
        notes.append(Note("one-region", text))
    if by_sector and len({case[0].year for case in cases}) > 1:
        notes += [note for case in cases for note in in_order_of(case[0], cases[0][0])[1]]
    frame = pd.DataFrame(curve_rows, columns=["region", "year", "delta", "error"])
    return Calibration(deltas, frame, tuple(dict.fromkeys(notes)))


def delta_grid(method: str, step: float) -> Array:
    """The deltas to try; an error for a method that has none."""
    if "delta" not in find_method(method).options:
        takers = (name for name, entry in METHODS.items() if "delta" in entry.options)
        raise InputError(f"{method} has no delta to calibrate. These do: {listed(takers, 9)}.")
    if not _FINEST_STEP <= step <= _COARSEST_STEP:
        raise InputError(f"Calibration needs a step between {_FINEST_STEP} and {_COARSEST_STEP}.")
    return np.round(np.arange(0, 1 - NEGLIGIBLE, step), 10)


def boundary_notes(deltas: pd.DataFrame, grid: Array) -> list[Note]:
    """A warning on the fits that end at the first or the last delta tried."""
    at_end = deltas[deltas["sector"].isna() & deltas["delta"].isin([grid[0], grid[-1]])]
    fits = zip(at_end["region"].fillna("the pooled fit"), at_end["delta"], strict=True)
    named = listed(dict.fromkeys(f"{region} ({delta:g})" for region, delta in fits))
    text = (
        f"The best delta for {named} is on a boundary of its range (0 to 1). The error has no "
        "minimum inside the range, so do not use this as an estimate of delta."
    )
    return [Note("boundary-delta", text)] if len(at_end) else []


def chosen_delta(deltas: pd.DataFrame, region: str | None, year: int) -> "float | dict[str, float]":
    """The delta that a table of fitted ones gives for a region; by sector if it has such rows."""
    fits = deltas[deltas["region"] == region] if region else deltas[:0]
    if fits.empty:
        fits = deltas[deltas["region"].isna()]
    else:
        fits = fits[fits["year"] == min(fits["year"], key=lambda fitted: years_apart(fitted, year))]
    by_sector = fits[fits["sector"].notna()]
    if by_sector.empty:
        return float(fits["delta"].iloc[0])
    return dict(zip(by_sector["sector"], by_sector["delta"].tolist(), strict=True))


def _prepare(
    case: tuple[Table, Table, Table],
    order: Table,
    method: str,
    target: str,
    measure: str,
    size: str | None,
) -> _Case:
    national, accounts, truth = case
    national = in_order_of(national, order)[0]
    setting = set_against(national, accounts, "domestic", Options(size=size))
    truth = in_unit_of(system_of(truth).table, setting.accounts)[0]
    return _Case(setting, system_of(in_order_of(truth, setting.nation)[0]), method, target, measure)


class _Search(NamedTuple):
    cases: list[_Case]
    grid: Array
    curves: Array
    columns: Array | None

    def fit(self, among: Mask) -> float | Array:
        """The best delta for some of the cases."""
        mean = abs(self.curves[among].mean(axis=0))
        if np.isnan(mean).all():
            raise InputError("The measure is undefined for these surveys; choose another.")
        uniform = float(self.grid[np.nanargmin(mean)])
        if self.columns is None:
            return uniform
        errors = abs(self.columns[among].mean(axis=0))
        # Where delta makes no difference to a column, the common one stands.
        tied = errors <= errors.min(axis=0) + DUST
        by_sector: Array = self.grid[
            np.where(tied, abs(self.grid - uniform)[:, None], np.inf).argmin(0)
        ]
        error = np.mean([self.error(at, by_sector) for at in np.flatnonzero(among).tolist()])
        return by_sector if abs(error) < np.nanmin(mean) else np.full(len(by_sector), uniform)

    def error(self, at: int, delta: float | Array) -> float:
        if isinstance(delta, float):
            return float(self.curves[at, np.searchsorted(self.grid, delta)])
        return self.cases[at].error(self.cases[at].estimate(delta))

    def report(self) -> pd.DataFrame:
        tables = [case.truth.table for case in self.cases]
        regions, every = np.array([table.region for table in tables]), np.arange(len(tables))
        without = {r: self.fit(regions != r) for r in set(regions) if (regions != r).any()}
        pooled = self.fit(every >= 0)
        rows, held_out_errors = [], []
        for at, table in enumerate(tables):
            fitted_alone, other = self.fit(every == at), without.get(table.region, np.nan)
            held_out_errors.append(self.error(at, other) if without else np.nan)
            fit = (fitted_alone, self.error(at, fitted_alone), other, held_out_errors[-1])
            rows += self._rows(table.region, table.year, *fit)
        fitted = float(np.mean([self.error(at, pooled) for at in every.tolist()]))
        rows += self._rows(None, None, pooled, fitted, np.nan, float(np.mean(held_out_errors)))
        return pd.DataFrame(rows, columns=DELTA_COLUMNS).astype({"year": "Int64"})

    def _rows(
        self,
        region: str | None,
        year: int | None,
        delta: float | Array,
        error: float,
        other: float | Array,
        held_out: float,
    ) -> list[tuple[object, ...]]:
        if isinstance(delta, float):
            return [(region, year, None, delta, error, other, held_out)]
        sectors = self.cases[0].setting.sectors
        by_sector = zip(sectors, delta, np.broadcast_to(other, len(sectors)), strict=True)
        return [
            (region, year, None, np.nan, error, np.nan, held_out),
            *(
                (region, year, code, value, np.nan, theirs, np.nan)
                for code, value, theirs in by_sector
            ),
        ]
