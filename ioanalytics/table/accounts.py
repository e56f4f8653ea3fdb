"""Accounts: totals by sector. What they give only in part must not pass for the whole."""

import numpy as np

from ioanalytics.table.arrays import Array, Codes, marked, ratio
from ioanalytics.table.block import Block
from ioanalytics.table.categories import ALL_PRODUCTS, PRODUCT_ROW_BLOCKS, falls_under, role
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.model import Table
from ioanalytics.table.notes import Note
from ioanalytics.table.trade import TRADE_BLOCKS, stated_totals

_NEVER_ALL = {"wages", "taxes", "depreciation"}


def without_partial_value_added(accounts: Table, reference: Table) -> tuple[Table, list[Note]]:
    """Accounts that give only wages, say, do not give value added, if the reference has more."""
    given = accounts.part("value_added").rows
    if not given or accounts.kind != "accounts" or not set(map(role, given)) <= _NEVER_ALL:
        return accounts, []
    further = [code for code in reference.part("value_added").rows if role(code) not in _NEVER_ALL]
    if not further:
        return accounts, []
    reason = (
        f"without {listed(further)}, they are not all of value added. Add the rest, or give value "
        "added as 'gross'."
    )
    if not (accounts.has("output") or accounts.has("satellite")):
        raise InputError(f"The accounts' {listed(given)} cannot be used: {reason}")
    text = f"The accounts' {listed(given)} were not used: {reason}"
    blocks = {key: block for key, block in accounts.blocks.items() if key[0] != "value_added"}
    return accounts.replace(blocks=blocks), [Note("partial-value-added", text)]


def lone_parts(stated: Codes, categories: Codes) -> list[str]:
    """The stated categories that are one part of a table's category, with no other part stated.

    >>> lone_parts(("abroad", "capital.housing"), ("outside", "capital"))
    ['abroad', 'capital.housing']
    >>> lone_parts(("abroad", "regions", "capital"), ("outside", "capital.housing"))
    []
    """
    roles, lone = [role(code) for code in stated], []
    for code, name in zip(stated, roles, strict=True):
        if any(falls_under(column, code) for column in categories):
            continue
        is_trade = name in ("abroad", "regions") and name not in map(role, categories)
        half = (
            is_trade
            and "outside" in map(role, categories)
            and not {"abroad", "regions"} <= set(roles)
        )
        if half or ("." in code and roles.count(name) == 1):
            lone.append(code)
    return lone


def gap_notes(accounts: Table) -> list[Note]:
    """A note on the sectors that have output but no value added or employment, as if suppressed."""
    makes, notes = accounts.by_sector("output") > 0, []
    figures = {
        "value added": accounts.of_sectors("value_added"),
        "employment": accounts.employment(),
    }
    for name, block in figures.items():
        if block.rows and np.count_nonzero(gaps := makes & (block.col_sums() == 0)):
            text = (
                f"The accounts give output but no {name} for "
                f"{listed(marked(accounts.sectors, gaps))}. It counts as 0; if the figure is only "
                "missing, fill in an estimate."
            )
            notes.append(
                Note("gaps-in-accounts", text).touching(
                    accounts.by_sector("output")[gaps], accounts.by_sector("output")
                )
            )
    return notes


SECTOR_BLOCKS = ("output", "value_added", "satellite")


def sector_accounts(table: Table) -> Table:
    """A table's output, value added and satellites alone."""
    blocks = {(name, ""): table.of_sectors(name) for name in SECTOR_BLOCKS}
    return table.replace(blocks=blocks, products=())


def missing_cells(accounts: Table) -> list[tuple[str, str, str]]:
    """The block, row and column of each withheld cell."""
    return [
        (name, block.rows[row], block.cols[col])
        for (name, _), block in (accounts.blocks.items() if accounts.has_missing else ())
        for row, col in np.argwhere(np.isnan(block.values))
        if name not in TRADE_BLOCKS or block.rows[row] == ALL_PRODUCTS
    ]


def missing_notes(accounts: Table) -> list[Note]:
    cells = missing_cells(accounts)
    figures = listed(f"{figure_in_words(name, row)} of {col}" for name, row, col in cells)
    return [Note("missing-figures", f"Missing, and not 0: {figures}.")] if cells else []


def figure_in_words(block: str, row: str) -> str:
    """`value added` for its row `gross`, and else the row's own name."""
    is_whole = row in ("gross", "net", "output") or block in PRODUCT_ROW_BLOCKS
    return block.replace("_", " ") if is_whole else row


def completed(accounts: Table, reference: Table) -> tuple[Table, list[Note]]:
    """Accounts without missing cells, for a `reference` on the same sectors and units.

    A missing figure keeps its ratio in the reference to the first figure of its sector that is
    given. A column of final use with a missing cell is left out, as is a missing total of trade.
    """
    if not accounts.has_missing:
        return accounts, []
    size = _relative_size(accounts, reference)
    blocks, lacking = {}, np.zeros(len(accounts.sectors), dtype=bool)
    for (name, origin), block in accounts.blocks.items():
        missing = np.isnan(block.values)
        if name in SECTOR_BLOCKS and missing.any():
            usual = np.array([_reference_row(reference, name, row) for row in block.rows])
            values = np.where(missing, usual * size, block.values)
            lacking |= np.isnan(values).any(axis=0)
            blocks[name, origin] = block.with_values(values)
        else:
            gaps = np.isnan(stated_totals(block)) if name in TRADE_BLOCKS else missing.any(axis=0)
            blocks[name, origin] = block.on(cols=tuple(marked(block.cols, ~gaps)))
    if lacking.any():
        raise InputError(
            f"{accounts.title} has missing figures for {listed(marked(accounts.sectors, lacking))}"
            ", and nothing to infer them from. Estimate them with `fill_accounts()`, or enter them."
        )
    text = (
        f"{missing_notes(accounts)[0].text} Those of sectors were estimated by their ratio to the "
        f"sector's other figures in {reference.title}."
    )
    return accounts.replace(blocks=blocks), [Note("missing-figures", text)]


def _relative_size(accounts: Table, reference: Table) -> Array:
    """Each sector against the reference's, by the first figure that both give; else NaN."""
    size = np.full(len(accounts.sectors), np.nan)
    for ours, theirs in zip(
        size_measures(accounts).values(), size_measures(reference).values(), strict=True
    ):
        if ours.rows and theirs.rows:
            share = ratio(ours.col_sums(), theirs.col_sums(), np.nan)
            size = np.where(np.isnan(size), np.where(ours.col_sums() == 0, 0.0, share), size)
    return size


def size_measures(table: Table) -> dict[str, Block]:
    """What the size of a table's sectors can be measured by, best first; a block may be empty."""
    return {
        "output": table.part("output"),
        "value_added": table.of_sectors("value_added"),
        "employment": table.employment(),
    }


def sector_sizes(table: Table) -> Array:
    """By the best measure that the table has, with 0 for a missing figure."""
    blocks = [block for block in size_measures(table).values() if block.rows]
    return np.nan_to_num(blocks[0].col_sums()) if blocks else np.zeros(len(table.sectors))


def _reference_row(reference: Table, name: str, row: str) -> Array:
    block = reference.employment() if row == "employment" else reference.of_sectors(name)
    if row not in ("gross", "employment"):
        block = block.on(rows=tuple(code for code in block.rows if code == row))
    return block.col_sums() if block.rows else np.full(len(reference.sectors), np.nan)
