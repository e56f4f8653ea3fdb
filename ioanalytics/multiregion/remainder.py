"""What is left of the rest of the world, once a country has been taken out of it.

A cell that would turn negative becomes zero. The shortfall comes out of the same partner's other
trade with the rest of the world, so that the partner's row or column keeps its sum. The rest of
the world's own stocks and value added then close its rows and columns.
"""

from typing import NamedTuple

import numpy as np

from ioanalytics.multiregion.flows import OUTPUT, MultiRegionTable, Positions, core_size
from ioanalytics.table import Note
from ioanalytics.table.arrays import Array, Mask, marked, ratio, shares
from ioanalytics.table.errors import amount, listed
from ioanalytics.table.precision import DUST, LAST_DIGIT

_MUCH_MOVED = 0.05
"""Beyond this share of the country's output, the two tables contradict each other in earnest."""


class Places(NamedTuple):
    """The lines of the country and of the rest, in step. `is_stock` columns may be negative."""

    new_rows: Positions
    new_columns: Positions
    rest_rows: Positions
    rest_columns: Positions
    stocks: int
    is_stock: Mask


def take_out(grown: MultiRegionTable, places: Places, rest: str) -> tuple[Array, list[Note]]:
    """The values of a table in which the rest of the world no longer holds the country."""
    values, size = grown.values.copy(), core_size(grown)
    new_rows, new_columns, rest_rows, rest_columns = places[:4]
    values[rest_rows] -= grown.values[new_rows]
    values[:, rest_columns] -= grown.values[:, new_columns]
    # Its trade with the rest, and its flows at home, all lay among the rest's own flows.
    values[np.ix_(rest_rows, rest_columns)] -= grown.values[np.ix_(new_rows, new_columns)]
    for of_country in np.ix_(new_rows, rest_columns), np.ix_(rest_rows, new_columns):
        values[of_country] = grown.values[of_country]
    balanced = values[:, rest_rows].copy(), values[rest_rows].sum(axis=1)

    other_rows = np.setdiff1d(np.arange(size), np.r_[new_rows, rest_rows])
    other_columns = np.setdiff1d(np.arange(values.shape[1]), np.r_[new_columns, rest_columns])
    floor = np.minimum(grown.values[:size], 0)
    floor[:, places.is_stock] = -np.inf
    sold, bought = np.ix_(other_rows, rest_columns), np.ix_(rest_rows, other_columns)
    values[sold], moved_in_rows, oversold = _lifted(values[sold], floor[sold])
    values[other_rows, places.stocks] -= oversold
    lifted, moved_in_columns, overbought = _lifted(values[bought].T, floor[bought].T)
    # A user that bought too little from the rest has nowhere else to give, and stays negative.
    owed = shares(np.maximum(floor[bought] - values[bought], 0), axis=0) * overbought
    values[bought] = lifted.T - owed
    inner = np.ix_(rest_rows, rest_columns)
    within = np.maximum(floor[inner] - values[inner], 0)
    values[inner] += within
    _close(values, grown, places, *balanced)

    made = values[size + grown.closing_rows.index(OUTPUT), new_rows].sum()
    moved = moved_in_rows + moved_in_columns + within.sum()
    notes = []
    if moved > LAST_DIGIT * made:
        text = (
            f"Flows of {amount(moved)} ({moved / made:.1%} of the country's output) exceed what "
            f"{rest} had in the same cells. Those cells are now 0. The excess was taken from the "
            f"same partner's other trade with {rest}, or from its inventories and value added."
        )
        notes.append(Note("exceeds-rest" if moved > _MUCH_MOVED * made else "rest-adjusted", text))
    if (short := oversold.sum() + overbought.sum()) > LAST_DIGIT * made:
        text = (
            f"The trade of some partners with the country is {amount(short)} more than their "
            f"trade with all of {rest} in the world table. That region now has negative cells. "
            "Check the file of trade."
        )
        notes.append(Note("negative-flows", text))
    added = _value_added_rows(grown)
    before, after = (cells[np.ix_(added, rest_rows)].sum(0) for cells in (grown.values, values))
    if losing := marked(grown.sectors, (after < -LAST_DIGIT * made) & (before >= 0)):
        text = f"{rest} is left with negative value added in {listed(losing)}."
        notes.append(Note("negative-value-added", text))
    return values, notes


def _lifted(cells: Array, floor: Array) -> tuple[Array, float, Array]:
    """Cells raised to their floor at the cost of their row's others, and what those cannot bear."""
    raised = np.maximum(cells, floor)
    owed, room = (raised - cells).sum(axis=1), np.maximum(raised, 0)
    borne = np.minimum(owed, room.sum(axis=1))
    return raised - room * ratio(borne, room.sum(axis=1))[:, None], float(owed.sum()), owed - borne


def _close(
    values: Array, grown: MultiRegionTable, places: Places, columns: Array, sales: Array
) -> None:
    """Give the rest's rows and columns the sums that they had before any cell was raised."""
    size, rest_rows = core_size(grown), places.rest_rows
    values[rest_rows, places.stocks] += sales - values[rest_rows].sum(axis=1)
    costs = list(range(size))
    for at, row in enumerate(grown.closing_rows, start=size):
        if row.block not in ("output", "satellite"):
            costs.append(at)
        # A cost that the world table does not list lay in its value added, or beside it.
        if row == OUTPUT or not grown.values[at, places.rest_columns].any():
            values[at, places.rest_columns] = np.maximum(values[at, places.rest_columns], 0)
    output = size + grown.closing_rows.index(OUTPUT)
    is_dust = values[output, rest_rows] < DUST * grown.values[output, rest_rows]
    values[output, rest_rows[is_dust]] = 0
    added = np.ix_(_value_added_rows(grown), rest_rows)
    gap = columns[costs].sum(axis=0) - values[np.ix_(np.array(costs), rest_rows)].sum(axis=0)
    weights = abs(grown.values[added])
    values[added] += shares(np.where(weights.any(axis=0), weights, 1.0), axis=0) * gap


def _value_added_rows(table: MultiRegionTable) -> Positions:
    rows = enumerate(table.closing_rows, start=core_size(table))
    return np.array([at for at, row in rows if row.block == "value_added"], dtype=np.intp)
