"""The provinces' own wages and jobs, where their accounts give them."""

from collections.abc import Sequence

import numpy as np

from ioanalytics.balance.margins import scaled_components
from ioanalytics.balance.scaling import scale_to_totals
from ioanalytics.multiregion.totals import Totals
from ioanalytics.table import Note, Table
from ioanalytics.table.arrays import Array, marked, ratio, shares
from ioanalytics.table.block import Block
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.precision import CANCELLED, LAST_DIGIT


def components(
    nation: Table, accounts: Sequence[Table], totals: Totals, keep_published: bool
) -> tuple[list[Block], list[Note]]:
    """Each region's value added by component, or no blocks if no province divides its own.

    A province keeps its composition, and the others start from the nation's. Unless
    `keep_published`, each sector is then balanced to the nation's components.
    """
    stated = [table.of_sectors("value_added") for table in accounts]
    divided = [bool(set(block.rows) - {"gross"}) for block in stated]
    if not any(divided):
        return [], []
    national = nation.of_sectors("value_added")
    starts = [
        block if is_divided else national for block, is_divided in zip(stated, divided, strict=True)
    ]
    starts += [national] * totals.has_rest
    sizes = [table.by_sector("output") for table in accounts] + [0] * totals.has_rest
    blocks = []
    for at, start in enumerate(starts):
        output = nation.by_sector("output") if start is national else sizes[at]
        growth = ratio(totals.output[at], output, 1.0)
        blocks.append(scaled_components(start, totals.value_added[at], growth))
    is_open = np.array([not is_divided for is_divided in divided] + [True] * totals.has_rest)
    if not all(set(block.rows) <= set(national.rows) for block in blocks):
        text = (
            "The provinces' accounts have other components of value added than the national "
            "table. Those of the provinces were kept."
        )
        return blocks, [Note("own-components", text)]

    values = np.array([block.on(rows=national.rows).values for block in blocks])
    unbalanced = np.zeros(len(nation.sectors), dtype=bool)
    for at in range(len(nation.sectors)):
        attempts = [is_open] if keep_published else [is_open, np.ones(len(blocks), dtype=bool)]
        solutions = (_balanced(values[..., at], national.values[:, at], free) for free in attempts)
        solution = next((found for found in solutions if found is not None), None)
        if solution is None:
            unbalanced[at] = True
        else:
            values[..., at] = solution
    text = "Wages and the other components of value added are the provinces' own"
    text += "." if keep_published else ", balanced to the nation's where they do not add up to it."
    if unbalanced.any() and not keep_published:
        text += f" That was not possible in {listed(marked(nation.sectors, unbalanced))}."
    return [national.with_values(part) for part in values], [Note("own-components", text)]


def satellites(
    nation: Table, accounts: Sequence[Table], totals: Totals, keep_published: bool
) -> tuple[list[Block], list[Note]]:
    """Each region's satellites: its own, and else what the others leave of the nation's.

    Unless `keep_published`, a sector's figures are scaled if they cannot add up to the nation's.
    """
    nothing = Block((), nation.sectors, np.zeros((0, len(nation.sectors))))
    made = shares(totals.output, axis=0)
    blocks, notes = [nothing] * len(made), []
    for name in dict.fromkeys(name for table in (nation, *accounts) for name in _names(table)):
        national, whole = _rows_of(nation, name), _total_of(nation, name)
        stated = [_rows_of(table, name) for table in accounts] + [nothing] * totals.has_rest
        is_open = np.array([not block.rows for block in stated])[:, None]
        given = np.sum([_total_of(table, name) for table in accounts], axis=0)
        # The regions without figures share what is left; if nothing is, they follow their output.
        is_left = (whole - given > LAST_DIGIT * whole) & (made * is_open).any(axis=0)
        left = shares(made * is_open, axis=0) * (1 - ratio(given, whole))
        portions = np.where(is_left, left, made * is_open)
        factors: Array = np.ones(len(whole))
        if national.rows and not keep_published:
            factors = ratio(whole, given + portions.sum(axis=0) * whole, 1.0)
        for at, block in enumerate(stated):
            blocks[at] = blocks[at] + (block if block.rows else national * portions[at]) * factors
        if national.rows and is_open[: len(accounts)].any():
            text = f"Provinces whose accounts lack {name} share the nation's by their output."
            notes.append(Note("national-satellites", text))
        if not np.allclose(factors, 1):
            text = (
                f"The provinces' own {name} was scaled to the nation's, by {factors.min():.3g} to "
                f"{factors.max():.3g} by sector. `keep_published=True` leaves it as it is."
            )
            notes.append(Note("satellites-scaled", text))
    return blocks, notes


def _balanced(start: Array, national: Array, is_free: Array) -> Array | None:
    """Regions by components, with the free ones moved to meet the nation; None if they cannot."""
    if np.allclose(start.sum(axis=0), national, rtol=CANCELLED, atol=0):
        return start
    fixed = np.where(is_free[:, None], np.nan, start)
    names = [str(at) for at in range(max(start.shape))]
    rows, cols = names[: len(start)], names[: len(national)]
    try:
        sums = start.sum(axis=1), national
        return scale_to_totals(start, *sums, rows, cols, fixed=fixed, tolerance=CANCELLED).matrix
    except InputError:
        return None


def _names(table: Table) -> list[str]:
    """A table's satellites, with all rows of employment as one."""
    jobs = table.part("satellite").rows_with("employment").rows
    return ["employment" if code in jobs else code for code in table.part("satellite").rows]


def _rows_of(table: Table, name: str) -> Block:
    block = table.part("satellite")
    return block.on(rows=tuple(marked(block.rows, [found == name for found in _names(table)])))


def _total_of(table: Table, name: str) -> Array:
    return (table.employment() if name == "employment" else _rows_of(table, name)).col_sums()
