"""Balancing stored tables and plain matrices, and projecting tables to other years."""

import os
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ioanalytics.balance import tables
from ioanalytics.balance.matrices import gras, ras
from ioanalytics.balance.problem import ROUNDING
from ioanalytics.balance.scaling import MAX_ITERATIONS, TOLERANCE
from ioanalytics.table import Note, Table
from ioanalytics.table.calendars import calendar_notes
from ioanalytics.table.errors import InputError, listed, require_choice
from ioanalytics.table.precision import ROUNDING_SHARE
from warehouse.engine.job import Contents, Job, Made, Step
from warehouse.engine.outcome import Outcome, notes_frame
from warehouse.engine.pairing import cells_of, one_each, require_cells_used
from warehouse.engine.run import writing
from warehouse.engine.side_lines import unknown_place_notes
from warehouse.engine.workspace import Workspace
from warehouse.readers.layout.records import Source
from warehouse.readers.side_files.amounts import (
    as_matrix,
    is_totals_heading,
    read_cells,
    read_matrix,
    read_vector,
)
from warehouse.store.catalog import Selection


def balance(
    workspace: Workspace,
    ref: Selection,
    *,
    fixed: Source | None = None,
    tolerance: float = TOLERANCE,
    max_iterations: int = MAX_ITERATIONS,
    into: str | None = None,
    keep_going: bool = False,
) -> Outcome:
    """Make stored tables balance, keeping output, value added, taxes and the `fixed` cells.

    The default dataset is `DATASET-balanced`.
    """
    with writing(workspace, "balance", keep_going) as run:
        entries = one_each(run.catalog.select(ref), into)
        cells = None if fixed is None else read_cells(fixed, run.reading)
        run.reading.notes += require_cells_used(cells, entries)
        run.reading.notes += unknown_place_notes(cells.lines, run.catalog) if cells else []
        limits = {"tolerance": tolerance, "max_iterations": max_iterations}
        for entry in run.each(entries):
            with run.attempt(entry.address):
                parameters = limits | run.attach_amounts("fixed", cells_of(cells, entry), entry)
                dataset = into or f"{entry.dataset}-balanced"
                run.execute(Job(BALANCE, dataset, {"source": [entry]}, parameters))
    return run.outcome()


def project(
    workspace: Workspace,
    ref: Selection,
    to: Selection,
    *,
    fixed: Source | None = None,
    tolerance: float = TOLERANCE,
    max_iterations: int = MAX_ITERATIONS,
    into: str | None = None,
    keep_going: bool = False,
) -> Outcome:
    """Move benchmark tables to the year of each of the accounts `to`, by SUT-RAS or GRAS.

    Where `ref` holds a benchmark on both sides of a year, both are used, weighted by nearness.
    The default dataset is `DATASET-projected`.
    """
    with writing(workspace, "project", keep_going) as run:
        benchmarks = one_each(run.catalog.select(ref), "one series")
        regions = {entry.region for entry in benchmarks}
        selected = one_each(run.catalog.select(to), "one dataset")
        targets = [entry for entry in selected if entry.region in regions]
        others = listed(sorted({entry.region for entry in selected} - regions))
        if not targets:
            raise InputError(
                f"The benchmarks are of {listed(sorted(regions))}, the accounts of {others}."
            )
        if others:
            run.note(
                "",
                Note(
                    "unpaired", f"Left out, because there is no benchmark table for them: {others}."
                ),
            )
        cells = None if fixed is None else read_cells(fixed, run.reading)
        run.reading.notes += require_cells_used(cells, targets)
        run.reading.notes += unknown_place_notes(cells.lines, run.catalog) if cells else []
        limits = {"tolerance": tolerance, "max_iterations": max_iterations}
        for accounts in run.each(targets):
            with run.attempt(accounts.address):
                of_region = [entry for entry in benchmarks if entry.region == accounts.region]
                years = tables.benchmark_weights([entry.year for entry in of_region], accounts.year)
                inputs = {
                    "benchmark": [e for e in of_region if e.year in years],
                    "accounts": [accounts],
                }
                parameters = limits | run.attach_amounts(
                    "fixed", cells_of(cells, accounts), accounts
                )
                series = [accounts.year, *(entry.year for entry in of_region)]
                run.reading.notes += calendar_notes(series, f"The series of {accounts.region}")
                dataset = into or f"{of_region[0].dataset}-projected"
                run.execute(Job(PROJECT, dataset, inputs, parameters))
    return run.outcome()


