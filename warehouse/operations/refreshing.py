"""What was computed from a table that has since been revised, and computing it again."""

import json

import pandas as pd

from ioanalytics.errors import listed
from ioanalytics.table import Note
from warehouse.operations import (
    aggregating,
    analyzing,
    balancing,
    comparing,
    converting,
    interregional,
    regionalizing,
    scenarios,
)
from warehouse.operations.job import Job, Step
from warehouse.operations.outcome import Outcome
from warehouse.operations.run import Run, writing
from warehouse.operations.staleness import advice, late_members, outdated
from warehouse.operations.workspace import Workspace
from warehouse.store.entry import Entry, Slot

_MODULES = (
    aggregating,
    analyzing,
    balancing,
    comparing,
    converting,
    interregional,
    regionalizing,
    scenarios,
)
STEPS = {
    step.name: step
    for module in _MODULES
    for step in vars(module).values()
    if isinstance(step, Step)
}


def status(self: Workspace, ref: str = "*") -> pd.DataFrame:
    """Every table and result that was computed from a version that is no longer the latest.

    The rows are in the order in which `refresh` would recompute them. An input that was named
    with its version, as in `national@1`, outdates nothing.
    """
    rows = [
        (
            own.dataset,
            own.region if own.year else None,
            own.year or None,
            own.version,
            " ".join(filter(None, (own.result or "table", own.variant and f"({own.variant})"))),
            "blocked" if blocked else "outdated",
            reason,
        )
        for own, reason, blocked in outdated(self._catalog(), ref)
    ]
    columns = ["dataset", "region", "year", "version", "item", "state", "reason"]
    return pd.DataFrame(rows, columns=columns).astype({"year": "Int64"})


def refresh(self: Workspace, ref: str = "*", *, keep_going: bool = False) -> Outcome:
    """Recompute what `status` lists, in order, with the recorded parameters, as one commit."""
    with writing(self, "refresh", keep_going) as run:
        run.rereads_own_work = True
        found = outdated(run.catalog, ref)
        if blocked := [own.entry.title for own in found if own.blocked]:
            text = f"Left as they are, since an input was dropped: {listed(blocked, 3)}."
            run.note("", Note("blocked", f"{text} {advice(True)}"))
        if not found:
            run.note("", Note("current", "Everything is up to date."))
        jobs: dict[str, Entry] = {}
        for own in found:
            if not own.blocked:
                jobs.setdefault(own.entry.recipe_hash, own.entry)
        for entry in run.each(list(jobs.values())):
            with run.attempt(entry.title):
                _run_again(run, entry)
    done = pd.DataFrame(
        [
            (own.entry.dataset, own.entry.result or "table")
            for own in run.done
            if own.is_new and not own.entry.dropped
        ],
        columns=["dataset", "item"],
    )
    return run.outcome(
        done.groupby(["dataset", "item"], sort=False).size().reset_index(name="recomputed")
    )


def _run_again(run: Run, entry: Entry) -> None:
    catalog = run.catalog
    inputs: dict[str, list[Entry]] = {}
    for link, own in catalog.inputs_of(entry):
        newest = own.pin() if link.pinned else catalog.latest(own.slot)
        inputs.setdefault(link.role, []).append(newest or own)
    parameters = json.loads(entry.parameters)
    if late := late_members(catalog, entry):
        inputs["source"] = sorted([*inputs["source"], *late], key=lambda own: own.slot)
        absent = set(parameters["absent"]) - {own.region for own in late}
        parameters["absent"] = sorted(absent) or None
    job = Job(STEPS[entry.step], entry.dataset, inputs, parameters)
    skipped: set[Slot] = set()
    results = job.step.make(job, run)
    for made in results:
        current = catalog.latest(made.slot)
        # Of a job's many tables, one that was dropped or overwritten since is not brought back.
        if (
            not made.slot.result
            and made.slot in catalog.slots
            and (current is None or current.recipe_hash != entry.recipe_hash)
        ):
            skipped.add(made.slot)
        if made.slot.table not in skipped:
            run.record(made, job)
    if job.step is interregional.INTERREGIONAL and not skipped:
        interregional.retire_other_members(run, job, results)
