"""Solving the Leontief system, and refusing one that has no meaningful solution."""

from collections.abc import Sequence

import numpy as np

from ioanalytics.table.arrays import Array, marked
from ioanalytics.table.errors import InputError, NotProductiveError, listed
from ioanalytics.table.precision import NEGLIGIBLE

_KRYLOV_STEPS = 60
"""Real tables need about twenty; after these, a factorization is the faster way."""

ITERATE_FROM = 300
"""From this many sectors on, a Krylov iteration is faster than a factorization."""
_ACCURACY = 1e-12
"""The relative error that an iterated multiplier is proved to be within."""
LARGEST_MULTIPLIER = 1e10
"""Beyond this the system is singular but for rounding."""


def checked_inverse(coefficients: Array, codes: Sequence[str]) -> Array:
    """`(I - A)^-1` of a productive `A`."""
    try:
        inverse: Array = np.linalg.inv(np.eye(len(codes)) - coefficients)
    except np.linalg.LinAlgError:
        raise _not_productive(coefficients, codes) from None
    _require_productive(coefficients, inverse.sum(axis=0), codes)
    return inverse


def column_sums_of_inverse(coefficients: Array, codes: Sequence[str]) -> Array:
    """Solve `y (I - A) = 1` for a productive `A`."""
    if len(codes) >= ITERATE_FROM and (found := _iterated(coefficients)) is not None:
        return found
    require_finite(coefficients, codes)
    try:
        sums = np.linalg.solve(np.eye(len(codes)) - coefficients.T, np.ones(len(codes)))
    except np.linalg.LinAlgError:
        raise _not_productive(coefficients, codes) from None
    _require_productive(coefficients, sums, codes)
    return sums


def _iterated(coefficients: Array) -> Array | None:
    """The multipliers by GMRES, or None unless they are proved right.

    For `A >= 0`, a positive `y` with `|1 - y (I - A)| <= e` proves that `A` is productive and
    that every multiplier has a relative error of at most `e`.
    """
    from scipy.sparse.linalg import LinearOperator, gmres

    if not (coefficients.min() >= 0 and np.isfinite(coefficients.max())):
        return None
    ones = np.ones(len(coefficients))
    system = LinearOperator(coefficients.shape, lambda y: y - y @ coefficients, dtype=float)
    sums: Array = gmres(system, ones, rtol=0, atol=_ACCURACY, restart=_KRYLOV_STEPS, maxiter=1)[0]
    proved = sums.min() > 0 and abs(ones - system @ sums).max() <= _ACCURACY
    return sums if proved else None


def _require_productive(coefficients: Array, sums: Array, codes: Sequence[str]) -> None:
    if not abs(sums).max() < LARGEST_MULTIPLIER:
        productive = False
    elif coefficients.min() >= 0:
        productive = bool(sums.min() > 0)
    else:
        productive = bool(
            abs(coefficients).sum(axis=0).max() < 1
            or abs(np.linalg.eigvals(coefficients)).max() < 1
        )
    if not productive:
        raise _not_productive(coefficients, codes)


def _not_productive(coefficients: Array, codes: Sequence[str]) -> NotProductiveError:
    spent = abs(coefficients).sum(axis=0)
    guilty = spent >= min(1 - NEGLIGIBLE, spent.max())
    named = listed(
        f"{code} ({share:.3g})"
        for code, share in zip(marked(codes, guilty), spent[guilty], strict=True)
    )
    return NotProductiveError(
        f"The table is not productive, so it has no multipliers. Inputs per unit of output are "
        f"at least 1 in {named}; check the output, the inputs and the unit of these sectors."
    )


def require_finite(coefficients: Array, codes: Sequence[str]) -> None:
    if not np.isfinite(coefficients).all():
        faulty = marked(codes, ~np.isfinite(coefficients).all(axis=0))
        raise InputError(f"The coefficients of {listed(faulty)} are not all finite numbers.")
