"""RAS and GRAS on a plain or labelled matrix."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ioanalytics.balance.parts import reconciled_by_part
from ioanalytics.balance.problem import ROUNDING
from ioanalytics.balance.scaling import MAX_ITERATIONS, TOLERANCE, scale_to_totals
from ioanalytics.table import Note
from ioanalytics.table.alignment import vector_on
from ioanalytics.table.arrays import Array, Codes, as_numbers
from ioanalytics.table.block import Block
from ioanalytics.table.display import as_html
from ioanalytics.table.errors import InfeasibleError, InputError, amount
from ioanalytics.table.total_lines import refuse_totals, total_lines


@dataclass(frozen=True)
class BalanceResult:
    """`matrix` is a DataFrame if one was given. `residual` is the largest relative margin error."""

    matrix: Any
    iterations: int
    residual: float
    notes: tuple[Note, ...]

    def _repr_html_(self) -> str:
        caption = f"Balanced in {self.iterations} iterations, to within {self.residual:.1e}"
        return as_html(caption, pd.DataFrame(self.matrix), notes=self.notes)


def ras(
    matrix: Any,
    row_totals: Any,
    col_totals: Any,
    *,
    fixed: Any = None,
    tolerance: float = TOLERANCE,
    max_iterations: int = MAX_ITERATIONS,
    rounding: float = ROUNDING,
) -> BalanceResult:
    """Scale a non-negative matrix to its totals: `X = diag(r) X0 diag(s)` (Stone 1961).

    It refuses negative cells, which `gras` takes, and raises `InfeasibleError` if the totals cannot
    be met.

    Args:
        matrix: The start: an array, or a DataFrame.
        row_totals: The wanted row sums. A Series is aligned with a DataFrame by code.
        col_totals: The wanted column sums, likewise.
        fixed: Known cells (modified RAS): `{(row, column): value}`, or a matrix with NaN in the
            free cells.
        tolerance: The largest relative error left in any row or column total.
        max_iterations: After so many, `ConvergenceError` is raised.
        rounding: Totals whose two sums differ by at most this share are reconciled, with a note.

    Returns:
        A `BalanceResult`, with the balanced `matrix`.

    >>> ras([[1, 1], [1, 1]], [3, 1], [2, 2]).matrix.tolist()
    [[1.5, 1.5], [0.5, 0.5]]
    """
    limits = {"tolerance": tolerance, "max_iterations": max_iterations, "rounding": rounding}
    return _balance(matrix, row_totals, col_totals, fixed, False, limits)


def gras(
    matrix: Any,
    row_totals: Any,
    col_totals: Any,
    *,
    fixed: Any = None,
    tolerance: float = TOLERANCE,
    max_iterations: int = MAX_ITERATIONS,
    rounding: float = ROUNDING,
) -> BalanceResult:
    """RAS for cells of either sign (Temurshoev, Miller and Bouwmeester 2013).

    With `X0 = P - N`, the result is `diag(r) P diag(s) - diag(1/r) N diag(1/s)`, so signs and zeros
    are kept. It raises `InfeasibleError` if the totals cannot be met.

    Args:
        matrix: The start: an array, or a DataFrame.
        row_totals: The wanted row sums. A Series is aligned with a DataFrame by code.
        col_totals: The wanted column sums, likewise.
        fixed: Known cells (modified RAS): `{(row, column): value}`, or a matrix with NaN in the
            free cells.
        tolerance: The largest relative error left in any row or column total.
        max_iterations: After so many, `ConvergenceError` is raised.
        rounding: Totals whose two sums differ by at most this share are reconciled, with a note.

    Returns:
        A `BalanceResult`, with the balanced `matrix`.

    >>> gras([[2, -1], [1, 1]], [1, 2], [3, 0]).iterations
    0
    """
    limits = {"tolerance": tolerance, "max_iterations": max_iterations, "rounding": rounding}
    return _balance(matrix, row_totals, col_totals, fixed, True, limits)


def _balance(
    matrix: Any, row_totals: Any, col_totals: Any, fixed: Any, signed: bool, limits: dict[str, Any]
) -> BalanceResult:
    if isinstance(matrix, pd.DataFrame):
        block = Block.from_frame(matrix)
        refuse_totals(total_lines(block))
        values, rows, cols = block.values, block.rows, block.cols
    else:
        values = as_numbers(matrix, "The matrix")
        if values.ndim != 2 or not values.size:
            raise InputError(f"The matrix must have rows and columns, not shape {values.shape}.")
        rows, cols = (tuple(map(str, range(count))) for count in values.shape)
    if not np.isfinite(values @ np.ones(len(cols))).all():
        row, col = np.unravel_index(np.argmax(~np.isfinite(values)), values.shape)
        raise InputError(f"Cell {rows[row]} / {cols[col]} is {values[row, col]}, not a number.")
    known = _fixed_cells(fixed, rows, cols)
    free = values if known is None else np.where(np.isnan(known), values, 0.0)
    if not signed and free.min() < 0:
        row, col = np.argwhere(free < 0)[0]
        raise InputError(
            f"Cell {rows[row]} / {cols[col]} is negative. Use gras, which keeps signs."
        )
    labelled = isinstance(matrix, pd.DataFrame)
    totals = (
        _totals(row_totals, rows, "row", labelled),
        _totals(col_totals, cols, "column", labelled),
    )
    names = [f"row {code}" for code in rows], [f"column {code}" for code in cols]
    try:
        scaled = scale_to_totals(values, *totals, *names, fixed=known, **limits)
    except InfeasibleError:
        if (moved := reconciled_by_part(values, totals, known, limits["rounding"])) is None:
            raise
        scaled = scale_to_totals(values, *moved, *names, fixed=known, **limits)
        change = max(abs(new - old).max() for new, old in zip(moved, totals, strict=True))
        text = (
            "Zeros or fixed cells divide the matrix into independent parts. The row and column "
            "totals of these parts differed by rounding, and were changed by at most "
            f"{amount(change)}."
        )
        scaled.notes.append(Note("reconciled", text))
    result: Any = scaled.matrix
    if labelled:
        result = pd.DataFrame(result, index=matrix.index, columns=matrix.columns)
    return BalanceResult(result, scaled.iterations, scaled.residual, tuple(scaled.notes))


def _totals(totals: Any, codes: Codes, side: str, labelled: bool) -> Array:
    if isinstance(totals, pd.DataFrame) and 1 in totals.shape:
        totals = totals.iloc[:, 0] if totals.shape[1] == 1 else totals.iloc[0]
    by_code = isinstance(totals, pd.Series) and (
        labelled or set(map(str, totals.index)) == set(codes)
    )
    if by_code or isinstance(totals, Mapping):
        return vector_on(totals, codes, f"the {side} totals")
    values = as_numbers(totals, f"The {side} totals")
    values = values.ravel() if values.ndim == 2 and 1 in values.shape else values
    if values.shape != (len(codes),) or not np.isfinite(values).all():
        raise InputError(f"The {side} totals must be {len(codes)} finite numbers, one a {side}.")
    return values


def _fixed_cells(fixed: Any, rows: Codes, cols: Codes) -> Array | None:
    if fixed is None:
        return None
    if isinstance(fixed, pd.DataFrame):
        fixed = {(row, col): value for col in fixed for row, value in fixed[col].dropna().items()}
    if isinstance(fixed, Mapping):
        values = np.full((len(rows), len(cols)), np.nan)
        for (row, col), value in fixed.items():
            if str(row) not in rows or str(col) not in cols:
                raise InputError(f"The fixed cell {row} / {col} is not in the matrix.")
            values[rows.index(str(row)), cols.index(str(col))] = value
    else:
        values = as_numbers(fixed, "The fixed cells")
    if values.shape != (len(rows), len(cols)) or np.isinf(values).any():
        raise InputError("Fixed cells must have the matrix's shape, with NaN in the free cells.")
    return values
