"""Flegg's delta, fitted to surveys or, without any, by the Ghosh model."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from ioanalytics.regionalize.calibration import Calibration
from ioanalytics.regionalize.calibration import calibrate as fit_delta
from ioanalytics.regionalize.ghosh_delta import calibrate_by_ghosh
from ioanalytics.table.calendars import start_of
from ioanalytics.table.errors import InputError, listed, require_choice
from warehouse.engine.job import Contents, Job, Made, Step, as_columns
from warehouse.engine.nesting import without_nations
from warehouse.engine.outcome import Outcome
from warehouse.engine.pairing import (
    Nations,
    one_each,
    with_truths,
)
from warehouse.engine.run import writing
from warehouse.engine.workspace import Workspace
from warehouse.store.catalog import Refs, Selection
from warehouse.store.entry import Entry, Slot

STORED_NAMES = {"region": "truth_region", "year": "truth_year"}


def calibrate(
    workspace: Workspace,
    accounts: Selection,
    national: str,
    truth: Refs | None = None,
    *,
    method: str = "flq",
    target: str = "multipliers",
    measure: str = "mape",
    step: float = 0.01,
    size: str | None = None,
    into: str = "calibration",
    ghosh: str | None = None,
) -> Outcome:
    """Find delta for each region that has a `truth`, and pooled; store it under the name `into`.

    The summary has the error at the fitted delta beside the leave-one-region-out error. Without
    `truth`, delta is where the Ghosh model best predicts official output. `ghosh` is `one-year` or
    `two-year`; by default the latter if every region has several years.
    """
    if truth is not None and ghosh is not None:
        raise InputError("Give either --truth or --ghosh, not both.")
    if truth is None and target != "multipliers":
        raise InputError("Without --truth the target is official output; leave out --target.")
    with writing(workspace, "calibrate") as run:
        nations = Nations(run.catalog, national)
        entries = without_nations(run, one_each(run.catalog.select(accounts), into), nations)
        parameters = {"method": method, "measure": measure, "step": step, "size": size}
        if truth is None:
            fit, inputs = CALIBRATE_BY_GHOSH, _ghosh_inputs(entries, ghosh)
        else:
            pairs, notes = with_truths(run.catalog, entries, truth)
            run.reading.notes += notes
            fit, parameters["target"] = CALIBRATE, target
            inputs = {
                "accounts": [entry for entry, _ in pairs],
                "truth": [known for _, known in pairs],
            }
        inputs = {"national": [nations.of(entry) for entry in inputs["accounts"]], **inputs}
        for job in run.each([Job(fit, into, inputs, parameters)]):
            deltas = run.execute(job)[0].figures["deltas"]
    pooled = deltas["region"].isna()
    summary = deltas[deltas["sector"].isna() | pooled].fillna({"region": "(pooled)"})
    return run.outcome(summary.dropna(axis="columns", how="all"))


def _ghosh_inputs(entries: Sequence[Entry], form: str | None) -> dict[str, list[Entry]]:
    """The accounts to fit on; for the two-year form, each with its region's next."""
    in_time = sorted(entries, key=lambda entry: (entry.region, start_of(entry.year)))
    pairs = [
        (first, second) for first, second in pairwise(in_time) if first.region == second.region
    ]
    alone = sorted({entry.region for entry in entries} - {first.region for first, _ in pairs})
    form = form or ("one-year" if alone else "two-year")
    require_choice("form of the Ghosh model", form, ("one-year", "two-year"))
    if form == "one-year":
        return {"accounts": list(entries)}
    if alone:
        raise InputError(f"The two-year form needs two years, and {listed(alone)} has one.")
    return {"accounts": [first for first, _ in pairs], "later": [second for _, second in pairs]}


def _cases(job: Job, contents: Contents) -> list[Any]:
    """A tuple of tables for each fit: the nation, the accounts, and what is to be met."""
    roles = (role for role in ("national", "accounts", "truth", "later") if role in job.inputs)
    return list(zip(*(map(contents.table, job.inputs[role]) for role in roles), strict=True))


def _by_surveys(job: Job, contents: Contents) -> list[Made]:
    return _stored(
        job, fit_delta(_cases(job, contents), **job.parameters), job.parameters["target"]
    )


def _by_ghosh(job: Job, contents: Contents) -> list[Made]:
    target = "output, two-year Ghosh" if "later" in job.inputs else "output, one-year Ghosh"
    return _stored(job, calibrate_by_ghosh(_cases(job, contents), **job.parameters), target)


def _stored(job: Job, found: Calibration, target: str) -> list[Made]:
    scored_by = {"target": target, "measure": job.parameters["measure"]}
    rows = {
        content: as_columns(frame.rename(columns=STORED_NAMES)) | scored_by
        for content, frame in (("deltas", found.deltas), ("delta_curves", found.curves))
    }
    slot = Slot.standalone(job.into, "calibration")
    figures = {"deltas": found.deltas}
    return [Made(slot, job.parameters["method"], rows=rows, notes=found.notes, figures=figures)]


CALIBRATE = Step("calibrate", _by_surveys)
CALIBRATE_BY_GHOSH = Step("calibrate-by-ghosh", _by_ghosh)