def balance_matrix(
    workspace: Workspace,
    matrix: Source,
    row_totals: Source | Mapping[str, float] | None = None,
    col_totals: Source | Mapping[str, float] | None = None,
    *,
    method: str | None = None,
    fixed: Source | Mapping[Any, float] | None = None,
    tolerance: float = TOLERANCE,
    max_iterations: int = MAX_ITERATIONS,
) -> Outcome:
    """Balance a plain matrix; the summary is the result, and nothing is stored.

    Totals are `code, value` lists, or else the matrix's last column and row, headed `total`.
    `method` is `ras` or `gras`; by default `gras` if a cell is negative.
    """
    reading = workspace.reading()
    if not isinstance(matrix, str | os.PathLike | pd.DataFrame):
        raise InputError("Give a file or a DataFrame; `ioanalytics.ras` and `gras` take arrays.")
    printed, unit, _ = read_matrix(matrix, reading, empty=float("nan"))
    start = as_matrix(printed)
    totals: list[Any] = [None, None]
    has_row, has_col = (is_totals_heading(codes[-1]) for codes in (start.index, start.columns))
    body = start.iloc[: len(start) - has_row, : start.shape[1] - has_col]
    if has_col:
        totals[0] = start.iloc[: len(body), -1]
    if has_row:
        totals[1] = start.iloc[-1, : body.shape[1]]
    stated = set(printed.dropna(subset="value").set_index(["row_code", "col_code"]).index)
    rows, cols = body.index[body.any(axis=1)], body.columns[body.any(axis=0)]
    needed = [(row, start.columns[-1]) for row in rows if has_col and row_totals is None]
    needed += [(start.index[-1], col) for col in cols if has_row and col_totals is None]
    if blank := [" / ".join(cell) for cell in needed if cell not in stated]:
        raise InputError(f"The total in {listed(blank)} is empty. Fill it in, if need be with 0.")
    for side, given in enumerate((row_totals, col_totals)):
        if given is not None:
            totals[side] = read_vector(given, reading).in_unit(unit).set_index("code")["value"]
    if totals[0] is None or totals[1] is None:
        raise InputError(
            "A matrix needs its totals: give --row-totals and --col-totals, or put them in a last "
            "column and row headed 'total'."
        )
    method = method or ("gras" if (body < 0).any(axis=None) else "ras")
    require_choice("method", method, ("ras", "gras"))
    if fixed is not None and not isinstance(fixed, Mapping):
        cells = read_matrix(fixed, reading, empty=float("nan")).in_unit(unit).dropna(subset="value")
        fixed = cells.set_index(["row_code", "col_code"])["value"].to_dict()
    result = (ras if method == "ras" else gras)(
        body,
        *totals,
        fixed=fixed,
        tolerance=tolerance,
        max_iterations=max_iterations,
        rounding=max(ROUNDING, tolerance, _printed_rounding(totals)),
    )
    text = (
        f"{method} converged in {result.iterations} iterations; the largest relative margin error "
        f"is {result.residual:.1e}."
    )
    notes = (*reading.notes, *result.notes, Note("converged", text))
    return Outcome(
        result.matrix.rename_axis("code").reset_index(), notes_frame(("", n) for n in notes)
    )


def _printed_rounding(totals: list["pd.Series[float]"]) -> float:
    """The share by which totals that are printed as whole numbers may differ in their sums."""
    values = np.concatenate([side.to_numpy(dtype=float) for side in totals])
    if (values % 1).any() or not values.any():
        return 0.0
    return min(len(values) / float(abs(values).sum()), ROUNDING_SHARE)


def _options(job: Job, contents: Contents) -> dict[str, Any]:
    return {"fixed": job.amounts(contents)} | {
        name: job.parameters[name] for name in ("tolerance", "max_iterations")
    }


def _solved(job: Job, table: Table) -> list[Made]:
    figures: dict[str, Any] = {"iterations": table.iterations, "margin_error": table.margin_error}
    return [job.new_table(table, tables.balancing_method(table), **figures)]


def _balance(job: Job, contents: Contents) -> list[Made]:
    table = contents.table(job.input("source"))
    return _solved(job, tables.balance_table(table, **_options(job, contents)))


def _project(job: Job, contents: Contents) -> list[Made]:
    benchmarks = [contents.table(entry) for entry in job.inputs["benchmark"]]
    accounts = contents.table(job.input("accounts"))
    options = _options(job, contents)
    return _solved(job, tables.project_table(benchmarks, accounts, **options))


BALANCE = Step("balance", _balance, amounts=("fixed", "source"), corrected_in="0.2.0")
PROJECT = Step("project", _project, amounts=("fixed", "accounts"), corrected_in="0.3.0")
