"""The rules that a table's blocks must keep, and their canonical arrangement."""

import re
from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from ioanalytics.table.arrays import Codes, marked
from ioanalytics.table.block import Block
from ioanalytics.table.categories import (
    ALL_PRODUCTS,
    BLOCKS,
    CATEGORY_COLUMN_BLOCKS,
    FINAL_ROLES,
    ORIGINS,
    PARTNERS,
    PRODUCT_ROW_BLOCKS,
    USE_BLOCKS,
    USER_BLOCKS,
    VALUATION_ROLES,
    in_order,
    role,
)
from ioanalytics.table.errors import InputError, listed, require_choice
from ioanalytics.table.spelling import tidy
from ioanalytics.table.trade import TRADE_BLOCKS, with_unlisted_unknown

BlockKey = tuple[str, str]
"""A block's name and origin; the origin is "" for blocks that have none."""
Blocks = dict[BlockKey, Block]
_Shapes = tuple[tuple[BlockKey, Codes, Codes], ...]
"""Each block's key, row codes and column codes."""


def normalized_blocks(blocks: Mapping[BlockKey, Block], sectors: Codes, products: Codes) -> Blocks:
    """The blocks in canonical order, each on the table's own codes; an error for any fault."""
    given = tuple(
        (key, block.rows, block.cols) for key, block in blocks.items() if block.values.size
    )
    has_flows = any(key[0] == "intermediate" for key, _, _ in given)
    arranged = {}
    for key, rows, cols in _arrangement(given, sectors, products):
        block = blocks[key]
        if key[0] in TRADE_BLOCKS and not has_flows:
            block = with_unlisted_unknown(block, rows)
        arranged[key] = block.on(rows, cols)
        _check_values(key[0], arranged[key], may_be_missing=not has_flows)
    return arranged


def checked_prices(prices: str | int) -> str:
    """A price base in its stored spelling."""
    text = str(prices).strip().lower().replace("-", " ").replace("_", " ")
    if text not in ("current", "previous year", "constant") and not re.fullmatch(r"\d{4}", text):
        raise InputError(
            f"Prices are 'current', 'previous year', 'constant' or a base year, not '{prices}'."
        )
    return tidy(text)


@lru_cache(maxsize=64)
def _arrangement(given: _Shapes, sectors: Codes, products: Codes) -> _Shapes:
    """The tables of a bulk job share their codes, which are therefore checked once."""
    keys = {key for key, _, _ in given}
    for key, _, _ in given:
        require_block_key(*key)
    _check_structure(keys, sectors, products)
    finals = {code for key, _, cols in given if key[0] == "final" for code in cols}
    return tuple(
        (key, *_arranged(key[0], rows, cols, sectors, products, finals))
        for key, rows, cols in sorted(given, key=lambda shape: _place(shape[0]))
    )


def require_block_key(name: str, origin: str) -> None:
    """Refuse an unknown block, and an origin that the block cannot have."""
    require_choice("block", name, BLOCKS)
    if name in USE_BLOCKS and origin not in ORIGINS:
        given = f"not '{origin}'" if origin else "and has none"
        raise InputError(f"Block {name} needs an origin ({', '.join(ORIGINS)}), {given}.")
    if name not in USE_BLOCKS and origin:
        raise InputError(f"Block {name} has no origin; leave '{origin}' empty.")


def _place(key: BlockKey) -> tuple[int, int]:
    return BLOCKS.index(key[0]), ORIGINS.index(key[1]) if key[1] else 0


def _check_structure(keys: set[BlockKey], sectors: Codes, products: Codes) -> None:
    names = {name for name, _ in keys}
    origins = {origin for _, origin in keys if origin}
    if not sectors:
        raise InputError("There are no sectors. Add an output block with one line a sector.")
    if "total" in origins and len(origins) > 1:
        raise InputError(
            "It holds both total flows and flows by origin, which would count twice. Keep one."
        )
    if names & {"supply", "intermediate"}:
        if "output" not in names:
            raise InputError("The output block is missing. Add each sector's output.")
        if "intermediate" not in names:
            raise InputError("It has supply but no intermediate use. Add the use table.")
        if not {("intermediate", "total"), ("intermediate", "domestic")} & keys:
            raise InputError("It has imported flows but no domestic ones. Add origin 'domestic'.")
        if "supply" not in names and products != sectors:
            raise InputError("A symmetric table has the same codes on its rows and columns.")


