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

_BYTES_KEPT = 100_000_000
"""Of uncommitted entries in memory. Earlier ones are read from the disk when they are needed."""


class RunContents:
    """Uncommitted entries lie in the folder `aside`, and `attachments` has the new side files."""

    def __init__(self, catalog: Catalog, aside: Path, attachments: dict[str, str]) -> None:
        self.catalog, self._aside, self._attachments = catalog, aside, attachments
        self._stored = StoredContents(catalog, Reader(catalog.folder, checks_files=True))
        self._kept: dict[int, tuple[Made, int]] = {}
        self._bytes_kept = 0
        self._parsed = lru_cache(maxsize=8)(self._parse_attachment)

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
        return self._parsed(digest).copy()

    def _parse_attachment(self, digest: str) -> pd.DataFrame:
        text = self._attachments.get(digest)
        return self._stored.attachment(digest) if text is None else pd.DataFrame(json.loads(text))

    def _keep_uncommitted(self, entry: Entry, made: Made) -> None:
        size = (self._aside / str(entry.entry_id)).write_bytes(pickle.dumps(made))
        self._keep_in_memory(entry, made, size)

    def _uncommitted(self, entry: Entry) -> Made:
        if entry.entry_id not in self._kept:
            content = (self._aside / str(entry.entry_id)).read_bytes()
            self._keep_in_memory(entry, pickle.loads(content), len(content))
        return self._kept[entry.entry_id][0]

    def _keep_in_memory(self, entry: Entry, made: Made, size: int) -> None:
        """As the store would give it back, so a table is without its notes."""
        while self._kept and self._bytes_kept + size > _BYTES_KEPT:
            self._bytes_kept -= self._kept.pop(next(iter(self._kept)))[1]
        plain = dataclasses.replace(made, table=made.table and made.table.replace(notes=()))
        self._kept[entry.entry_id] = plain, size
        self._bytes_kept += size
