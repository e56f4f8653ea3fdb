"""Tables to and from the long format: one row a cell."""

from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from ioanalytics.table.arrays import Codes, Mask
from ioanalytics.table.block import Block
from ioanalytics.table.categories import (
    ALL_PRODUCTS,
    CATEGORY_COLUMN_BLOCKS,
    PARTNERS,
    PRODUCT_ROW_BLOCKS,
    USER_BLOCKS,
)
from ioanalytics.table.cell_blocks import MAX_SECTORS, blocks_by_table
from ioanalytics.table.employment import with_whole_employment
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.model import Table, require_table
from ioanalytics.table.rules import BlockKey, Blocks
from ioanalytics.table.total_lines import refuse_totals, total_lines_of
from ioanalytics.table.trade import TRADE_BLOCKS, is_listed

_LAST_YEAR = 9999
"""No calendar in use has years of five digits."""

LONG_COLUMNS = ("region", "year", "block", "origin", "row_code", "col_code", "value")


def tables_from_long(cells: pd.DataFrame, unit: str | None = None) -> list[Table]:
    """Every table in a long DataFrame, ordered by region and year.

    A cell that is not listed is zero. In accounts, one without a value is missing, and so is the
    trade of a product without a line.

    Args:
        cells: With the columns `region, year, block, origin, row_code, col_code, value`.
        unit: The unit of money, such as "million rials".

    Returns:
        One `Table` for each region and year.

    >>> cells = pd.DataFrame(
    ...     [("X", 2020, "output", "", "output", "01", 5.0)], columns=list(LONG_COLUMNS)
    ... )
    >>> tables_from_long(cells)
    [<Table X/2020: accounts, 1 sectors>]
    """
    tables = []
    for region, year, listed_blocks, trade in blocks_by_table(checked_cells(cells)):
        title, blocks = f"{region}/{year}", listed_blocks | trade
        try:
            refuse_totals(total_lines_of(blocks))
            sectors, products = infer_axes(blocks)
        except InputError as error:
            raise InputError(f"{title}: {error}") from None
        table = Table(
            region=region,
            year=year,
            sectors=sectors,
            products=products,
            blocks=blocks,
            unit=unit,
        )
        tables.append(with_whole_employment(table))
    return tables


def checked_cells(cells: pd.DataFrame) -> pd.DataFrame:
    """The long columns with their types; an error for text in a value, or a gap elsewhere."""
    if missing := [name for name in LONG_COLUMNS if name not in cells.columns]:
        raise InputError(
            f"The column {listed(missing)} is missing. The long format has the columns "
            f"{', '.join(LONG_COLUMNS)}."
        )
    if cells.empty:
        raise InputError("There are no cells below the header.")
    cells = cells[list(LONG_COLUMNS)].reset_index(drop=True)
    typed = {name: _as_codes(cells[name]) for name in LONG_COLUMNS if name not in ("year", "value")}
    for name, codes in typed.items():
        if name != "origin":
            _refuse_first(cells, codes == "", f"has no {name}")
    year = pd.to_numeric(cells["year"], errors="coerce").astype(float)
    _refuse_first(cells, ~(year.between(1, _LAST_YEAR) & (year % 1 == 0)), "has no whole year")
    value = pd.to_numeric(cells["value"], errors="coerce").astype(float)
    is_number = (value.abs() < np.inf) | cells["value"].isna()
    _refuse_first(cells, ~is_number, "has a value that is not a number")
    return pd.DataFrame({**typed, "year": year.astype(np.int32), "value": value})


