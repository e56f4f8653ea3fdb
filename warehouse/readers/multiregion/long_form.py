"""The long format with the column `partner`: the region on the other side of a bilateral flow.

In `intermediate` and `final`, the partner sells and `region` buys. Exports to a partner and imports
from one say the same again, and are only checked.
"""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ioanalytics.multiregion.assembly import FINAL, SECTOR, Line, assemble
from ioanalytics.multiregion.flows import MultiRegionTable
from ioanalytics.table import Note
from ioanalytics.table.categories import role
from ioanalytics.table.checks import TOLERANCE
from ioanalytics.table.errors import InputError, amount, listed
from ioanalytics.table.regions import ParentOf
from ioanalytics.table.rules import require_block_key
from warehouse.readers.layout.long_format import LONG, in_first_units

LONG_WITH_PARTNER = LONG._replace(
    required=(*LONG.required, "region", "partner"), optional=("year", "origin", "unit")
)
_FLOWS = ("intermediate", "final")
_ROW_KEYS = ["block", "origin", "region", "partner", "row_code"]
_COLUMN_KEYS = ["block", "region", "col_code"]


def has_bilateral_flows(cells: pd.DataFrame) -> bool:
    """Whether some region of the file is the partner of another."""
    pairs = cells[["region", "partner"]].drop_duplicates().astype(str)
    others = pairs["partner"][pairs["partner"] != pairs["region"]]
    return bool(others.isin(pairs["region"]).any())


def tables_with_partners(
    cells: pd.DataFrame, year: int | None, parent_of: ParentOf, described: Mapping[int, Any]
) -> Iterator[MultiRegionTable]:
    """`year` fills a missing column, or else selects. `described` has each year's meaning."""
    if "year" not in cells and year is None:
        raise InputError("It has no column year. Add it, or give --year.")
    cells = cells.assign(year=cells.get("year", year), origin=cells.get("origin", ""))
    faulty = ~np.isfinite(cells["value"]) | ~(cells["year"] % 1 == 0) | (cells["region"] == "")
    if faulty.any():
        raise InputError(f"Line {faulty.idxmax()} needs a region, a whole year and a number.")
    if year is not None and (cells := cells[cells["year"] == year]).empty:
        raise InputError(f"It has no cells of the year {year}.")
    for found, of_year in cells.groupby("year"):
        number = int(float(str(found)))
        yield _table(of_year, number, parent_of, dict(described.get(number, {})))


def _table(
    cells: pd.DataFrame, year: int, parent_of: ParentOf, meaning: dict[str, Any]
) -> MultiRegionTable:
    cells = cells.assign(**{name: cells[name].map(str.lower) for name in ("block", "origin")})
    if (twice := cells.duplicated([*_ROW_KEYS, "col_code"])).any():
        raise InputError(f"Line {twice.idxmax()} is a duplicate cell. Give each cell once.")
    if "unit" in cells:
        cells, money, meaning["satellite_units"] = in_first_units(cells)
        meaning["unit"] = money or meaning.get("unit")
    regions = set(cells["region"].unique())
    if strangers := sorted(set(cells["partner"].unique()) - regions - {""}):
        raise InputError(
            f"The labels do not pair: the partner {listed(strangers)} is no region of the file. "
            "Correct it; or for trade with the outside, leave partner empty and write abroad."
        )
    is_trade = cells["block"] == "exports"
    is_repeated = is_trade & (cells["partner"] != "")
    is_repeated |= is_trade & (cells["col_code"].map(role) == "regions")
    is_repeated |= (cells["block"] == "imports") | _repeats_sales(cells)
    kept = cells[~is_repeated]

    sectors = set(kept["col_code"][kept["block"].isin(["intermediate", "output"])].unique())
    row_at, row_keys = _distinct(kept, _ROW_KEYS)
    col_at, col_keys = _distinct(kept, _COLUMN_KEYS)
    row_of, rows = _merged([_row(*keys) for keys in row_keys])
    col_of, columns = _merged([_column(sectors, *keys) for keys in col_keys])
    # A sector that sells nothing has no cell in its row, and is known by its column.
    named = [line for line in columns if line.block == SECTOR]
    rows += [line for line in named if line not in set(rows)]
    values = np.zeros((len(rows), len(columns)))
    np.add.at(values, (row_of[row_at], col_of[col_at]), kept["value"].to_numpy())
    listed_first = kept[kept["block"] == "output"]
    order = {code: at for at, code in enumerate(dict.fromkeys(listed_first["col_code"]))}
    places = {code: at for at, code in enumerate(dict.fromkeys(cells["region"]))}
    ranks = [(places.get(line.region, 0), order.get(line.code, 0)) for line in rows]
    by_rank = sorted(range(len(rows)), key=ranks.__getitem__)
    meaning["notes"] = _contradictions(cells[is_repeated], kept)
    origins = set(cells["origin"][cells["partner"] != ""]) - {"domestic"}
    meaning["partners"] = origins.pop() if origins in ({"abroad"}, {"regions"}) else None
    ordered = [rows[at] for at in by_rank]
    return assemble(ordered, columns, values[by_rank], year, parent_of, **meaning)


