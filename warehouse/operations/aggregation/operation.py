"""Merging sectors or regions, and storing groups of them for SQL."""

from collections.abc import Mapping

import pandas as pd

from ioanalytics.table import Note
from ioanalytics.table.accounts import missing_notes
from ioanalytics.table.errors import InputError, listed, require_choice
from ioanalytics.table.overlaps import overlap_notes
from ioanalytics.table.spelling import respelled, spelling
from ioanalytics.transform.aggregation import aggregate_regions, aggregate_sectors, joined_by_name
from warehouse.engine.job import Contents, Job, Latecomers, Made, Step, as_columns
from warehouse.engine.latecomers import SUM_STEP, latecomers
from warehouse.engine.outcome import Outcome
from warehouse.engine.pairing import one_each
from warehouse.engine.run import Run, writing
from warehouse.engine.workspace import Workspace
from warehouse.operations.aggregation.models import group_of, region_merges, sector_merges
from warehouse.operations.aggregation.spread import spread_job
from warehouse.readers.layout.records import Source
from warehouse.readers.side_files.labels import LABELS, labelled
from warehouse.readers.side_files.maps import groups_by_code, read_map, require_plain_map
from warehouse.readers.side_files.plain import lines_for, read_keyed, require_axis
from warehouse.store.catalog import Catalog, Selection
from warehouse.store.entry import Entry, Slot


def aggregate(
    workspace: Workspace,
    ref: Selection,
    map: Source | Mapping[str, str],
    *,
    by: str | None = None,
    into: str | None = None,
    labels: Source | None = None,
    keep_unmapped: bool = False,
    keep_going: bool = False,
    onto: str | Entry | None = None,
) -> Outcome:
    """Merge the sectors, or add up the regions, that a map puts in one group.

    `by` is `sectors` or `regions`; by default, whichever the map's codes are. A code without a
    group is an error unless `keep_unmapped`. `labels` names the groups of sectors. The default
    dataset is `DATASET-aggregated`. A sector with several lines is split by their `weight`. With
    `onto`, accounts are brought to the sectors of that national table, by its shares. A
    multi-region table that is selected whole stays one, and trade within a group becomes domestic.
    """
    with writing(workspace, "aggregate", keep_going) as run:
        entries = list(one_each(run.catalog.select(ref), into))
        groups = read_map(map, run.reading)
        by_region = onto is None and _members(run, groups, entries, by) == "regions"
        if onto is not None:
            if by == "regions" or labels is not None or keep_unmapped:
                raise InputError("--onto takes the nation's sectors and names; give it alone.")
            national = onto if isinstance(onto, Entry) else run.catalog.select_one(onto)
            attached = run.attach(groups)
            jobs = [spread_job(_dataset(e, into), e, national, attached) for e in entries]
        elif by_region:
            require_plain_map(groups)
            jobs, others = region_merges(run, entries, groups, into, keep_unmapped)
            jobs += _region_jobs(run, others, groups, into, keep_unmapped)
        else:
            names = None if labels is None else read_keyed(labels, LABELS, run.reading)
            parameters = {
                "map": run.attach(groups),
                "labels": run.attach(names),
                "keep_unmapped": keep_unmapped or None,
            }
            jobs, others = sector_merges(run, entries, parameters, into)
            jobs += [
                Job(MERGE_SECTORS, _dataset(e, into), {"source": [e]}, parameters) for e in others
            ]
        for job in run.each(jobs):
            with run.attempt(job.input("source").address):
                run.execute(job)
        if by_region:
            sums = [job for job in jobs if job.step is ADD_REGIONS]
            _note_overlaps(run, jobs)
            _note_nested_groups(run, sums)
    return run.outcome()


def group(
    workspace: Workspace, name: str, map: Source | Mapping[str, str], *, by: str | None = None
) -> Outcome:
    """Store a map by name, for the views `sector_group_accounts` and `region_group_accounts`."""
    with writing(workspace, "group") as run:
        groups = read_map(map, run.reading)
        require_plain_map(groups)
        groups = groups.drop(columns="weight", errors="ignore")
        if "axis" in groups:
            groups = groups[groups["axis"] != "product"].drop(columns="axis")
        if "year" in groups:
            general = groups["year"].isna()
            if both := sorted(set(groups["code"][general]) & set(groups["code"][~general])):
                raise InputError(
                    f"{listed(both)} has lines with and without a year. Keep one kind."
                )
        members = _members(run, groups, run.catalog.select("*", or_none=True), by)
        known = run.catalog.region_codes() if members == "regions" else run.catalog.sector_codes()
        groups = groups.assign(code=groups["code"].map(respelled(groups["code"], known)))
        rows = as_columns(groups.rename(columns={"group": "group_code", "year": "valid_year"}))
        made = Made(Slot.standalone(name, "grouping"), members, rows={"groups": rows})
        run.record(made, Job(GROUP, name, {}, {"by": members}))
    return run.outcome(groups.groupby("group", sort=False).size().reset_index(name=members))


def _members(run: Run, groups: pd.DataFrame, entries: list[Entry], by: str | None) -> str:
    if by is not None:
        require_choice("thing to aggregate", by, ("sectors", "regions"))
        return by
    codes = set(map(spelling, groups["code"]))
    if not codes & {spelling(entry.region) for entry in entries}:
        return "sectors"
    if codes & set(map(spelling, run.table(entries[0]).sectors)):
        raise InputError("The map's codes are both sectors and regions. Say which with --by.")
    return "regions"


def _dataset(entry: Entry, into: str | None) -> str:
    return into or f"{entry.dataset}-aggregated"


