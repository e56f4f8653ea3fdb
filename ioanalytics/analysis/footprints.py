"""What lies behind each category of final use (Leontief 1970; Miller and Blair 2009, ch. 10)."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ioanalytics.analysis.coefficients import System, system_of
from ioanalytics.analysis.export_content import UNALLOCATED
from ioanalytics.analysis.figures import satellite_figures, value_added_components
from ioanalytics.table import Table
from ioanalytics.table.arrays import Array
from ioanalytics.table.categories import PARTNERS, role
from ioanalytics.table.display import with_notes
from ioanalytics.table.errors import InputError

User = tuple[str, str | None]
"""A final category and None, or `exports` and their destination."""


class FinalUse(NamedTuple):
    """Purchases by user and sector: those `made_here`, and those `imported`.

    `unallocated` is each user's imports that the table knows only as a total.
    """

    users: tuple[User, ...]
    made_here: Array
    imported: Array
    unallocated: Array


def footprints(table: Table) -> pd.DataFrame:
    """The value added, imports, jobs and other satellites behind each final category and exports.

    For a figure `q`, it is `diag(q/x) L F`, with the domestic `L` and the final use `F` of what is
    made here (Miller and Blair 2009, ch. 10). `sector` is where the figure arises, so the
    categories add up to that sector's `q`. `imports` are imported inputs; what a category buys from
    outside itself is the figure `final_imports`, by product.

    Args:
        table: A symmetric or supply-use table.

    Returns:
        One row for each `figure`, `category`, `destination` and `sector`, with its `value` and
        `unit`. What was assumed is in its `attrs["notes"]`.

    >>> from ioanalytics import table_from_frames
    >>> codes = ["farms", "mills"]
    >>> table = table_from_frames(
    ...     "X",
    ...     2020,
    ...     origin="domestic",
    ...     intermediate=pd.DataFrame([[0.0, 20], [0, 0]], codes, codes),
    ...     final=pd.DataFrame({"households": [80.0, 10]}, codes),
    ...     exports=pd.Series([0.0, 30], codes),
    ...     output=pd.Series([100.0, 40], codes),
    ...     satellite=pd.DataFrame([[500.0, 0]], ["water"], codes),
    ... )
    >>> footprints(table).query("figure == 'water'").groupby("category")["value"].sum().to_dict()
    {'exports': 75.0, 'households': 425.0}
    """
    system = system_of(table)
    use = final_use(system.table)
    if not use.users:
        raise InputError(f"{table.title} lists no final use or exports, so it has no footprints.")
    sectors = system.table.sectors
    per_unit = {name: (values, table.unit) for name, values in money_intensities(system).items()}
    for name, (values, unit) in satellite_figures(system.table).items():
        per_unit[name] = system.per_unit(values), unit
    rows = [
        (figure, unit, *user, sector, value)
        for figure, (intensity, unit) in per_unit.items()
        for user, output in zip(use.users, use.made_here @ system.inverse.T, strict=True)
        for sector, value in zip(sectors, intensity * output, strict=True)
    ]
    bought = np.column_stack([use.imported, use.unallocated])
    rows += [
        ("final_imports", table.unit, *user, sector, value)
        for user, values in zip(use.users, bought, strict=True)
        for sector, value in zip((*sectors, UNALLOCATED), values, strict=True)
        if value
    ]
    columns = ["figure", "unit", "category", "destination", "sector", "value"]
    frame = pd.DataFrame(rows, columns=columns)
    return with_notes(frame, system.notes)


def final_use(table: Table) -> FinalUse:
    """Of a symmetric table that is split by origin. Exports are added up by kind of destination."""
    place: dict[User, int] = {}
    lines = []
    for (name, origin), block in table.blocks.items():
        if name in ("final", "exports"):
            for code, values in zip(block.cols, block.values.T, strict=True):
                user = (code, None) if name == "final" else (name, role(code))
                lines.append((place.setdefault(user, len(place)), origin in PARTNERS, values))
    totals = [(place.setdefault(user, len(place)), value) for user, value in _lumped(table, place)]
    made_here, imported = np.zeros((2, len(place), len(table.sectors)))
    for at, is_imported, values in lines:
        (imported if is_imported else made_here)[at] += values
    unallocated = np.zeros(len(place))
    for at, value in totals:
        unallocated[at] += value
    return FinalUse(tuple(place), made_here, imported, unallocated)


def money_intensities(system: System) -> dict[str, Array]:
    """Each figure of money that the table has, per unit of each sector's output."""
    table = system.table
    money = {"output": system.base, "product_taxes": table.by_sector("product_taxes")}
    if table.has("value_added"):
        money |= {"value_added": table.by_sector("value_added"), **value_added_components(table)}
    per_unit = system.per_unit(np.array(list(money.values())))
    return {"imports": system.import_coefficients(), **dict(zip(money, per_unit, strict=True))}


def _lumped(table: Table, known: dict[User, int]) -> list[tuple[User, float]]:
    """The imports of final users that are not given by product."""
    if not table.has("imported_inputs"):
        return []
    block, count = table.part("imported_inputs"), len(table.sectors)
    destinations = [user for user in known if user[1]]
    re_exporter = destinations[0] if len(destinations) == 1 else ("exports", "outside")
    return [
        (re_exporter if role(code) == "exports" else (code, None), value)
        for code, value in zip(block.cols[count:], block.col_sums()[count:].tolist(), strict=True)
        if value
    ]
