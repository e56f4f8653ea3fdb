"""The proof that a table of flows asks of a subtotal. Its identities check the result later."""

from collections.abc import Collection, Sequence
from functools import partial

import numpy as np

from ioanalytics.table.arrays import Array
from warehouse.readers.layout.lines import Lines
from warehouse.readers.layout.rounding import FLOAT_ERROR, misses
from warehouse.readers.layout.subtotals import Sums, leaves_of, sums_of_neighbours

_MOST_SUM_GAP = 0.02
"""Small whole numbers agree with anything but for rounding, so a sum must also be this close."""
_MISPRINTED_SHARE = 0.2
_MANY_PARTS = 5
"""A sum of so many lines is no coincidence, even if some of its cells are off."""
_LONG_REPEAT = 4
"""Two lines that agree in so many figures are one line printed twice."""


def find_totals(
    figures: Array, unit: float, is_total: Sequence[bool], elementary: Collection[int] = ()
) -> Sums:
    """The lines that add up a run of their neighbours, each with its elementary parts.

    NaN is a cell that is not printed. `is_total` has the lines that are called a total; these may
    have one part only, and a few misprints. The `elementary` lines are known to be no sums.
    """
    lines = Lines(figures, np.full(figures.shape[1], unit), FLOAT_ERROR, blanks_are_zero=True)

    def is_sum(line: int, parts: list[int], *, is_exact: bool) -> bool:
        filled = [part for part in parts if lines.probes[part]]
        if line in elementary or (
            len(filled) == 1 and not _repeats(line, filled[0], lines.known, is_total)
        ):
            return False
        is_lenient = not is_exact and (is_total[line] or len(filled) >= _MANY_PARTS)
        return _is_sum(figures[line], lines.known[parts].sum(axis=0), unit, len(parts), is_lenient)

    # Exact sums are settled first, so that a near miss cannot claim their parts. Totals
    # mostly follow their parts, so that way is tried first.
    order = range(len(figures))[::-1]
    exact = sums_of_neighbours(lines, order, partial(is_sum, is_exact=True))
    sums = sums_of_neighbours(lines, order, partial(is_sum, is_exact=False), exact)
    return {line: sorted(set(leaves_of(line, sums))) for line in sums}


def _repeats(at: int, part: int, figures: Array, is_total: Sequence[bool]) -> bool:
    """Of two equal lines the total is the one so called, or else the first."""
    if is_total[at] != is_total[part]:
        return is_total[at]
    return at + 1 == part and bool(np.count_nonzero(figures[at]) >= _LONG_REPEAT)


def _is_sum(line: Array, total: Array, unit: float, parts: int, is_lenient: bool) -> bool:
    is_printed = ~np.isnan(line)
    if 2 * np.count_nonzero(total[is_printed]) < np.count_nonzero(total):
        return False
    line, total = line[is_printed], total[is_printed]
    fits = misses(line, total, unit, parts) == 0
    if np.count_nonzero(~fits) > _MISPRINTED_SHARE * np.count_nonzero(line) * is_lenient:
        return False
    return bool(abs(line - total)[fits].sum() <= _MOST_SUM_GAP * abs(line[fits]).sum())
