"""Provincial tables from national ones, and the calibration of delta."""

import json
import os
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from ioanalytics.regionalize.calibration import calibrate as fit_delta
from ioanalytics.regionalize.calibration import chosen_delta
from ioanalytics.regionalize.methods import METHODS, find_method, regionalize_table
from ioanalytics.regionalize.options import DEFAULT_DELTA, Options
from ioanalytics.table import Note
from ioanalytics.table.errors import InputError, require_choice
from warehouse.engine.job import Contents, Job, Made, Step, as_columns
from warehouse.engine.nesting import Coverage, without_nations
from warehouse.engine.outcome import Outcome
from warehouse.engine.pairing import (
    Nations,
    cells_of,
    one_each,
    pairing_notes,
    require_cells_used,
    with_truths,
)
from warehouse.engine.run import Run, writing
from warehouse.engine.workspace import Workspace
from warehouse.readers.records import Source
from warehouse.readers.side_files import read_cells, read_vector
from warehouse.store.catalog import Refs
from warehouse.store.entry import Entry, Slot

_STORED_NAMES = {"region": "truth_region", "year": "truth_year"}


def regionalize(
    workspace: Workspace,
    accounts: Refs,
    national: str,
    method: str | Sequence[str] = "auto",
    *,
    into: str | None = None,
    delta: float | Mapping[str, float] | Source | None = None,
    calibration: str | None = None,
    delta_by: str = "pooled",
    size: str | None = None,
    final_demand: str | None = None,
    known: Source | None = None,
    surveys: Refs | None = None,
    keep_going: bool = False,
) -> Outcome:
    """Estimate a table for each of the `accounts`, by one or several methods.

    Each method writes a dataset named after it; `into` names it instead, or with several methods
    becomes its prefix. `delta` is a number, or for `sflq` values by sector. A stored
    `calibration` gives delta instead: the pooled one, or with `delta_by="region"` each region's
    own. `known` holds cells to keep fixed, and `surveys` tables for `auto` to learn from.
    """
    names = method.split(",") if isinstance(method, str) else method
    methods = sorted({name.strip().lower() for name in names})
    for name in methods:
        find_method(name)
    require_choice("scope of delta", delta_by, ("pooled", "region"))
    Options(delta if isinstance(delta, int | float) else DEFAULT_DELTA, size, final_demand)
    if delta is not None and calibration is not None:
        raise InputError("Give either --delta or --calibration, not both.")
    for flag, option, given in (
        ("--delta", "delta", delta),
        ("--calibration", "delta", calibration),
        ("--surveys", "surveys", surveys),
    ):
        if given is not None and not any(option in METHODS[name].options for name in methods):
            taker = "flq, aflq and sflq" if option == "delta" else "auto"
            raise InputError(f"{flag} has no effect on {', '.join(methods)}; it is for {taker}.")
    with writing(workspace, "regionalize", keep_going) as run:
        entries = one_each(run.catalog.select(accounts), "one dataset")
        nations = Nations(run.catalog, national)
        entries = without_nations(run, entries, nations)
        cells = None if known is None else read_cells(known, run.reading)
        run.reading.notes += require_cells_used(cells, entries)
        sizes = Coverage(run)
        choices = {
            "delta": _delta_choice(run, delta, calibration, delta_by),
            "surveys": ({}, {"survey": run.catalog.select(surveys) if surveys else []}),
        }
        for name, entry in run.each([(name, entry) for name in methods for entry in entries]):
            with run.attempt(entry.address):
                parameters = {"method": name, "size": size, "final_demand": final_demand}
                parameters |= run.attach_amounts("known", cells_of(cells, entry), entry)
                inputs = {"national": [nations.of(entry)], "accounts": [entry]}
                for option in set(choices).intersection(METHODS[name].options):
                    parameters |= choices[option][0]
                    inputs |= choices[option][1]
                dataset = name if into is None else into if len(methods) == 1 else f"{into}-{name}"
                (made,) = run.execute(Job(REGIONALIZE, dataset, inputs, parameters))
                if name == methods[0] and made.table is not None:
                    sizes.add(entry, made.table, inputs["national"][0])
        sizes.note_excess()
    return run.outcome()


