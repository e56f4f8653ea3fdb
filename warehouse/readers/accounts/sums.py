"""Arithmetic that works in any language: which lines of figures are sums of other lines.

A line is a sector or a region, and its figures are one row of a matrix, with NaN for the unknown.
Small figures agree by chance, so every sum is weighed by its evidence: the number of bits by which
it is less likely to be chance than to be meant.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ioanalytics.table.arrays import Array

Sums = dict[int, list[int]]
"""The lines that are sums, each with the lines that it is made of. These may be sums in turn."""

SURE = 9.0
"""In bits, beyond those that trying many lines uses up: chance gives such a sum once in 512."""
FAINT = 2.0
"""In bits. Such a sum counts only if the printed total is met with it."""

_SPREAD = 0.25
"""Lines keep their proportions from one year or region to the next, to about this share."""
_MISPRINTS = 0.25
"""The share of its figures in which a sum may fail, if it is near on the whole."""
_NEAR = 0.01
"""Misprints may move a sum by this share."""
_PRECISION = 1e-6
"""Figures that are printed in full were still added up with about this relative error."""
_OVERSHOOT = 1.15
"""A run of parts may pass its sum by so much, and come back with a negative line."""
_MOST_COLUMNS = 300
"""So many figures of each line decide as well as all of them."""
_MOST_CANDIDATES = 200
"""Among more lines than this, only neighbours are tried as the parts of a sum."""
_MOST_PROPOSALS = 40
"""If more sets of lines than this come near a sum, its figures cannot tell them apart."""
_LEAST_COLUMNS_TO_SOLVE = 3
_FINEST_DECIMAL = 6
_COARSEST_POWER = 12


class Fit(NamedTuple):
    """How well some lines add up to another. `gap` is relative, and beyond rounding."""

    bits: float
    missed: float
    gap: float


@dataclass(frozen=True, eq=False)
class Lines:
    """`step` is the last place printed in each column; `slack` a relative error beyond rounding."""

    values: Array
    step: Array
    slack: float = _PRECISION

    @cached_property
    def known(self) -> Array:
        return np.nan_to_num(self.values)

    @cached_property
    def sizes(self) -> Array:
        return np.asarray(self.known.sum(axis=1))

    def allowed(self, total: Array, count: int) -> Array:
        """By how much rounding lets a total differ from the sum of so many parts."""
        return np.asarray(self.step * (0.5 + np.sqrt(count)) + self.slack * abs(total))

    def gaps(self, total: Array, parts: Sequence[int]) -> Array:
        """The parts less the total: 0 within rounding, and NaN where unknown parts may fill it."""
        gap = self.known[parts].sum(axis=0) - total
        gap[abs(gap) <= self.allowed(total, len(parts))] = 0
        gap[(gap < 0) & np.isnan(self.values[parts]).any(axis=0)] = np.nan
        return np.asarray(gap)

    def fit(self, total: Array, parts: Sequence[int]) -> Fit:
        gaps = self.gaps(total, parts)
        decided = ~np.isnan(gaps) & ((total != 0) | (gaps != 0))
        met = decided & (gaps == 0)
        if not met.any():
            return Fit(0.0, 1.0, np.inf)
        sizes, first = np.unique(abs(total[met]), return_index=True)
        error = abs(self.known[parts].sum(axis=0) - total)[met][first]
        grain = np.maximum(_roundness(sizes), self.step[met][first])
        odds = sizes / len(parts) / (2 * error + grain + _PRECISION * sizes)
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
        return Lines(self.values[:, used], self.step[used], self.slack)


def lines_of(values: Array, coarsest: float = 1.0) -> Lines:
    """`coarsest` is the largest step that rounding can have, which is 1 unless units differ."""
    steps = _roundness(abs(np.nan_to_num(values))).min(axis=0, initial=coarsest)
    return Lines(values, steps)


def leaves_of(line: int, sums: Sums) -> list[int]:
    """The lines under a line that are no sums; the line itself if it is none."""
    if line not in sums:
        return [line]
    return [leaf for part in sums[line] for leaf in leaves_of(part, sums)]


def lies_under(line: int, other: int, sums: Sums) -> bool:
    return line == other or any(lies_under(line, part, sums) for part in sums.get(other, ()))


def sure_bits(count: int) -> float:
    """The evidence that a sum of neighbours needs, among so many lines."""
    return SURE + float(np.log2(max(count, 1)))


def find_sums(lines: Lines, order: Sequence[int], totals: Sequence[int] = ()) -> Sums:
    """The sums beyond doubt among the lines of `order`. Those of `totals` are worded as sums."""
    sums: Sums = {}
    for misprints in (0.0, _MISPRINTS):
        while True:
            sums = with_runs(lines, order, sums, sure_bits(len(order)), totals, misprints)
            count = len(sums)
            _add_scattered(lines, order, sums, misprints)
            if len(sums) == count:
                break
    return sums


def with_runs(
    lines: Lines,
    order: Sequence[int],
    known: Sums,
    least_bits: float,
    totals: Sequence[int] = (),
    misprints: float = 0.0,
) -> Sums:
    """The known sums, and those of a run of lines right after or right before them."""
    sums, count = dict(known), -1
    while len(sums) > count:
        count = len(sums)
        for way in (list(order), list(order)[::-1]):
            for at in reversed(range(len(way))):
                if way[at] in sums or not lines.known[way[at]].any():
                    continue
                runs = _runs(lines, way[at], way[at + 1 :], sums)
                # Of two equal lines, the one worded as a total is the sum.
                runs = (run for run in runs if len(run) > 1 or run[0] not in totals)
                if parts := _best(lines, lines.values[way[at]], runs, least_bits, misprints):
                    sums[way[at]] = parts
    return sums


def subsets_near(lines: Lines, total: Array, candidates: Sequence[int]) -> Iterator[list[int]]:
    """Sets of lines that may add up to a total: runs, pairs, and a least-squares solution."""
    if not 0 < len(candidates) <= _MOST_CANDIDATES or np.isnan(total).all():
        return
    among = np.array(candidates)
    unknown = np.isnan(lines.values[among]).sum(axis=0) + np.isnan(total) * (len(among) + 1)
    best = np.flatnonzero(unknown == unknown.min())
    sizes, wanted = lines.known[np.ix_(among, best)].sum(axis=1), total[best].sum()
    allowed = lines.allowed(total, len(among))[best].sum()
    running = np.append(0, np.cumsum(sizes))
    for first, end in _closest(running[None, :] - running[:, None] - wanted, allowed):
        yield among[first:end].tolist()
    for first, second in _closest(sizes[None, :] + sizes[:, None] - wanted, allowed):
        yield among[[first, second]].tolist()
    if len(best) < _LEAST_COLUMNS_TO_SOLVE:
        best = np.flatnonzero(unknown <= min(np.median(unknown), len(among)))
    if len(best) >= _LEAST_COLUMNS_TO_SOLVE:
        chosen = _solved(lines.known[np.ix_(among, best)], total[best])
        if chosen.any():
            yield among[chosen > 0].tolist()


def search_bits(count: int, chosen: int) -> float:
    """The evidence that a sum needs when its parts were picked from anywhere among the lines."""
    return sure_bits(count) + min(count, chosen * float(np.log2(max(count, 2))))


def _runs(lines: Lines, line: int, ahead: Sequence[int], sums: Sums) -> Iterator[list[int]]:
    """The runs of lines ahead that meet the line somewhere. A sum stands for its parts."""
    total = lines.values[line]
    is_telling = lines.known[line] != 0
    limit = abs(total) * _OVERSHOOT + lines.allowed(total, len(ahead))
    added = np.zeros(len(total))
    parts: list[int] = []
    covered = {line}
    for other in ahead:
        leaves = leaves_of(other, sums)
        if not covered.isdisjoint(leaves):
            continue
        covered.update(leaves)
        parts.append(other)
        added += lines.known[other]
        if 2 * np.count_nonzero((added > limit) & is_telling) > is_telling.sum():
            return
        if ((abs(added - total) <= lines.allowed(total, len(parts))) & is_telling).any():
            yield list(parts)


def _best(
    lines: Lines, total: Array, proposals: Iterator[list[int]], least_bits: float, misprints: float
) -> list[int] | None:
    """Of the proposals that hold, the one that comes closest."""
    best, least_error = None, np.inf
    for parts in proposals:
        fit = lines.fit(total, parts)
        error = np.nansum(abs(lines.known[parts].sum(axis=0) - total))
        holds = fit.missed <= misprints and fit.gap <= _NEAR and fit.bits > least_bits
        if holds and error < least_error:
            best, least_error = parts, error
    return best


def _add_scattered(lines: Lines, order: Sequence[int], sums: Sums, misprints: float) -> None:
    """Add the sums whose parts stand anywhere. Of two equal lines, the later one is the sum."""
    in_a_sum = {part for parts in sums.values() for part in parts}
    few = len(order) <= _MOST_CANDIDATES
    among = [line for line in order if few or line not in in_a_sum]
    if len(among) > _MOST_CANDIDATES:
        return
    for line in sorted(among, key=lambda line: (lines.sizes[line], -line)):
        total = lines.values[line]
        if line in sums or not lines.known[line].any():
            continue
        is_over = lines.known[among] > abs(total) * _OVERSHOOT + lines.allowed(total, 1)
        smaller = [
            other
            for other, share in zip(among, is_over.mean(axis=1), strict=True)
            if share <= misprints and lines.sizes[other] and not lies_under(line, other, sums)
        ]
        inner = {part for other in smaller for part in sums.get(other, ())}
        coarse = [other for other in smaller if other not in inner]
        fine = [other for other in smaller if other not in sums]
        proposals = (
            parts
            for candidates in ([fine] if fine == coarse else [fine, coarse])
            for parts in subsets_near(lines, total, candidates)
            if _are_apart(parts, sums)
            and lines.fit(total, parts).bits > search_bits(len(among), len(parts))
        )
        if parts := _best(lines, total, proposals, 0.0, misprints):
            sums[line] = parts


def _are_apart(parts: list[int], sums: Sums) -> bool:
    leaves = [leaf for part in parts for leaf in leaves_of(part, sums)]
    return len(leaves) == len(set(leaves))


def _closest(errors: Array, allowed: float) -> list[list[int]]:
    """The places above the diagonal whose error is allowed, the smallest first."""
    places = np.argwhere(np.triu(abs(errors) <= allowed, 1))
    ranks = np.argsort(abs(errors[places[:, 0], places[:, 1]]), kind="stable")
    return list(places[ranks[:_MOST_PROPOSALS]].tolist())


def _solved(parts: Array, total: Array) -> Array:
    """1 for each line that is in the sum: least squares, rounded, then mended line by line."""
    from scipy.optimize import nnls

    weights = 1 / np.maximum(abs(total), abs(total).mean() * _NEAR + _PRECISION)
    parts, total = parts * weights, total * weights
    try:
        chosen = (nnls(parts.T, total)[0] > 0.5).astype(float)
    except RuntimeError:
        return np.zeros(len(parts))
    for _ in parts:
        rest = total - chosen @ parts
        errors = abs(rest - (1 - 2 * chosen)[:, None] * parts).sum(axis=1)
        if errors.min() >= abs(rest).sum():
            break
        chosen[errors.argmin()] = 1 - chosen[errors.argmin()]
    return np.asarray(chosen)


def _roundness(sizes: Array) -> Array:
    """The largest power of ten that each figure is a multiple of; 0 for one in full precision."""
    found = np.zeros(sizes.shape)
    for power in range(-_FINEST_DECIMAL, _COARSEST_POWER):
        multiple = sizes / 10.0**power
        is_whole = abs(multiple - np.round(multiple)) <= 1e-13 * multiple
        found[is_whole] = 10.0**power
    return found
