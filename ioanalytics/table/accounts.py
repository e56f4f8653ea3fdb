"""Accounts: totals by sector. What they give only in part must not pass for the whole."""

import numpy as np

from ioanalytics.table.arrays import Codes, marked
from ioanalytics.table.categories import PRODUCT_ROW_BLOCKS, falls_under, role
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.model import Table
from ioanalytics.table.notes import Note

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
        "value added": accounts.part("value_added"),
        "employment": accounts.part("satellite").rows_with("employment"),
    }
    for name, block in figures.items():
        if block.rows and np.count_nonzero(gaps := makes & (block.col_sums() == 0)):
            text = (
                f"The accounts give output but no {name} for "
                f"{listed(marked(accounts.sectors, gaps))}. It counts as 0; if the figure is only "
                "missing, fill in an estimate."
            )
            notes.append(Note("gaps-in-accounts", text))
    return notes


_SECTOR_BLOCKS = ("output", "value_added", "satellite")


def sector_accounts(table: Table) -> Table:
    """A table's output, value added and satellites alone."""
    blocks = {key: block for key, block in table.blocks.items() if key[0] in _SECTOR_BLOCKS}
    return table.replace(blocks=blocks, products=(), axis=None)


def missing_cells(accounts: Table) -> list[tuple[str, str, str]]:
    """The block, row and column of each withheld cell."""
    return [
        (name, block.rows[row], block.cols[col])
        for (name, _), block in (accounts.blocks.items() if accounts.has_missing else ())
        for row, col in np.argwhere(np.isnan(block.values))
    ]


def missing_notes(accounts: Table) -> list[Note]:
    cells = missing_cells(accounts)
    figures = listed(f"{figure_in_words(name, row)} of {col}" for name, row, col in cells)
    return [Note("missing-figures", f"Missing, and not 0: {figures}.")] if cells else []


def figure_in_words(block: str, row: str) -> str:
    """`value added` for its row `gross`, and else the row's own name."""
    is_whole = row in ("gross", "net", "output") or block in PRODUCT_ROW_BLOCKS
    return block.replace("_", " ") if is_whole else row
