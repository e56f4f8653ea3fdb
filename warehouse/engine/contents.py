"""What the steps of a run read: the stored entries, and those of the commit being written."""

import dataclasses
import json
import pickle
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

import pandas as pd

from ioanalytics.table import Note, Table
from warehouse.engine.job import Made, StoredContents
from warehouse.store.catalog import Catalog
from warehouse.store.entry import Entry
from warehouse.store.reader import Reader

_KEPT_UNCOMMITTED = 64
"""A year's provinces with their nation."""


class RunContents:
    """Uncommitted entries lie in the folder `aside`, and `attachments` has the new side files."""

    def __init__(self, catalog: Catalog, aside: Path, attachments: dict[str, str]) -> None:
        self.catalog, self._aside, self._attachments = catalog, aside, attachments
        self._stored = StoredContents(catalog, Reader(catalog.folder, checks_files=True))
        self._uncommitted = lru_cache(maxsize=_KEPT_UNCOMMITTED)(self._read_uncommitted)

    def __reduce__(self) -> tuple[Any, ...]:
        """The worker gets the contents alone, also of a whole run."""
        return RunContents, (self.catalog, self._aside, self._attachments)

    def table(self, entry: Entry) -> Table:
        if entry.commit_number <= self.catalog.head:
            return self._stored.table(entry)
        table = self._uncommitted(entry).table
        assert table is not None
        return table

    def rows(self, entry: Entry, content: str) -> pd.DataFrame:
        if entry.commit_number <= self.catalog.head:
            return self._stored.rows(entry, content)
        return pd.DataFrame(self._uncommitted(entry).rows[content])

    def notes(self, entry: Entry) -> Sequence[Note]:
        if entry.commit_number <= self.catalog.head:
            return self._stored.notes(entry)
        return self._uncommitted(entry).notes

    def inputs_of(self, entry: Entry) -> list[Entry]:
        return self._stored.inputs_of(entry)

    def attachment(self, digest: str) -> pd.DataFrame:
        text = self._attachments.get(digest)
        return self._stored.attachment(digest) if text is None else pd.DataFrame(json.loads(text))

    def _keep_uncommitted(self, entry: Entry, made: Made) -> None:
        (self._aside / str(entry.entry_id)).write_bytes(pickle.dumps(made))

    def _read_uncommitted(self, entry: Entry) -> Made:
        """As the store would give it back, so without its notes."""
        made: Made = pickle.loads((self._aside / str(entry.entry_id)).read_bytes())
        return dataclasses.replace(made, table=made.table and made.table.replace(notes=()))
