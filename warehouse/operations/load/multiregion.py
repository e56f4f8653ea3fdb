"""What `load` does with multi-region tables: each region becomes a table, and keeps its flows."""

import dataclasses
import hashlib
from collections.abc import Iterator, Sequence

from ioanalytics.multiregion.flows import MultiRegionTable
from ioanalytics.table import Note, Table
from ioanalytics.table.errors import InputError
from warehouse.engine.job import Job, Step
from warehouse.engine.models import former_regions, regions_made
from warehouse.engine.outcome import Outcome
from warehouse.engine.run import Run, writing
from warehouse.operations.load.datasets import dataset_notes
from warehouse.operations.load.loading import Loading, dry_outcome, summary_of
from warehouse.readers.multiregion.files import MultiRegionSource
from warehouse.store.codec import table_digest
from warehouse.store.entry import Slot
from warehouse.store.manifest import fingerprint

Sources = Sequence[MultiRegionSource | MultiRegionTable]

LOAD_MULTIREGION = Step("load-multiregion", lambda job, contents: (), leftovers=former_regions)


def load_multiregion(loading: Loading, sources: Sources) -> Outcome:
    """Store one year after the other, in one commit. Without `into`, only read them."""
    if loading.given.metadata.region:
        raise InputError(
            "A multi-region table names its regions, and is loaded whole. Leave out --region."
        )
    if loading.into is None:
        found = _read(loading, sources)
        return dry_outcome(loading, [table for _, tables, _ in found for table in tables])
    with writing(loading.workspace, "load", may_create=True) as run:
        run.commit.name_regions(loading.places)
        stored: list[Slot] = []
        for whole, finished, source in _read(loading, sources):
            if any(slot.year == whole.year for slot in stored):
                raise InputError(
                    f"Two multi-region tables are of {whole.year}. Load each into a dataset of its "
                    "own, or choose one with --sheet."
                )
            stored += _store(run, whole, finished, source, loading)
            del whole
        run.reading.notes += [
            *loading.reading.notes,
            *dataset_notes(run.catalog, loading.into, stored),
        ]
    return loading.with_receipt(run.outcome(run.table_summary().drop(columns="method")))


def _read(
    loading: Loading, sources: Sources
) -> Iterator[tuple[MultiRegionTable, list[Table], dict[str, str]]]:
    """Each table, its regions' finished tables, and what it came from."""
    spellings, done = loading.spellings, 0
    count = sum(s.count() if isinstance(s, MultiRegionSource) else 1 for s in sources)
    for source in sources:
        path = source.path if isinstance(source, MultiRegionSource) else None
        loading.workspace.progress("load", done, max(count, done + 1))
        origin = {"source": path.name if path else "Python"}
        wholes = (
            iter([source])
            if isinstance(source, MultiRegionTable)
            else source.tables(loading.given.metadata, loading.parent_of)
        )
        for whole in wholes:
            origin |= {"sha256": fingerprint(path)["sha256"]} if path and len(origin) == 1 else {}
            producers = {name: spellings.of_region(home) for name, home in whole.producers.items()}
            whole = dataclasses.replace(whole, producers=producers)
            yield whole, [loading.finished(table, True) for table in whole.tables], origin
            del whole
            done += 1
            loading.workspace.progress("load", min(done, count - 1), count)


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
        run.record(dataclasses.replace(region, figures=summary_of(region.table)), job, source)
        made.append(dataclasses.replace(region, rows={}))
    run.drop_leftovers(job, made)
    return [region.slot for region in made]


def _digest(whole: MultiRegionTable, tables: Sequence[Table]) -> str:
    labels = whole.year, list(whole.producers.items()), list(map(table_digest, tables))
    digest = hashlib.sha256(repr(labels).encode())
    for row in whole.values:
        digest.update((row + 0.0).data)
    return digest.hexdigest()[:32]
