"""Checked cells of the long format, gathered into blocks."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ioanalytics.table.arrays import Codes
from ioanalytics.table.block import Block
from ioanalytics.table.errors import InputError
from ioanalytics.table.rules import BlockKey, Blocks, require_block_key
from ioanalytics.table.trade import TRADE_BLOCKS

MAX_SECTORS = 20_000
"""Blocks are dense in memory: one of this size takes 3.2 GB."""

Lines = NDArray[np.intp]


class TableBlocks(NamedTuple):
    """For accounts, `listed_trade` has their trade again, with NaN where a product has no line."""

    region: str
    year: int
    blocks: Blocks
    listed_trade: Blocks


def blocks_by_table(cells: pd.DataFrame) -> Iterator[TableBlocks]:
    """In the order of region and year. Codes stand in the order of their first appearance."""
    columns = _Columns(cells)
    for region, year, lines_by_block in _lines_by_table(cells):
        try:
            blocks = {key: columns.block(key, lines, 0.0) for key, lines in lines_by_block.items()}
        except InputError as error:
            raise InputError(f"{region}/{year}: {error}") from None
        is_accounts = all(name != "intermediate" for name, _ in blocks)
        trade = {
            key: columns.block(key, lines, np.nan)
            for key, lines in lines_by_block.items()
            if is_accounts and key[0] in TRADE_BLOCKS
        }
        yield TableBlocks(region, year, blocks, trade)


def blocks_from_cells(cells: pd.DataFrame, missing: float) -> Blocks:
    """One table's cells as blocks, with `missing` where a cell has no line."""
    columns = _Columns(cells)
    return {
        (name, origin): columns.block((name, origin), lines, missing)
        for (name, origin), lines in _lines_by(cells, ["block", "origin"])
    }


def _lines_by(cells: pd.DataFrame, keys: list[str]) -> list[tuple[tuple[Any, ...], Lines]]:
    """The groups in the order of their first line."""
    groups: Any = cells.groupby(keys, observed=True, sort=False).indices
    return sorted(groups.items(), key=lambda group: group[1][0])


def _lines_by_table(cells: pd.DataFrame) -> list[tuple[str, int, dict[BlockKey, Lines]]]:
    tables: dict[tuple[str, int], dict[BlockKey, Lines]] = {}
    for (region, year, *key), lines in _lines_by(cells, ["region", "year", "block", "origin"]):
        tables.setdefault((str(region), int(year)), {})[str(key[0]), str(key[1])] = lines
    return [(*place, tables[place]) for place in sorted(tables)]


class _Columns:
    """The codes and values as arrays. A DataFrame for each small table would be far slower."""

    def __init__(self, cells: pd.DataFrame) -> None:
        self._values = cells["value"].to_numpy()
        self._codes = {}
        for name in ("row_code", "col_code"):
            numbers, codes = pd.factorize(cells[name])
            self._codes[name] = numbers, np.asarray(codes, dtype=object)

    def block(self, key: BlockKey, lines: Lines, missing: float) -> Block:
        require_block_key(*key)
        (row_at, rows), (col_at, cols) = (self._places(name, lines) for name in self._codes)
        if max(len(rows), len(cols)) > MAX_SECTORS:
            raise InputError(f"Block {key[0]} has more than {MAX_SECTORS:,} codes, the limit.")
        seen = np.zeros((len(rows), len(cols)), dtype=bool)
        seen[row_at, col_at] = True
        if np.count_nonzero(seen) != len(lines):
            twice = pd.Index(row_at * len(cols) + col_at).duplicated().argmax()
            raise InputError(
                f"Duplicate cell {rows[row_at[twice]]} / {cols[col_at[twice]]} in block "
                f"{' '.join(key).strip()}. Give each cell once."
            )
        values = np.full(seen.shape, missing)
        values[row_at, col_at] = self._values[lines]
        return Block(rows, cols, values)

    def _places(self, name: str, lines: Lines) -> tuple[Lines, Codes]:
        numbers, codes = self._codes[name]
        places, used = pd.factorize(numbers[lines])
        return places, tuple(codes[used])
