"""Each national cell shared out among the provinces, so that they add up to it exactly."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ioanalytics.balance.scaling import scale_to_totals
from ioanalytics.multiregion.exports import share_exports
from ioanalytics.multiregion.totals import Totals
from ioanalytics.regionalize.tradability import tradability, used_where_made
from ioanalytics.table import Note, Table
from ioanalytics.table.arrays import Array, shares
from ioanalytics.table.block import Block
from ioanalytics.table.categories import USER_BLOCKS, role
from ioanalytics.table.errors import listed
from ioanalytics.table.estimate import Estimate
from ioanalytics.table.precision import CANCELLED, LAST_DIGIT
from ioanalytics.table.rules import Blocks
from ioanalytics.transform.imports import NEVER_IMPORTED


class Allocation(NamedTuple):
    """`blocks` has each region's share; origin `domestic` there means made anywhere in the nation.

    `untraded` is the final use that stays with the maker: inventories, the discrepancy and
    negative cells. `supply` is what each region has for use in the nation, by product.
    `estimates` say what each region's exports abroad rest on.
    """

    blocks: list[Blocks]
    untraded: list[Block]
    supply: Array
    estimates: list[Estimate]
    notes: list[Note]


def allocate(nation: Table, accounts: Sequence[Table], totals: Totals, method: str) -> Allocation:
    made = shares(totals.output, axis=0)
    costs = _or(shares(totals.output - totals.value_added, axis=0), made)
    earned = _or(shares(totals.value_added, axis=0), made)
    notes: list[Note] = []
    spending = _spending_shares(nation, accounts, totals, notes)

    final = nation.part("final", "domestic")
    stocks = np.array([role(code) in NEVER_IMPORTED for code in final.cols], dtype=bool)
    untraded = final.with_values(np.where(stocks | (final.values < 0), final.values, 0.0))
    traded = final.with_values(final.values - untraded.values)
    used = nation.by_product("intermediate", "domestic") + traded.row_sums()
    sold_abroad = nation.by_product("exports", "domestic")
    exported, estimates, export_notes = share_exports(nation, accounts, made, used, method)
    consumed = _final_use_shares(nation, traded, spending, made)
    supply = np.maximum(made * (used + sold_abroad) - exported * sold_abroad, 0)
    exporting = _or(shares(exported @ sold_abroad, axis=0), spending[""])

    def share_of(user: str, at: int) -> float:
        return float(
            (exporting if role(user) == "exports" else spending.get(user, spending[""]))[at]
        )

    def portion(at: int, key: tuple[str, str], block: Block) -> Block:
        name = key[0]
        if key == ("final", "domestic"):
            return traded.with_values(traded.values * consumed[at])
        if name == "final":
            return block * np.array([share_of(code, at) for code in block.cols])
        if name == "exports":
            return block * _or(exported, exporting[:, None])[at, :, None]
        if name in USER_BLOCKS:
            users = block.cols[len(nation.sectors) :]
            of_sectors = earned if name == "value_added" else costs
            return block * np.append(of_sectors[at], [share_of(code, at) for code in users])
        return block * (costs if name == "intermediate" else made)[at, :]

    cells = {key: block for key, block in nation.blocks.items() if key[0] != "imports"}
    regions = range(len(made))
    keeper = _or(made, spending[""][:, None])
    return Allocation(
        [{key: portion(at, key, block) for key, block in cells.items()} for at in regions],
        [untraded * keeper[at][:, None] for at in regions],
        _or(shares(supply, axis=0), keeper) * used,
        estimates,
        [*notes, *export_notes],
    )


def _or(region_shares: Array, otherwise: Array) -> Array:
    """Shares by region, with `otherwise` wherever they do not add up to 1."""
    return np.where(abs(region_shares.sum(axis=0) - 1) < LAST_DIGIT, region_shares, otherwise)


def _spending_shares(
    nation: Table, accounts: Sequence[Table], totals: Totals, notes: list[Note]
) -> dict[str, Array]:
    """Each region's share of a final category; under "", of any that the accounts do not give."""
    income = shares(np.maximum(totals.value_added.sum(axis=1), 0), axis=0)
    found = {"": _or(income, shares(totals.output.sum(axis=1), axis=0))}
    final = nation.part("final")
    for code in final.cols:
        stated = np.array([t.part("final").cols_with(role(code)).values.sum() for t in accounts])
        if totals.has_rest:
            stated = np.append(stated, final.cols_with(role(code)).values.sum() - stated.sum())
        if (stated > 0).all():
            found[code] = shares(stated, axis=0)
    stated_roles = {role(code) for table in accounts for code in table.part("final").cols}
    if unused := sorted(stated_roles - set(map(role, found))):
        text = (
            f"The accounts' final use by {listed(unused)} was not used: a joint model needs a "
            "total above 0 for every province, in a category that the nation has."
        )
        notes.append(Note("unused-figures", text))
    given = ", except where the accounts give its totals" if len(found) > 1 else ""
    text = "Products that are hardly traded are used more where they are made."
    notes.append(
        Note(
            "final-use",
            f"Final use is allocated to the provinces in proportion to value added{given}. {text}",
        )
    )
    return found


def _final_use_shares(
    nation: Table, final: Block, spending: dict[str, Array], made: Array
) -> Array:
    """Each region's share of each cell of `final`, by `[region, product, category]`.

    What is hardly traded follows output, and the rest spending. Each region keeps its total.
    """
    local = used_where_made(tradability(nation))
    found = np.zeros((len(made), *final.values.shape))
    # The categories without totals of their own are balanced together.
    groups = np.array([code if code in spending else "" for code in final.cols])
    regions = [f"the final use of region {at + 1}" for at in range(len(made))]
    for group in dict.fromkeys(groups.tolist()):
        by_product, by_region = final.values[:, groups == group].sum(axis=1), spending[group]
        start = ((1 - local) * by_region[:, None] + local * made) * by_product
        margins = by_region * by_product.sum(), by_product
        if by_product.any():
            balanced = scale_to_totals(start, *margins, regions, final.rows, tolerance=CANCELLED)
            found[:, :, groups == group] = shares(balanced.matrix, axis=0)[:, :, None]
    return found
