"""Merging sectors or regions, and storing groups of them for SQL."""

from collections.abc import Mapping

import pandas as pd

from ioanalytics.aggregation import aggregate_regions, aggregate_sectors
from ioanalytics.errors import InputError, listed, require_choice
from ioanalytics.table import Note
from warehouse.files.records import Source
from warehouse.files.side_files import LABELS, labelled, lines_for, read_keyed, read_map
from warehouse.files.text import respelled
from warehouse.operations.job import Contents, Job, Made, Step, as_columns
from warehouse.operations.outcome import Outcome
from warehouse.operations.pairing import one_each
from warehouse.operations.run import Run, writing
from warehouse.operations.staleness import ADDS_REGIONS
from warehouse.operations.workspace import Workspace
from warehouse.store.catalog import Refs
from warehouse.store.entry import Entry, Slot


def aggregate(
    self: Workspace,
    ref: Refs,
    map: Source | Mapping[str, str],
    *,
    by: str | None = None,
    into: str | None = None,
    labels: Source | None = None,
    keep_unmapped: bool = False,
    keep_going: bool = False,
) -> Outcome:
    """Merge the sectors, or add up the regions, that a map puts in one group.

    `by` is `sectors` or `regions`; by default, whichever the map's codes are. A code without a
    group is an error unless `keep_unmapped`. `labels` names the groups of sectors. The default
    dataset is `DATASET-aggregated`.
    """
    with writing(self, "aggregate", keep_going) as run:
        entries = list(one_each(run.catalog.select(ref), into))
        groups = read_map(map, run.reading)
        by_region = _members(run, groups, entries, by) == "regions"
        if by_region:
            jobs = _region_jobs(run, entries, groups, into, keep_unmapped)
        else:
            names = None if labels is None else read_keyed(labels, LABELS, run.reading)
            parameters = {
                "map": run.attach(groups),
                "labels": run.attach(names),
                "keep_unmapped": keep_unmapped or None,
            }
            jobs = [
                Job(MERGE_SECTORS, _dataset(e, into), {"source": [e]}, parameters) for e in entries
            ]
        for job in run.each(jobs):
            with run.attempt(job.input("source").address):
                run.execute(job)
        if by_region:
            _note_overlaps(run, jobs)
    return run.outcome()


def group(
    self: Workspace, name: str, map: Source | Mapping[str, str], *, by: str | None = None
) -> Outcome:
    """Store a map by name, for the views `sector_group_accounts` and `region_group_accounts`."""
    with writing(self, "group") as run:
        groups = read_map(map, run.reading)
        if "axis" in groups:
            groups = groups[groups["axis"] != "product"].drop(columns="axis")
        if "year" in groups:
            general = groups["year"].isna()
            if both := sorted(set(groups["code"][general]) & set(groups["code"][~general])):
                raise InputError(
                    f"{listed(both)} has lines with and without a year. Keep one kind."
                )
        members = _members(run, groups, run.catalog.select("*", or_none=True), by)
        rows = as_columns(groups.rename(columns={"group": "group_code", "year": "valid_year"}))
        made = Made(Slot.standalone(name, "grouping"), members, rows={"groups": rows})
        run.record(made, Job(Step("group", lambda job, contents: ()), name, {}, {"by": members}))
    return run.outcome(groups.groupby("group", sort=False).size().reset_index(name=members))


def _members(run: Run, groups: pd.DataFrame, entries: list[Entry], by: str | None) -> str:
    if by is not None:
        require_choice("thing to aggregate", by, ("sectors", "regions"))
        return by
    codes = set(groups["code"])
    if not codes & {entry.region for entry in entries}:
        return "sectors"
    if codes & set(run.table(entries[0]).sectors):
        raise InputError("The map's codes are both sectors and regions. Say which with --by.")
    return "regions"


def _dataset(entry: Entry, into: str | None) -> str:
    return into or f"{entry.dataset}-aggregated"


def _group_of(
    groups: pd.DataFrame, year: int, axis: str | None, codes: tuple[str, ...]
) -> dict[str, str]:
    lines = lines_for(groups, year, axis)
    spelled = respelled(lines["code"], codes)
    return {spelled[code]: own for code, own in zip(lines["code"], lines["group"], strict=True)}


def _region_jobs(
    run: Run, entries: list[Entry], groups: pd.DataFrame, into: str | None, keep_unmapped: bool
) -> list[Job]:
    regions = tuple(entry.region for entry in entries)
    by_year = {year: _group_of(groups, year, None, regions) for year in {e.year for e in entries}}
    unmapped = sorted({e.region for e in entries if e.region not in by_year[e.year]})
    if unmapped and not keep_unmapped:
        raise InputError(
            f"The map gives no group for {listed(unmapped)}. Add them, select fewer regions, or "
            "pass --keep-unmapped to leave them as they are."
        )
    if unmapped:
        run.note("", Note("unmapped", f"Left as they are, having no group: {listed(unmapped)}."))
    members: dict[tuple[str, str, int], list[Entry]] = {}
    for entry in entries:
        own = by_year[entry.year].get(entry.region, entry.region)
        members.setdefault((_dataset(entry, into), own, entry.year), []).append(entry)
    jobs = []
    for (dataset, region, year), own_entries in sorted(members.items()):
        expected = {code for code, name in by_year[year].items() if name == region}
        absent = sorted(expected - {entry.region for entry in own_entries})
        parameters = {"region": region, "absent": absent or None}
        jobs.append(Job(ADD_REGIONS, dataset, {"source": own_entries}, parameters))
    return jobs


def _note_overlaps(run: Run, jobs: list[Job]) -> None:
    """Groups of an earlier map stay in the dataset, and a sum over it would count regions twice."""
    catalog, made = run.catalog, {done.entry.slot for done in run.done}
    members = {(job.into, own.slot) for job in jobs for own in job.inputs["source"]}
    twice = [
        entry.address
        for slot in catalog.slots
        if slot not in made and (entry := catalog.latest(slot)) and entry.step == ADDS_REGIONS
        if any((slot.dataset, own.slot) in members for _, own in catalog.inputs_of(entry))
    ]
    if twice:
        text = f"{listed(twice)} hold some of the same regions. Drop them, or sums count twice."
        run.note("", Note("overlapping-groups", text))


def _merge_sectors(job: Job, contents: Contents) -> list[Made]:
    table, groups = contents.table(job.input("source")), job.attached("map", contents)
    assert groups is not None
    axis = "industry" if table.kind == "supply-use" else table.axis
    merged = aggregate_sectors(
        table,
        _group_of(groups, table.year, axis, table.sectors),
        product_groups=_group_of(groups, table.year, "product", table.products),
        keep_unmapped=bool(job.parameters.get("keep_unmapped")),
    )
    if (labels := job.attached("labels", contents)) is not None:
        merged = labelled(merged, labels)
    return [job.new_table(merged, "aggregate", sectors=len(merged.sectors))]


def _add_regions(job: Job, contents: Contents) -> list[Made]:
    members = [contents.table(entry) for entry in job.inputs["source"]]
    summed = aggregate_regions(members, job.parameters["region"])
    if absent := job.parameters.get("absent"):
        text = f"The map puts {listed(absent)} here too, but no table of theirs was selected."
        summed = summed.replace(notes=[*summed.notes, Note("absent-members", text)])
    return [job.new_table(summed, "aggregate", regions=len(members))]


MERGE_SECTORS = Step("aggregate-sectors", _merge_sectors)
ADD_REGIONS = Step(ADDS_REGIONS, _add_regions)
