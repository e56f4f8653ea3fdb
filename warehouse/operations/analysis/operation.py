"""Multipliers with their intervals, value added in exports, and the matrices behind them."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ioanalytics.analysis.coefficients import BASES, System, ghosh_inverse, system_of
from ioanalytics.analysis.export_content import (
    UNALLOCATED,
    compute_export_content,
    why_no_export_content,
)
from ioanalytics.analysis.extraction import compute_extraction
from ioanalytics.analysis.footprints import final_use, money_intensities
from ioanalytics.analysis.multipliers import compute_multipliers
from ioanalytics.regionalize import intervals
from ioanalytics.regionalize.export_intervals import export_intervals, interval_notes
from ioanalytics.table import Note, Table
from ioanalytics.table.arrays import Codes, Columns, ratio
from ioanalytics.table.errors import InputError, require_choice, rounded
from warehouse.engine.estimates import error_band, table_with_estimate
from warehouse.engine.incomes import Incomes, incomes_of
from warehouse.engine.job import Contents, Job, Made, Step, as_columns, result_of, with_names
from warehouse.engine.outcome import Outcome
from warehouse.engine.pairing import with_truths
from warehouse.engine.run import Run, writing
from warehouse.engine.workspace import Workspace
from warehouse.operations.analysis.models import analyze_models
from warehouse.readers.layout.records import Source
from warehouse.store.catalog import Refs, Selection
from warehouse.store.codec import names_of
from warehouse.store.entry import Entry, Slot
from warehouse.store.writers import Picked

_SHOWN = [
    "sector",
    "sector_name",
    "output_multiplier",
    "output_multiplier_low",
    "output_multiplier_high",
    "value_added_multiplier",
    "backward_linkage",
    "forward_linkage",
    "linkage_class",
]


def analyze(
    workspace: Workspace,
    ref: Selection,
    basis: str = "domestic",
    *,
    households: str = "households",
    truth: Refs | None = None,
    matrices: bool = False,
    keep_going: bool = False,
    household_income: float | Source | None = None,
) -> Outcome:
    """Compute and store multipliers, linkages, extraction, footprints and value added in exports.

    Estimated tables get 80% intervals: from their errors against the survey tables `truth`, or
    else from a default. `matrices` also stores the coefficients and both inverses.
    `household_income` is the denominator of type II: a number, or `region, year, value`. The
    summary has a row a sector for one table, and a row a table for many. Footprints come with the
    domestic basis.
    """
    require_choice("basis", basis, BASES)
    if truth is not None and basis != "domestic":
        raise InputError("Intervals are for the domestic basis; leave out --truth or --basis.")
    with writing(workspace, "analyze", keep_going) as run:
        entries = run.catalog.select(ref)
        bands = _measure_bands(run, entries, truth) if truth else {}
        incomes = Incomes(run, household_income)
        chains = analyze_models(run, entries)
        planned = []
        for entry in entries:
            with run.attempt(entry.address):
                inputs = {"table": [entry]}
                parameters = {
                    "basis": basis,
                    "households": households,
                    "footprints_and_extraction": True,
                    **incomes.parameters([entry]),
                }
                band = {"error_band": bands.get(entry.dataset, [])}
                jobs = [Job(MULTIPLIERS, entry.dataset, inputs | band, parameters)]
                if matrices:
                    jobs.append(Job(MATRICES, entry.dataset, inputs, {"basis": basis}))
                planned.append((entry, [*jobs, Job(EXPORT_CONTENT, entry.dataset, inputs)]))
        rows, detail = [], {}
        for entry, (multipliers, *others, exports) in run.each_planned(planned):
            with run.attempt(entry.address):
                made = run.execute(multipliers)
                detail = made[0].rows["multipliers"]
                status = "written" if run.done[-1].is_new else "unchanged"
                for job in others:
                    run.execute(job)
                try:
                    made += run.execute(exports)
                except InputError as error:
                    run.note("", Note("no-export-content", str(error)))
                place = {"dataset": entry.dataset, "region": entry.region, "year": entry.year}
                figures = {k: v for result in made for k, v in result.figures.items()}
                rows.append(place | figures | chains.get(entry.slot, {}) | {"status": status})
    _system.cache_clear()
    if len(entries) == 1 and rows:
        if "value_added_share_of_exports" in rows[0]:
            run.note("", Note("export-share", _export_sentence(rows[0])))
        frame = pd.DataFrame({name: detail[name] for name in _SHOWN if name in detail})
        if frame["sector_name"].isna().all():
            frame["sector_name"] = detail["sector_name_local"]
        return run.outcome(frame.dropna(axis="columns", how="all"))
    return run.outcome(pd.DataFrame(rows))


def _measure_bands(run: Run, entries: Sequence[Entry], truth: Refs) -> dict[str, list[Entry]]:
    """For each dataset, its errors wherever it has a survey: selected for analysis or not."""
    reread, run.rereads_uncommitted = run.rereads_uncommitted, True
    bands = {}
    for dataset in sorted({entry.dataset for entry in entries}):
        pairs = with_truths(run.catalog, run.catalog.select(dataset), truth)[0]
        inputs = {
            "estimate": [estimate for estimate, _ in pairs],
            "truth": [known for _, known in pairs],
        }
        run.execute(Job(ERROR_BAND, dataset, inputs))
        bands[dataset] = [run.done[-1].entry]
    run.rereads_uncommitted = reread
    return bands


@lru_cache(maxsize=1)
def _system(table: Table, basis: str) -> System:
    """A table's results are made one after the other, and share one inverse."""
    return system_of(table, basis)


