"""Superior data: cells that are known, and held fixed while the rest adjusts."""

import numpy as np
import pandas as pd

from ioanalytics.table.arrays import Array, Codes
from ioanalytics.table.block import Block
from ioanalytics.table.categories import USE_BLOCKS
from ioanalytics.table.cell_blocks import blocks_from_cells
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.long_format import checked_cells
from ioanalytics.table.model import Table
from ioanalytics.table.rules import Blocks
from ioanalytics.table.spelling import respelled


def known_blocks(cells: pd.DataFrame | None, table: Table) -> Blocks:
    """The known cells of `table` among `cells`, with NaN where nothing is known.

    `cells` is in the long format, where a zero counts as known. Without the columns `region` and
    `year`, every row applies.
    """
    if cells is None or cells.empty:
        return {}
    defaults: dict[str, str | int] = {"region": table.region, "year": table.year}
    typed = checked_cells(cells.assign(**{k: v for k, v in defaults.items() if k not in cells}))
    of_table = typed[(typed["region"] == table.region) & (typed["year"] == table.year)]
    return blocks_from_cells(of_table, missing=np.nan)


def placed(block: Block, rows: Codes, cols: Codes) -> Array:
    """Known cells on the given codes, NaN elsewhere; an error for a code that is not there."""
    spelled = respelled((*block.rows, *block.cols), (*rows, *cols))
    sides = (tuple(spelled[code] for code in side) for side in (block.rows, block.cols))
    block = Block(next(sides), next(sides), block.values)
    if unknown := sorted(set(block.rows) - set(rows) | set(block.cols) - set(cols)):
        raise InputError(f"A known cell has the code {listed(unknown)}, which the table lacks.")
    is_known = block.with_values(1.0 * ~np.isnan(block.values)).on(rows, cols).values
    return np.where(is_known == 1, block.on(rows, cols).values, np.nan)


def with_block(cells: pd.DataFrame | None, origin: str) -> pd.DataFrame | None:
    """Known cells with their block and origin: intermediate use of `origin`, unless they say."""
    if cells is None:
        return None
    block = cells["block"] if "block" in cells else pd.Series("intermediate", index=cells.index)
    usual = block.map(lambda name: origin if name in USE_BLOCKS else "")
    stated = cells["origin"].fillna("") if "origin" in cells else usual
    return cells.assign(block=block, origin=stated.where(stated != "", usual))
