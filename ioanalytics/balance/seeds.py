"""Starting values where a benchmark has none: scaling cannot make something of a zero."""

from collections.abc import Mapping

import numpy as np

from ioanalytics.balance.margins import SectorTotals
from ioanalytics.balance.stack import Column, Stack
from ioanalytics.table import Note
from ioanalytics.table.arrays import Array, marked, shares
from ioanalytics.table.categories import USE_BLOCKS
from ioanalytics.table.errors import InfeasibleError, listed


def clear_vanished_products(stack: Stack, sectors: SectorTotals) -> None:
    """Remove the use of products that are no longer made and were never imported."""
    table = stack.table
    home = stack.matrix[stack.bands[stack.home]]
    working = sectors.output > 0
    made = table.part("supply").values[:, working].any(axis=1) if table.has("supply") else working
    imported = home[:, stack.span("imports")].any(axis=1)
    home[(table.product_output() != 0) & ~made & ~imported] = 0


def seed_new_sectors(stack: Stack, sectors: SectorTotals) -> list[Note]:
    """Give the sectors that are new since the benchmark average inputs and average customers."""
    table, matrix = stack.table, stack.matrix
    home = matrix[stack.bands[stack.home]]
    inputs = stack.span("intermediate")
    uses = [at for name in USE_BLOCKS for at in stack.span(name)]
    no_inputs = (sectors.inputs > 0) & ~(matrix[:, inputs] > 0).any(axis=0)
    average = shares(np.maximum(matrix[:, inputs], 0).sum(axis=1), axis=0)
    matrix[:, np.array(inputs)[no_inputs]] = np.outer(average, sectors.inputs[no_inputs])

    new = (sectors.output > 0) & (table.by_sector("output") == 0)
    customers = shares(np.maximum(home[:, uses], 0).sum(axis=0), axis=0)
    for at in np.flatnonzero(new):
        code = table.sectors[at]
        if code not in table.products:
            raise InfeasibleError(
                f"Industry {code} has no output in {table.title}, so its products are unknown. "
                "Merge it with another industry (`aggregate_sectors()`), or project from a year "
                "that has it."
            )
        row = table.products.index(code)
        if table.kind == "supply-use":
            home[row, stack.place["supply", code]] = -sectors.output[at]
        home[row, uses] += customers * sectors.output[at]
    text = (
        f"{listed(marked(table.sectors, new | no_inputs))} had no output or no inputs in "
        f"{table.year}, and started from the economy's average inputs and customers."
    )
    return [Note("new-sectors", text)] if (new | no_inputs).any() else []


def seed_changed_signs(stack: Stack, totals: Mapping[Column, float]) -> list[Note]:
    """Let a final category, such as inventories, reach a total of a sign it had no cell of."""
    matrix, changed = stack.matrix, []
    pattern: Array = shares(np.maximum(matrix[:, stack.span("final")], 0).sum(axis=1), axis=0)
    for code, at in zip(stack.codes["final"], stack.span("final"), strict=True):
        total = totals["final", code]
        if total and not (matrix[:, at] * total > 0).any():
            composition = shares(abs(matrix[:, at]), axis=0)
            matrix[:, at] = total * (composition if composition.any() else pattern)
            changed.append(code)
    text = (
        f"The total of {listed(changed)} has changed its sign since the benchmark, so its cells "
        "were given the new sign."
    )
    return [Note("changed-sign", text)] if changed else []
