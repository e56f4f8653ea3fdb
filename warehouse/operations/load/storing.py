"""Loaded tables into one commit, with the warnings that only the whole dataset shows."""

from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path

from ioanalytics.table import Note, Table
from ioanalytics.table.block import Block
from ioanalytics.table.errors import InputError, listed
from warehouse.engine.added_satellites import has_added
from warehouse.engine.job import Job, Step
from warehouse.engine.run import Run
from warehouse.operations.load.datasets import NestingCheck, dataset_notes, former_region_notes
from warehouse.operations.load.duplicate_regions import DuplicateRegionCheck
from warehouse.operations.load.earlier_codes import EarlierCodes
from warehouse.operations.load.joint import joint_models, store_joint
from warehouse.operations.load.loading import summary_of
from warehouse.store.entry import Slot
from warehouse.store.manifest import fingerprint

_LOAD = Step("load", lambda job, contents: ())


def store_tables(
    run: Run, tables: Iterator[tuple[Table, list[Path]]], into: str, sales: Mapping[str, Block]
) -> None:
    job = Job(_LOAD, into, {})
    digest = cache(lambda path: fingerprint(path)["sha256"])
    seen, nesting = set(), NestingCheck(run.catalog)
    duplicates = DuplicateRegionCheck(run, into)
    codes = EarlierCodes(run, into)
    of_models: list[tuple[Table, dict[str, str]]] = []
    files: dict[str, str] = {}
    for loaded, paths in tables:
        table = codes.on_table(loaded) if paths else loaded
        slot = Slot(into, table.region, table.year)
        if slot in seen:
            raise InputError(f"{table.title} is given twice. Load each table once.")
        seen.add(slot)
        nesting.add(table)
        duplicates.add(table)
        source = {"source": listed(path.name for path in paths) or "Python"}
        source |= {"sha256": ", ".join(map(digest, paths))} if paths else {}
        files |= {source["source"]: source["sha256"]} if paths else {}
        if table.title in sales:
            of_models.append((table, source))
        else:
            _store_table(run, job, table, source)
    models, doubts = joint_models([table for table, _ in of_models], sales)
    for model in models:
        store_joint(run, model, into, of_models[0][1])
    for table, source in of_models:
        if not any(table in model.tables for model in models):
            _store_table(run, job, table, source)
    run.reading.notes += [*doubts, *former_region_notes(run.catalog, into, files, seen)]
    provinces, notes = nesting.findings()
    run.commit.name_regions(provinces)
    run.reading.notes += [*notes, *duplicates.notes(), *dataset_notes(run.catalog, into, seen)]


def _store_table(run: Run, job: Job, table: Table, source: dict[str, str]) -> None:
    earlier = run.catalog.latest(Slot(job.into, table.region, table.year))
    entry = run.record(job.new_table(table, "load", **summary_of(table)), job, source)
    carried = {"satellite"} if has_added(entry, run.catalog) else set()
    if earlier and entry != earlier and (lost := _lost(run.table(earlier), table, carried)):
        text = (
            f"This table replaces all of version {earlier.version}, but lacks its {listed(lost)}. "
            "To keep those, load the old and the new files in one command."
        )
        run.note(entry.address, Note("replaced-whole", text))


def _lost(earlier: Table, table: Table, carried: set[str]) -> list[str]:
    lost = [
        name
        for name in dict.fromkeys(name for name, _ in earlier.blocks)
        if not (table.has(name) or name in carried)
    ]
    lost += ["unit"] if earlier.unit and not table.unit else []
    return lost + (["sector names"] if earlier.sector_labels and not table.sector_labels else [])
