"""Value added in exports and vertical specialization (Hummels, Ishii and Yi 2001)."""

import numpy as np
import pandas as pd

from ioanalytics.analysis.coefficients import System, system_of
from ioanalytics.table import Table
from ioanalytics.table.abroad import abroad_shares
from ioanalytics.table.arrays import Columns
from ioanalytics.table.categories import role
from ioanalytics.table.display import with_notes
from ioanalytics.table.errors import InputError

UNALLOCATED = "unallocated"
"""The sector of re-exports that a table knows only as a total."""


def value_added_in_exports(table: Table) -> pd.DataFrame:
    """What exports are made of, by exporting sector and destination.

    With the domestic `L` and domestically made exports `e`, `domestic_value_added` is `(v/x)' L
    diag(e)`; `import_content` and `tax_content` likewise. With `residual`, which is zero where the
    table's columns balance, they add up to `gross_exports`. `value_added_origin` is the same value
    added by the sector that earned it, `(v/x) * L e`.

    A province's exports are all its sales outside it. `exports_abroad` is the part that leaves the
    country, and `value_added_abroad` the value added in that; NaN if the table cannot tell.

    Args:
        table: A symmetric or supply-use table with exports and value added.

    Returns:
        One row for each `sector` and `destination`. What was assumed is in its `attrs["notes"]`.

    >>> from ioanalytics import table_from_frames
    >>> def one(value):
    ...     return pd.Series({"goods": float(value)})
    >>> table = table_from_frames(
    ...     "X", 2020, origin="domestic", intermediate=one(50).to_frame("goods"), exports=one(50),
    ...     imported_inputs=one(10), value_added=one(40), output=one(100))
    >>> value_added_in_exports(table)[["domestic_value_added", "import_content"]].sum().tolist()
    [40.0, 10.0]
    """
    system = system_of(table)
    if reason := why_no_export_content(system.table):
        raise InputError(reason)
    frame = pd.DataFrame(compute_export_content(system))
    return with_notes(frame, system.notes)


def why_no_export_content(table: Table) -> str | None:
    """The reason that value added in exports cannot be computed, if there is one."""
    for name in ("exports", "value_added"):
        if not table.has(name):
            what = name.replace("_", " ")
            return f"{table.title} lists no {what}, so there is no value added in exports."
    return None


def compute_export_content(system: System) -> Columns:
    table, inverse = system.table, system.inverse
    everything = table.part("exports")
    made_here = table.part("exports", "domestic").on(cols=everything.cols).values
    gross = made_here * (system.base != 0)[:, None]
    added = system.per_unit(table.by_sector("value_added"))
    taxes = system.per_unit(table.by_sector("product_taxes"))
    content = {
        name: (coefficients @ inverse)[:, None] * gross
        for name, coefficients in (
            ("domestic_value_added", added),
            ("import_content", system.import_coefficients()),
            ("tax_content", taxes),
        )
    }
    abroad = np.where(gross == 0, 0.0, abroad_shares(table, everything.cols))
    figures = {
        "gross_exports": gross,
        "re_exports": everything.values - gross,
        **content,
        "residual": gross - sum(content.values()),
        "value_added_origin": added[:, None] * (inverse @ gross),
        "exports_abroad": abroad * gross,
        "value_added_abroad": abroad * content["domestic_value_added"],
    }
    details = [code for code in everything.cols for _ in table.sectors]
    roles = [name for name in map(role, everything.cols) for _ in table.sectors]
    sectors = list(table.sectors * len(everything.cols))
    columns: Columns = {name: values.T.ravel() for name, values in figures.items()}
    if lumped := table.part("imported_inputs").cols_with("exports").values.sum():
        destination = roles[0] if len(set(roles)) == 1 else "outside"
        sectors, roles, details = (
            [*sectors, UNALLOCATED],
            [*roles, destination],
            [*details, destination],
        )
        columns = {
            name: np.append(values, lumped if name == "re_exports" else 0.0)
            for name, values in columns.items()
        }
    return {"sector": sectors, "destination": roles, "destination_detail": details, **columns}
