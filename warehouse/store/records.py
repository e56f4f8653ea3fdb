"""An entry's few rows of one content, such as its notes, as plain values."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from functools import lru_cache
from typing import Any, TypeVar

import pyarrow as pa
import pyarrow.parquet as pq

from ioanalytics.table.notes import Note, with_share
from warehouse.errors import StoreError
from warehouse.store.entry import Entry
from warehouse.store.folder import Folder, reading
from warehouse.store.schema import ADDRESS, CELL_COLUMNS, CONTENTS

Group = TypeVar("Group")
_Key = tuple[int, str, int]
"""A row group: its commit, its content and its number."""
_GROUPS_KEPT = 12
_ROOM_FOR_REREADING = 8
"""So many times more is kept once anything has been read twice: the nations and surveys that many
jobs share, or the row groups of tables that were loaded by year and are read by region. Fresh
memory is slow, so work that reads everything once keeps little."""


class RecordReader:
    """Bulk work reads neighbours next, so this keeps recent row groups and reads one ahead.

    With `checks_files`, each file is first held against its checksum, which reads all of it.
    """

    def __init__(self, folder: Folder, *, checks_files: bool = False) -> None:
        self._folder, self._checks_files = folder, checks_files
        self._layout = lru_cache(maxsize=256)(self._read_layout)
        self._groups: dict[_Key, Any] = {}
        self._thread = ThreadPoolExecutor(1)
        self._read_before: set[object] = set()
        self._room = 1

    def records(self, entry: Entry, content: str) -> list[dict[str, Any]]:
        """An entry's few rows of one content, without the cost of a DataFrame."""
        groups = self._groups_of(entry, content, _records_by_entry)
        return [row for group in groups for row in group.get(entry.entry_id, ())]

    def notes(self, entry: Entry) -> tuple[Note, ...]:
        sizes = {row["position"]: row["share"] for row in self.records(entry, "note_shares")}
        return tuple(
            with_share(Note(row["topic"], row["text"]), sizes.get(row["position"]))
            for row in self.records(entry, "notes")
        )

    def attachment(self, digest: str, head: int) -> str:
        for number in self._folder.holding("attachments", head):
            for row in self._folder.read(number, "attachments").to_pylist():
                if row["digest"] == digest:
                    return str(row["content"])
        raise StoreError(f"The attachment {digest} is missing. `iow verify` checks every file.")

    def _note_reading(self, key: object) -> None:
        if key in self._read_before:
            self._room = _ROOM_FOR_REREADING
        self._read_before.add(key)

    def _groups_of(
        self, entry: Entry, content: str, decode: Callable[[pa.Table], Group]
    ) -> Iterator[Group]:
        """The row groups that may hold an entry's rows, decoded."""
        bounds = self._layout(entry.commit_number, content)[1]
        for at, (first, last) in enumerate(bounds):
            if first <= entry.entry_id <= last:
                keys = [
                    (entry.commit_number, content, group) for group in range(at, len(bounds))[:2]
                ]
                for key in keys:
                    known = self._groups.pop(key, None)
                    self._groups[key] = self._start(key) if known is None else known
                while len(self._groups) > _GROUPS_KEPT * self._room:
                    del self._groups[next(iter(self._groups))]
                yield self._decoded(keys[0], decode)

    def _start(self, key: _Key) -> Future[pa.Table]:
        self._note_reading(key)
        return self._thread.submit(self._read_group, key)

    def _decoded(self, key: _Key, decode: Callable[[pa.Table], Group]) -> Group:
        """The thread only reads. Decoding there would fight this thread for the GIL."""
        if isinstance(coming := self._groups[key], Future):
            with reading(self._folder.file(*key[:2])):
                self._groups[key] = decode(coming.result())
        group: Group = self._groups[key]
        return group

    def _read_layout(self, number: int, content: str) -> tuple[Any, list[tuple[int, int]]]:
        """A file's footer, and the first and last entry of each row group."""
        path = self._folder.file(number, content)
        if path.name not in self._folder.manifest(number).files:
            return None, []
        if self._checks_files:
            self._folder.require_unaltered(number, content)
        with reading(path):
            footer = pq.read_metadata(path)
            groups = map(footer.row_group, range(footer.num_row_groups))
            bounds = [group.column(0).statistics for group in groups if group.num_rows]
            return footer, [(bound.min, bound.max) for bound in bounds]

    def _read_group(self, key: _Key) -> pa.Table:
        number, content, group = key
        path = self._folder.file(number, content)
        columns = ["entry_id", *CONTENTS[content].names[len(ADDRESS) :]]
        options = {
            "metadata": self._layout(number, content)[0],
            "read_dictionary": CELL_COLUMNS[:-1] if content == "cells" else None,
            "page_checksum_verification": True,
        }
        with reading(path), pq.ParquetFile(path, **options) as file:
            return file.read_row_group(group, columns, use_threads=False)


def _records_by_entry(rows: pa.Table) -> dict[int, list[dict[str, Any]]]:
    records: dict[int, list[dict[str, Any]]] = {}
    for row in rows.to_pylist():
        records.setdefault(row["entry_id"], []).append(row)
    return records