def _multipliers(job: Job, contents: Contents) -> list[Made]:
    entry, basis = job.input("table"), job.parameters["basis"]
    system = _system(table_with_estimate(entry, contents), basis)
    found = compute_multipliers(
        system, job.parameters["households"], incomes_of(job).get(entry.region)
    )
    sectors = found.sectors
    of_output, of_others = _intervals(job, contents, system) if basis == "domestic" else ({}, {})
    rows = {
        "multipliers": with_names(sectors | of_output, system.table),
        "satellite_multipliers": with_names(found.satellites, system.table),
    }
    if of_others:
        rows["multiplier_intervals"] = {"sector": _each(system.table.sectors), **of_others}
    # The recipe of an earlier release does not ask for these, so it is not outdated without them.
    if job.parameters.get("footprints_and_extraction"):
        rows["extraction"] = {"sector": _each(system.table.sectors), **compute_extraction(system)}
        if basis == "domestic":
            rows |= _footprint_rows(system)
    weights = sectors["output"]
    figures = {
        "mean_output_multiplier": float(
            ratio(sectors["output_multiplier"] @ (weights != 0), (weights != 0).sum())
        ),
        "key_sectors": int((sectors["linkage_class"] == "key").sum()),
    }
    notes = [*system.notes, *found.notes]
    return [result_of(entry, "multipliers", basis, rows=rows, notes=notes, figures=figures)]


def _footprint_rows(system: System) -> dict[str, Columns]:
    """The two factors of the footprints. Their product is many times as long, and left to SQL.

    The intensities of satellites are among their multipliers already.
    """
    use, sectors = final_use(system.table), system.table.sectors
    if not use.users:
        return {}
    by_figure = {"sector": _each(sectors), **money_intensities(system)}
    if (jobs := system.table.employment()).rows not in ((), ("employment",)):
        by_figure["employment"] = system.per_unit(jobs.col_sums())
    output, imported = use.made_here @ system.inverse.T, use.imported
    if use.unallocated.any():
        sectors = (*sectors, UNALLOCATED)
        output = np.column_stack([output, np.zeros(len(output))])
        imported = np.column_stack([imported, use.unallocated])
    categories, destinations = zip(*use.users, strict=True)
    user_at, sector_at = _positions(*output.shape)
    by_user = {
        "category": Picked(categories, user_at),
        "destination": Picked(destinations, user_at),
        "sector": Picked(sectors, sector_at),
        "output": output.ravel(),
        "final_imports": imported.ravel(),
    }
    return {"intensities": by_figure, "output_by_use": by_user}


def _each(codes: Codes) -> Picked:
    """In this form a column is written faster than as a list of texts."""
    return Picked(codes, _positions(1, len(codes))[1])


