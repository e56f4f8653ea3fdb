"""The frames that a workbook shows, from the views."""

from typing import TYPE_CHECKING

import pandas as pd

from ioanalytics.table.errors import InputError

if TYPE_CHECKING:
    import duckdb

VIEWS = (
    "export_summary",
    "multipliers",
    "footprint_totals",
    "footprint_balances",
    "value_chain_participation",
    "bilateral_balances",
    "sector_growth",
    "structural_change",
    "impacts",
    "price_effects",
    "cost_of_living",
    "supply_effects",
)
_NOT_SHOWN = {
    "version",
    "result_version",
    "interval_source",
    "output_multiplier_rank",
    "backward_extraction",
    "forward_extraction",
}
_MOST_ROWS = 1_048_575
"""Below the header of an Excel sheet."""
_PLACE = "dataset, region, year"
_IN_TABLE_ORDER = f"""
    SELECT m.* FROM multipliers AS m SEMI JOIN chosen USING ({_PLACE})
    LEFT JOIN (
        SELECT {_PLACE}, sector, arg_min(position, axis) AS position FROM sectors GROUP BY ALL
    ) USING ({_PLACE}, sector)
    ORDER BY {_PLACE}, basis, position"""


def result_frames(connection: "duckdb.DuckDBPyConnection", local: bool) -> dict[str, pd.DataFrame]:
    """Each view that has rows for the tables in `chosen`, without its empty columns."""
    frames = {}
    for view in VIEWS:
        query = f"FROM {view} SEMI JOIN chosen USING ({_PLACE}) ORDER BY {_PLACE}"
        frame = connection.sql(_IN_TABLE_ORDER if view == "multipliers" else query).df()
        if len(frame) > _MOST_ROWS:
            raise InputError(
                f"{view} has {len(frame):,} rows, more than an Excel sheet holds. Select fewer "
                f'years or regions, as in `iow report "*/*/{frame["year"].max()}" -o FILE.xlsx`.'
            )
        if len(frame):
            shown = frame.drop(columns=list(_NOT_SHOWN), errors="ignore")
            frames[view] = _with_one_name(shown, local).dropna(axis="columns", how="all")
    return frames


def _with_one_name(frame: pd.DataFrame, local: bool) -> pd.DataFrame:
    """The name in the wanted language, or else in the other."""
    for other in [name for name in frame.columns if name.endswith("_name_local")]:
        name = other.removesuffix("_local")
        first, second = (frame[other], frame[name]) if local else (frame[name], frame[other])
        frame = frame.assign(**{name: first.astype(object).fillna(second)}).drop(columns=other)
    return frame