def _distinct(cells: pd.DataFrame, keys: list[str]) -> tuple[np.ndarray, list[Any]]:
    numbers = cells.groupby(keys, observed=True, sort=False).ngroup().to_numpy()
    first = np.unique(numbers, return_index=True)[1]
    return numbers, list(cells[keys].iloc[first].itertuples(index=False))


def _merged(lines: list[Line]) -> tuple[np.ndarray, list[Line]]:
    place = {line: at for at, line in enumerate(dict.fromkeys(lines))}
    return np.array([place[line] for line in lines]), list(place)


def _row(block: str, origin: str, region: str, partner: str, code: str) -> Line:
    if block in _FLOWS and partner:
        return Line(SECTOR, partner, code)
    require_block_key(block, origin)
    if origin == "domestic":
        return Line(SECTOR, region, code)
    if origin == "abroad":
        return Line("imports", "", code)
    if origin or partner or block in ("supply", "valuation") or role(code) == "regions":
        raise InputError(
            f"{region} has cells of {f'{block} {origin}'.strip()} that a multi-region table cannot "
            "place. It is symmetric, and each flow is domestic, from abroad, or from a partner."
        )
    return Line(block, "", code)


def _column(sectors: set[str], block: str, region: str, code: str) -> Line:
    if block == "exports":
        return Line(FINAL, region, f"exports.{code}")
    if block != "final" and code in sectors:
        return Line(SECTOR, region, code)
    return Line(FINAL, region, "exports.abroad" if code == "exports" else code)


def _between_regions(cells: pd.DataFrame) -> pd.DataFrame:
    flows = cells[cells["block"].isin(_FLOWS) & (cells["partner"] != "")]
    return flows[flows["partner"].astype(str) != flows["region"].astype(str)]


def _repeats_sales(cells: pd.DataFrame) -> "pd.Series[bool]":
    """Where the partners are `abroad`, exports that equal the sales to them are those sales."""
    flows = _between_regions(cells)
    exports = (cells["block"] == "exports") & (cells["partner"] == "")
    is_equal = np.isclose(cells["value"][exports].sum(), flows["value"].sum(), TOLERANCE)
    return exports & bool(is_equal and not (flows["origin"] == "regions").any())


def _contradictions(repeated: pd.DataFrame, kept: pd.DataFrame) -> tuple[Note, ...]:
    stated = repeated[repeated["block"] == "exports"]
    sold, bought = (
        lines["value"].groupby(lines[seller].astype(str)).sum()
        for lines, seller in ((stated, "region"), (_between_regions(kept), "partner"))
    )
    bought = bought.reindex(sold.index, fill_value=0.0)
    return tuple(
        Note(
            "trade-discrepancy",
            f"{region} lists sales of {amount(sold[region])} to its partners, and they list "
            f"purchases of {amount(bought[region])}. The purchases were used.",
        )
        for region in sold.index[~np.isclose(sold, bought, TOLERANCE)]
    )
