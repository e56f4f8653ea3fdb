"""The columns of the long format, which tables of one region and of many share."""

import pandas as pd

from ioanalytics.table.units import conversion_factor
from warehouse.readers.layout.fields import Fields

LONG = Fields(
    "the long format",
    ("block", "row_code", "col_code", "value"),
    ("region", "year", "origin", "unit"),
    numbers=("year", "value"),
    marks_withheld=True,
)


def in_first_units(cells: pd.DataFrame) -> tuple[pd.DataFrame, str | None, dict[str, str]]:
    """One table's money in the first unit that it states, and each satellite in its first.

    Returns the cells, the unit of money, and the satellites' units.
    """
    figures = cells["row_code"].astype(str).where(cells["block"] == "satellite", "")
    units: dict[str, str] = {}
    values = cells["value"].copy()
    for (figure, unit), lines in cells.groupby([figures, "unit"], observed=True, sort=False):
        if unit:
            target = units.setdefault(str(figure), str(unit))
            values[lines.index] *= conversion_factor(str(unit), target)
    money = units.pop("", None)
    return cells.assign(value=values), money, units
