"""Arithmetic that works in any language: which lines of figures are sums of others."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from ioanalytics.table.arrays import Array

_MOST_CHOICES = 14
_NEAR = 60
"""A subtotal among the sectors is looked for within this many lines of its parts."""


def rounding_unit(values: Array) -> float:
    """The last decimal place that was printed, or 0 for figures in full precision."""
    sample = values[:200, :200][np.isfinite(values[:200, :200])]
    for unit in (1, 0.1, 0.01, 0.001):
        if (abs(sample / unit - np.round(sample / unit)) < 1e-6).mean() > 0.99:
            return unit
    return 0.0


def misses(line: Array, total: Array, unit: float, parts: int) -> Array:
    """By how much each cell differs from a sum beyond what rounding explains; else 0."""
    gap = abs(line - total)
    allowed = unit * (0.5 + np.sqrt(parts)) + 1e-5 * abs(line) + 1e-7 * abs(line).max(initial=0)
    return np.where(gap > allowed, gap, 0.0)


def agrees(line: Array, total: Array, unit: float, parts: int, misprints: bool = True) -> bool:
    """Whether a line is that sum, but for rounding and, if allowed, a few small misprints."""
    size = abs(line).sum()
    if not size or abs(line - total).sum() > 0.01 * size:
        return False
    wrong = np.count_nonzero(misses(line, total, unit, parts))
    return bool(wrong <= 0.1 * np.count_nonzero(line) * misprints)


def subtotals(lines: Array, unit: float) -> dict[int, list[int]]:
    """The lines that are the sum of two or more neighbours, before or after them, with those."""
    sizes = lines.sum(axis=1)
    found: dict[int, list[int]] = {}
    for _ in range(4):
        known = len(found)
        for at in np.flatnonzero(sizes).tolist():
            for step in () if at in found else (-1, 1):
                reach = len(lines) if at in (0, len(lines) - 1) or len(lines) < 500 else _NEAR
                ahead = range(at + step, max(-1, min(len(lines), at + step * reach)), step)
                others = [other for other in ahead if other not in found]
                close = abs(np.cumsum(sizes[others]) - sizes[at]) <= 0.01 * abs(sizes[at])
                for count in (np.flatnonzero(close) + 1).tolist()[:200]:
                    parts = others[:count]
                    several = np.count_nonzero(sizes[parts]) > 1
                    if several and agrees(lines[at], lines[parts].sum(axis=0), unit, count):
                        found[at] = sorted(parts)
                        break
                if at in found:
                    break
        if len(found) == known:
            break
    return found


def best_choice(lines: Sequence[Array], target: Array, unit: float, parts: int) -> list[int] | None:
    """The most lines that add up to the target, earlier ones first; None if none do."""
    places = range(min(len(lines), _MOST_CHOICES))
    choices = [chosen for count in places for chosen in combinations(places, len(places) - count)]
    for misprints in (False, True):
        for chosen in choices:
            summed = np.sum([lines[at] for at in chosen], axis=0)
            if agrees(target, summed, unit, parts + len(chosen), misprints):
                return list(chosen)
    return None
