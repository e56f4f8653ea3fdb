"""The list of stored tables."""

from typing import TYPE_CHECKING

from warehouse.engine.listing import Listing
from warehouse.engine.workspace import Workspace
from warehouse.store.catalog import Refs
from warehouse.store.records import RecordReader

if TYPE_CHECKING:
    import pandas as pd

_FIELDS = [
    "dataset",
    "region",
    "year",
    "version",
    "kind",
    "flows",
    "sector_count",
    "method",
    "unit",
    "axis",
]
_FACTS = ["valuation", "prices"]


def list_tables(workspace: Workspace, ref: Refs = "*") -> "pd.DataFrame":
    """One row for each table that `ref` selects."""
    return table_listing(workspace, ref).frame()


def table_listing(workspace: Workspace, ref: Refs) -> Listing:
    reader, rows = RecordReader(workspace.folder), []
    for entry in workspace.catalog().select(ref, or_none=ref == "*"):
        (facts,) = reader.records(entry, "facts") or [{}]
        rows.append([*(getattr(entry, name) for name in _FIELDS), *map(facts.get, _FACTS)])
    return Listing(_FIELDS + _FACTS, rows)
