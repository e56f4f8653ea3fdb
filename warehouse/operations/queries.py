"""SQL over the views."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from warehouse.engine.workspace import Workspace

Parameters = Sequence[Any] | Mapping[str, Any] | None


def sql(workspace: Workspace, query: str, parameters: Parameters = None) -> pd.DataFrame:
    """The result of one read-only query over the views; `?` or `$name` take `parameters`."""
    # DuckDB takes long to import, and most operations never need it.
    from warehouse.store.query import run_query

    return run_query(workspace.folder, query, parameters)
