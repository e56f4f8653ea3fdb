"""The frames that a workbook shows, from the views."""

from typing import TYPE_CHECKING, Any, NamedTuple

import pandas as pd

from ioanalytics.table.errors import InputError
from warehouse.writers.workbooks import MAX_ROWS

if TYPE_CHECKING:
    import duckdb

VIEWS = (
    "export_summary",
    "multipliers",
    "footprint_totals",
    "footprint_balances",
    "value_chain_participation",
    "kww_terms",
    "sector_growth",
    "structural_change",
    "impacts",
    "price_effects",
    "cost_of_living",
    "supply_effects",
    "accuracy",
)
DETAILED_VIEWS = (
    "value_added_in_exports",
    "satellite_multipliers",
    "footprint_flows",
    "bilateral_balances",
    "interregional_multipliers",
    "interregional_exports",
    "national_export_origins",
    "interregional_trade",
    "value_chains",
)
"""These may be too long to read in Excel. They are then cut to each dataset's last year, or left
out."""
_MOST_DETAILED_ROWS = 20_000
_NOT_SHOWN = {
    "version",
    "result_version",
    "interval_source",
    "output_multiplier_rank",
    "backward_extraction",
    "forward_extraction",
}
_PLACE = "dataset, region, year"
_LAST_YEARS = """
    SEMI JOIN (SELECT dataset, max(year) AS year FROM chosen GROUP BY ALL) USING (dataset, year)"""
_IN_TABLE_ORDER = f"""
    SELECT m.* FROM multipliers AS m SEMI JOIN chosen USING ({_PLACE})
    LEFT JOIN (
        SELECT {_PLACE}, sector, arg_min(position, axis) AS position FROM sectors GROUP BY ALL
    ) USING ({_PLACE}, sector)
    ORDER BY {_PLACE}, basis, position"""


class Results(NamedTuple):
    """The views that have rows; those that are not whole; and each table's unit of jobs."""

    frames: dict[str, pd.DataFrame]
    not_whole: list[str]
    job_units: dict[tuple[Any, ...], str | None]


def read_results(connection: "duckdb.DuckDBPyConnection", local: bool) -> Results:
    """Of the tables in `chosen`."""
    frames, not_whole = {}, []
    for view in VIEWS:
        frames[view] = frame = connection.sql(_query(view)).df()
        if len(frame) >= MAX_ROWS:
            raise InputError(
                f"{view} has {len(frame):,} rows, more than an Excel sheet holds. Select fewer "
                f'years or regions, as in `iow report "*/*/{frame["year"].max()}" -o FILE.xlsx`.'
            )
    for view in DETAILED_VIEWS:
        count = _count(connection, view, "")
        years = _LAST_YEARS if count > _MOST_DETAILED_ROWS else ""
        if years:
            not_whole.append(view)
            count = _count(connection, view, years)
        if 0 < count <= _MOST_DETAILED_ROWS:
            frames[view] = connection.sql(_query(view, years)).df()
    shown = {view: _shown(frame, local) for view, frame in frames.items() if len(frame)}
    units = connection.sql(f"SELECT {_PLACE}, employment_unit FROM tables").fetchall()
    return Results(shown, not_whole, {row[:3]: row[3] for row in units})


def _query(view: str, years: str = "") -> str:
    if view == "multipliers":
        return _IN_TABLE_ORDER
    return f"FROM {view} SEMI JOIN chosen USING ({_PLACE}) {years} ORDER BY ALL"


def _count(connection: "duckdb.DuckDBPyConnection", view: str, years: str) -> int:
    query = f"SELECT count(*) FROM {view} SEMI JOIN chosen USING ({_PLACE}) {years}"
    return int(connection.sql(query).fetchall()[0][0])


def _shown(frame: pd.DataFrame, local: bool) -> pd.DataFrame:
    kept = frame.drop(columns=list(_NOT_SHOWN), errors="ignore")
    if "gross_exports" in kept:
        # Exports abroad are the figure to quote, so they stand before all sales outside.
        at = list(kept).index("gross_exports")
        kept = kept[
            [*kept.columns[:at], *sorted(kept.columns[at:], key=lambda n: "abroad" not in n)]
        ]
    return _with_one_name(kept, local).dropna(axis="columns", how="all")


def _with_one_name(frame: pd.DataFrame, local: bool) -> pd.DataFrame:
    """The name in the wanted language, or else in the other."""
    for other in [name for name in frame.columns if name.endswith("_name_local")]:
        name = other.removesuffix("_local")
        first, second = (frame[other], frame[name]) if local else (frame[name], frame[other])
        frame = frame.assign(**{name: first.astype(object).fillna(second)}).drop(columns=other)
    return frame
