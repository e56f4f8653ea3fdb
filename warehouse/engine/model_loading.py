"""What `load` does with multi-region tables: each region becomes a table, and keeps its flows."""

import dataclasses
import hashlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ioanalytics.multiregion.flows import MultiRegionTable
from ioanalytics.multiregion.model import Interregional
from ioanalytics.table import Note, Table
from ioanalytics.table.block import Block
from ioanalytics.table.checks import TOLERANCE
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.regions import parent_by_code
from warehouse.engine.datasets import dataset_notes
from warehouse.engine.job import Job, Step, short_hash
from warehouse.engine.models import FACTORED_STEPS, former_regions, regions_made, trade_made
from warehouse.engine.outcome import Outcome, notes_frame
from warehouse.engine.run import Run, writing
from warehouse.engine.spellings import Spellings
from warehouse.engine.workspace import Workspace
from warehouse.readers.multiregion.files import MultiRegionSource
from warehouse.readers.source import Reading
from warehouse.store.catalog import Catalog, Region
from warehouse.store.codec import table_digest
from warehouse.store.entry import Slot
from warehouse.store.manifest import fingerprint

LOAD_MULTIREGION = Step("load-multiregion", lambda job, contents: (), leftovers=former_regions)
LOAD_JOINT = Step(FACTORED_STEPS[1], lambda job, contents: (), leftovers=former_regions)


class Loading(NamedTuple):
    """What `load` was told. `finish` gives a table its stated meaning, and `describe` its line."""

    into: str | None
    facts: Mapping[str, str]
    places: Sequence[Region]
    finish: Callable[[Table], Table]
    describe: Callable[[Table], dict[str, Any]]


class _Given(NamedTuple):
    path: Path | None
    source: MultiRegionSource | MultiRegionTable


def multiregion_sources(
    sources: Sequence[object], reading: Reading, sheets: Sequence[str]
) -> list[_Given]:
    """All the sources if they hold multi-region tables, or none. One kind is loaded at a time."""
    given = []
    for source in sources:
        if isinstance(source, MultiRegionTable):
            given.append(_Given(None, source))
        elif isinstance(source, pd.DataFrame):
            given.append(_Given(None, MultiRegionSource(source, reading, sheets)))
        elif not isinstance(source, Table):
            path = Path(str(source))
            given.append(_Given(path, MultiRegionSource(path, reading, sheets)))
    if not any(isinstance(s, MultiRegionTable) or s.is_multiregion() for _, s in given):
        return []
    if len(given) < len(sources):
        raise InputError("Load Table objects apart from multi-region tables.")
    return given


def load_multiregion(
    workspace: Workspace, sources: Sequence[_Given], reading: Reading, loading: Loading
) -> Outcome:
    """Store one year after the other, in one commit. Without `into`, only read them."""
    if "region" in loading.facts:
        raise InputError(
            "A multi-region table names its regions, and is loaded whole. Leave out --region."
        )
    catalog = Catalog(workspace.folder)
    if loading.into is None:
        found = _read(workspace, catalog, sources, loading)
        tables = [table for _, finished, _ in found for table in finished]
        rows = [{"region": t.region, "year": t.year} | loading.describe(t) for t in tables]
        notes = [("", note) for note in reading.notes]
        notes += [(table.title, note) for table in tables for note in table.notes]
        return Outcome(pd.DataFrame(rows), notes_frame(notes))
    with writing(workspace, "load", may_create=True) as run:
        run.commit.name_regions(loading.places)
        stored: list[Slot] = []
        for whole, finished, source in _read(workspace, catalog, sources, loading):
            if any(slot.year == whole.year for slot in stored):
                raise InputError(
                    f"Two multi-region tables are of {whole.year}. Load each into a dataset of its "
                    "own, or choose one with --sheet."
                )
            stored += _store(run, whole, finished, source, loading)
            del whole
        run.reading.notes += [*reading.notes, *dataset_notes(run.catalog, loading.into, stored)]
    return run.outcome(run.table_summary().drop(columns="method"))


