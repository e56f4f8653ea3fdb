"""Each national cell shared out among the provinces, so that they add up to it exactly."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ioanalytics.multiregion.totals import Totals, divided
from ioanalytics.table import Note, Table
from ioanalytics.table.arrays import Array, marked, ratio, shares
from ioanalytics.table.block import Block
from ioanalytics.table.categories import USER_BLOCKS, role
from ioanalytics.table.errors import listed
from ioanalytics.table.precision import LAST_DIGIT
from ioanalytics.table.rules import Blocks
from ioanalytics.transform.imports import NEVER_IMPORTED

_EXPORT_INTENSITIES = (1e-6, 0.999)
"""Balancing cannot move a share of exactly 0 or 1."""


class Allocation(NamedTuple):
    """`blocks` has each region's share; origin `domestic` there means made anywhere in the nation.

    `untraded` is the final use that stays with the maker: inventories, the discrepancy and
    negative cells. `supply` is what each region has for use in the nation, by product.
    """

    blocks: list[Blocks]
    untraded: list[Block]
    supply: Array
    notes: list[Note]


def allocate(nation: Table, accounts: Sequence[Table], totals: Totals) -> Allocation:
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
    exported = _export_shares(nation, accounts, made, used, notes)
    sold_abroad = nation.by_product("exports", "domestic")
    supply = np.maximum(made * (used + sold_abroad) - exported * sold_abroad, 0)
    exporting = _or(shares(exported @ sold_abroad, axis=0), spending[""])

    def share_of(user: str, at: int) -> float:
        return float(
            (exporting if role(user) == "exports" else spending.get(user, spending[""]))[at]
        )

    def portion(at: int, key: tuple[str, str], block: Block) -> Block:
        name = key[0]
        if name == "final":
            block = traded if key[1] == "domestic" else block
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
        notes,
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
    given = ", except where the accounts give its totals" if len(found) > 1 else ""
    notes.append(Note("final-use", f"Final use is shared out by value added{given}."))
    return found


def _export_shares(
    nation: Table, accounts: Sequence[Table], made: Array, used: Array, notes: list[Note]
) -> Array:
    """Each region's share of each product's exports: as its output, or as the accounts say."""
    known = [table.part("exports").cols_with("abroad") for table in accounts]
    stated = np.array([block.on(rows=nation.sectors).row_sums() for block in known])
    silent = ~stated.any(axis=1)
    if silent.all():
        text = (
            "Exports abroad are shared out by output; accounts with exports by product do better."
        )
        notes.append(Note("exports-by-output", text))
        return made
    exports = nation.by_product("exports", "domestic")
    available = made * (used + exports)
    stated[silent] = made[: len(stated)][silent] * exports
    if len(made) > len(stated):
        stated = np.vstack([stated, exports - stated.sum(axis=0)])
    intensity = np.clip(ratio(stated, available), *_EXPORT_INTENSITIES)
    found = made.copy()
    for at in np.flatnonzero((exports > 0) & (used > 0) & made.any(axis=0)):
        part = divided(available[:, at], intensity[:, at], exports[at], nation.sectors[at])
        found[:, at] = part / part.sum()
    text = "Exports abroad follow the accounts, scaled to the nation's for each product."
    if silent.any():
        names = listed(marked([table.region for table in accounts], silent))
        text += f" Those of {names} give none by product, so there they follow output."
    notes.append(Note("exports-from-accounts", text))
    return found
