"""Exports and imports by product, which accounts may give only in part.

In accounts, a product without a line is NaN: customs list goods, and say nothing of services.
The row `all` holds a total. It stands alone, or beside a list that leaves some products unknown.
"""

import numpy as np

from ioanalytics.table.arrays import Array, Codes, Mask
from ioanalytics.table.block import Block
from ioanalytics.table.categories import ALL_PRODUCTS

TRADE_BLOCKS = ("exports", "imports")


def with_unlisted_unknown(block: Block, products: Codes) -> Block:
    """The trade of accounts on all `products`, with NaN for those that have no line."""
    has_line = np.isin(products, block.rows)[:, None]
    values = np.where(has_line, block.on(rows=products).values, np.nan)
    is_total = (np.array(products) == ALL_PRODUCTS)[:, None]
    is_list = (~np.isnan(values) & ~is_total).any(axis=0)
    # A list needs no total, and a total needs no list.
    is_needless = np.isnan(values) & (is_total == is_list) & is_total.any()
    return Block(products, block.cols, np.where(is_needless, 0.0, values))


def stated_totals(block: Block) -> Array:
    """The row `all`; 0 where a partner has no total."""
    return np.asarray(block.on(rows=(ALL_PRODUCTS,)).values[0])


def by_product(block: Block) -> Block:
    """Without the row `all`."""
    return block.on(rows=tuple(code for code in block.rows if code != ALL_PRODUCTS))


def is_listed(block: Block) -> Mask:
    """For each partner, whether the trade is given by product."""
    lines = by_product(block).values
    has_gaps = np.isnan(lines).any(axis=0)
    return np.asarray((has_gaps | (stated_totals(block) == 0)) & ~np.isnan(lines).all(axis=0))


def totals_by_partner(block: Block) -> Array:
    """The stated total, or else the sum of the list; NaN if that leaves a product unknown."""
    totals = stated_totals(block)
    return np.where(totals != 0, totals, by_product(block).col_sums())
