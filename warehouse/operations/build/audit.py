"""Before `build` commits, it holds the result against its inputs, and stores what it finds."""

import json
from collections.abc import Sequence

import numpy as np

from ioanalytics.accuracy.audit import exports_gap_notes, gap_to_nation_notes
from ioanalytics.regionalize.tradability import national_exports
from ioanalytics.table import Note, Table
from ioanalytics.table.abroad import exports_abroad_of
from ioanalytics.table.accounts import sector_sizes
from ioanalytics.table.arrays import ratio
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.meaning import in_unit_of
from ioanalytics.table.notes import with_share
from ioanalytics.transform.imports import as_domestic
from warehouse.engine.job import Contents, Job, Made, Step
from warehouse.engine.run import Run
from warehouse.operations.build.published_figures import accounts_behind, moved_in
from warehouse.store.entry import Entry, Slot


def require_published_figures(run: Run, tables: Sequence[Entry]) -> None:
    for entry, moved in moved_in(run.catalog, run, tables):
        raise InputError(
            f"The result does not keep the accounts of {entry.region} for {entry.year}: {moved}. "
            "Nothing was stored. Check that sector's lines in the map."
        )


def note_regions_left_out(run: Run, published: Sequence[Entry], tables: Sequence[Entry]) -> None:
    """Regions may be left out as the sum of others. One that lies in another loses its detail."""
    made = {(entry.region, entry.year) for entry in tables}
    lost = [
        entry
        for entry in published
        if (entry.region, entry.year) not in made
        if any((above, entry.year) in made for above in run.catalog.ancestors(entry.region))
    ]
    if lost:
        text = (
            f"{listed(dict.fromkeys(entry.region for entry in lost))} got no table. Each lies "
            "in a larger region whose parts do not add up to it, so only the larger region was "
            "estimated. To get them, add the missing parts, or leave the larger region out."
        )
        parts, whole = ([sector_sizes(run.table(e)).sum() for e in side] for side in (lost, tables))
        run.note("", Note("regions-left-out", text).touching(parts, whole))


def record_audit(run: Run, tables: Sequence[Entry], nations: Sequence[Entry]) -> None:
    """Each dataset's sums against the nation's, with the warnings that belong to no one table.

    `nations` are the published national figures: benchmark tables, or else the accounts' own line.
    """
    catalog = run.catalog
    warnings = [note for note in run.loose_notes() if note.level == "warning"]
    is_news = any(done.is_new for done in run.done)
    for dataset in dict.fromkeys(entry.dataset for entry in tables):
        made, present = (
            [entry for entry in tables if entry.dataset == dataset],
            catalog.select(dataset),
        )
        slot = Slot.standalone(dataset, "audit")
        earlier = catalog.latest(slot)
        if earlier and not is_news:
            continue
        # Provinces of an earlier run that stay keep what was said of them.
        kept = _stored_warnings(earlier.parameters) if earlier and len(present) > len(made) else []
        notes = dict.fromkeys([*warnings, *kept])
        parameters = {
            "warnings": [[*note, note.share] for note in notes],
            "of_exports": [note.text for note in _exports_notes(run, present)],
        }
        accounts = [used for entry in present for used in accounts_behind(catalog, entry)[:1]]
        run.execute(Job(AUDIT, dataset, {"accounts": accounts, "national": nations}, parameters))


def _stored_warnings(parameters: str) -> list[Note]:
    return [
        with_share(Note(topic, text), share)
        for topic, text, share in json.loads(parameters)["warnings"]
    ]


def _exports_notes(run: Run, tables: Sequence[Entry]) -> list[Note]:
    """For the last year, which the summary shows. A joint model's add up by themselves."""
    year = max(entry.year for entry in tables)
    entries = [entry for entry in tables if entry.year == year and entry.step == "regionalize"]
    if not entries:
        return []
    nation = run.table(run.catalog.inputs_as(entries[0], "national")[0])
    provinces = [in_unit_of(run.table(entry), nation)[0] for entry in entries]
    abroad = sum(exports_abroad_of(as_domestic(table)).sum() for table in provinces)
    share = ratio(sum(table.value_added.sum() for table in provinces), nation.value_added.sum())
    if nation.year != year or np.isnan(abroad):
        return []
    return exports_gap_notes(abroad, national_exports(nation).sum(), float(share), year)


def _audit(job: Job, contents: Contents) -> list[Made]:
    nations: dict[int, Table] = {}
    for entry in job.inputs.get("national", ()):
        nations.setdefault(entry.year, contents.table(entry))
    notes = []
    for year, nation in nations.items():
        provinces = [contents.table(e) for e in job.inputs["accounts"] if e.year == year]
        notes += gap_to_nation_notes(provinces, nation) if provinces else []
    notes += _stored_warnings(job.parameters_json)
    notes += [Note("exports-differ-from-nation", text) for text in job.parameters["of_exports"]]
    return [Made(Slot.standalone(job.into, "audit"), "audit", notes=notes)]


AUDIT = Step("audit", _audit)
