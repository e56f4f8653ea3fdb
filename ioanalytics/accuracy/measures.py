"""The distance between an estimate and the truth."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ioanalytics.table.arrays import Array, ratio
from ioanalytics.table.block import Block
from ioanalytics.table.errors import InputError, code_mismatch
from ioanalytics.table.total_lines import refuse_totals, total_lines


class Measure(NamedTuple):
    """`compute(estimate, truth)` reduces the first axis, so it can score many columns at once."""

    formula: str
    compute: Callable[[Array, Array], Array]


def _over(top: Array, bottom: Array) -> Array:
    """The ratio of two sums: 0 if both are zero, and undefined if only the truth is."""
    above, below = top.sum(axis=0), bottom.sum(axis=0)
    return np.where(above == 0, 0.0, ratio(above, below, np.nan))


def _mean(values: Array) -> Array:
    return np.asarray(values.mean(axis=0))


def _percent_of_nonzero(errors: Array, truth: Array) -> Array:
    return 100 * ratio(ratio(errors, truth).sum(axis=0), (truth != 0).sum(axis=0), np.nan)


MEASURES = {
    "mad": Measure("Σd / n", lambda e, a: _mean(abs(e - a))),
    "rmse": Measure("√(Σd² / n)", lambda e, a: np.sqrt(_mean((e - a) ** 2))),
    "stpe": Measure("100 Σd / Σ|a|", lambda e, a: 100 * _over(abs(e - a), abs(a))),
    "theil": Measure("√(Σd² / Σa²)", lambda e, a: np.sqrt(_over((e - a) ** 2, a**2))),
    "wad": Measure(
        "Σ|a|d / Σ(|a| + |estimate|)", lambda e, a: _over(abs(a * (e - a)), abs(a) + abs(e))
    ),
    "wmad": Measure("Σ|a|d / Σ|a|", lambda e, a: _over(abs(a * (e - a)), abs(a))),
    "swad": Measure("Σ|a|d / Σa²", lambda e, a: _over(abs(a * (e - a)), a**2)),
    "smad": Measure("Σ(d / |a|) / n", lambda e, a: _mean(ratio(abs(e - a), abs(a)))),
    "mape": Measure(
        "100 × mean of d / |a|, where a ≠ 0", lambda e, a: _percent_of_nonzero(abs(e - a), abs(a))
    ),
    "bias": Measure(
        "100 × mean of (estimate − a) / a, where a ≠ 0", lambda e, a: _percent_of_nonzero(e - a, a)
    ),
}


def error_measures(
    estimate: "pd.DataFrame | pd.Series[float] | ArrayLike",
    truth: "pd.DataFrame | pd.Series[float] | ArrayLike",
) -> dict[str, float]:
    """Every error measure, such as `mape`, `stpe` and `rmse`. Labels are aligned.

    Args:
        estimate: The estimated figures.
        truth: The known figures, of the same shape.

    Returns:
        Each measure by its name.

    >>> error_measures([11, 18], [10, 20])["mape"]
    10.0
    """
    labelled = (pd.DataFrame, pd.Series)
    if isinstance(estimate, labelled) and isinstance(truth, labelled):
        ours, theirs = (
            Block.from_frame(side.to_frame("value") if isinstance(side, pd.Series) else side)
            for side in (estimate, truth)
        )
        refuse_totals(total_lines(theirs))
        mismatch = code_mismatch(ours.rows, theirs.rows) or code_mismatch(ours.cols, theirs.cols)
        if mismatch:
            raise InputError(f"The estimate is not on the codes of the truth ({mismatch}).")
        estimate, truth = ours.on(theirs.rows, theirs.cols).values, theirs.values
    estimated, true = np.asarray(estimate, dtype=float), np.asarray(truth, dtype=float)
    if estimated.shape != true.shape:
        raise InputError(f"The estimate has shape {estimated.shape} and the truth {true.shape}.")
    return {
        name: float(measure.compute(estimated.ravel(), true.ravel()))
        for name, measure in MEASURES.items()
    }
