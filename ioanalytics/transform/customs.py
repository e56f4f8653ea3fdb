"""Figures of a region's exports and imports, added to its accounts."""

import numpy as np
import pandas as pd

from ioanalytics.table import Table
from ioanalytics.table.block import Block
from ioanalytics.table.categories import ALL_PRODUCTS, PRODUCT_ROW_BLOCKS
from ioanalytics.table.checks import TOLERANCE
from ioanalytics.table.errors import InputError, amount
from ioanalytics.table.rules import add_block
from ioanalytics.table.trade import TRADE_BLOCKS, with_unlisted_unknown


def with_trade(accounts: Table, lines: pd.DataFrame) -> Table:
    """The accounts with the `flow, partner, code, value` of some lines. A total's code is all."""
    has_products = accounts.lists_products() or (lines["code"] != ALL_PRODUCTS).any()
    products = (*(accounts.sectors if has_products else ()), ALL_PRODUCTS)
    # Totals that were there before must not be taken for lists that leave every product out.
    blocks = {
        key: block.on(rows=products) if key[0] in PRODUCT_ROW_BLOCKS else block
        for key, block in accounts.blocks.items()
    }
    for (flow, partner), given in lines.groupby(["flow", "partner"]):
        key = str(flow), "total" if flow == "exports" else ""
        if accounts.part(key[0]).cols_with(str(partner)).cols:
            raise InputError(
                f"The accounts already give {flow} ({partner}), and so does the file of trade. "
                "Keep them in one of the two."
            )
        values = _without_redundant_total(accounts, str(flow), given.set_index("code")["value"])
        column = with_unlisted_unknown(Block.from_frame(values.to_frame(partner)), products)
        add_block(blocks, key, column)
    return accounts.replace(blocks=blocks, products=products)


def _without_redundant_total(
    accounts: Table, flow: str, values: "pd.Series[float]"
) -> "pd.Series[float]":
    """A total beside a list of all products says nothing more, and must be their sum."""
    if len(values) <= len(accounts.sectors):
        return values
    total, listed = values[ALL_PRODUCTS], values.drop(ALL_PRODUCTS)
    if not np.isclose(total, listed.sum(), rtol=TOLERANCE):
        raise InputError(
            f"The {flow} of all products add up to {amount(listed.sum())}, and their total is "
            f"{amount(total)}. Correct one of them."
        )
    return listed


def without_trade(accounts: Table) -> Table:
    """For a sum that stands for the nation, whose trade is not that of its provinces added up."""
    blocks = {key: block for key, block in accounts.blocks.items() if key[0] not in TRADE_BLOCKS}
    has_products = any(name in PRODUCT_ROW_BLOCKS for name, _ in blocks)
    return accounts.replace(blocks=blocks, products=accounts.products if has_products else ())
