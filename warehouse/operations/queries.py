"""SQL over the views."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from warehouse.engine.workspace import Workspace

Parameters = Sequence[Any] | Mapping[str, Any] | None


def sql(
    workspace: Workspace,
    query: str,
    parameters: Parameters = None,
    *,
    path: str | os.PathLike[str] | None = None,
) -> pd.DataFrame:
    """The result of one read-only query over the views; `?` or `$name` take `parameters`.

    `path` also gets it, as xlsx, CSV, Parquet or JSON by its ending.
    """
    # DuckDB takes long to import, and most operations never need it.
    from warehouse.store.query import run_query

    if path is None:
        return run_query(workspace.folder, query, parameters)
    from warehouse.writers.frames import require_frame_ending, write_frame

    workspace.require_outside(target := Path(path).expanduser())
    require_frame_ending(target)
    frame = run_query(workspace.folder, query, parameters)
    write_frame(frame, target)
    return frame
