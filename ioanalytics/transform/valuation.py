"""From purchasers' prices to basic prices (United Nations 2018, ch. 7)."""

import numpy as np
import pandas as pd

from ioanalytics.table import Note, Table
from ioanalytics.table.arrays import Array, Mask, marked, ratio, shares
from ioanalytics.table.block import Block
from ioanalytics.table.categories import USE_BLOCKS, role
from ioanalytics.table.errors import InputError, amount, listed
from ioanalytics.table.known import placed
from ioanalytics.table.model import require_table
from ioanalytics.table.rules import BlockKey

_UNTAXED = ("inventories", "discrepancy")
_LARGEST_GAP = 0.02
"""Margins paid and margins supplied differ by rounding, and not by more than this share."""


def revalue(
    table: Table, *, taxes: pd.DataFrame | None = None, margins: pd.DataFrame | None = None
) -> Table:
    """A table at basic prices, from one at purchasers' prices with the block `valuation`.

    Each product's net taxes `t_i` and margins `m_i` are spread over its uses, inventories aside:
    `U_ij - (t_i + m_i) U_ij / Σ_j U_ij`. The taxes go to the row `product_taxes`. A user's margins
    go to its purchases of the margin products, in proportion to what each supplies. Official
    `taxes` and `margins`, products by users, replace the spread for the users that they have.

    Args:
        table: A table at purchasers' prices, with the block `valuation`.
        taxes: The official net taxes, products by users.
        margins: The official margins, products by users.

    Returns:
        The table at basic prices.

    >>> from ioanalytics import table_from_frames
    >>> codes = ["goods", "trade"]
    >>> table = table_from_frames(
    ...     "X",
    ...     2020,
    ...     intermediate=pd.DataFrame([[30.0, 0], [0, 0]], codes, codes),
    ...     final=pd.Series([90.0, 0], codes),
    ...     output=pd.Series([80.0, 32], codes),
    ...     valuation=pd.DataFrame({"trade_margins": [32, -32], "product_taxes": [8, 0]}, codes),
    ... )
    >>> revalue(table).frame("intermediate")["goods"].tolist()
    [20.0, 8.0]
    """
    require_table(table)
    table.require("Revaluing", "symmetric", "supply-use")
    if not table.has("valuation"):
        raise InputError(
            f"{table.title} gives no margins and taxes by product (the block valuation), so there "
            "is nothing to take off. Load it with the supply table that shows them."
        )
    uses = _Uses(table)
    valuation = table.part("valuation")
    kinds = valuation.cols_without("product_taxes")
    carried = np.maximum(kinds.values, 0)
    supplied = _supplied_margins(table, kinds)
    # An official matrix may also show, as negatives, what the margin products supply.
    is_margin = supplied.sum(axis=1) > 0
    paid = uses.spread("margins", carried.sum(axis=1), uses.values, margins, is_margin)
    # Each product's margins divide into trade and transport alike for all its users.
    paid_by_kind = shares(carried, axis=1).T @ paid
    bought = uses.as_domestic(shares(supplied, axis=0) @ paid_by_kind)
    net_taxes = valuation.cols_with("product_taxes").row_sums()
    # A margin product may be bought as a margin only, and its taxes then follow that.
    bases = np.where(uses.values.any(axis=1, keepdims=True), uses.values, bought)
    taxed = uses.spread("taxes", net_taxes, bases, taxes)

    blocks = {key: block for key, block in table.blocks.items() if key[0] != "valuation"}
    blocks |= uses.blocks(uses.values - paid - taxed + bought)
    blocks["product_taxes", ""] = table.part("product_taxes") + uses.by_user(taxed)
    how = "pro rata" if taxes is None and margins is None else "as given, and else pro rata"
    text = (
        f"{table.title} was brought from purchasers' to basic prices: taxes "
        f"({amount(taxed.sum())}) and margins ({amount(paid.sum())}) were taken off each "
        f"product's uses {how}."
    )
    if taxes is None and taxed.any() and table.has("exports"):
        text += (
            " Exports are mostly exempt from these taxes, so this proportional rule overstates "
            "the taxes on exports."
        )
    notes = [note for note in table.notes if note.topic != "valuation"]
    return table.replace(blocks=blocks, valuation="basic", notes=[*notes, Note("revalued", text)])


def at_basic_prices(table: Table) -> Table:
    """The table as it is, or revalued if it has margins and taxes to take off."""
    return revalue(table) if table.has("valuation") and table.kind != "accounts" else table


