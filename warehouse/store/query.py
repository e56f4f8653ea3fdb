"""Read-only SQL over the views."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

import duckdb

from ioanalytics.table.errors import InputError
from warehouse.errors import StoreError
from warehouse.store.database import connect
from warehouse.store.definitions import HISTORY_COLUMNS
from warehouse.store.folder import Folder

_WRITING_FUNCTIONS = re.compile(
    r'\b(enable_logging|enable_profiling|\w+_external_resource\w*|query|json_execute_serialized_sql)"?\s*(\(|/\*|--)',
    re.IGNORECASE,
)
_EXPLAIN = re.compile(r"^\s*explain\s+(analy[sz]e\s+)?", re.IGNORECASE)


@contextmanager
def connection_for(folder: Folder, sql: str) -> Iterator[duckdb.DuckDBPyConnection]:
    """A connection to run one query on. A query that could write is refused."""
    with explaining(folder), connect(folder) as connection:
        _require_reading(connection, sql)
        connection.execute("SET temp_directory = ''; SET lock_configuration = true")
        yield connection


@contextmanager
def explaining(folder: Folder) -> Iterator[None]:
    """Turn DuckDB's errors into a fault of the store, or else of the query."""
    try:
        with explaining_store(folder):
            yield
    except duckdb.Error as error:
        message = _message(error)
        hint = " `SHOW TABLES` lists the views." if "Catalog Error: Table" in message else ""
        if "Binder Error" in message and any(name in message for name in HISTORY_COLUMNS):
            hint = " Versions are in the views that end in _history, which as_of needs too."
        raise InputError(f"{message}{hint}") from None


@contextmanager
def explaining_store(folder: Folder) -> Iterator[None]:
    """Turn those errors that name a commit into a fault of the store.

    Arrow raises an `OSError` for what goes wrong while rows are streamed.
    """
    try:
        yield
    except (duckdb.Error, OSError) as error:
        if folder.commits.as_posix() not in _message(error).replace("\\", "/"):
            raise
        raise StoreError(f"{_message(error)}. `iow verify` checks every file.") from None


def _message(error: Exception) -> str:
    return str(error).split("\n\nLINE")[0].strip()


def _require_reading(connection: duckdb.DuckDBPyConnection, sql: str) -> None:
    query = _EXPLAIN.sub("", sql)
    kinds = [statement.type.name for statement in connection.extract_statements(query)]
    is_query = kinds == ["SELECT"] or _is_pivot(query, kinds)
    if not is_query or _WRITING_FUNCTIONS.search(query):
        raise InputError(
            "Give one query that only reads (SELECT, FROM, PIVOT, DESCRIBE, SHOW, EXPLAIN). The "
            "warehouse changes through commands alone."
        )


def _is_pivot(query: str, kinds: list[str]) -> bool:
    """DuckDB expands a PIVOT into statements that first make a temporary list of its columns."""
    text = query.rstrip().rstrip(";")
    starts = [text.encode()[at : at + 6].lower() for at, _ in duckdb.tokenize(text)]
    return (
        (kinds == ["MULTI"] or set(kinds) == {"CREATE", "SELECT"})
        and starts[0].startswith((b"pivot", b"select", b"from", b"with", b"("))
        and not any(start.startswith(b";") for start in starts)
    )
