"""What was assumed, and what is in doubt."""

from typing import TYPE_CHECKING

from ioanalytics.table import Note
from warehouse.engine.listing import Listing
from warehouse.engine.staleness import Staleness
from warehouse.engine.workspace import Workspace
from warehouse.store.address import parse_ref
from warehouse.store.catalog import Catalog, Refs
from warehouse.store.entry import Entry
from warehouse.store.records import RecordReader

if TYPE_CHECKING:
    import pandas as pd

_COLUMNS = ["level", "dataset", "region", "year", "result", "topic", "text", "share"]


def notes(workspace: Workspace, ref: Refs = "*") -> "pd.DataFrame":
    """Every note on the selected tables and on their results, the largest warnings first."""
    return note_listing(workspace, ref).frame({"year": "Int64", "share": float})


def note_listing(workspace: Workspace, ref: Refs) -> Listing:
    catalog, reader = workspace.catalog(), RecordReader(workspace.folder)
    entries = _with_results(catalog, ref)
    found = [(entry, note) for entry in entries for note in reader.notes(entry)]
    staleness = Staleness(catalog)
    found += [(entry, note) for entry in entries for _, note in staleness.notes([entry])]
    # A table's results often repeat one note.
    distinct: dict[tuple[str, str, int, str], tuple[Entry, Note]] = {}
    for entry, note in found:
        distinct.setdefault((entry.dataset, entry.region, entry.year, note.text), (entry, note))
    rows = [
        (note.level, *entry.place, entry.result or None, *note, note.share)
        for entry, note in sorted(distinct.values(), key=lambda pair: -_weight(pair[1]))
    ]
    return Listing(_COLUMNS, rows)


def _weight(note: Note) -> float:
    """A warning without a size may touch everything."""
    if note.level != "warning":
        return -1.0
    return 1.0 if note.share is None else note.share


def _with_results(catalog: Catalog, ref: Refs) -> list[Entry]:
    """The tables, each followed by its results; then what stands alone, such as a calibration."""
    texts = [ref] if isinstance(ref, str) else list(ref)
    alone = [
        entry
        for slot in catalog.slots
        if slot.year == 0 and any(parse_ref(text).matches(*slot[:3]) for text in texts)
        if (entry := catalog.latest(slot))
    ]
    tables = {entry.slot: [entry] for entry in catalog.select(ref, or_none=bool(alone))}
    for slot in catalog.slots:
        family = tables.get(slot.table) if slot.belongs_to_table else None
        if family and (result := catalog.latest(slot, family[0].version)):
            family.append(result.pin(family[0].pinned))
    return [*(entry for family in tables.values() for entry in family), *alone]
