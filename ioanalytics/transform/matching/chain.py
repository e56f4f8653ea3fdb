"""Partners smoothed by order: a hidden Markov chain that walks down the other list."""

import numpy as np

from ioanalytics.table.arrays import Array, shares

_OUT_OF_ORDER = (0.03, 0.1, 0.3, 0.99)
"""The share of lines out of order: from two editions of one list to lists in no order."""
_SKIP = 0.15
"""The odds of passing over one more line of the other list."""
_SLOWEST, _FASTEST = 0.15, 0.75
"""Limits to the chance that the next line has a new partner."""


def smoothed(likelihood: Array) -> Array:
    """The chance of each partner (column) for each line (row), given all lines and their order."""
    fits = (_chances(likelihood, stray) for stray in _OUT_OF_ORDER)
    return max(fits, key=lambda fit: fit[0])[1]


def _chances(likelihood: Array, stray: float) -> tuple[float, Array]:
    """A stray line has any partner, and leaves the chain where it is."""
    lines, partners = likelihood.shape
    moves = _moves(lines, partners, stray)
    astray = stray * likelihood.mean(axis=1, keepdims=True)
    emitted = (1 - stray) * likelihood + astray
    ahead, behind = np.empty_like(emitted), np.empty_like(emitted)
    ahead[0], behind[-1], evidence = moves[0], moves[:, -1], 0.0
    for at in range(lines - 1):
        seen = ahead[at] * emitted[at]
        evidence += np.log(seen.sum())
        ahead[at + 1] = seen / seen.sum() @ moves
    evidence += np.log(ahead[-1] @ emitted[-1])
    for at in range(lines - 1, 0, -1):
        behind[at - 1] = shares(moves @ (behind[at] * emitted[at]), axis=0)
    by_order = shares(ahead * behind, axis=1)
    return evidence, shares(likelihood * ((1 - stray) * by_order + stray / partners), axis=1)


def _moves(lines: int, partners: int, stray: float) -> Array:
    advance = np.clip(partners / lines, _SLOWEST, _FASTEST)
    skip = max(_SKIP, 1 - lines / partners)
    steps = np.arange(partners) - np.arange(partners)[:, None]
    onward = advance * (1 - skip) * skip ** np.maximum(steps - 1, 0) * (steps > 0)
    in_order = onward + (1 - advance) * (steps == 0)
    return np.asarray(shares((1 - stray) * in_order + stray / partners, axis=1))
