"""What `aggregate` does with the regions of a multi-region model, whose trade it knows."""

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from ioanalytics.multiregion.factored import FactoredModel
from ioanalytics.multiregion.flows import MultiRegionTable
from ioanalytics.multiregion.frames import expanded
from ioanalytics.multiregion.merging import aggregate_multiregion
from ioanalytics.table import Note, Table
from ioanalytics.table.abroad import estimate_of_sum
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.spelling import respelled
from warehouse.engine.estimates import table_with_estimate
from warehouse.engine.job import Contents, Job, Made, Step
from warehouse.engine.models import (
    DENSE_STEPS,
    by_model,
    former_regions,
    is_whole,
    late_regions,
    model_inputs,
    regions_made,
    stored_flows,
    stored_model,
)
from warehouse.engine.run import Run
from warehouse.readers.side_files.labels import labelled
from warehouse.readers.side_files.maps import groups_by_code
from warehouse.readers.side_files.plain import lines_for
from warehouse.store.catalog import Catalog
from warehouse.store.entry import Entry, Slot


def sector_merges(
    run: Run, entries: Sequence[Entry], parameters: Mapping[str, Any], into: str | None
) -> tuple[list[Job], list[Entry]]:
    """A job for each model that is selected whole, and the other entries."""
    models = [members for members in by_model(entries) if is_whole(run.catalog, members)]
    jobs = [_job(run, MERGE_MODEL, members, into, parameters) for members in models]
    return jobs, _without(entries, models)


def region_merges(
    run: Run, entries: Sequence[Entry], lines: pd.DataFrame, into: str | None, keep_unmapped: bool
) -> tuple[list[Job], list[Entry]]:
    """A job for each year whose selected tables are all of one model, and the other entries."""
    jobs, models = [], []
    for members in by_model(entries):
        year, regions = members[0].year, tuple(entry.region for entry in members)
        if sum(entry.year == year for entry in entries) > len(members):
            continue
        groups = group_of(lines, year, regions)
        if (unmapped := [code for code in regions if code not in groups]) and not keep_unmapped:
            raise InputError(
                f"The map gives no group for {listed(unmapped)}. Add them, select fewer regions, "
                "or pass --keep-unmapped to leave them as they are."
            )
        targets = {groups.get(code, code) for code in regions}
        absent = [
            code for code, group in groups.items() if group in targets and code not in regions
        ]
        if absent:
            text = f"The map has {listed(absent)} too, but no table of theirs was selected."
            run.note("", Note("absent-members", text))
        parameters = {"regions": run.attach(lines), "keep_unmapped": keep_unmapped or None}
        if is_whole(run.catalog, members):
            jobs.append(_job(run, MERGE_MODEL, members, into, parameters))
        else:
            jobs.append(_job(run, MERGE_SOME, members, into, parameters | {"selected": regions}))
        models.append(members)
    return jobs, _without(entries, models)


def group_of(lines: pd.DataFrame, year: int, regions: Sequence[str]) -> dict[str, str]:
    """A map of regions as it holds in one year, with the codes spelt as `regions` are."""
    lines = lines_for(lines, year, None)
    spelled = respelled(lines["code"], regions)
    return {spelled[code]: group for code, group in zip(lines["code"], lines["group"], strict=True)}


def _job(
    run: Run, step: Step, members: list[Entry], into: str | None, parameters: Mapping[str, Any]
) -> Job:
    model = model_inputs(run.catalog, members[0])
    inputs = {"source": model["province"], "trade": model["trade"]}
    return Job(step, into or f"{members[0].dataset}-aggregated", inputs, parameters)


def _without(entries: Sequence[Entry], models: Sequence[Sequence[Entry]]) -> list[Entry]:
    taken = {entry.entry_id for members in models for entry in members}
    return [entry for entry in entries if entry.entry_id not in taken]


def _source(job: Job, contents: Contents) -> MultiRegionTable:
    if job.input("source").step in DENSE_STEPS:
        return stored_flows(job.inputs["source"], contents)
    model = stored_model(job.inputs["source"], job.inputs.get("trade", ()), contents)
    assert isinstance(model, FactoredModel)
    return expanded(model)


def _merge_model(job: Job, contents: Contents) -> list[Made]:
    whole, keep_unmapped = _source(job, contents), bool(job.parameters.get("keep_unmapped"))
    if (lines := job.attached("regions", contents)) is not None:
        regions = group_of(lines, whole.year, whole.regions)
        merged = aggregate_multiregion(whole, regions=regions, keep_unmapped=keep_unmapped)
    else:
        lines = job.attached("map", contents)
        assert lines is not None
        sectors = groups_by_code(lines_for(lines, whole.year, whole.axis), whole.sectors)
        merged = aggregate_multiregion(whole, sectors=sectors, keep_unmapped=keep_unmapped)
    if (labels := job.attached("labels", contents)) is not None:
        named = labelled(merged.tables[0], labels)
        merged = dataclasses.replace(merged, sector_labels=named.sector_labels, notes=named.notes)
    tables = [_as_estimate(table, job, contents) for table in merged.tables]
    return list(regions_made(job, merged, "aggregate", tables))


def _as_estimate(table: Table, job: Job, contents: Contents) -> Table:
    """A merged table is an estimate if the regions in it were."""
    members = job.inputs["source"]
    if (lines := job.attached("regions", contents)) is not None:
        groups = group_of(lines, table.year, [entry.region for entry in members])
        members = [e for e in members if groups.get(e.region, e.region) == table.region]
    else:
        members = [entry for entry in members if entry.region == table.region]
    sources = [table_with_estimate(entry, contents) for entry in members]
    estimate = estimate_of_sum(sources, [1.0] * len(sources))
    return table.replace(estimate=estimate._replace(abroad_shares={})) if estimate else table


def _merge_some(job: Job, contents: Contents) -> list[Made]:
    """The groups of some regions, as ordinary tables in which the others are trading partners."""
    whole, lines = _source(job, contents), job.attached("regions", contents)
    assert lines is not None
    groups = group_of(lines, whole.year, whole.regions)
    chosen = {code: groups.get(code, code) for code in job.parameters["selected"]}
    # A region that was not selected stays out of a group that is named after it.
    others = {code: f"{code}/other" for code in whole.regions if code in chosen.values()}
    merged = aggregate_multiregion(whole, regions=others | chosen, keep_unmapped=True)
    groups_made = (table for table in merged.tables if table.region in chosen.values())
    tables = (_as_estimate(table, job, contents) for table in groups_made)
    return [job.new_table(table, "aggregate", sectors=len(table.sectors)) for table in tables]


def _former_groups(catalog: Catalog, job: Job, made: Sequence[Slot]) -> list[Entry]:
    """Also the groups of another map of the same model, beside which all would count twice."""
    sources = {entry.slot for entry in job.inputs["source"]}
    regrouped = [
        entry
        for entry in catalog.tables_of(job.into, made[0].year)
        if entry.slot not in made
        and entry.step == job.step.name
        and any(source.slot in sources for source in catalog.inputs_as(entry, "source"))
    ]
    return list(dict.fromkeys([*former_regions(catalog, job, made), *regrouped]))


MERGE_MODEL = Step("aggregate-multiregion", _merge_model, late_regions("source"), _former_groups)
MERGE_SOME = Step("aggregate-some-regions", _merge_some, late_regions("source"))