def _arranged(
    name: str,
    given_rows: Codes,
    given_cols: Codes,
    sectors: Codes,
    products: Codes,
    finals: set[str],
) -> tuple[Codes, Codes]:
    rows = products if name in PRODUCT_ROW_BLOCKS else in_order(given_rows)
    if name in CATEGORY_COLUMN_BLOCKS:
        cols = in_order(given_cols)
    elif name in USER_BLOCKS:
        cols = sectors + _other_users(name, given_cols, sectors, finals)
    else:
        cols = sectors
    for side, have, want in (("row", given_rows, rows), ("column", given_cols, cols)):
        if have != want and (unknown := sorted(set(have) - set(want))):
            raise InputError(
                f"Block {name} has the unknown {side} code {listed(unknown)}. Correct it, or list "
                "it in the output block (with 0 for a sector that is absent)."
            )
    _check_categories(name, rows, cols)
    return rows, cols


def _other_users(name: str, cols: Codes, sectors: Codes, finals: set[str]) -> Codes:
    if both := finals.intersection(sectors, cols):
        raise InputError(
            f"In block {name}, {listed(sorted(both))} could be a sector or a final category. "
            "Rename one of them."
        )
    return in_order(
        code
        for code in set(cols).difference(sectors)
        if code in finals or role(code) in (*FINAL_ROLES, "exports")
    )


def _check_categories(name: str, rows: Codes, cols: Codes) -> None:
    if name in ("exports", "imports", "imported_inputs"):
        for code in rows if name == "imported_inputs" else cols:
            if role(code) not in PARTNERS:
                raise InputError(
                    f"Block {name} has the partner '{code}'. Use {', '.join(PARTNERS)}. To name a "
                    f"country, add it after a dot, as in abroad.{code}."
                )
    if name == "valuation" and (strange := [c for c in cols if role(c) not in VALUATION_ROLES]):
        raise InputError(
            f"Block valuation has the columns {', '.join(VALUATION_ROLES)}, not {listed(strange)}."
        )
    if name == "output" and rows != ("output",):
        raise InputError(f"Block output has the one row code 'output', not {listed(rows)}.")
    if name == "product_taxes" and any(role(code) != "net" for code in rows):
        raise InputError(f"Block product_taxes has the row code 'net', not {listed(rows)}.")
    if name == "final" and (trade := [c for c in cols if role(c) in ("exports", "imports")]):
        raise InputError(f"'{trade[0]}' is no final category. Put it in block {role(trade[0])}.")


def _check_values(name: str, block: Block, may_be_missing: bool) -> None:
    values = block.values
    if may_be_missing:
        values = np.where(np.isnan(values), 0.0, values)
    if np.count_nonzero(np.isfinite(values)) < values.size:
        row, col = np.argwhere(~np.isfinite(values))[0]
        raise InputError(
            f"Cell {block.rows[row]} / {block.cols[col]} of block {name} is "
            f"{values[row, col]}. Give a finite number."
        )
    if name == "value_added" and len(block.rows) > 1 and "gross" in block.rows:
        stated = values != 0
        twice = stated[block.rows.index("gross")] & (stated.sum(axis=0) > 1)
        if twice.any():
            raise InputError(
                f"Value added of {listed(marked(block.cols, twice))} is given both as 'gross' and "
                "by component, which would count twice. Keep one."
            )
    if name in CATEGORY_COLUMN_BLOCKS and ALL_PRODUCTS in block.rows:
        stated = values != 0
        twice = stated[block.rows.index(ALL_PRODUCTS)] & (stated.sum(axis=0) > 1)
        if name in TRADE_BLOCKS:
            twice &= ~np.isnan(block.values).any(axis=0)
        if twice.any():
            raise InputError(
                f"Block {name} gives {listed(marked(block.cols, twice))} both as the total 'all' "
                "and by product, which would count twice. Keep one."
            )


def add_block(blocks: Blocks, key: BlockKey, block: Block) -> None:
    """Add to what stands under the key, if anything does."""
    blocks[key] = blocks[key] + block if key in blocks else block
