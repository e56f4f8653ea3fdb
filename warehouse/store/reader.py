"""Reading one entry's rows back from its commit."""

from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from ioanalytics.table import Note, Table
from warehouse.errors import StoreError
from warehouse.store.codec import CELL_COLUMNS, table_from_rows
from warehouse.store.entry import Entry
from warehouse.store.folder import Folder, reading
from warehouse.store.schema import ADDRESS, CONTENTS

_CELLS_KEPT = 8_000_000


class Reader:
    """Keeps the last few row groups and tables, since bulk work reads its neighbours next."""

    def __init__(self, folder: Folder) -> None:
        self._folder = folder
        self._layout = lru_cache(maxsize=64)(self._read_layout)
        self._group = lru_cache(maxsize=8)(self._read_group)
        self._tables: dict[int, Table] = {}
        self._cells_kept = 0

    def table(self, entry: Entry) -> Table:
        """The table without its notes, which belong to its own making alone."""
        table = self._tables.pop(entry.entry_id, None)
        if table is None:
            table = self._read_table(entry)
            self._cells_kept += _size(table)
            while self._tables and self._cells_kept > _CELLS_KEPT:
                self._cells_kept -= _size(self._tables.pop(next(iter(self._tables))))
        self._tables[entry.entry_id] = table
        return table

    def rows(self, entry: Entry, content: str) -> pd.DataFrame:
        """A result's rows of one content, without their address."""
        schema = pa.schema(list(CONTENTS[content])[len(ADDRESS) :])
        frame: pd.DataFrame = pa.Table.from_batches(
            self._batches(entry, content), schema
        ).to_pandas()
        return frame

    def notes(self, entry: Entry) -> tuple[Note, ...]:
        rows = self.rows(entry, "notes")
        return tuple(map(Note, rows["topic"], rows["text"]))

    def attachment(self, digest: str, head: int) -> str:
        for number in self._folder.holding("attachments", head):
            for row in self._folder.read(number, "attachments").to_pylist():
                if row["digest"] == digest:
                    return str(row["content"])
        raise StoreError(f"The attachment {digest} is missing. `iow verify` checks every file.")

    def _read_table(self, entry: Entry) -> Table:
        sectors, cells = self._batches(entry, "sectors"), self._batches(entry, "cells")
        if not (sectors and cells):
            raise StoreError(f"The cells of {entry.address} are missing. Run `iow verify`.")
        return table_from_rows(entry, sectors, cells)

    def _batches(self, entry: Entry, content: str) -> list[pa.RecordBatch]:
        batches = []
        for group, (first, last) in enumerate(self._layout(entry.commit_number, content)[1]):
            if first <= entry.entry_id <= last:
                ids, rows = self._group(entry.commit_number, content, group)
                start, end = np.searchsorted(ids, [entry.entry_id, entry.entry_id + 1])
                batches += rows.slice(start, end - start).to_batches() if end > start else []
        return batches

    def _read_layout(self, number: int, content: str) -> tuple[Any, list[tuple[int, int]]]:
        """A file's footer, and the first and last entry of each row group."""
        path = self._folder.file(number, content)
        if path.name not in self._folder.manifest(number)["files"]:
            return None, []
        with reading(path):
            footer = pq.read_metadata(path)
            groups = map(footer.row_group, range(footer.num_row_groups))
            bounds = [group.column(0).statistics for group in groups if group.num_rows]
            return footer, [(bound.min, bound.max) for bound in bounds]

    def _read_group(self, number: int, content: str, group: int) -> tuple[Any, pa.Table]:
        path = self._folder.file(number, content)
        columns = CONTENTS[content].names[len(ADDRESS) :]
        options = {
            "metadata": self._layout(number, content)[0],
            "read_dictionary": CELL_COLUMNS[:-1] if content == "cells" else None,
            "page_checksum_verification": True,
        }
        with reading(path), pq.ParquetFile(path, **options) as file:
            rows = file.read_row_group(group, ["entry_id", *columns])
        return rows["entry_id"].to_numpy(), rows.select(columns)


def _size(table: Table) -> int:
    return sum(block.values.size for block in table.blocks.values())
