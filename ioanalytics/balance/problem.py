"""A balancing problem, and the ways in which it can be impossible."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ioanalytics.table import Note
from ioanalytics.table.arrays import Array, Mask, marked
from ioanalytics.table.errors import InfeasibleError, amount, listed
from ioanalytics.table.precision import DUST

_RUNNING_SUM_ERROR = 1e-15
"""A running sum may be off by this share of the whole, however small the part."""

ROUNDING = 1e-4
"""Totals that differ by at most this share of their size differ by rounding."""


@dataclass
class Problem:
    """The matrix `positive - negative`, and the sum that each line must reach.

    Lines are the rows and then the columns. `size` is the magnitude of what each target was
    computed from, against which a remainder counts as zero.
    """

    positive: Array
    negative: Array | None
    targets: Array
    size: Array
    names: Sequence[str]
    notes: list[Note] = field(default_factory=list)

    @cached_property
    def rows(self) -> int:
        return len(self.positive)

    @cached_property
    def is_row(self) -> Mask:
        return np.arange(len(self.targets)) < self.rows

    def clear(self, cells: Mask) -> None:
        self.positive = np.where(cells, 0.0, self.positive)
        if self.negative is not None:
            self.negative = np.where(cells, 0.0, self.negative)

    def has_sign(self, part: Array | None) -> Mask:
        """The lines with a cell in `part`."""
        if part is None:
            return np.zeros(len(self.targets), dtype=bool)
        sums = part @ np.ones(part.shape[1]), np.ones(len(part)) @ part
        return np.concatenate(sums) > 0


def reconcile(problem: Problem, allowed: float) -> None:
    """Move the column totals to the sum of the row totals, if only rounding separates them."""
    rows, cols = problem.targets[: problem.rows], problem.targets[problem.rows :]
    gap = rows.sum() - cols.sum()
    size = max(problem.size[: problem.rows].sum(), problem.size[problem.rows :].sum())
    if abs(gap) > max(allowed, DUST) * size:
        raise InfeasibleError(
            f"The row totals add up to {amount(rows.sum())} and the column totals to "
            f"{amount(cols.sum())}, a gap of {amount(gap)}. Both must have the same sum; correct "
            "one of them."
        )
    if cols.any():
        cols += gap * abs(cols) / abs(cols).sum()
    if abs(gap) > DUST * size:
        text = (
            f"Row and column totals differed by {amount(gap)} ({abs(gap) / size:.1e} of their "
            "sum). That counts as rounding, and was spread over the column totals."
        )
        problem.notes.append(Note("reconciled", text))


def settle_signs(problem: Problem) -> Mask:
    """Clear the lines that can reach their zero only by vanishing; refuse unreachable signs.

    Returns the lines that still hold cells.
    """
    targets = problem.targets
    targets[abs(targets) <= DUST * problem.size] = 0
    while True:
        rises, falls = problem.has_sign(problem.positive), problem.has_sign(problem.negative)
        vanishing = (targets == 0) & (rises != falls)
        if not vanishing.any():
            break
        problem.clear(vanishing[: problem.rows, None] | vanishing[None, problem.rows :])
    for faulty, fault in (
        ((targets != 0) & ~rises & ~falls, "is empty, or all its cells lie in lines with total 0"),
        ((targets > 0) & ~rises, "has only negative cells"),
        ((targets < 0) & ~falls, "has only positive cells"),
    ):
        if faulty.any():
            lines = listed(
                f"{name} (total {amount(total)})"
                for name, total in zip(marked(problem.names, faulty), targets[faulty], strict=True)
            )
            raise InfeasibleError(
                f"The totals cannot be met: {lines} {fault}, and scaling keeps zeros and signs. "
                "Correct the total, or give that line a starting value."
            )
    return rises | falls


def examine_zero_blocks(problem: Problem, potential: Array) -> bool:
    """Look for a block of zeros that walls some lines in. True if cells had to be cleared.

    A positive cell carries value from its row to its column, and a negative one the other way.
    If no cell leads out of a set of lines, its rows cannot total more than its columns. The
    multipliers of such a set run away from the others, so only the sets of the highest
    `potential` need testing. If its totals agree exactly, the cells leading in must be zero.
    """
    rows, count = problem.rows, len(potential)
    order = np.argsort(-potential, kind="stable")
    place = np.argsort(order).astype(np.int32)
    row_place, col_place = place[:rows, None], place[None, rows:]
    forward = problem.positive > 0
    backward = np.zeros_like(forward) if problem.negative is None else problem.negative > 0
    reach = np.concatenate([(forward * col_place).max(axis=1), (backward * row_place).max(axis=0)])
    closed = (np.maximum.accumulate(reach[order]) <= np.arange(count))[:-1]
    surplus = np.cumsum(np.where(problem.is_row, problem.targets, -problem.targets)[order])[:-1]
    sizes = np.cumsum(problem.size[order])
    allowed = DUST * sizes[:-1] + _RUNNING_SUM_ERROR * sizes[-1]
    if (walled := closed & (surplus > allowed)).any():
        raise _walled_in(problem, place <= int(np.argmax(np.where(walled, surplus, -np.inf))))
    for last in np.flatnonzero(closed & (abs(surplus) <= allowed)):
        crossing = (forward | backward) & ((row_place <= last) != (col_place <= last))
        if crossing.any():
            row, col = np.argwhere(crossing)[0]
            text = (
                f"The totals can be met only with {crossing.sum()} more cells at zero, such as "
                f"{problem.names[row]} / {problem.names[rows + col]}."
            )
            problem.notes.append(Note("forced-zeros", text))
            problem.clear(crossing)
            return True
    return False


def _walled_in(problem: Problem, inside: Mask) -> InfeasibleError:
    holds_cells = problem.has_sign(problem.positive) | problem.has_sign(problem.negative)
    if (inside & holds_cells).sum() > (~inside & holds_cells).sum():
        needy, giving = ~inside & ~problem.is_row, ~inside & problem.is_row
    else:
        needy, giving = inside & problem.is_row, inside & ~problem.is_row
    need, have = (
        f"{listed(marked(problem.names, lines & holds_cells)) or 'no line'} "
        f"(total {amount(problem.targets[lines].sum())})"
        for lines in (needy, giving)
    )
    return InfeasibleError(
        f"A block of zeros makes the totals unreachable: {need} can draw only on {have}. "
        "Correct these totals, or give some of the zero cells a starting value."
    )
