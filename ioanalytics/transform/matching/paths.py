"""All the ways to cut two ordered lists into pairs of groups, weighed by evidence.

A way is a path from (0, 0) to (n, m), whose step (a, b) pairs the next `a` sectors of one list with
the next `b` of the other. Evidence is a log likelihood ratio for every step at every place, by
the place where it ends.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ioanalytics.table.arrays import Array, Mask, ratio, shares

_LARGEST_TANGLE = 5
"""Several sectors seldom go with several; such groups are tried up to this size."""

_TANGLE_PRIOR = -2.0
"""In logarithms, how much rarer such a group is than one sector with its parts."""

_LONGEST_RUN = 30
"""Lists of one length may still give a sector this many parts, as manufacturing often has."""


_SPREAD_OF_STRANGERS = 0.8
"""Unrelated sectors differ in size by about this, in logarithms."""

_SMALL_SHARE = 1e-3
"""Sizes below this share of the economy say little, being rounded and revised most."""

_CONTRADICTING = np.log(2.5), 0.005
"""Shares contradict a group if they differ by this factor, and by this share of the economy."""


class Steps(NamedTuple):
    """The lengths of the lists, and the size of each kind of step in both."""

    rows: int
    cols: int
    down: NDArray[np.intp]
    across: NDArray[np.intp]


def steps_for(rows: int, cols: int) -> Steps:
    tangled = range(2, _LARGEST_TANGLE + 1)
    shapes = [(a, 1) for a in range(1, _LONGEST_RUN + max(rows - cols, 0) + 1)]
    shapes += [(1, b) for b in range(2, _LONGEST_RUN + max(cols - rows, 0) + 1)]
    shapes += [(a, b) for a in tangled for b in tangled]
    down, across = np.array([(a, b) for a, b in shapes if a <= rows and b <= cols]).T
    return Steps(rows, cols, down, across)


def prior(steps: Steps) -> Array:
    """Also rules out the steps that would start before a list does."""
    weights = np.full((len(steps.down), steps.rows + 1, steps.cols + 1), -np.inf)
    for at, (a, b) in enumerate(zip(steps.down, steps.across, strict=True)):
        weights[at, a:, b:] = _TANGLE_PRIOR * (min(a, b) > 1)
    return weights


def affinity_evidence(steps: Steps, affinity: Array, stray: float) -> Array:
    """How well each group keeps its sectors with those that they resemble.

    `affinity` has a weight for each pair. A sector counts the mean odds of its group's partners,
    so a large group gains nothing by its size. `stray` is how often affinity points the wrong way.
    """
    by_row = (1 - stray) * shares(affinity, axis=1) * steps.cols + stray
    by_col = (1 - stray) * shares(affinity, axis=0) * steps.rows + stray
    evidence = np.zeros((len(steps.down), steps.rows + 1, steps.cols + 1))
    for at, (a, b) in enumerate(zip(steps.down, steps.across, strict=True)):
        of_rows = _window_sums(np.log(_window_sums(by_row.T, b).T / b), a)
        of_cols = _window_sums(np.log(_window_sums(by_col, a) / a).T, b).T
        evidence[at, a:, b:] = (of_rows + of_cols) / 2
    return evidence


def size_evidence(steps: Steps, ours: Array, theirs: Array, spread: float) -> Array:
    """How well each group's two shares agree, if true groups differ by about `spread`."""
    evidence = np.zeros((len(steps.down), steps.rows + 1, steps.cols + 1))
    for at, (a, b) in enumerate(zip(steps.down, steps.across, strict=True)):
        gaps = size_gap(_window_sums(ours, a)[:, None], _window_sums(theirs, b))
        evidence[at, a:, b:] = log_density(gaps, spread) - log_density(gaps, _SPREAD_OF_STRANGERS)
    # Both lists of shares add up to 1, so that one group of every path agrees for nothing.
    evidence[:, -1, -1] -= np.log(_SPREAD_OF_STRANGERS / spread)
    return evidence


def size_gap(ours: Array, theirs: Array) -> Array:
    """The logarithm of the ratio of two shares, damped where both are small."""
    return np.log(ratio(abs(ours) + _SMALL_SHARE, abs(theirs) + _SMALL_SHARE))


def contradict(ours: Array, theirs: Array) -> Mask:
    """Whether two shares are too far apart to be of the same sectors."""
    factor, share = _CONTRADICTING
    return np.asarray((abs(size_gap(ours, theirs)) > factor) & (abs(ours - theirs) > share))


def total_weight(steps: Steps, weights: Array) -> float:
    """The logarithm of the sum over all paths."""
    return float(_forward(steps, weights)[-1, -1])


def cut_chances(steps: Steps, weights: Array) -> Array:
    """For each place, the probability that the true path passes through it."""
    forward = _forward(steps, weights)
    backward = np.full(forward.shape, -np.inf)
    backward[-1, -1] = 0
    for row in range(steps.rows, 0, -1):
        for at in np.flatnonzero(steps.down <= row):
            a, b = steps.down[at], steps.across[at]
            earlier = backward[row - a, : steps.cols + 1 - b]
            np.logaddexp(earlier, backward[row, b:] + weights[at, row, b:], out=earlier)
    return np.asarray(np.exp(forward + backward - forward[-1, -1]))


def best_path(steps: Steps, weights: Array) -> list[tuple[int, int]]:
    """The places that the likeliest path passes through, ends included."""
    best = _forward(steps, weights, np.maximum)
    path = [(steps.rows, steps.cols)]
    while path[-1] != (0, 0):
        row, col = path[-1]
        starts = np.maximum(row - steps.down, 0), np.maximum(col - steps.across, 0)
        at = int(np.argmax(best[starts] + weights[:, row, col]))
        path.append((int(starts[0][at]), int(starts[1][at])))
    return path[::-1]


def _forward(steps: Steps, weights: Array, combine: np.ufunc = np.logaddexp) -> Array:
    reached = np.full((steps.rows + 1, steps.cols + 1), -np.inf)
    reached[0, 0] = 0
    start_cols = np.maximum(np.arange(steps.cols + 1) - steps.across[:, None], 0)
    for row in range(1, steps.rows + 1):
        start_rows = np.maximum(row - steps.down, 0)[:, None]
        reached[row] = combine.reduce(reached[start_rows, start_cols] + weights[:, row], axis=0)
    return reached


def _window_sums(values: Array, width: int) -> Array:
    """The sums of every `width` consecutive rows."""
    running = np.cumsum(np.concatenate([np.zeros_like(values[:1]), values]), axis=0)
    return np.asarray(running[width:] - running[:-width])


def log_density(gaps: Array, spread: float) -> Array:
    """Cauchy's, since a few sectors are always defined or valued otherwise."""
    return np.asarray(-np.log(spread * (1 + (gaps / spread) ** 2)))
