"""What was assumed, and what is in doubt."""

import pandas as pd

from warehouse.engine.staleness import Staleness
from warehouse.engine.workspace import Workspace
from warehouse.store.address import parse_ref
from warehouse.store.catalog import Catalog, Refs
from warehouse.store.entry import Entry

_COLUMNS = ["level", "dataset", "region", "year", "result", "topic", "text", "share"]


def notes(workspace: Workspace, ref: Refs = "*") -> pd.DataFrame:
    """Every note on the selected tables and on their results, the largest warnings first."""
    catalog, reader = workspace.catalog(), workspace.reader()
    entries = _with_results(catalog, ref)
    found = [(entry, note) for entry in entries for note in reader.notes(entry)]
    staleness = Staleness(catalog)
    found += [(entry, note) for entry in entries for _, note in staleness.notes([entry])]
    rows = [
        (note.level, *_place(entry), entry.result or None, *note, note.share)
        for entry, note in found
    ]
    frame = pd.DataFrame(rows, columns=_COLUMNS).astype({"year": "Int64", "share": float})
    # A table's results often repeat one note.
    frame = frame.drop_duplicates(["dataset", "region", "year", "text"])
    size = frame["share"].fillna(1.0).where(frame["level"] == "warning", -1.0)
    return frame.loc[size.sort_values(ascending=False, kind="stable").index].reset_index(drop=True)


def _place(entry: Entry) -> tuple[str, str | None, int | None]:
    return entry.dataset, entry.region if entry.year else None, entry.year or None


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
