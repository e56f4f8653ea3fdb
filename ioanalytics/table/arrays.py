"""Array types and the few numeric idioms that every topic needs."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ioanalytics.table.errors import InputError

_RANK_DECIMALS = 10
"""Beyond these, two multipliers differ by the order of the arithmetic alone."""

Array = NDArray[np.floating[Any]]
Mask = NDArray[np.bool_]
Codes = tuple[str, ...]
Columns = dict[str, Any]
"""Equally long columns by name: a DataFrame without its cost, for bulk work."""


def as_numbers(values: Any, what: str) -> Array:
    """A caller's values as an array; an error that starts with `what` if they are no numbers."""
    try:
        return np.asarray(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must hold numbers only ({error}).") from error


def ratio(top: ArrayLike, bottom: ArrayLike, otherwise: float = 0.0) -> Array:
    """`top / bottom`, broadcast, and `otherwise` where `bottom` is zero."""
    divisor = np.asarray(bottom, dtype=float)
    if np.count_nonzero(divisor) == divisor.size:
        return np.asarray(np.asarray(top, dtype=float) / divisor)
    absent = divisor == 0
    quotient = np.asarray(np.asarray(top, dtype=float) / (divisor + absent))
    np.copyto(quotient, otherwise, where=absent)
    return quotient


def shares(values: Array, axis: int) -> Array:
    """Each value over its sum along `axis`; zero where that sum is zero."""
    return ratio(values, values.sum(axis=axis, keepdims=True))


def marked(codes: Sequence[str], mask: ArrayLike) -> list[str]:
    """The codes where `mask` holds."""
    return [codes[position] for position in np.flatnonzero(mask).tolist()]


def ranks(values: Array) -> NDArray[np.int64]:
    """1 for the largest value. Values equal to ten decimals share the better rank."""
    descending = -np.round(values, _RANK_DECIMALS)
    return np.searchsorted(np.sort(descending), descending).astype(np.int64) + 1


def logit(share: ArrayLike) -> Array:
    """The logarithm of a share's odds; infinite at 0 and 1."""
    with np.errstate(divide="ignore"):
        return np.asarray(np.log(share) - np.log1p(np.negative(share)))


def sigmoid(log_odds: ArrayLike) -> Array:
    """The inverse of `logit`."""
    return np.asarray(np.exp(-np.logaddexp(0, np.negative(log_odds))))
