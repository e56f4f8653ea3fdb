"""Rounding in a matrix that zeros or fixed cells cut into separate problems."""

import numpy as np

from ioanalytics.balance.scaling import line_sums
from ioanalytics.table.arrays import Array, shares
from ioanalytics.table.precision import DUST


def reconciled_by_part(
    matrix: Array, totals: tuple[Array, Array], fixed: Array | None, allowed: float
) -> tuple[Array, Array] | None:
    """Row and column totals that agree within each part.

    None if more than rounding parts them, or if the grand totals agree and so show no rounding.
    """
    from scipy.sparse import bmat, coo_array, csgraph

    if np.isclose(totals[0].sum(), totals[1].sum(), rtol=DUST, atol=0):
        return None
    known = np.zeros(matrix.shape) if fixed is None else np.nan_to_num(fixed)
    free = coo_array((matrix != 0) & (True if fixed is None else np.isnan(fixed)))
    count, parts = csgraph.connected_components(bmat([[None, free], [free.T, None]]))
    targets = np.concatenate(totals)
    side = np.where(np.arange(len(targets)) < len(matrix), 1, -1)
    left = targets - line_sums(known)
    for inside in (parts == part for part in range(count)):
        gap, sizes = side[inside] @ left[inside], abs(targets) * inside
        if abs(gap) > allowed * max(sizes[side > 0].sum(), sizes[side < 0].sum()):
            return None
        movers = sizes * (side < 0) if sizes[side < 0].any() else sizes
        targets -= gap * side * shares(movers, axis=0)
    return targets[side > 0], targets[side < 0]
