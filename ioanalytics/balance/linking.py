"""A nation's totals of one year, linked to its benchmark tables.

Accounts and tables are two sources that never quite agree. Where a benchmark year has the table's
level and the others that of the accounts, every gap between them would pass for growth.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from ioanalytics.table import Note, Table
from ioanalytics.table.alignment import in_order_of
from ioanalytics.table.arrays import Array, ratio
from ioanalytics.table.block import Block
from ioanalytics.table.categories import ALL_PRODUCTS, role
from ioanalytics.table.errors import listed
from ioanalytics.table.meaning import in_unit_of
from ioanalytics.table.rules import Blocks
from ioanalytics.table.trade import totals_by_partner
from ioanalytics.transform.aggregation import weighted_sum

Pair = tuple[Table, Table]
"""A benchmark table, and the accounts of its year."""


def linked_totals(accounts: Table, pairs: Sequence[Pair], weights: Mapping[int, float]) -> Table:
    """Each figure times its ratio of table to accounts in the weighted benchmark years."""
    parts = [_linked(accounts, *pair) for pair in pairs]
    shares = np.array([weights[benchmark.year] for benchmark, _ in pairs])
    linked = weighted_sum(parts, (shares / shares.sum()).tolist())
    text = (
        f"The totals of {accounts.year} are those of the national table, grown at the rate of the "
        f"accounts since {listed((benchmark.year for benchmark, _ in pairs))}. So a difference in "
        "level between the two sources is not counted as growth."
    )
    return linked.replace(notes=[*accounts.notes, Note("linked-totals", text)])


def _linked(now: Table, benchmark: Table, then: Table) -> Table:
    benchmark, then = (
        in_unit_of(in_order_of(table, now)[0], now)[0] for table in (benchmark, then)
    )
    size = "value_added" if now.has("value_added") and then.has("value_added") else "output"
    growth = float(ratio(now.by_sector(size).sum(), then.by_sector(size).sum(), 1.0))

    def link(name: str) -> Array:
        ours, earlier, national = (table.by_sector(name) for table in (now, then, benchmark))
        return _carried(ours, earlier, national, growth) if then.has(name) else ours

    blocks: Blocks = {}
    if now.has("value_added"):
        added = now.of_sectors("value_added")
        is_divided = added.rows != ("gross",) and now.by_sector("value_added").all()
        factors = ratio(link("value_added"), added.col_sums())
        blocks["value_added", ""] = (
            added * factors if is_divided else Block.row("gross", now.sectors, link("value_added"))
        )
    if now.has("output"):
        least = link("value_added") if now.has("value_added") else 0.0
        blocks["output", ""] = Block.row(
            "output", now.sectors, np.maximum(link("output"), np.maximum(least, 0))
        )
    blocks["satellite", ""] = _satellites(now, then, benchmark)
    # Imports and product taxes are left out, so that they can close the linked identity.
    for name in ("final", "exports"):
        blocks[name, "total"] = _spending(name, now, then, benchmark)
    has_totals = any(name in ("final", "exports") and b.cols for (name, _), b in blocks.items())
    return now.replace(blocks=blocks, products=(ALL_PRODUCTS,) if has_totals else ())


def _carried(now: Array, then: Array, benchmark: Array, growth: float) -> Array:
    """By their ratio. Where a figure is 0 or changes its sign, by their difference instead."""
    has_ratio = (then * benchmark > 0) & (then * now >= 0)
    return np.where(has_ratio, now * ratio(benchmark, then), now + (benchmark - then) * growth)


def _satellites(now: Table, then: Table, benchmark: Table) -> Block:
    block = now.part("satellite")
    lines = []
    for code, line in zip(block.rows, block.values, strict=True):
        earlier, national = (
            table.employment()
            if role(code) == "employment"
            else table.part("satellite").on((code,))
            for table in (then, benchmark)
        )
        factors = ratio(national.col_sums(), earlier.col_sums(), 1.0)
        lines.append(line * (factors if national.values.any() else 1.0))
    return block.with_values(np.reshape(lines, block.values.shape))


def _spending(name: str, now: Table, then: Table, benchmark: Table) -> Block:
    """The totals of final use or exports, for the categories that all three tables have."""

    def total(table: Table, code: str) -> float:
        block = table.part(name).cols_with(role(code))
        return float(totals_by_partner(block).sum()) if block.cols else np.nan

    stated = now.part(name)
    factors = [ratio(total(benchmark, code), total(then, code), np.nan) for code in stated.cols]
    totals = totals_by_partner(stated) * np.array(factors)
    is_known = np.array(factors) > 0
    is_known &= ~np.isnan(totals)
    codes = tuple(code for code, keep in zip(stated.cols, is_known, strict=True) if keep)
    return Block.row(ALL_PRODUCTS, codes, totals[is_known])
