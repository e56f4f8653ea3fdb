"""Read-only SQL over the views."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import duckdb
import pandas as pd

from ioanalytics.errors import InputError
from warehouse.errors import StoreError
from warehouse.store.database import connect
from warehouse.store.folder import Folder

Parameters = Sequence[Any] | Mapping[str, Any] | None
_WRITING_FUNCTIONS = re.compile(
    r'\b(enable_logging|enable_profiling|query|json_execute_serialized_sql)"?\s*(\(|/\*|--)',
    re.IGNORECASE,
)
_EXPLAIN = re.compile(r"^\s*explain\s+(analy[sz]e\s+)?", re.IGNORECASE)


def run_query(folder: Folder, sql: str, parameters: Parameters = None) -> pd.DataFrame:
    """The rows of one query. Anything that could write is refused."""
    try:
        with connect(folder) as connection:
            _require_reading(connection, sql)
            connection.execute("SET temp_directory = ''; SET lock_configuration = true")
            return connection.execute(sql, parameters).df()
    except duckdb.Error as error:
        message = str(error).split("\n\nLINE")[0].strip()
        if folder.commits.as_posix() in message.replace("\\", "/"):
            raise StoreError(f"{message}. `iow verify` checks every file.") from None
        hint = " `SHOW TABLES` lists the views." if "Catalog Error: Table" in message else ""
        raise InputError(f"{message}{hint}") from None


def _require_reading(connection: duckdb.DuckDBPyConnection, sql: str) -> None:
    kinds = [
        statement.type.name for statement in connection.extract_statements(_EXPLAIN.sub("", sql))
    ]
    # DuckDB expands a PIVOT into statements that make its temporary column list, and the query.
    is_pivot = len(kinds) > 1 and kinds.count("SELECT") == 1 and not _has_second_statement(sql)
    if not (kinds == ["SELECT"] or is_pivot) or _WRITING_FUNCTIONS.search(sql):
        raise InputError(
            "Give one query that only reads (SELECT, FROM, PIVOT, DESCRIBE, SHOW, EXPLAIN). The "
            "warehouse changes through commands alone."
        )


def _has_second_statement(sql: str) -> bool:
    text = sql.rstrip().rstrip(";")
    return any(text.encode()[at : at + 1] == b";" for at, _ in duckdb.tokenize(text))
