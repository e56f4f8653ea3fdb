"""Stored tables: fetched, shown and set side by side."""

import pandas as pd

from ioanalytics.accuracy.comparison import differences
from ioanalytics.table import Table
from ioanalytics.table.long_format import to_long
from ioanalytics.table.meaning import prices_in_words, valuation_in_words
from warehouse.engine.staleness import Staleness
from warehouse.engine.workspace import Workspace
from warehouse.store.catalog import Refs
from warehouse.writers.wide import readable_frame


def get(workspace: Workspace, ref: str) -> Table:
    """One table, with its notes, for use with `ioanalytics`."""
    entry, reader = workspace.catalog().select_one(ref), workspace.reader()
    return reader.table(entry).replace(notes=reader.notes(entry))


def cells(workspace: Workspace, ref: Refs) -> pd.DataFrame:
    """The selected tables in the long format, with their dataset and version."""
    reader = workspace.reader()
    frames = [
        to_long(reader.table(entry)).assign(dataset=entry.dataset, version=entry.version)
        for entry in workspace.catalog().select(ref)
    ]
    return pd.concat(frames, ignore_index=True)


def show(
    workspace: Workspace,
    ref: str,
    *,
    block: str | None = None,
    origin: str | None = None,
    local: bool = False,
) -> pd.DataFrame:
    """One table, or one block of it, as a matrix with names and totals.

    Its title and its notes are in the frame's `attrs`.
    """
    catalog, reader = workspace.catalog(), workspace.reader()
    entry = catalog.select_one(ref)
    table = reader.table(entry)
    frame = readable_frame(table, block, origin, local)
    meaning = table.valuation and valuation_in_words(table), table.prices and prices_in_words(table)
    described = (entry.kind, entry.axis and f"by {entry.axis}", entry.method, entry.unit, *meaning)
    about = filter(None, described)
    frame.attrs["title"] = f"{entry.address}: {', '.join(about)}"
    notes = [*reader.notes(entry), *(note for _, note in Staleness(catalog).notes([entry]))]
    frame.attrs["notes"] = [note.text for note in notes]
    frame.attrs["warnings"] = [note.text for note in notes if note.level == "warning"]
    return frame


def diff(workspace: Workspace, first: str, second: str) -> pd.DataFrame:
    """The cells in which two tables differ, largest first, in the unit of the first."""
    catalog, reader = workspace.catalog(), workspace.reader()
    return differences(*(reader.table(catalog.select_one(ref)) for ref in (first, second)))
