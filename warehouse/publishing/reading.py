"""Reading the views for a publish, while the other database is being written."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pyarrow as pa
from duckdb import DuckDBPyConnection

from warehouse.publishing.snapshot import Copy

_BATCH = 50_000
"""Rows are sent this many at a time, which bounds the memory."""
_BATCHES_AHEAD = 16
"""They keep the database busy while a slow view is computed."""


@contextmanager
def reading_ahead(
    connection: DuckDBPyConnection, copies: Iterable[Copy]
) -> Iterator[Callable[[], Iterator[pa.RecordBatch]]]:
    """A function that gives the rows of the next copy, while a second thread reads on."""

    def all_batches() -> Iterator[pa.RecordBatch | None]:
        for copy in copies:
            yield from connection.sql(copy.query).to_arrow_reader(_BATCH)
            yield None

    thread, source = ThreadPoolExecutor(1), all_batches()
    ahead = deque(thread.submit(next, source, None) for _ in range(_BATCHES_AHEAD))

    def of_next_copy() -> Iterator[pa.RecordBatch]:
        while True:
            ahead.append(thread.submit(next, source, None))
            if (batch := ahead.popleft().result()) is None:
                return
            yield batch

    try:
        yield of_next_copy
    finally:
        thread.shutdown(wait=False, cancel_futures=True)
        connection.interrupt()
        thread.shutdown()
