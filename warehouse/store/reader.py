"""Reading one entry's rows back from its commit."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from ioanalytics.table import Table
from warehouse.errors import StoreError
from warehouse.store.codec import (
    CellGroup,
    meaning_from_rows,
    table_from_rows,
)
from warehouse.store.entry import Entry
from warehouse.store.folder import Folder
from warehouse.store.records import RecordReader
from warehouse.store.schema import ADDRESS, CONTENTS

_CELLS_KEPT = 1_000_000


class Reader(RecordReader):
    """Also whole tables, of which it keeps the recent ones, and results as frames."""

    def __init__(self, folder: Folder, *, checks_files: bool = False) -> None:
        super().__init__(folder, checks_files=checks_files)
        self._tables: dict[int, Table] = {}
        self._cells_kept = 0

    def table(self, entry: Entry) -> Table:
        """The table without its notes, which belong to its own making alone."""
        table = self._tables.pop(entry.entry_id, None)
        if table is None:
            self._note_reading(entry.entry_id)
            table = self._read_table(entry)
            self._cells_kept += _size(table)
            while self._tables and self._cells_kept > _CELLS_KEPT * self._room:
                self._cells_kept -= _size(self._tables.pop(next(iter(self._tables))))
        self._tables[entry.entry_id] = table
        return table

    def rows(self, entry: Entry, content: str) -> pd.DataFrame:
        """A result's rows of one content, without their address."""
        schema = pa.schema(list(CONTENTS[content])[len(ADDRESS) :])
        groups: Iterator[pa.Table] = self._groups_of(entry, content, lambda rows: rows)
        of_entry = (_stretch_of(entry.entry_id, rows) for rows in groups)
        parts = [schema.empty_table(), *(rows.select(schema.names) for rows in of_entry)]
        frame: pd.DataFrame = pa.concat_tables(parts).to_pandas()
        return frame

    def _read_table(self, entry: Entry) -> Table:
        groups = self._groups_of(entry, "sectors", _sectors_by_entry)
        parts = [group(entry.entry_id) for group in groups]
        sectors = tuple(tuple(chain(*column)) for column in zip(*parts, strict=True))
        cells = list(self._groups_of(entry, "cells", CellGroup))
        if not (any(sectors) and any(entry.entry_id in group.stretches for group in cells)):
            raise StoreError(f"The cells of {entry.address} are missing. Run `iow verify`.")
        return table_from_rows(
            entry, sectors, cells, meaning_from_rows(partial(self.records, entry))
        )


def _stretch_of(entry_id: int, rows: pa.Table) -> pa.Table:
    """An entry's rows stand together, so nothing is copied."""
    places = np.flatnonzero(rows["entry_id"].to_numpy() == entry_id)
    return rows.slice(places[0] if len(places) else 0, len(places))


def _sectors_by_entry(rows: pa.Table) -> Callable[[int], list[list[Any]]]:
    ids = rows["entry_id"].to_numpy().astype(int)
    columns = [rows[name].to_numpy() for name in ("side", "code", "name", "name_local")]

    def of_entry(entry_id: int) -> list[list[Any]]:
        start, end = ids.searchsorted([entry_id, entry_id + 1])
        return [column[start:end].tolist() for column in columns]

    return of_entry


def _size(table: Table) -> int:
    return sum(block.values.size for block in table.blocks.values())
