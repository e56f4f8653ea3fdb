"""Rows on their way into the Parquet files of one commit."""

from collections import deque
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from ioanalytics.table.arrays import Columns
from warehouse.store.entry import Entry
from warehouse.store.schema import ADDRESS, CONTENTS

ROW_GROUP = 200_000
"""Small enough to skip most of a file for one table, and large enough to compress."""
_GROUPS_PENDING = 3
"""Row groups that may wait for the writing thread, which bounds the memory."""
_ADDRESS_COLUMNS = [name for name, _ in ADDRESS]


class Picked(NamedTuple):
    """A long text column given as positions in a short list of codes."""

    codes: tuple[str | None, ...]
    at: NDArray[Any]


class ContentWriters:
    """Gathers rows by content, and writes them as row groups on a second thread.

    A column is an array, a sequence, a `Picked`, or one text for all rows.
    """

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._waiting: dict[str, list[tuple[Entry, Columns, int]]] = {}
        self._counts: dict[str, int] = {}
        self._files: dict[str, pq.ParquetWriter] = {}
        self._thread = ThreadPoolExecutor(1)
        self._pending: deque[Future[None]] = deque()

    def add(self, content: str, entry: Entry, columns: Columns) -> None:
        lengths = {
            len(column.at if type(column) is Picked else column)
            for column in columns.values()
            if column is not None and not isinstance(column, str)
        }
        if len(lengths) != 1 or not _COLUMNS[content].issuperset(columns):
            raise AssertionError(f"These rows do not fit {content}: {list(columns)}")
        if count := lengths.pop():
            self._waiting.setdefault(content, []).append((entry, columns, count))
            self._counts[content] = self._counts.get(content, 0) + count
            if self._counts[content] >= (ROW_GROUP if content == "cells" else ROW_GROUP // 4):
                self._flush(content)

    def finish(self) -> None:
        for content in list(self._waiting):
            self._flush(content)
        while self._pending:
            self._pending.popleft().result()
        while self._files:
            self._files.popitem()[1].close()
        self._thread.shutdown()

    def abandon(self) -> None:
        self._thread.shutdown(cancel_futures=True)
        while self._files:
            file = self._files.popitem()[1]
            try:
                file.close()
            except OSError:
                file.is_open = False

    def _flush(self, content: str) -> None:
        """The thread gets one long call. Many short ones would fight this thread for the GIL."""
        self._counts[content] = 0
        rows = _as_table(content, self._waiting.pop(content))
        if content not in self._files:
            self._files[content] = open_writer(self._folder / f"{content}.parquet", rows.schema)
        self._pending.append(self._thread.submit(self._files[content].write_table, rows))
        while len(self._pending) > _GROUPS_PENDING:
            self._pending.popleft().result()


_COLUMNS = {content: set(schema.names) for content, schema in CONTENTS.items()}


def open_writer(path: Path, schema: pa.Schema) -> pq.ParquetWriter:
    """Plain Parquet that any engine reads, with statistics on the address for skipping."""
    repeating = [column.name for column in schema if not pa.types.is_floating(column.type)]
    return pq.ParquetWriter(
        path,
        schema,
        compression="snappy",
        use_dictionary=repeating,
        write_statistics=[name for name in _ADDRESS_COLUMNS if name in schema.names] or False,
        write_page_checksum=True,
        write_batch_size=16_384,
        store_schema=False,
    )


def _as_table(content: str, pieces: list[tuple[Entry, Columns, int]]) -> pa.Table:
    counts = np.array([count for _, _, count in pieces])
    arrays = {}
    for column in CONTENTS[content]:
        if column.name in _ADDRESS_COLUMNS:
            parts = [getattr(entry, column.name) for entry, _, _ in pieces]
        else:
            parts = [columns.get(column.name) for _, columns, _ in pieces]
        arrays[column.name] = _array(parts, counts, column.type)
    return pa.table(arrays)


def _array(parts: Sequence[Any], counts: NDArray[Any], kind: pa.DataType) -> pa.Array:
    if kind == pa.string():
        return _text_array(parts, counts)
    if all(isinstance(part, int) for part in parts):
        return pa.array(_runs(parts, counts))
    if all(isinstance(part, np.ndarray) and part.dtype.kind == "i" for part in parts):
        return pa.array(np.concatenate(parts)).cast(kind)
    filled = [
        np.full(count, np.nan) if part is None else np.asarray(part, dtype=float)
        for part, count in zip(parts, counts, strict=True)
    ]
    return pa.array(np.concatenate(filled), from_pandas=True).cast(kind)


def _runs(values: Sequence[int], counts: NDArray[Any]) -> NDArray[np.int32]:
    """Like `np.repeat`, and several times faster on long runs."""
    filled, start = np.empty(counts.sum(), dtype=np.int32), 0
    for value, end in zip(values, np.cumsum(counts).tolist(), strict=True):
        filled[start:end], start = value, end
    return filled


def _text_array(parts: Sequence[Any], counts: NDArray[Any]) -> pa.Array:
    """Dictionary-encoded, which spares building millions of strings."""
    if all(isinstance(part, str | None) for part in parts):
        distinct = pa.array(parts, pa.string()).dictionary_encode()
        at = _runs(distinct.indices.fill_null(-1).to_pylist(), counts)
    elif all(isinstance(part, Picked) for part in parts):
        lists = dict.fromkeys(part.codes for part in parts)
        distinct = pa.array(chain.from_iterable(lists), pa.string()).dictionary_encode()
        places = distinct.indices.fill_null(-1).to_numpy()
        by_list = dict(zip(lists, np.split(places, np.cumsum(list(map(len, lists)))), strict=False))
        at = np.concatenate([by_list[part.codes].take(part.at) for part in parts])
    else:
        texts = chain.from_iterable(
            [part] * count if isinstance(part, str | None) else part
            for part, count in zip(parts, counts, strict=True)
        )
        return pa.array(list(texts), pa.string(), from_pandas=True).dictionary_encode()
    missing = at < 0
    indices = pa.array(at, pa.int32(), mask=missing if missing.any() else None)
    return pa.DictionaryArray.from_arrays(indices, distinct.dictionary, safe=False)
