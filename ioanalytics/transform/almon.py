"""Almon's procedure: product technology that never takes more than an industry bought."""

from collections.abc import Callable

import numpy as np

from ioanalytics.table.arrays import Array, shares
from ioanalytics.table.block import Block
from ioanalytics.table.errors import ConvergenceError

_TOLERANCE = 1e-13
"""A row has settled when no cell moves by this share of the row's sum."""
_MAX_ITERATIONS = 50_000
"""It converges slowly where much output is secondary, and a step is cheap."""


def almon_transform(supply: Block) -> Callable[[Array], Array]:
    """A function from rows by industry to rows by product, for a regular supply matrix.

    An industry's own product has its code. Where the codes differ, they are paired so that most
    output is primary. The positive and the negative part of a row are moved separately.
    """
    made = supply.values
    rows, cols = np.flatnonzero(made.any(axis=1)), np.flatnonzero(made.any(axis=0))
    if {supply.rows[at] for at in rows} == {supply.cols[at] for at in cols}:
        industries = np.array([supply.cols.index(supply.rows[at]) for at in rows])
    else:
        from scipy.optimize import linear_sum_assignment

        industries = cols[linear_sum_assignment(made[np.ix_(rows, cols)], maximize=True)[1]]
    secondary = shares(made[np.ix_(rows, industries)], axis=1).T.copy()
    np.fill_diagonal(secondary, 0)

    def transform(values: Array) -> Array:
        paired = values[:, industries]
        moved = np.zeros((len(values), len(made)))
        moved[:, rows] = _settle(np.maximum(paired, 0), secondary)
        moved[:, rows] -= _settle(np.maximum(-paired, 0), secondary)
        return moved

    return transform


def _settle(use: Array, secondary: Array) -> Array:
    """Iterate `z = u - s * claim + (M's) * z`, with `claim = M z`, on all rows at once."""
    flows = use
    allowed = _TOLERANCE * use.sum(axis=1, keepdims=True)
    for _ in range(_MAX_ITERATIONS):
        claim = flows @ secondary.T
        granted = np.divide(use, claim, out=np.ones_like(use), where=claim > use)
        previous, flows = flows, use - granted * claim + (granted @ secondary) * flows
        if (abs(flows - previous) <= allowed).all():
            return np.where(abs(flows) <= allowed, 0.0, flows)
    raise ConvergenceError(
        "Almon's procedure did not converge: some products are mostly made outside their own "
        "industry. Merge them (`aggregate_sectors()`), or use model B or D."
    )
