"""What a way of matching starts from, and what it finds."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ioanalytics.table.arrays import Array, Mask

SIMILAR, SAME_NAME = 0.25, 0.9
"""Names that share a telling word, and names that differ by little more than spelling."""


class Clues(NamedTuple):
    """By sector of the finer list and of the coarser. Shares are None without a common figure."""

    codes: Mask
    names: Array
    shares: tuple[Array, Array] | None


class Verdict(NamedTuple):
    """By sector of the finer list and of the coarser. Each link has its evidence and its doubt
    in words, and `chances` ranks the partners of a line. `spread` is how far the shares of true
    groups differ, and infinite unless the sizes are those of one economy."""

    links: Mask
    evidence: NDArray[np.object_]
    doubts: NDArray[np.object_]
    chances: Array
    spread: float

    def turned(self) -> "Verdict":
        """By sector of the coarser list and of the finer."""
        return Verdict(self.links.T, self.evidence.T, self.doubts.T, self.chances.T, self.spread)
