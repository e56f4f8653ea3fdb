"""The Leontief inverse and its column sums, of a matrix of coefficients or of a table."""

from typing import overload

import pandas as pd
from numpy.typing import ArrayLike

from ioanalytics.analysis.coefficients import input_coefficients
from ioanalytics.analysis.leontief import (
    ITERATE_FROM,
    checked_inverse,
    column_sums_of_inverse,
    require_finite,
)
from ioanalytics.table import Table
from ioanalytics.table.arrays import Array, Codes, as_numbers
from ioanalytics.table.block import Block
from ioanalytics.table.display import with_notes
from ioanalytics.table.errors import InputError, code_mismatch
from ioanalytics.table.total_lines import refuse_totals, total_lines


@overload
def output_multipliers(coefficients: Table | pd.DataFrame) -> "pd.Series[float]": ...
@overload
def output_multipliers(coefficients: ArrayLike) -> Array: ...
def output_multipliers(
    coefficients: Table | pd.DataFrame | ArrayLike,
) -> "pd.Series[float] | Array":
    """The column sums of `(I - A)^-1`, without forming the inverse.

    Args:
        coefficients: The matrix `A`, as an array or a DataFrame; or a table, whose domestic
            coefficients are then used.

    Returns:
        An array for an array, and else a Series by sector.

    >>> output_multipliers([[0.5, 0.25], [0.0, 0.0]]).tolist()
    [2.0, 1.5]
    """
    given = input_coefficients(coefficients) if isinstance(coefficients, Table) else coefficients
    sums = column_sums_of_inverse(*_square(given))
    if not isinstance(given, pd.DataFrame):
        return sums
    multipliers = pd.Series(sums, index=given.columns, name="output_multiplier")
    multipliers.attrs["notes"] = list(given.attrs.get("notes", ()))
    return multipliers


@overload
def leontief_inverse(coefficients: Table | pd.DataFrame) -> pd.DataFrame: ...
@overload
def leontief_inverse(coefficients: ArrayLike) -> Array: ...
def leontief_inverse(coefficients: Table | pd.DataFrame | ArrayLike) -> pd.DataFrame | Array:
    """`L = (I - A)^-1`.

    Args:
        coefficients: The matrix `A`, as an array or a DataFrame; or a table, whose domestic
            coefficients are then used.

    Returns:
        An array for an array, and else a DataFrame labelled by sector.

    >>> leontief_inverse([[0.5, 0.25], [0.0, 0.0]]).tolist()
    [[2.0, 0.5], [0.0, 1.0]]
    """
    given = input_coefficients(coefficients) if isinstance(coefficients, Table) else coefficients
    inverse = checked_inverse(*_square(given))
    if not isinstance(given, pd.DataFrame):
        return inverse
    frame = pd.DataFrame(inverse, index=given.columns, columns=given.columns)
    return with_notes(frame, given.attrs.get("notes", ()))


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
    if len(codes) < ITERATE_FROM:
        require_finite(matrix, codes)
    return matrix, codes
