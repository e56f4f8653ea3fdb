"""Jobs rebuilt from their entries: to run on newer inputs, or to see what an upgrade changes."""

import json
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from ioanalytics.accuracy.comparison import differences
from ioanalytics.table.arrays import Columns
from ioanalytics.table.errors import InputError
from ioanalytics.table.precision import LAST_DIGIT
from warehouse.engine.added_satellites import carried_over
from warehouse.engine.job import RESTATED, STEPS, Job, Made, Step, StoredContents
from warehouse.engine.staleness import Outdated, Staleness, current_entries
from warehouse.flags import with_flags
from warehouse.store.catalog import Catalog
from warehouse.store.entry import Entry
from warehouse.store.reader import Reader
from warehouse.version import VERSION


def recorded_job(catalog: Catalog, entry: Entry, *, latest: bool) -> Job:
    """The job that made an entry; with `latest`, on today's inputs, latecomers included."""
    inputs: dict[str, list[Entry]] = {}
    for link, used in catalog.inputs_of(entry):
        newest = catalog.latest(used.slot) if latest and not link.pinned else None
        inputs.setdefault(link.role, []).append(newest or used.pin(link.pinned))
    step = STEPS[entry.step]
    job = Job(step, entry.dataset, inputs, _parameters(catalog, entry, step))
    if entry.step in RESTATED and _predates_a_correction(entry):
        contents = StoredContents(catalog, Reader(catalog.folder))
        job = RESTATED[entry.step](catalog, entry, job, contents)
    if (
        latest
        and job.step is step
        and step.latecomers
        and (late := step.latecomers.find(catalog, entry))
    ):
        return step.latecomers.admit(catalog, job, late)
    return job


def corrected(catalog: Catalog, ref: str) -> dict[int, Outdated]:
    """The entries that this release computes otherwise than the one that wrote them.

    They are found by computing them again. What stays the same is remembered in `.work`.
    """
    staleness, memo = Staleness(catalog), catalog.folder.scratch / f"unchanged-{VERSION}.txt"
    for entry in current_entries(catalog, ref):
        staleness.of(entry)
    unchanged = set(memo.read_text().split()) if memo.is_file() else set()
    suspects: dict[str, list[Entry]] = {}
    for entry_id, stale in staleness.found.items():
        entry = catalog.entries[entry_id]
        if not stale and _predates_a_correction(entry) and _mark(entry) not in unchanged:
            suspects.setdefault(entry.recipe_hash, []).append(entry)

    contents = StoredContents(catalog, Reader(catalog.folder, checks_files=True))
    found: dict[int, Outdated] = {}
    for entries in suspects.values():
        found |= _changed(entries, contents)
    same = [_mark(e) for entries in suspects.values() for e in entries if e.entry_id not in found]
    if same:
        with suppress(OSError), memo.open("a") as file:
            file.write("".join(f"{mark}\n" for mark in same))
    return found


def _parameters(catalog: Catalog, entry: Entry, step: Step) -> dict[str, Any]:
    """A recipe of format 1 has no unit: its side file was in that of the table it was given for."""
    parameters: dict[str, Any] = json.loads(entry.parameters)
    if step.amounts and step.amounts[0] in parameters and "unit" not in parameters:
        earlier = (e for e in catalog.slots[entry.slot] if e.entry_id <= entry.entry_id)
        alike = [other for other in earlier if other.parameters == entry.parameters]
        by_hand = [other for other in alike if not _is_refreshed(catalog, other)]
        parameters["unit"] = catalog.inputs_as((by_hand or alike)[-1], step.amounts[1])[0].unit
    return parameters


def _is_refreshed(catalog: Catalog, entry: Entry) -> bool:
    return catalog.folder.manifest(entry.commit_number).operation == "refresh"


def _predates_a_correction(entry: Entry) -> bool:
    step = STEPS.get(entry.step)
    if step is None or step.corrected_in is None:
        return False
    return _release(entry.package_version) < _release(step.corrected_in)


def _release(version: str) -> list[int]:
    return [int(part) for part in version.split(".")]


def _mark(entry: Entry) -> str:
    return f"{entry.recipe_hash}{entry.content_hash}"


def _changed(entries: list[Entry], contents: StoredContents) -> dict[int, Outdated]:
    """Of the entries that one job made, those that it no longer gives."""
    job = recorded_job(contents.catalog, entries[0], latest=False)
    try:
        again = {made.slot: made for made in job.step.make(job, contents)}
    except InputError as error:
        reason = f"this release refuses its inputs: {with_flags(str(error))}"
        return {entry.entry_id: Outdated(entry, reason, True) for entry in entries}
    reason = f"its method was corrected in release {STEPS[entries[0].step].corrected_in}"
    return {
        entry.entry_id: Outdated(entry, reason, False)
        for entry in entries
        if entry.slot not in again or _differs(entry, again[entry.slot], contents)
    }


def _differs(entry: Entry, made: Made, contents: StoredContents) -> bool:
    if made.table is None:
        return any(_rows_differ(contents.rows(entry, c), rows) for c, rows in made.rows.items())
    stored = contents.table(entry)
    again = carried_over(made, False, contents.catalog, contents)[0].table
    cells = differences(stored, again or made.table)
    size = np.maximum(cells["first"].abs(), LAST_DIGIT * stored.by_sector("output").max())
    return not (cells["difference"].abs() <= LAST_DIGIT * size).all()


def _rows_differ(stored: pd.DataFrame, rows: Columns) -> bool:
    """Rows of a kind that the earlier release did not store are an addition, and no correction."""
    for name, column in rows.items() if len(stored) else ():
        if isinstance(column, np.ndarray) and column.dtype.kind == "f":
            before = np.asarray(stored[name], dtype=float)
            if before.shape != column.shape:
                return True
            dust = LAST_DIGIT**2 * np.nan_to_num(abs(before)).max(initial=0)
            if not np.allclose(before, column, rtol=LAST_DIGIT, atol=dust, equal_nan=True):
                return True
    return False
