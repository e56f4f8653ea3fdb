"""What was computed from a table that has since been revised, and computing it again."""

import json
from typing import NamedTuple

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
from warehouse.operations.workspace import Workspace
from warehouse.store.address import parse_ref
from warehouse.store.catalog import Catalog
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


class Outdated(NamedTuple):
    """`blocked` is whether an input was dropped, so that it cannot be made again."""

    entry: Entry
    reason: str
    blocked: bool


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
        for own, reason, blocked in _outdated(self._catalog(), ref)
    ]
    columns = ["dataset", "region", "year", "version", "item", "state", "reason"]
    return pd.DataFrame(rows, columns=columns).astype({"year": "Int64"})


def refresh(self: Workspace, ref: str = "*", *, keep_going: bool = False) -> Outcome:
    """Recompute what `status` lists, in order, with the recorded parameters, as one commit."""
    with writing(self, "refresh", keep_going) as run:
        run.rereads_own_work = True
        outdated = _outdated(run.catalog, ref)
        if blocked := [own.entry.title for own in outdated if own.blocked]:
            text = f"Left as they are, since an input was dropped: {listed(blocked, 3)}."
            run.note("", Note("blocked", text))
        if not outdated:
            run.note("", Note("current", "Everything is up to date."))
        jobs: dict[str, Entry] = {}
        for own in outdated:
            if not own.blocked:
                jobs.setdefault(own.entry.recipe_hash, own.entry)
        for entry in run.each(list(jobs.values())):
            with run.attempt(entry.title):
                _run_again(run, entry)
    done = pd.DataFrame(
        [(own.entry.dataset, own.entry.result or "table") for own in run.done if own.is_new],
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
    job = Job(STEPS[entry.step], entry.dataset, inputs, json.loads(entry.parameters))
    skipped: set[Slot] = set()
    for made in job.step.make(job, run):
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


def _outdated(catalog: Catalog, ref: str) -> list[Outdated]:
    """The outdated entries that `ref` matches and those they rest on, inputs first."""
    found: dict[int, Outdated | None] = {}

    def visit(entry: Entry) -> Outdated | None:
        if entry.entry_id in found:
            return found[entry.entry_id]
        reasons, blocked = [], False
        for link, used in catalog.inputs_of(entry):
            newest = used if link.pinned else catalog.latest(used.slot)
            upstream = None if link.pinned or newest is None else visit(newest)
            blocked |= newest is None or bool(upstream and upstream.blocked)
            if newest is None:
                reasons.append(f"{used.title} was dropped")
            elif newest != used:
                reasons.append(f"{used.title} is now version {newest.version}")
            elif upstream:
                reasons.append(f"{used.title} is outdated")
        found[entry.entry_id] = (
            Outdated(entry, listed(dict.fromkeys(reasons), 2), blocked) if reasons else None
        )
        return found[entry.entry_id]

    wanted = parse_ref(ref)
    slots = [slot for slot in catalog.slots if wanted.matches(*slot[:3])]
    if not slots:
        raise catalog.why_nothing(ref, wanted)
    for slot in sorted(slots, key=lambda slot: (slot.belongs_to_table, slot)):
        if (entry := catalog.latest(slot)) and not _orphaned(catalog, entry):
            visit(entry)
    return [own for own in found.values() if own]


def _orphaned(catalog: Catalog, entry: Entry) -> bool:
    """Whether a result was made along with a table that something else has since replaced."""
    if not entry.slot.belongs_to_table or any(link.role == "table" for link in entry.inputs):
        return False
    table = catalog.latest(entry.slot.table)
    return table is None or table.version != entry.version
