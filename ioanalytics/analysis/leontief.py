"""Solving the Leontief system, and refusing one that has no meaningful solution."""

from collections.abc import Sequence
from typing import overload

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ioanalytics.table.arrays import Array, Codes, as_numbers, marked
from ioanalytics.table.block import Block
from ioanalytics.table.errors import InputError, NotProductiveError, code_mismatch, listed
from ioanalytics.table.precision import NEGLIGIBLE
from ioanalytics.table.total_lines import refuse_totals, total_lines

_KRYLOV_STEPS = 60
"""Real tables need about twenty; after these, a factorization is the faster way."""

_ITERATE_FROM = 300
"""From this many sectors on, a Krylov iteration is faster than a factorization."""
_ACCURACY = 1e-12
"""The relative error that an iterated multiplier is proved to be within."""
_LARGEST_MULTIPLIER = 1e10
"""Beyond this the system is singular but for rounding."""


@overload
def output_multipliers(coefficients: pd.DataFrame) -> "pd.Series[float]": ...
@overload
def output_multipliers(coefficients: ArrayLike) -> Array: ...
def output_multipliers(coefficients: pd.DataFrame | ArrayLike) -> "pd.Series[float] | Array":
    """The column sums of `(I - A)^-1`, without forming the inverse.

    >>> output_multipliers([[0.5, 0.25], [0.0, 0.0]]).tolist()
    [2.0, 1.5]
    """
    matrix, codes = _square(coefficients)
    sums = column_sums_of_inverse(matrix, codes)
    if isinstance(coefficients, pd.DataFrame):
        return pd.Series(sums, index=coefficients.columns, name="output_multiplier")
    return sums


@overload
def leontief_inverse(coefficients: pd.DataFrame) -> pd.DataFrame: ...
@overload
def leontief_inverse(coefficients: ArrayLike) -> Array: ...
def leontief_inverse(coefficients: pd.DataFrame | ArrayLike) -> pd.DataFrame | Array:
    """`L = (I - A)^-1`.

    >>> leontief_inverse([[0.5, 0.25], [0.0, 0.0]]).tolist()
    [[2.0, 0.5], [0.0, 1.0]]
    """
    matrix, codes = _square(coefficients)
    inverse = checked_inverse(matrix, codes)
    if isinstance(coefficients, pd.DataFrame):
        return pd.DataFrame(inverse, index=coefficients.columns, columns=coefficients.columns)
    return inverse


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
    if len(codes) >= _ITERATE_FROM and (found := _iterated(coefficients)) is not None:
        return found
    _require_finite(coefficients, codes)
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
    if not abs(sums).max() < _LARGEST_MULTIPLIER:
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


def _require_finite(coefficients: Array, codes: Sequence[str]) -> None:
    if not np.isfinite(coefficients).all():
        faulty = marked(codes, ~np.isfinite(coefficients).all(axis=0))
        raise InputError(f"The coefficients of {listed(faulty)} are not all finite numbers.")


def _square(coefficients: pd.DataFrame | ArrayLike) -> tuple[Array, Codes]:
    if isinstance(coefficients, pd.DataFrame):
        block = Block.from_frame(coefficients)
        refuse_totals(total_lines(block))
        if mismatch := code_mismatch(block.rows, block.cols):
            raise InputError(f"The rows are not the sectors of the columns ({mismatch}).")
        matrix, codes = block.on(rows=block.cols).values, block.cols
    else:
        matrix = as_numbers(coefficients, "The coefficients")
        if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or not matrix.size:
            raise InputError(f"Coefficients must be a square matrix, not of shape {matrix.shape}.")
        codes = tuple(f"column {at}" for at in range(len(matrix)))
    if len(codes) < _ITERATE_FROM:
        _require_finite(matrix, codes)
    return matrix, codes
