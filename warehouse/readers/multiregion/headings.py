"""What the rows and columns beside the sectors have in common: their words, and their sums."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ioanalytics.table.arrays import Array
from ioanalytics.table.categories import BLOCKS
from ioanalytics.table.precision import ROUNDING_SHARE
from ioanalytics.table.spelling import words
from warehouse.readers.layout.lines import Lines
from warehouse.readers.layout.model import Axis
from warehouse.readers.layout.roles import OUTPUT, Kind, Role, role_in
from warehouse.readers.layout.rounding import rounding_unit
from warehouse.readers.layout.subtotals import sums_of_neighbours
from warehouse.readers.layout.vocabulary import is_total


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

    def role(self, axis: Axis) -> Role | None:
        """What the word lists make of it, as a row or as a column."""
        if self.is_spelt_out:
            block, _, code = self.code.partition(":")
            return OUTPUT if block == Kind.OUTPUT else Role(Kind(block), code)
        sections = f"multiregion_{axis}s", f"{axis}s"
        found = (role_in(section, [text]) for text in self.texts for section in sections)
        return next(filter(None, found), None)


def as_code(text: str) -> str:
    return words(text).replace(" ", "_")


def gap(figures: Array, expected: Array) -> float:
    """How far two lines are apart, as a share of the second."""
    return float(abs(figures - expected).sum() / max(abs(expected).sum(), np.finfo(float).tiny))


def subtotals(figures: Sequence[Array], may_hold: Callable[[int, int], bool]) -> set[int]:
    """The lines that are the sum of two or more lines just before or after them.

    `may_hold(whole, part)` keeps a coincidence, as of capital and government, from counting.
    """
    if not figures:
        return set()
    values = np.array(figures)
    step = np.full(values.shape[1], rounding_unit(values))
    lines = Lines(values, step, ROUNDING_SHARE, blanks_are_zero=True)
    sizes = abs(values).sum(axis=1)

    def is_sum(line: int, parts: list[int]) -> bool:
        # A line too small to tell from rounding would make its neighbour a sum of two.
        members = int(np.count_nonzero(sizes[parts] > ROUNDING_SHARE * sizes[line]))
        is_met = gap(values[parts].sum(axis=0), values[line]) <= ROUNDING_SHARE
        return members > 1 and is_met and all(may_hold(line, part) for part in parts)

    return set(sums_of_neighbours(lines, range(len(values)), is_sum))
