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
    values = np.column_stack([_objects(column) for column in batch])
    row = f"({', '.join('?' * batch.num_columns)})"
    together = _VALUES_A_STATEMENT // batch.num_columns
    whole = len(batch) - len(batch) % together
    cursor.executemany(
        f"INSERT INTO {target} VALUES {', '.join([row] * together)}",
        values[:whole].reshape(-1, together * batch.num_columns).tolist(),
    )
    cursor.executemany(f"INSERT INTO {target} VALUES {row}", values[whole:].tolist())


def _objects(column: pa.Array) -> NDArray[np.object_]:
    """A gap is NaN, which SQLite stores as NULL, and Python binds many times faster than None."""
    if pa.types.is_floating(column.type):
        return np.asarray(column.to_numpy(zero_copy_only=False), dtype=object)
    if pa.types.is_timestamp(column.type):
        column = column.cast(pa.string())
    encoded = column.dictionary_encode()
    distinct = np.array([*encoded.dictionary.to_pylist(), math.nan], dtype=object)
    return np.asarray(distinct[encoded.indices.fill_null(-1).to_numpy()])
