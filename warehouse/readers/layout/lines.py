"""Lines of figures, and the evidence that some of them add up to another.

A line is a sector, a region, or a row or column of a table. Small figures agree by chance, so
evidence is counted in bits: by how many a sum is less likely to be chance than to be meant.
"""

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ioanalytics.table.arrays import Array, Mask
from warehouse.readers.layout.rounding import allowance, roundness

_SPREAD = 0.25
"""Lines keep their proportions from one year or region to the next, to about this share."""
PRECISION = 1e-6
"""Figures that are printed in full were still added up with about this relative error."""
_MOST_COLUMNS = 300
"""So many figures of each line decide as well as all of them."""


class Fit(NamedTuple):
    """How well some lines add up to another. `gap` is relative, and beyond rounding."""

    bits: float
    missed: float
    gap: float


@dataclass(frozen=True, eq=False)
class Lines:
    """`step` is the last place printed in each column; `slack` a relative error beyond rounding.

    NaN is a figure that is withheld, unless `blanks_are_zero`, as in a table of flows.
    """

    values: Array
    step: Array
    slack: float = PRECISION
    blanks_are_zero: bool = False

    @cached_property
    def known(self) -> Array:
        return np.nan_to_num(self.values)

    @cached_property
    def is_withheld(self) -> Mask:
        return np.isnan(self.values) & (not self.blanks_are_zero)

    @cached_property
    def probes(self) -> list[list[int]]:
        """Three columns to try a sum on, by line: its largest figure, and two smaller ones."""
        probes = []
        for line in self.known:
            ranked = np.argsort(-abs(line))[: np.count_nonzero(line)]
            places = [len(ranked) * quarter // 4 for quarter in (0, 1, 2) if len(ranked)]
            probes.append(ranked[list(dict.fromkeys(places))].tolist())
        return probes

    @cached_property
    def negative_sums(self) -> Array:
        """By column."""
        return np.asarray(self.known.sum(axis=0, where=self.known < 0))

    @cached_property
    def sizes(self) -> Array:
        return np.asarray(self.known.sum(axis=1))

    def allowed(self, total: Array, count: int) -> Array:
        """By how much rounding lets a total differ from the sum of so many parts."""
        return np.asarray(allowance(self.step, count) + self.slack * abs(total))

    def gaps(self, total: Array, parts: Sequence[int]) -> Array:
        """The parts less the total: 0 within rounding, and NaN where unknown parts may fill it."""
        gap = self.known[parts].sum(axis=0) - total
        gap[abs(gap) <= self.allowed(total, len(parts))] = 0
        gap[(gap < 0) & self.is_withheld[parts].any(axis=0)] = np.nan
        return np.asarray(gap)

    def fit(self, total: Array, parts: Sequence[int]) -> Fit:
        gaps = self.gaps(total, parts)
        decided = ~np.isnan(gaps) & ((total != 0) | (gaps != 0))
        met = decided & (gaps == 0)
        if not met.any():
            return Fit(0.0, 1.0, np.inf)
        sizes, first = np.unique(abs(total[met]), return_index=True)
        error = abs(self.known[parts].sum(axis=0) - total)[met][first]
        grain = np.maximum(roundness(sizes), self.step[met][first])
        odds = sizes / len(parts) / (2 * error + grain + PRECISION * sizes)
        odds[np.arange(len(odds)) != odds.argmax()] *= _SPREAD
        return Fit(
            float(np.log2(np.maximum(odds, 1)).sum()),
            1 - met.sum() / decided.sum(),
            float(abs(gaps[decided]).sum() / abs(total[decided]).sum()),
        )

    def sample(self) -> "Lines":
        """Few columns that stand for all: half are the most complete, half evenly spread."""
        used = np.flatnonzero(self.known.any(axis=0))
        if len(used) > _MOST_COLUMNS:
            mixed = np.random.default_rng(0).permutation(used)
            unknown = np.isnan(self.values[:, mixed]).sum(axis=0)
            complete = mixed[np.argsort(unknown, kind="stable")]
            used = np.union1d(mixed[: _MOST_COLUMNS // 2], complete[: _MOST_COLUMNS // 2])
        return dataclasses.replace(self, values=self.values[:, used], step=self.step[used])


def lines_of(values: Array, coarsest: float) -> Lines:
    """`coarsest` is the largest step that rounding can have, which is 1 unless units differ."""
    steps = roundness(abs(np.nan_to_num(values))).min(axis=0, initial=coarsest)
    return Lines(values, steps)
