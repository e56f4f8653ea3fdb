"""The rows of a frame, an Arrow table or a listing, as plain Python values."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import pyarrow as pa

from warehouse.engine.listing import Listing

if TYPE_CHECKING:
    import pandas as pd

Rows: TypeAlias = "pd.DataFrame | pa.Table | Listing"
_ROWS_AT_ONCE = 10_000


def names_of(rows: Rows) -> list[str]:
    if isinstance(rows, Listing):
        return list(rows.names)
    return list(map(str, rows.column_names if isinstance(rows, pa.Table) else rows.columns))


def count_of(rows: Rows) -> int:
    return len(rows.rows if isinstance(rows, Listing) else rows)


def columns_of(rows: Rows, start: int, end: int) -> list[list[Any]]:
    """Some of the rows, by column. A gap is None."""
    if isinstance(rows, Listing):
        some = rows.rows[start:end]
        return [[row[at] for row in some] for at in range(len(rows.names))]
    if isinstance(rows, pa.Table):
        return [list(map(_plain, column.to_pylist())) for column in rows[start:end].columns]
    return [
        list(map(_plain, column.astype(object).where(column.notna(), None)))
        for _, column in rows.iloc[start:end].items()
    ]


def records_of(rows: Rows) -> Iterator[tuple[Any, ...]]:
    """Infinity is given as text, since JSON has no number for it."""
    for start in range(0, count_of(rows), _ROWS_AT_ONCE):
        for row in zip(*columns_of(rows, start, start + _ROWS_AT_ONCE), strict=True):
            yield tuple(str(cell) if _is_infinite(cell) else cell for cell in row)


def _is_infinite(cell: Any) -> bool:
    return isinstance(cell, float) and math.isinf(cell)


def _plain(cell: Any) -> Any:
    value = cell.tolist() if isinstance(cell, np.ndarray | np.generic) else cell
    return None if isinstance(value, float) and math.isnan(value) else value