def _read(
    workspace: Workspace, catalog: Catalog, sources: Sequence[_Given], loading: Loading
) -> Iterator[tuple[MultiRegionTable, list[Table], dict[str, str]]]:
    """Each table, its regions' finished tables, and what it came from."""
    regions = [*catalog.regions.values(), *loading.places]
    parents = {region.code: region.parent for region in regions if region.parent}
    spellings, done = Spellings(catalog), 0
    count = sum(s.count() if isinstance(s, MultiRegionSource) else 1 for _, s in sources)
    for path, source in sources:
        workspace.progress("load", done, max(count, done + 1))
        origin = {"source": path.name if path else "Python"}
        wholes = (
            iter([source])
            if isinstance(source, MultiRegionTable)
            else source.tables(
                loading.facts, lambda code: parents.get(code) or parent_by_code(code)
            )
        )
        for whole in wholes:
            origin |= {"sha256": fingerprint(path)["sha256"]} if path and len(origin) == 1 else {}
            producers = {name: spellings.of_region(home) for name, home in whole.producers.items()}
            whole = dataclasses.replace(whole, producers=producers)
            yield whole, [loading.finish(table) for table in whole.tables], origin
            del whole
            done += 1
            workspace.progress("load", min(done, count - 1), count)


def _store(
    run: Run, whole: MultiRegionTable, tables: list[Table], source: dict[str, str], loading: Loading
) -> list[Slot]:
    assert loading.into is not None
    # The recipe names the whole, so that a change anywhere gives every region a new version.
    job = Job(LOAD_MULTIREGION, loading.into, {}, {"table": _digest(whole, tables)})
    made = []
    for region in regions_made(job, whole, "load", tables):
        assert region.table is not None
        earlier = run.catalog.latest(region.slot)
        if earlier and earlier.step != job.step.name:
            text = f"It replaces version {earlier.version}, which was no part of this table."
            run.note(earlier.address, Note("replaced-whole", text))
        run.record(dataclasses.replace(region, figures=loading.describe(region.table)), job, source)
        made.append(dataclasses.replace(region, rows={}))
    run.drop_leftovers(job, made)
    return [region.slot for region in made]


def _digest(whole: MultiRegionTable, tables: Sequence[Table]) -> str:
    labels = whole.year, list(whole.producers.items()), list(map(table_digest, tables))
    digest = hashlib.sha256(repr(labels).encode())
    for row in whole.values:
        digest.update((row + 0.0).data)
    return digest.hexdigest()[:32]


def joint_models(
    tables: Sequence[Table], sales: Mapping[str, Block]
) -> tuple[list[Interregional], list[Note]]:
    """The models of exported provinces. `sales` are by title, and name each model's members."""
    by_title = {table.title: table for table in tables}
    members = {(sales[t.title].rows, t.year) for t in tables if t.title in sales}
    models, notes = [], []
    for regions, year in sorted(members):
        titles = [f"{region}/{year}" for region in regions]
        if lacking := [title for title in titles if title not in sales or title not in by_title]:
            reason = f"{listed(lacking, 3)} is not among them"
        else:
            provinces = tuple(by_title[title] for title in titles)
            sold = [sales[title].on(regions, provinces[0].sectors).values for title in titles]
            model = Interregional(provinces, np.array(sold).transpose(2, 0, 1))
            if _fits_its_tables(model):
                models.append(model)
                continue
            reason = "their trade no longer fits their tables"
        text = (
            f"The provinces of {year} were one model, and are stored apart, since {reason}. "
            "Impacts and shocks on them stop at each border."
        )
        notes.append(Note("partial-model", text))
    return models, notes


def _fits_its_tables(model: Interregional) -> bool:
    if any(table.sectors != model.sectors for table in model.tables):
        return False
    sold = model.trade.sum(axis=2) - np.einsum("irr->ir", model.trade)
    stated = [t.part("exports", "domestic").cols_with("regions").row_sums() for t in model.tables]
    return bool(np.allclose(sold.T, stated, rtol=TOLERANCE, atol=TOLERANCE * sold.mean()))


def store_joint(
    run: Run,
    model: Interregional,
    into: str,
    source: dict[str, str],
    describe: Callable[[Table], dict[str, Any]],
) -> None:
    digest = short_hash(repr((list(map(table_digest, model.tables)), model.trade.tolist())))
    job = Job(LOAD_JOINT, into, {}, {"table": digest})
    tables = [job.new_table(table, "load", **describe(table)) for table in model.tables]
    for made in (*tables, *trade_made(job, model, "load")):
        run.record(made, job, source)
    run.drop_leftovers(job, tables)
