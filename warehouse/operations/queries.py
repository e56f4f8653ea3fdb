"""SQL over the views."""

import pandas as pd

from warehouse.engine.workspace import Workspace
from warehouse.store.query import Parameters, run_query


def sql(workspace: Workspace, query: str, parameters: Parameters = None) -> pd.DataFrame:
    """The result of one read-only query over the views; `?` or `$name` take `parameters`."""
    return run_query(workspace.folder, query, parameters)