def _region_jobs(
    run: Run, entries: list[Entry], groups: pd.DataFrame, into: str | None, keep_unmapped: bool
) -> list[Job]:
    regions = tuple(entry.region for entry in entries)
    by_year = {year: group_of(groups, year, regions) for year in {e.year for e in entries}}
    entries = _without_unmapped_overlaps(run, entries, by_year)
    unmapped = sorted({e.region for e in entries if e.region not in by_year[e.year]})
    if unmapped and not keep_unmapped:
        raise InputError(
            f"The map gives no group for {listed(unmapped)}. Add them, select fewer regions, or "
            "pass --keep-unmapped to leave them as they are."
        )
    for year, of_year in by_year.items():
        codes = [entry.region for entry in entries if entry.year == year]
        run.reading.notes += joined_by_name(codes, of_year)
    if unmapped:
        run.note(
            "",
            Note(
                "unmapped",
                f"Left as they are, because the map gives them no group: {listed(unmapped)}.",
            ),
        )
    members: dict[tuple[str, str, int], list[Entry]] = {}
    for entry in entries:
        target = by_year[entry.year].get(entry.region, entry.region)
        members.setdefault((_dataset(entry, into), target, entry.year), []).append(entry)
    jobs = []
    for (dataset, region, year), sources in sorted(members.items()):
        expected = {code for code, name in by_year[year].items() if name == region}
        absent = sorted(expected - {entry.region for entry in sources})
        present = {entry.region for entry in sources}
        inner = [e for e in sources if present.intersection(run.catalog.ancestors(e.region))]
        run.reading.notes += overlap_notes([entry.region for entry in inner])
        sources = [entry for entry in sources if entry not in inner]
        parameters = {"region": region, "absent": absent or None}
        jobs.append(Job(ADD_REGIONS, dataset, {"source": sources}, parameters))
    return jobs


def _without_unmapped_overlaps(
    run: Run, entries: list[Entry], by_year: Mapping[int, Mapping[str, str]]
) -> list[Entry]:
    """A region without a group is left out if it holds, or lies in, one that has a group."""
    ancestors = run.catalog.ancestors
    mapped = {(e.region, e.year) for e in entries if e.region in by_year[e.year]}
    holders = {(above, year) for region, year in mapped for above in ancestors(region)}

    def overlaps(entry: Entry) -> bool:
        place = entry.region, entry.year
        is_inner = any((above, entry.year) in mapped for above in ancestors(entry.region))
        return place not in mapped and (place in holders or is_inner)

    run.reading.notes += overlap_notes(sorted({e.region for e in entries if overlaps(e)}))
    return [entry for entry in entries if not overlaps(entry)]


def _note_nested_groups(run: Run, jobs: list[Job]) -> None:
    members = {(e.region, e.year) for job in jobs for e in job.inputs["source"]}
    nested = {
        f"{region} lies in {above}"
        for region, year in members
        for above in run.catalog.ancestors(region)
        if (above, year) in members
    }
    if nested:
        text = f"{listed(sorted(nested))}, in another group, so a sum of the groups counts twice."
        run.note("", Note("overlapping-groups", text))


def _note_overlaps(run: Run, jobs: list[Job]) -> None:
    """Groups of an earlier map stay in the dataset, and a sum over it would count regions twice."""
    catalog, made = run.catalog, {done.entry.slot for done in run.done}
    members = {(job.into, member.slot) for job in jobs for member in job.inputs["source"]}
    twice = [
        entry.address
        for slot in catalog.slots
        if slot not in made and (entry := catalog.latest(slot)) and entry.step == ADD_REGIONS.name
        if any((slot.dataset, member.slot) in members for _, member in catalog.inputs_of(entry))
    ]
    if twice:
        text = f"{listed(twice)} hold some of the same regions. Drop them, or sums count twice."
        run.note("", Note("overlapping-groups", text))


def _merge_sectors(job: Job, contents: Contents) -> list[Made]:
    table, groups = contents.table(job.input("source")), job.attached("map", contents)
    assert groups is not None
    axis = "industry" if table.kind == "supply-use" else table.axis
    require_axis(groups, table, "the map")
    merged = aggregate_sectors(
        table,
        groups_by_code(lines_for(groups, table.year, axis), table.sectors),
        product_groups=groups_by_code(lines_for(groups, table.year, "product"), table.products),
        keep_unmapped=bool(job.parameters.get("keep_unmapped")),
    )
    merged = merged.replace(notes=[*merged.notes, *missing_notes(merged)])
    if (labels := job.attached("labels", contents)) is not None:
        merged = labelled(merged, labels)
    return [job.new_table(merged, "aggregate", sectors=len(merged.sectors))]


def _add_regions(job: Job, contents: Contents) -> list[Made]:
    members = [contents.table(entry) for entry in job.inputs["source"]]
    summed = aggregate_regions(members, job.parameters["region"])
    summed = summed.replace(notes=[*summed.notes, *missing_notes(summed)])
    if absent := job.parameters.get("absent"):
        text = f"The map puts {listed(absent)} here too, but no table of theirs was selected."
        summed = summed.replace(notes=[*summed.notes, Note("absent-members", text)])
    return [job.new_table(summed, "aggregate", regions=len(members))]


def _with_members(catalog: Catalog, job: Job, late: list[Entry]) -> Job:
    absent = set(job.parameters["absent"]) - {entry.region for entry in late}
    return job.extended("source", late, absent=sorted(absent) or None)


MERGE_SECTORS = Step("aggregate-sectors", _merge_sectors, corrected_in="0.3.0")
ADD_REGIONS = Step(
    SUM_STEP,
    _add_regions,
    Latecomers(latecomers, _with_members),
    corrected_in="0.3.0",
)
GROUP = Step("group", lambda job, contents: ())