def calibrate(
    workspace: Workspace,
    accounts: Refs,
    national: str,
    truth: Refs,
    *,
    method: str = "flq",
    target: str = "multipliers",
    measure: str = "mape",
    step: float = 0.01,
    size: str | None = None,
    into: str = "calibration",
) -> Outcome:
    """Find delta for each region that has a `truth`, and pooled; store it under the name `into`.

    The summary has the error at the fitted delta beside the leave-one-region-out error.
    """
    with writing(workspace, "calibrate") as run:
        entries = one_each(run.catalog.select(accounts), into)
        pairs, notes = with_truths(run.catalog, entries, truth)
        run.reading.notes += notes
        nations = Nations(run.catalog, national)
        inputs = {
            "national": [nations.of(entry) for entry, _ in pairs],
            "accounts": [entry for entry, _ in pairs],
            "truth": [known for _, known in pairs],
        }
        parameters = {
            "method": method,
            "target": target,
            "measure": measure,
            "step": step,
            "size": size,
        }
        for job in run.each([Job(CALIBRATE, into, inputs, parameters)]):
            deltas = run.execute(job)[0].figures["deltas"]
    pooled = deltas["region"].isna()
    summary = deltas[deltas["sector"].isna() | pooled].fillna({"region": "(pooled)"})
    return run.outcome(summary.dropna(axis="columns", how="all"))


def _delta_choice(
    run: Run, delta: float | Mapping[str, float] | Source | None, calibration: str | None, by: str
) -> tuple[dict[str, Any], dict[str, list[Entry]]]:
    """The parameters and inputs that settle delta."""
    if calibration is not None:
        stored = run.catalog.select_standalone(calibration, "calibration")
        return {"delta_by": by}, {"calibration": [stored]}
    if isinstance(delta, Mapping | pd.Series | pd.DataFrame | str | os.PathLike):
        return {"deltas": run.attach(read_vector(delta, run.reading))}, {}
    return {"delta": DEFAULT_DELTA if delta is None else float(delta)}, {}


def _regionalize(job: Job, contents: Contents) -> list[Made]:
    given, national, accounts = job.parameters, job.input("national"), job.input("accounts")
    notes = pairing_notes(national, accounts)
    delta = given.get("delta", DEFAULT_DELTA)
    if (by_sector := job.attached("deltas", contents)) is not None:
        delta = dict(zip(by_sector["code"], by_sector["value"], strict=True))
    if "calibration" in job.inputs:
        stored = job.input("calibration")
        fitted = contents.rows(stored, "deltas").rename(
            columns={v: k for k, v in _STORED_NAMES.items()}
        )
        region = accounts.region if given["delta_by"] == "region" else None
        delta = chosen_delta(fitted, region, accounts.year)
        value = f"{delta:g}" if isinstance(delta, float) else "by sector"
        text = f"Delta ({value}) comes from {stored.address}, fitted for {stored.method}."
        notes.append(Note("calibrated", text))
        if (size := json.loads(stored.parameters).get("size")) != given.get("size"):
            text = (
                f"Delta was fitted with size measured by {size or 'the default'}; it differs here."
            )
            notes.append(Note("calibrated-by-other-size", text))
    table = regionalize_table(
        contents.table(national),
        contents.table(accounts),
        given["method"],
        delta=delta,
        size=given.get("size"),
        final_demand=given.get("final_demand"),
        known=job.amounts(contents),
        surveys=[contents.table(entry) for entry in job.inputs.get("survey", ())],
    )
    if notes:
        table = table.replace(notes=[*notes, *table.notes])
    return [job.new_table(table, given["method"])]


def _calibrate(job: Job, contents: Contents) -> list[Made]:
    roles = (job.inputs[role] for role in ("national", "accounts", "truth"))
    cases = [
        (contents.table(national), contents.table(accounts), contents.table(truth))
        for national, accounts, truth in zip(*roles, strict=True)
    ]
    found = fit_delta(cases, **job.parameters)
    scored_by = {name: job.parameters[name] for name in ("target", "measure")}
    rows = {
        content: as_columns(frame.rename(columns=_STORED_NAMES)) | scored_by
        for content, frame in (("deltas", found.deltas), ("delta_curves", found.curves))
    }
    slot = Slot.standalone(job.into, "calibration")
    figures = {"deltas": found.deltas}
    return [Made(slot, job.parameters["method"], rows=rows, notes=found.notes, figures=figures)]


REGIONALIZE = Step("regionalize", _regionalize, amounts=("known", "accounts"), corrected_in="0.2.0")
CALIBRATE = Step("calibrate", _calibrate)
