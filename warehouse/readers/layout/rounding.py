"""How figures were rounded, and how far that lets a sum miss its printed total."""

import numpy as np

from ioanalytics.table.arrays import Array

_SAMPLE = 200
"""So many rows and columns show how a table was rounded."""
_ROUNDED_SHARE = 0.99
FLOAT_ERROR = 1e-5
"""Offices add up figures that were saved with seven digits or so."""
_DUST = 1e-7
"""Beside a line's largest figure, this much is nothing."""
_NOISE = 0.3
"""The standard deviation of an error of rounding, in units of the last place."""
_FINEST_DECIMAL = 6
_COARSEST_POWER = 12


def rounding_unit(values: Array) -> float:
    """The last decimal place that was printed, or 0 for figures in full precision."""
    corner = values[:_SAMPLE, :_SAMPLE]
    sample = corner[np.isfinite(corner) & (corner != 0)]
    for unit in (1, 0.1, 0.01, 0.001) if sample.size else ():
        if np.isclose(sample / unit, np.round(sample / unit), 0, 1e-6).mean() > _ROUNDED_SHARE:
            return unit
    return 0.0


def roundness(sizes: Array) -> Array:
    """The largest power of ten that each figure is a multiple of; 0 for one in full precision."""
    found = np.zeros(sizes.shape)
    for power in range(-_FINEST_DECIMAL, _COARSEST_POWER):
        multiple = sizes / 10.0**power
        is_whole = abs(multiple - np.round(multiple)) <= 1e-13 * multiple
        found[is_whole] = 10.0**power
    return found


def allowance(step: float | Array, parts: int | Array) -> Array:
    """By how much a total may differ from the sum of so many parts, each rounded to `step`."""
    return np.asarray(step * (0.5 + np.sqrt(parts)))


def misses(line: Array, total: Array, unit: float, parts: int) -> Array:
    """By how much each cell differs from a sum beyond what rounding explains; else 0."""
    gap, size = abs(line - total), abs(line)
    allowed = allowance(unit, parts) + FLOAT_ERROR * size + _DUST * size.max(initial=0)
    return np.where(gap > allowed, gap, 0.0)


def noise(target: Array, unit: float, parts: int) -> float:
    """How far rounding alone lets a sum of some parts miss, over all cells."""
    return float(_NOISE * unit * np.sqrt(parts) * len(target) + _DUST * abs(target).sum())