@lru_cache(maxsize=8)
def _positions(rows: int, cols: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The row and the column of each cell of a flattened matrix."""
    return np.divmod(np.arange(rows * cols), cols)


def _intervals(job: Job, contents: Contents, system: System) -> tuple[Columns, Columns]:
    """Those of the output multipliers, and those of the others, which are stored apart."""
    measured = next(iter(job.inputs.get("error_band", ())), None)
    band, source = error_band(job.input("table"), system.table, measured, contents)
    if band is None:
        return {}, {}
    of_output: Columns = {"interval_source": source}
    of_others: Columns = {
        f"interval_factor_{end}": np.full(len(system.base), factor)
        for end, factor in band._asdict().items()
    }
    for name, (_, low, high) in intervals.multiplier_intervals(system, band).items():
        columns = of_output if name == "output" else of_others
        columns |= {f"{name}_multiplier_low": low, f"{name}_multiplier_high": high}
    return of_output, of_others


def _export_content(job: Job, contents: Contents) -> list[Made]:
    entry = job.input("table")
    table = table_with_estimate(entry, contents)
    if reason := why_no_export_content(table):
        raise InputError(reason)
    system = _system(table, "domestic")
    columns = compute_export_content(system)
    share = ratio(columns["domestic_value_added"].sum(), columns["gross_exports"].sum(), np.nan)
    figures = {"value_added_share_of_exports": float(share)}
    notes = list(system.notes)
    if (columns["gross_exports"] < 0).any():
        text = (
            "Some sectors have negative exports. They were used as they are, and distort the "
            "shares of value added in exports."
        )
        notes.append(
            Note("negative-exports", text).touching(
                np.minimum(columns["gross_exports"], 0), columns["gross_exports"]
            )
        )
    abroad = {name: columns[name] for name in ("exports_abroad", "value_added_abroad")}
    others = {name: column for name, column in columns.items() if name not in abroad}
    rows = {"export_content": with_names(others, system.table)}
    if set(columns["destination"]) != {"abroad"}:
        figures["value_added_abroad"] = float(abroad["value_added_abroad"].sum())
    if "outside" in columns["destination"]:
        keys = {name: columns[name] for name in ("sector", "destination_detail")}
        rows["exports_abroad"] = keys | abroad
    if estimate := table.estimate:
        ends = export_intervals(estimate, columns, table.by_sector("value_added").sum())
        rows["export_intervals"] = {"abroad_basis": [estimate.abroad_basis]}
        rows["export_intervals"] |= {name: np.array([end]) for name, end in ends.items()}
        notes += interval_notes(estimate, not np.isnan(ends["value_added_abroad_low"]))
    return [result_of(entry, "value added in exports", rows=rows, notes=notes, figures=figures)]


def _export_sentence(figures: Mapping[str, Any]) -> str:
    share, abroad = figures["value_added_share_of_exports"], figures.get("value_added_abroad")
    if abroad is None:
        return f"Domestic value added is {share:.2%} of exports."
    outside = f"The region's own value added is {share:.0%} of all its sales outside it."
    if np.isnan(abroad):
        return f"{outside} The table does not say which of those go abroad."
    return f"Value added in exports abroad is about {rounded(abroad)}. {outside}"


def _matrices(job: Job, contents: Contents) -> list[Made]:
    entry, basis = job.input("table"), job.parameters["basis"]
    system = _system(contents.table(entry), basis)
    codes = system.table.sectors
    names = tuple(names_of(codes, system.table.sector_labels)[0])
    row_at, col_at = _positions(len(codes), len(codes))
    columns = {
        "row_code": Picked(codes, row_at),
        "row_name": Picked(names, row_at),
        "col_code": Picked(codes, col_at),
        "col_name": Picked(names, col_at),
        "coefficient": system.coefficients.ravel(),
        "leontief": system.inverse.ravel(),
        "ghosh": ghosh_inverse(system.table, basis).to_numpy().ravel(),
    }
    return [result_of(entry, "matrices", basis, rows={"matrices": columns})]


def _error_band(job: Job, contents: Contents) -> list[Made]:
    sides = (
        [contents.table(entry) for entry in job.inputs[role]] for role in ("estimate", "truth")
    )
    bands = intervals.error_bands(list(zip(*sides, strict=True)))
    reached = bands["coverage"].iloc[-1]
    text = (
        f"The intervals cover {reached:.1%} of a region's true multipliers, when they are "
        "measured without that region."
        if len(bands) > 1
        else "Surveys of one region cannot show how regions differ, so intervals may be too narrow."
    )
    slot, rows = Slot.standalone(job.into, "error band"), {"error_bands": as_columns(bands)}
    return [Made(slot, job.input("estimate").method, rows=rows, notes=[Note("coverage", text)])]


MULTIPLIERS = Step("multipliers", _multipliers, corrected_in="0.3.0")
EXPORT_CONTENT = Step("export-content", _export_content)
MATRICES = Step("matrices", _matrices)
ERROR_BAND = Step("error-band", _error_band)