class _Uses:
    """All use blocks side by side, with the products down."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._home = "domestic" if table.is_split else "total"
        keys = [key for key in table.blocks if key[0] in USE_BLOCKS]
        keys += [(name, self._home) for name, _ in keys]
        # Margins are made at home, so every user needs a domestic column.
        self._parts = {
            key: table.part(*key).on(cols=table.part(key[0]).cols) for key in dict.fromkeys(keys)
        }
        self._columns = [(*key, code) for key, block in self._parts.items() for code in block.cols]
        self._users = ["exports" if name == "exports" else code for name, _, code in self._columns]
        self.values = np.hstack([block.values for block in self._parts.values()])

    def spread(
        self,
        what: str,
        amounts: Array,
        bases: Array,
        official: pd.DataFrame | None,
        never_negative: Mask | None = None,
    ) -> Array:
        """Each product's amount over its uses, pro rata to `bases` where it is not official."""
        known = np.full(bases.shape, np.nan) if official is None else self._placed(official)
        if never_negative is not None:
            known[never_negative] = np.maximum(known[never_negative], 0)
        is_free = np.isnan(known)
        rest = amounts - np.nansum(known, axis=1)
        is_taxed = np.array([n != "final" or role(c) not in _UNTAXED for n, _, c in self._columns])
        weights = np.maximum(bases, 0) * is_taxed * is_free
        weights = np.where(weights.any(axis=1, keepdims=True), weights, abs(bases) * is_free)
        has_no_place = ~weights.any(axis=1)
        # The other users can neither get back what was taken twice, nor pay more than they buy.
        is_overdrawn = (rest * np.nansum(known, axis=1) < 0) & (rest * amounts <= 0)
        is_impossible = is_overdrawn | (rest > (abs(bases) * is_free).sum(axis=1))
        gaps = abs(rest) * (has_no_place | is_impossible) * ~is_free.all(axis=1)
        if gaps.sum() > _LARGEST_GAP * abs(amounts).sum():
            worst = int(np.argmax(gaps))
            raise InputError(
                f"The given {what} of {self._table.products[worst]} add up to "
                f"{amount(np.nansum(known[worst]))}, and {self._table.title} has "
                f"{amount(amounts[worst])}. Check their unit, and that they are of this table."
            )
        weights[has_no_place] = abs(bases[has_no_place])
        return np.asarray(np.nan_to_num(known) + shares(weights, axis=1) * rest[:, None])

    def as_domestic(self, values: Array) -> Array:
        """The columns of all origins added into each user's domestic one."""
        moved = np.zeros(values.shape)
        for at, (name, _, code) in enumerate(self._columns):
            moved[:, self._columns.index((name, self._home, code))] += values[:, at]
        return moved

    def by_user(self, values: Array) -> Block:
        sums = pd.Series(values.sum(axis=0), index=self._users).groupby(level=0, sort=False).sum()
        return Block.row("net", tuple(sums.index), sums.to_numpy()).used_cols()

    def blocks(self, values: Array) -> dict[BlockKey, Block]:
        ends = np.cumsum([len(block.cols) for block in self._parts.values()])
        pieces = zip(self._parts.items(), np.split(values, ends[:-1], axis=1), strict=True)
        return {key: block.with_values(piece) for (key, block), piece in pieces}

    def _placed(self, official: pd.DataFrame) -> Array:
        """A user's official figure is divided among its origins and partners like its use."""
        users = tuple(dict.fromkeys(self._users))
        block = Block.from_frame(official.fillna(0.0))
        products = self._table.products
        cells = placed(block, products, users)
        given = ~np.isnan(cells).all(axis=0)
        cells = np.where(given, np.nan_to_num(cells), np.nan)
        place = [users.index(user) for user in self._users]
        same_user = np.equal.outer(place, place)
        weights = ratio(abs(self.values), abs(self.values) @ same_user, np.nan)
        return np.asarray(
            cells[:, place] * np.where(np.isnan(weights), 1 / same_user.sum(0), weights)
        )


def _supplied_margins(table: Table, kinds: Block) -> Array:
    """What each product supplies of each kind of margin; an error unless that is what is paid."""
    supplied, paid = np.maximum(-kinds.values, 0), np.maximum(kinds.values, 0)
    gaps = abs(supplied.sum(axis=0) - paid.sum(axis=0))
    if (unequal := gaps > _LARGEST_GAP * paid.sum(axis=0)).any():
        raise InputError(
            f"In {table.title}, the column {listed(marked(kinds.cols, unequal))} does not add up "
            "to 0. Margins are positive for the goods that carry them, and negative for the trade "
            "and transport products that supply them."
        )
    return supplied
