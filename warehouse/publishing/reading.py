"""Reading the views for a publish, on both cores and in bounded memory."""

import tempfile
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pyarrow as pa
from duckdb import DuckDBPyConnection

from warehouse.publishing.snapshot import Copy, identifier, identifiers
from warehouse.store.definitions import quoted

_BATCH = 50_000
"""Rows are sent this many at a time."""
_BATCHES_AHEAD = 6
"""They keep the database busy while the next view is computed."""
_MB_A_THREAD = 150
"""A little more than the least that DuckDB asks for."""


def hold_entries(connection: DuckDBPyConnection) -> None:
    """Every view begins by working out the entries. A temporary macro has that done once."""
    connection.execute("CREATE TEMP TABLE held_entries AS FROM _entries()")
    connection.execute("CREATE TEMP MACRO _entries() AS TABLE FROM held_entries")


def another(connection: DuckDBPyConnection) -> DuckDBPyConnection:
    """A further connection to the same views."""
    ((database,),) = connection.execute("SELECT current_database()").fetchall()
    cursor = connection.cursor()
    cursor.execute(f"USE {identifier(database)}; SET enable_progress_bar = false")
    hold_entries(cursor)
    return cursor


@contextmanager
def threads_for(*connections: DuckDBPyConnection) -> Iterator[ThreadPoolExecutor]:
    """One for each. On leaving, also by Ctrl-C, what they still do is broken off."""
    threads = ThreadPoolExecutor(len(connections))
    try:
        yield threads
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        for connection in connections:
            connection.interrupt()
        threads.shutdown()


@contextmanager
def spilling(connection: DuckDBPyConnection) -> Iterator[None]:
    """Large sorts and held rows go to a temporary folder. The connection ends with the block."""
    ((threads,),) = connection.execute("SELECT current_setting('threads')").fetchall()
    with tempfile.TemporaryDirectory(prefix="iow-", ignore_cleanup_errors=True) as folder:
        connection.execute(f"SET temp_directory = {quoted(folder)}")
        connection.execute(f"SET memory_limit = '{max(threads, 2) * _MB_A_THREAD}MB'")
        with connection:  # Windows cannot remove files that are open.
            yield


@contextmanager
def reading_ahead(
    connection: DuckDBPyConnection, copies: Iterable[Copy]
) -> Iterator[Callable[[], Iterator[pa.RecordBatch]]]:
    """A function that gives the rows of the next copy, while a second thread reads on."""

    def all_batches() -> Iterator[pa.RecordBatch | None]:
        for copy in copies:
            # An index is built fastest from rows in its own order.
            in_order = f"{copy.query} ORDER BY {identifiers(copy.key)}"
            yield from connection.sql(in_order).to_arrow_reader(_BATCH)
            yield None

    source = all_batches()
    with threads_for(connection) as thread:
        ahead = deque(thread.submit(next, source, None) for _ in range(_BATCHES_AHEAD))

        def of_next_copy() -> Iterator[pa.RecordBatch]:
            while True:
                ahead.append(thread.submit(next, source, None))
                if (batch := ahead.popleft().result()) is None:
                    return
                yield batch

        yield of_next_copy
