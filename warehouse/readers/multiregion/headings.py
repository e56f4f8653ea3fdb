"""What the rows and columns beside the sectors have in common: their words, and their sums."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from ioanalytics.table.arrays import Array
from ioanalytics.table.categories import BLOCKS
from ioanalytics.table.spelling import words
from warehouse.readers.vocabulary import is_total, meaning

ROUNDING = 5e-3
"""A printed total may be off the sum of its rounded parts by this share, over a whole line."""
_LONGEST_RUN = 12
"""A subtotal covers at most this many lines: ten deciles, with room to spare."""


class Heading(NamedTuple):
    """A row or column: its region and code, and all its `texts`, the most telling first."""

    region: str
    code: str
    texts: tuple[str, ...]

    @property
    def name(self) -> str:
        return next(iter(self.texts), "")

    @property
    def is_spelt_out(self) -> bool:
        """Whether it names its block, as `export` does in `final:households`."""
        block, _, code = self.code.partition(":")
        return block in BLOCKS and bool(code) and not code.startswith(" ")

    @property
    def is_total(self) -> bool:
        return is_total(self.texts[:1]) and not self.is_spelt_out

    def meaning(self, side: str) -> str:
        """What the word lists make of it among the `rows` or `columns`, or ""."""
        if self.is_spelt_out:
            return self.code.replace(":", " ", 1).replace("output output", "output")
        sections = f"multiregion_{side}", side
        found = (meaning(section, [text]) for text in self.texts for section in sections)
        return next(filter(None, found), "")


def as_code(text: str) -> str:
    return words(text).replace(" ", "_")


def gap(figures: Array, expected: Array) -> float:
    """How far two lines are apart, as a share of the second."""
    return float(abs(figures - expected).sum() / max(abs(expected).sum(), np.finfo(float).tiny))


def subtotals(
    lines: Sequence[Array], may_hold: Callable[[int, int], bool], longest: int = _LONGEST_RUN
) -> set[int]:
    """The lines that are the sum of two or more lines just before or after them.

    `may_hold(whole, part)` keeps a coincidence, as of capital and government, from counting.
    """
    found: set[int] = set()
    for at, line in enumerate(lines):
        before = [other for other in range(at - 1, -1, -1) if other not in found]
        for run in (before, range(at + 1, len(lines))):
            total, members = np.zeros_like(line), 0
            for other in takewhile(partial(may_hold, at), run[:longest]):
                total += lines[other]
                # A line too small to tell from rounding would make its neighbour a sum of two.
                members += abs(lines[other]).sum() > ROUNDING * abs(line).sum()
                if members > 1 and line.any() and gap(total, line) <= ROUNDING:
                    found.add(at)
    return found
