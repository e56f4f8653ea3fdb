"""Computing again what is outdated."""

import dataclasses

import pandas as pd

from ioanalytics.table import Note
from ioanalytics.table.errors import listed
from warehouse.engine.outcome import Outcome
from warehouse.engine.replay import corrected, recorded_job
from warehouse.engine.run import Run, writing
from warehouse.engine.staleness import advice, outdated
from warehouse.engine.workspace import Workspace
from warehouse.store.entry import Entry, Slot


def refresh(workspace: Workspace, ref: str = "*", *, keep_going: bool = False) -> Outcome:
    """Recompute what `status` lists, in order, with the recorded parameters, as one commit."""
    with writing(workspace, "refresh", keep_going) as run:
        run.rereads_uncommitted = True
        found = outdated(run.catalog, ref, corrected(run.catalog, ref))
        if blocked := [stale.entry.title for stale in found if stale.blocked]:
            text = (
                f"Left as they are, since an input was dropped or is refused: {listed(blocked, 3)}."
            )
            run.note("", Note("blocked", f"{text} {advice(True)}"))
        if not found:
            run.note("", Note("current", "Everything is up to date."))
        jobs: dict[str, Entry] = {}
        for stale in found:
            if not stale.blocked:
                jobs.setdefault(stale.entry.recipe_hash, stale.entry)
        for entry in run.each(list(jobs.values())):
            with run.attempt(entry.title):
                _run_again(run, entry)
    done = pd.DataFrame(
        [
            (step_done.entry.dataset, step_done.entry.result or "table")
            for step_done in run.done
            if step_done.is_new and not step_done.entry.dropped
        ],
        columns=["dataset", "item"],
    )
    return run.outcome(
        done.groupby(["dataset", "item"], sort=False).size().reset_index(name="recomputed")
    )


def _run_again(run: Run, entry: Entry) -> None:
    catalog = run.catalog
    job = recorded_job(catalog, entry, latest=True)
    skipped: set[Slot] = set()
    results = job.step.make(job, run)
    # The side file is the same as before, and so are its hidden rows.
    doubts = [note for note in run.notes(entry) if note.topic == "not-as-shown"]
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
            run.record(dataclasses.replace(made, notes=[*made.notes, *doubts]), job)
    if not skipped:
        run.drop_leftovers(job, results)
