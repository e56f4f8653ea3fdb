"""Whole tables balanced, or moved to the accounts of another year."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ioanalytics.balance.margins import (
    SectorTotals,
    column_totals,
    scaled_components,
    sector_totals,
    stated_totals,
    with_taxes_as_residual,
)
from ioanalytics.balance.scaling import MAX_ITERATIONS, TOLERANCE, Scaled
from ioanalytics.balance.seeds import clear_vanished_products, seed_changed_signs, seed_new_sectors
from ioanalytics.balance.stack import Column, Stack
from ioanalytics.table import Note, Table
from ioanalytics.table.accounts import completed, gap_notes, without_partial_value_added
from ioanalytics.table.alignment import in_order_of
from ioanalytics.table.arrays import ratio
from ioanalytics.table.block import Block
from ioanalytics.table.calendars import calendar_notes, distance_notes, start_of, years_apart
from ioanalytics.table.categories import role
from ioanalytics.table.errors import InfeasibleError, InputError, amount, listed
from ioanalytics.table.known import known_blocks, with_block
from ioanalytics.table.meaning import in_unit_of, meaning_of_estimate
from ioanalytics.table.model import require_table
from ioanalytics.table.plausibility import growth_notes
from ioanalytics.table.rules import Blocks
from ioanalytics.transform.aggregation import weighted_sum
from ioanalytics.transform.imports import as_total, require_listed_imports
from ioanalytics.transform.price_indices import price_year
from ioanalytics.transform.valuation import at_basic_prices

_MUCH_GROWTH = 1.5
"""Up to this change in income the published methods apply as they are."""


def balancing_method(table: Table) -> str:
    """The member of the RAS family that fits a table."""
    return "sut-ras" if table.kind == "supply-use" else "gras"


def balance_table(
    table: Table,
    *,
    fixed: pd.DataFrame | None = None,
    tolerance: float = TOLERANCE,
    max_iterations: int = MAX_ITERATIONS,
) -> Table:
    """Make a table's rows and columns balance, keeping output, value added and product taxes.

    Totals of final use, exports and imports move by one factor, as little as the identity of income
    and expenditure demands.

    Args:
        table: A symmetric or supply-use table.
        fixed: Cells that must not move, in the long format.
        tolerance: The largest relative error left in any row or column total.
        max_iterations: After so many, `ConvergenceError` is raised.

    Returns:
        The balanced table, with its `iterations` and `margin_error`.

    >>> from ioanalytics import table_from_frames
    >>> def one(value):
    ...     return pd.Series({"goods": float(value)})
    >>> table = table_from_frames(
    ...     "X", 2020, intermediate=one(35).to_frame("goods"), final=one(60),
    ...     value_added=one(60), output=one(100))
    >>> balance_table(table).frame("intermediate")["goods"].round(6).tolist()
    [40.0]
    """
    require_table(table)
    table.require("Balancing", "symmetric", "supply-use")
    if not table.has("value_added"):
        raise InputError(f"{table.title} has no value added, so its columns cannot be balanced.")
    kept = ("output", "value_added", "product_taxes", "satellite")
    table = at_basic_prices(table)
    targets = table.replace(
        blocks={(name, ""): table.of_sectors(name) for name in kept[:2]}
        | {("product_taxes", ""): Block.row("net", table.sectors, table.by_sector(kept[2]))}
    )
    limits = {"tolerance": tolerance, "max_iterations": max_iterations}
    moved = _move(table, targets, _fixed_blocks(fixed, table, table), limits, grow=False)
    blocks = {key: block for key, block in moved.blocks.items() if key[0] not in kept}
    blocks |= {key: block for key, block in table.blocks.items() if key[0] in kept}
    change = abs(moved.part("intermediate").values - table.part("intermediate").values).sum()
    share = ratio(change, abs(table.part("intermediate").values).sum())
    text = f"Balancing moved intermediate flows by {amount(change)} in all ({share:.3%})."
    return moved.derive(blocks, Note("moved", text))


def sut_ras(
    table: Table,
    accounts: Table,
    *,
    fixed: pd.DataFrame | None = None,
    tolerance: float = TOLERANCE,
    max_iterations: int = MAX_ITERATIONS,
) -> Table:
    """Move a supply-use table to new totals (Temurshoev and Timmer 2011).

    The output of each product is not given; it follows from the balancing.

    Args:
        table: A supply-use table.
        accounts: The output and value added of the new year, and any totals of final use, exports
            and imports.
        fixed: Known cells of the new table, in the long format.
        tolerance: The largest relative error left in any row or column total.
        max_iterations: After so many, `ConvergenceError` is raised.

    Returns:
        The balanced supply-use table of that year.

    >>> from ioanalytics import table_from_frames
    >>> def one(value):
    ...     return pd.Series({"goods": float(value)})
    >>> made, used = (one(value).to_frame("farms") for value in (100, 40))
    >>> old = table_from_frames(
    ...     "X", 2015, supply=made, intermediate=used, final=one(60),
    ...     value_added=pd.Series({"farms": 60.0}), output=made.sum())
    >>> output, added = pd.Series({"farms": 120.0}), pd.Series({"farms": 70.0})
    >>> accounts = table_from_frames("X", 2020, output=output, value_added=added)
    >>> sut_ras(old, accounts).frame("intermediate")["farms"].round(6).tolist()
    [50.0]
    """
    require_table(table, accounts)
    table.require("SUT-RAS", "supply-use")
    return project_table(
        table, accounts, fixed=fixed, tolerance=tolerance, max_iterations=max_iterations
    )


def project_table(
    benchmarks: Table | Sequence[Table],
    accounts: Table,
    *,
    fixed: pd.DataFrame | None = None,
    tolerance: float = TOLERANCE,
    max_iterations: int = MAX_ITERATIONS,
) -> Table:
    """A table for the year of `accounts`: by SUT-RAS for supply-use tables, else by GRAS.

    Of several benchmarks it uses the nearest on each side of that year, weighted by nearness.

    Args:
        benchmarks: One or more tables of other years.
        accounts: The output and value added of the new year, and any totals of final use, exports
            and imports.
        fixed: Known cells of the new table, in the long format.
        tolerance: The largest relative error left in any row or column total.
        max_iterations: After so many, `ConvergenceError` is raised.

    Returns:
        The balanced table of that year.

    >>> from ioanalytics import table_from_frames
    >>> def one(value):
    ...     return pd.Series({"goods": float(value)})
    >>> old = table_from_frames(
    ...     "X", 2015, intermediate=one(40).to_frame("goods"), final=one(60),
    ...     value_added=one(60), output=one(100))
    >>> accounts = table_from_frames("X", 2020, output=one(120), value_added=one(70))
    >>> project_table(old, accounts).frame("intermediate")["goods"].round(6).tolist()
    [50.0]
    """
    require_table(accounts)
    given = [benchmarks] if isinstance(benchmarks, Table) else list(benchmarks)
    weights = benchmark_weights([table.year for table in given], accounts.year)
    chosen = [at_basic_prices(table) for table in given if table.year in weights]
    if len({table.kind for table in chosen}) > 1 or len(chosen) > len(weights):
        raise InputError("Benchmarks must be of one kind, and of different years.")
    if len({table.is_split for table in chosen}) > 1:
        chosen = [as_total(table) for table in chosen]
    limits = {"tolerance": tolerance, "max_iterations": max_iterations}
    accounts, partial = without_partial_value_added(accounts, chosen[0])
    years = [accounts.year, *(table.year for table in given)]
    doubts = [*partial, *calendar_notes(years, f"The projection to {accounts.title}")]
    doubts += distance_notes(accounts.year, weights)
    known = _fixed_blocks(fixed, chosen[0], accounts)
    moved = []
    for table in chosen:
        table.require("Projecting", "symmetric", "supply-use")
        ordered, renamed = in_order_of(table, accounts)
        base, converted = in_unit_of(ordered, accounts)
        targets, filled = completed(accounts, base)
        notes = [*renamed, *converted, *doubts, *filled, *gap_notes(targets)]
        base = base.replace(notes=[*base.notes, *notes, *growth_notes(targets, base)])
        moved.append(_move(base, targets, known, limits, grow=True))
    shares = " and ".join(f"{year} (weight {weight:.3g})" for year, weight in weights.items())
    note = Note("projected", f"Projected by {balancing_method(chosen[0])} from {shares}.")
    return weighted_sum(moved, [weights[table.year] for table in chosen]).replace(
        notes=[note, *(note for table in moved for note in table.notes)],
        iterations=sum(table.iterations or 0 for table in moved),
        margin_error=max(table.margin_error or 0 for table in moved),
    )


def benchmark_weights(years: Sequence[int], target: int) -> dict[int, float]:
    """The nearest year on each side of `target`, weighted by nearness.

    >>> benchmark_weights([2005, 2010, 2014], 2013)
    {2010: 0.25, 2014: 0.75}
    """
    if not years:
        raise InputError("There is no benchmark table to project from.")
    ordered = sorted(years, key=start_of)
    earlier = [year for year in ordered if start_of(year) <= start_of(target)]
    later = [year for year in ordered if start_of(year) >= start_of(target)]
    before, after = (earlier or ordered[:1])[-1], (later or ordered[-1:])[0]
    if before == after:
        return {before: 1.0}
    span = years_apart(before, after)
    return {before: years_apart(target, after) / span, after: years_apart(before, target) / span}


def _fixed_blocks(fixed: pd.DataFrame | None, base: Table, target: Table) -> Blocks:
    return known_blocks(with_block(fixed, "domestic" if base.is_split else "total"), target)


def _move(
    base: Table, accounts: Table, known: Blocks, limits: dict[str, float], grow: bool
) -> Table:
    require_listed_imports(base)
    sectors = sector_totals(base, accounts)
    stack = Stack(base)
    before = stack.totals()
    stated, unused = stated_totals(accounts, stack)
    if not accounts.has("product_taxes"):
        sectors = with_taxes_as_residual(stack, sectors, stated)
    notes = [*sectors.notes, *unused]
    if known:
        count = sum(np.count_nonzero(~np.isnan(block.values)) for block in known.values())
        text = f"{count} cells are held fixed, in {listed(' '.join(key).strip() for key in known)}."
        notes.append(Note("known-cells", text))
    income = base.by_sector("output").sum() - sum(before["intermediate", c] for c in base.sectors)
    growth = float(ratio(sectors.output.sum() - sectors.inputs.sum(), income)) if grow else 1.0
    growth = growth if growth > 0 else 1.0
    if max(growth, 1 / growth) > _MUCH_GROWTH:
        stack.matrix *= growth
        text = (
            f"Income is {growth:.3g} times that of {base.year}, so the benchmark table was scaled "
            "by that factor before balancing. Otherwise its negative cells would shrink while "
            "the others grow."
        )
        notes.append(Note("scaled-benchmark", text))
        growth = 1.0
    if grow:
        clear_vanished_products(stack, sectors)
        notes += seed_new_sectors(stack, sectors)
    try:
        totals, scaled = _solve(stack, sectors, stated, growth, known, limits)
    except InputError as error:
        route = f"{base.title} to {accounts.year}" if grow else base.title
        raise type(error)(f"{route}: {error}") from None
    blocks = stack.blocks(scaled.matrix) | _sector_blocks(base, accounts, sectors, notes)
    blocks["product_taxes", ""] = _taxes(base, accounts, sectors, before, totals)
    paid = base.part("value_added")
    if len(paid.cols) > len(base.sectors):
        blocks["value_added", ""] += _following_users(paid, base, before, totals)
    return base.derive(
        blocks,
        *notes,
        *scaled.notes,
        region=accounts.region,
        year=accounts.year,
        **meaning_of_estimate(base, accounts),
        estimate=base.estimate.for_another_year() if base.estimate and grow else base.estimate,
        iterations=scaled.iterations,
        margin_error=scaled.residual,
    )


def _solve(
    stack: Stack,
    sectors: SectorTotals,
    stated: dict[Column, float],
    growth: float,
    known: Blocks,
    limits: dict[str, float],
) -> tuple[dict[Column, float], Scaled]:
    """The totals and the matrix that meets them. Totals that were only assumed may give way."""
    totals, free, notes = column_totals(stack, sectors, stated, growth)
    signs = seed_changed_signs(stack, totals)
    try:
        scaled = stack.solve(totals, sectors.output, known, **limits)
    except InfeasibleError as error:
        if len(free) < 2:
            raise
        stack.relax(totals, free, sectors.output)
        try:
            totals = column_totals(stack, sectors, stated, 1.0)[0]
            scaled = stack.solve(totals, sectors.output, known, **limits)
        except InputError:
            raise error from None
        text = (
            f"No total was given for {listed((' '.join(column) for column in free), 12)}. They "
            "cannot all grow like value added, so each is the residual of the product balances."
        )
        notes = [Note("free-totals", text)]
    return totals, scaled._replace(notes=[*notes, *signs, *scaled.notes])


def _sector_blocks(
    base: Table, accounts: Table, sectors: SectorTotals, notes: list[Note]
) -> Blocks:
    growth = ratio(sectors.output, base.by_sector("output"))
    added, official = base.of_sectors("value_added"), accounts.of_sectors("value_added")
    if set(official.rows) - {"gross"}:
        added = official
    else:
        if set(added.rows) - {"gross"} and base.year != accounts.year:
            text = f"Value added is divided into its components as in {base.year}."
            notes.append(Note("assumed-components", text))
        added = scaled_components(added, sectors.value_added, growth)
    stated = accounts.part("satellite")
    carried = base.part("satellite")
    carried = carried.on(rows=tuple(c for c in carried.rows if not stated.rows_with(role(c)).rows))
    if carried.rows and base.year != accounts.year:
        notes.append(_carried_satellites_note(listed(carried.rows), base, accounts))
    return {
        ("output", ""): Block.row("output", base.sectors, sectors.output),
        ("value_added", ""): added,
        ("satellite", ""): stated + carried * growth,
    }


def _carried_satellites_note(names: str, base: Table, accounts: Table) -> Note:
    text = f"In {accounts.year}, {names} keeps its ratio to output of {base.year}."
    if price_year(base) == price_year(accounts):
        return Note("assumed-satellites", text)
    doubt = (
        "It therefore grows with inflation, and is too high if prices rose. Give it in the "
        "accounts."
    )
    return Note("satellites-follow-prices", f"{text} {doubt}")


def _taxes(
    base: Table,
    accounts: Table,
    sectors: SectorTotals,
    before: dict[Column, float],
    after: dict[Column, float],
) -> Block:
    """Taxes on inputs, and on final users as stated or else at the benchmark's rates."""
    stated = accounts.part("product_taxes")
    users = stated.on(cols=stated.cols[len(base.sectors) :])
    if not users.cols:
        users = _following_users(base.part("product_taxes"), base, before, after)
    values = np.concatenate([sectors.taxes, users.col_sums()])
    return Block.row("net", base.sectors + users.cols, values).used_cols()


def _following_users(
    block: Block, base: Table, before: dict[Column, float], after: dict[Column, float]
) -> Block:
    """A block's columns of final users, grown like those users' purchases."""

    def growth(user: str) -> float:
        columns = [c for c in before if c == ("final", user) or c[0] == role(user) == "exports"]
        return float(ratio(sum(after[c] for c in columns), sum(before[c] for c in columns)))

    users = block.cols[len(base.sectors) :]
    return block.on(cols=users) * np.array([growth(user) for user in users])
