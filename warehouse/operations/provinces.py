"""Provincial tables from national ones."""

import json
import os
from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any

import pandas as pd

from ioanalytics.regionalize.calibration import chosen_delta
from ioanalytics.regionalize.methods import METHODS, find_method, regionalize_table, why_unusable
from ioanalytics.regionalize.options import DEFAULT_DELTA, Options
from ioanalytics.table import Note
from ioanalytics.table.errors import InputError, require_choice
from warehouse.engine.job import Contents, Job, Made, Step
from warehouse.engine.nesting import Coverage, without_nations
from warehouse.engine.outcome import Outcome
from warehouse.engine.pairing import (
    Nations,
    cells_of,
    inherited_doubts,
    one_each,
    pairing_notes,
    require_cells_used,
)
from warehouse.engine.run import Run, writing
from warehouse.engine.side_lines import unknown_place_notes
from warehouse.engine.workspace import Workspace
from warehouse.operations.calibration import STORED_NAMES
from warehouse.readers.layout.records import Source
from warehouse.readers.side_files.amounts import read_cells, read_vector
from warehouse.store.catalog import Refs, Selection
from warehouse.store.entry import Entry


def regionalize(
    workspace: Workspace,
    accounts: Selection,
    national: str | Entry,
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
        if len(methods) > 1 and not keep_going:
            _require_usable(run, methods, entries, nations)
        cells = None if known is None else read_cells(known, run.reading)
        run.reading.notes += require_cells_used(cells, entries)
        run.reading.notes += unknown_place_notes(cells.lines, run.catalog) if cells else []
        sizes = Coverage(run)
        choices = {
            "delta": _delta_choice(run, delta, calibration, delta_by),
            "surveys": ({}, {"survey": run.catalog.select(surveys) if surveys else []}),
        }
        planned = []
        for name, entry in product(methods, entries):
            with run.attempt(entry.address):
                parameters = {"method": name, "size": size, "final_demand": final_demand}
                parameters |= run.attach_amounts("known", cells_of(cells, entry), entry)
                inputs = {"national": [nations.of(entry)], "accounts": [entry]}
                for option in set(choices).intersection(METHODS[name].options):
                    parameters |= choices[option][0]
                    inputs |= choices[option][1]
                dataset = name if into is None else into if len(methods) == 1 else f"{into}-{name}"
                planned.append((entry, [Job(REGIONALIZE, dataset, inputs, parameters)]))
        for entry, (job,) in run.each_planned(planned):
            with run.attempt(entry.address):
                (made,) = run.execute(job)
                if job.parameters["method"] == methods[0] and made.table is not None:
                    sizes.add(entry, made.table, job.input("national"))
        sizes.note_excess()
    return run.outcome()


def _require_usable(run: Run, methods: list[str], entries: list[Entry], nations: Nations) -> None:
    """Name every method that cannot run, before another has done its work for nothing."""
    samples = {}
    for entry in entries:
        with run.attempt(entry.address):
            samples[nations.of(entry)] = entry
    reasons = {
        name: reason
        for national, accounts in samples.items()
        for name in methods
        if (reason := why_unusable(name, run.table(national), run.table(accounts)))
    }
    if reasons:
        told = "; ".join(f"{name}: {reason}" for name, reason in reasons.items())
        raise InputError(f"These methods cannot run on these data. {told}. Leave them out.")


def _delta_choice(
    run: Run, delta: float | Mapping[str, float] | Source | None, calibration: str | None, by: str
) -> tuple[dict[str, Any], dict[str, list[Entry]]]:
    """The parameters and inputs that settle delta."""
    if calibration is not None:
        stored = run.catalog.select_standalone(calibration, "calibration")
        return {"delta_by": by}, {"calibration": [stored]}
    if isinstance(delta, Mapping | pd.Series | pd.DataFrame | str | os.PathLike):
        return {"deltas": run.attach(read_vector(delta, run.reading).lines)}, {}
    return {"delta": DEFAULT_DELTA if delta is None else float(delta)}, {}


def _regionalize(job: Job, contents: Contents) -> list[Made]:
    given, national, accounts = job.parameters, job.input("national"), job.input("accounts")
    notes = pairing_notes(national, accounts, contents)
    delta = given.get("delta", DEFAULT_DELTA)
    if (by_sector := job.attached("deltas", contents)) is not None:
        delta = dict(zip(by_sector["code"], by_sector["value"], strict=True))
    if "calibration" in job.inputs:
        stored = job.input("calibration")
        fitted = contents.rows(stored, "deltas").rename(
            columns={v: k for k, v in STORED_NAMES.items()}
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
    if notes := notes + inherited_doubts(national, table, contents):
        table = table.replace(notes=[*notes, *table.notes])
    return [job.new_table(table, given["method"])]


REGIONALIZE = Step("regionalize", _regionalize, amounts=("known", "accounts"), corrected_in="0.3.0")
