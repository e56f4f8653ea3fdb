"""SQL over the views."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from warehouse.engine.workspace import Workspace

if TYPE_CHECKING:
    import pandas as pd
    import pyarrow as pa

Parameters = Sequence[Any] | Mapping[str, Any] | None
_PLAIN_TYPES = {"BOOLEAN", "INTEGER", "BIGINT", "DOUBLE", "VARCHAR"}


def sql(
    workspace: Workspace,
    query: str,
    parameters: Parameters = None,
    *,
    path: str | os.PathLike[str] | None = None,
) -> "pd.DataFrame":
    """The result of one read-only query over the views; `?` or `$name` take `parameters`.

    `path` also gets it, as xlsx, CSV, Parquet or JSON by its ending.
    """
    # DuckDB takes long to import, and most operations never need it.
    from warehouse.store.query import connection_for
    from warehouse.writers.frames import require_writable, write_frame

    target = None if path is None else Path(path).expanduser()
    if target:
        workspace.require_outside(target)
        require_writable(target)
    with connection_for(workspace.folder, query) as connection:
        frame = connection.execute(query, parameters).df()
    if target:
        write_frame(frame, target)
    return frame


def rows_to_print(workspace: Workspace, query: str) -> "pa.Table | pd.DataFrame":
    """Arrow spares the wait for pandas. Other types, and repeated names, are left to pandas."""
    from warehouse.store.query import connection_for

    with connection_for(workspace.folder, query) as connection:
        result = connection.sql(query)
        types = {name: str(kind) for name, kind, *_ in result.description}
        is_plain = len(types) == len(result.description) and set(types.values()) <= _PLAIN_TYPES
        return result.to_arrow_table() if is_plain else result.df()