def infer_axes(blocks: Blocks, products: Codes | None = None) -> tuple[Codes, Codes]:
    """The sectors and, unless they are given, the products that some blocks imply."""
    names = {name for name, _ in blocks}
    if "output" in names:
        sectors = blocks["output", ""].cols
    else:
        listing = ("intermediate",) if "intermediate" in names else ("value_added", "satellite")
        sectors = _distinct(block.cols for key, block in blocks.items() if key[0] in listing)
    if len(sectors) > MAX_SECTORS:
        raise InputError(f"There are more than {MAX_SECTORS:,} sectors, the limit.")
    if products is not None:
        return sectors, products
    if "supply" in names:
        # A product is known by being supplied: made here, or imported.
        supplied = [blocks["supply", ""].rows]
        supplied += [b.rows for (n, o), b in blocks.items() if n == "imports" or o in PARTNERS]
        products = _distinct(supplied)
        used = _distinct(b.rows for (n, _), b in blocks.items() if n in PRODUCT_ROW_BLOCKS)
        if unknown := sorted(set(used).difference(products, sectors)):
            raise InputError(
                f"Product {listed(unknown)} is used, but neither made nor imported. Correct the "
                "code, or list it in the supply block (with 0 if it comes from stocks)."
            )
        products = _distinct([products, used])
        return sectors, sectors if set(products) == set(sectors) else products
    if "intermediate" in names:
        return sectors, sectors
    rows = _distinct(b.rows for (name, _), b in blocks.items() if name in PRODUCT_ROW_BLOCKS)
    if rows and set(rows) <= {*sectors, ALL_PRODUCTS} and rows != (ALL_PRODUCTS,):
        return sectors, sectors + ((ALL_PRODUCTS,) if ALL_PRODUCTS in rows else ())
    return sectors, rows


def stated_cells(table: Table) -> Iterator[tuple[BlockKey, Block, Mask]]:
    """Each block with the cells to write out: all but zeros, and the zeros that keep a code.

    In the trade of accounts a zero is written too, since a product without a line is unknown.
    """
    for key, block in table.blocks.items():
        name = key[0]
        stated = block.values != 0
        if name in TRADE_BLOCKS and table.kind == "accounts":
            stated |= np.outer(np.array(block.rows) != ALL_PRODUCTS, is_listed(block))
        sector_list = name in ("value_added", "satellite") and not table.has("output")
        if name == "output" or sector_list:
            stated[0, ~stated.any(axis=0)] = True
        elif name in CATEGORY_COLUMN_BLOCKS:
            stated[-1 if block.rows[-1] == ALL_PRODUCTS else 0, ~stated.any(axis=0)] = True
        elif name in USER_BLOCKS:
            others = stated[:, len(table.sectors) :]
            others[0, ~others.any(axis=0)] = True
        if name not in PRODUCT_ROW_BLOCKS or name == "supply":
            stated[~stated.any(axis=1), 0] = True
        if not stated.any():
            stated[0, 0] = True
        yield key, block, stated


def to_long(table: Table) -> pd.DataFrame:
    """The table in the long format. `tables_from_long` gives it back.

    Args:
        table: A table or accounts.

    Returns:
        One row a cell, with the columns `region, year, block, origin, row_code, col_code, value`.

    >>> from ioanalytics import table_from_frames
    >>> cells = to_long(table_from_frames("X", 2020, output=pd.Series({"01": 5.0})))
    >>> cells[["block", "col_code", "value"]].to_numpy().tolist()
    [['output', '01', 5.0]]
    """
    require_table(table)
    pieces = []
    for (name, origin), block, stated in stated_cells(table):
        row_at, col_at = np.nonzero(stated)
        rows = np.array(block.rows, dtype=object)[row_at]
        cols = np.array(block.cols, dtype=object)[col_at]
        piece = (table.region, table.year, name, origin or None, rows, cols, block.values[stated])
        pieces.append(pd.DataFrame(dict(zip(LONG_COLUMNS, piece, strict=True))))
    return pd.concat(pieces, ignore_index=True)


def _distinct(groups: Iterable[Codes]) -> Codes:
    return tuple(dict.fromkeys(code for group in groups for code in group))


def _as_codes(column: "pd.Series[str]") -> "pd.Series[str]":
    """Text as a categorical, ordered by text, with "" for a gap."""
    at, found = pd.factorize(column)
    texts, place = np.unique([*(str(code).strip() for code in found), ""], return_inverse=True)
    return pd.Series(pd.Categorical.from_codes(place[at], pd.Index(texts.tolist())))


def _refuse_first(cells: pd.DataFrame, faulty: "pd.Series[bool]", fault: str) -> None:
    if faulty.any():
        cell = ", ".join("" if pd.isna(part) else str(part) for part in cells[faulty].iloc[0])
        raise InputError(f"The cell ({cell}) {fault}. Correct it or remove the line.")
