"""Many rows into a table of PostgreSQL or SQLite, each by its fastest way."""

import io
import math
from collections.abc import Iterable
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.csv
import sqlalchemy as sa
from numpy.typing import NDArray

from warehouse.publishing.snapshot import identifiers

_VALUES_A_STATEMENT = 999
"""What any SQLite allows. Running a statement costs more than binding a value does."""


def fill(connection: sa.Connection, table: str, batches: Iterable[pa.RecordBatch]) -> int:
    """`table` is named as in SQL. Returns the number of rows."""
    send = _insert if connection.dialect.name == "sqlite" else _copy
    cursor, count = connection.connection.cursor(), 0
    try:
        for batch in batches:
            send(cursor, f"{table} ({identifiers(batch.schema.names)})", batch)
            count += len(batch)
    finally:
        cursor.close()
    return count


def _copy(cursor: Any, target: str, batch: pa.RecordBatch) -> None:
    text = io.BytesIO()
    pyarrow.csv.write_csv(batch, text, pyarrow.csv.WriteOptions(include_header=False))
    with cursor.copy(f"COPY {target} FROM STDIN (FORMAT csv, ENCODING 'UTF8')") as stream:
        stream.write(text.getvalue())


def _insert(cursor: Any, target: str, batch: pa.RecordBatch) -> None:
    columns = [_objects(column) for column in batch]
    together = _VALUES_A_STATEMENT // len(columns)
    whole = len(batch) - len(batch) % together
    for start, end in ((0, whole), (whole, len(batch))):
        if start < end:
            parts = [column[start:end] if len(column) > 1 else column for column in columns]
            _insert_by(cursor, target, parts, end - start, min(together, end - start))


def _insert_by(
    cursor: Any, target: str, columns: list[NDArray[np.object_]], count: int, together: int
) -> None:
    """`count` rows, `together` in a statement. A column of one value is bound once for them all."""
    statements = count // together
    parameters, numbers, taken = [], [], 0
    for column in columns:
        width = together if len(column) > 1 else 1
        parameters.append(np.broadcast_to(column.reshape(-1, width), (statements, width)))
        numbers.append([f"?{taken + 1 + row % width}" for row in range(together)])
        taken += width
    rows = ", ".join(f"({', '.join(row)})" for row in zip(*numbers, strict=True))
    cursor.executemany(f"INSERT INTO {target} VALUES {rows}", np.hstack(parameters).tolist())


def _objects(column: pa.Array) -> NDArray[np.object_]:
    """Its values, or just one if all are the same.

    A gap is NaN, which SQLite stores as NULL, and Python binds many times faster than None.
    """
    if pa.types.is_floating(column.type):
        return np.asarray(column.to_numpy(zero_copy_only=False), dtype=object)
    if pa.types.is_timestamp(column.type):
        column = column.cast(pa.string())
    encoded = column.dictionary_encode(null_encoding="encode")
    found = encoded.dictionary.to_pylist()
    distinct = np.array([math.nan if value is None else value for value in found], dtype=object)
    return distinct if len(distinct) == 1 else np.asarray(distinct[encoded.indices.to_numpy()])
