"""What `build` made, one row a dataset."""

from collections.abc import Sequence

import pandas as pd

from warehouse.engine.workspace import Workspace
from warehouse.operations.queries import sql
from warehouse.store.entry import Entry

_EXPORTS_ABROAD = """
    SELECT dataset, year, sum(exports_abroad) AS exports_abroad,
        sum(value_added_abroad) AS value_added_abroad, any_value(unit) AS unit
    FROM export_summary WHERE list_contains(?, dataset)
    GROUP BY ALL HAVING count(DISTINCT unit) <= 1"""


def summary_of(workspace: Workspace, tables: Sequence[Entry]) -> pd.DataFrame:
    """With the exports abroad of the last year, and the value added in them, of all provinces."""
    rows = []
    for dataset in dict.fromkeys(entry.dataset for entry in tables):
        entries = [entry for entry in tables if entry.dataset == dataset]
        years = sorted({entry.year for entry in entries})
        rows.append(
            {
                "dataset": dataset,
                "method": entries[0].method,
                "regions": len({entry.region for entry in entries}),
                "years": f"{years[0]}-{years[-1]}" if years[1:] else str(years[0]),
                "sectors": entries[0].sector_count,
                "tables": len(entries),
                "year": years[-1],
            }
        )
    made = pd.DataFrame(rows)
    exports = sql(workspace, _EXPORTS_ABROAD, [made["dataset"].tolist()])
    return made.merge(exports, how="left", on=["dataset", "year"]).drop(columns="year")
