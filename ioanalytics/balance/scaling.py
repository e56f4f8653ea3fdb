"""The iteration behind RAS and GRAS: two vectors of multipliers, and the matrix formed once."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ioanalytics.balance.problem import (
    ROUNDING,
    Problem,
    examine_zero_blocks,
    reconcile,
    settle_signs,
)
from ioanalytics.table import Note
from ioanalytics.table.arrays import Array, Mask, marked, ratio
from ioanalytics.table.errors import ConvergenceError, InfeasibleError, InputError, amount, listed
from ioanalytics.table.precision import DUST

_LONGEST_LEAP = 2
"""In a multiplier's logarithm; extrapolating further overshoots."""

_LEAST_GAIN = 1e-6
"""An extrapolated step must close this share of the gaps, or it could stall the iteration."""

TOLERANCE = 1e-10
"""Far below any printed digit, and well above what doubles can resolve."""
MAX_ITERATIONS = 20_000
"""Real tables take tens; nearly decomposable ones take thousands."""
_FIRST_EXAMINATION = 128
"""Most problems have converged by then, and are spared the search for blocks of zeros."""
_RUNAWAY = 1e60
"""A multiplier this large will not come back, and is still far from overflow."""
_MEMORY = 8
"""The steps that extrapolation looks back on; older ones are nearly collinear."""


class Scaled(NamedTuple):
    matrix: Array
    iterations: int
    residual: float
    notes: list[Note]


def scale_to_totals(
    matrix: Array,
    row_totals: Array,
    col_totals: Array,
    row_names: Sequence[str],
    col_names: Sequence[str],
    *,
    fixed: Array | None = None,
    tolerance: float = TOLERANCE,
    max_iterations: int = MAX_ITERATIONS,
    rounding: float = ROUNDING,
) -> Scaled:
    """GRAS, which is RAS where no cell is negative. `fixed` is NaN in the cells that are free."""
    if not (tolerance > 0 and max_iterations > 0):
        raise InputError("The tolerance and the number of iterations must be positive.")
    targets = np.concatenate([row_totals, col_totals]).astype(float)
    size = abs(targets)
    names = [*row_names, *col_names]
    known = None
    if fixed is not None:
        known = np.nan_to_num(fixed)
        matrix = np.where(np.isnan(fixed), matrix, 0.0)
        size = np.maximum(size, line_sums(abs(known)))
    negative = np.maximum(-matrix, 0) if matrix.min() < 0 else None
    positive = matrix if negative is None else np.maximum(matrix, 0)
    problem = Problem(positive, negative, targets, size, names)
    reconcile(problem, rounding)
    if known is not None:
        _take_out(problem, known)
    with np.errstate(all="ignore"):
        rows, cols, iterations, residual = _solve(problem, tolerance, max_iterations)
    balanced = problem.positive * rows[:, None]
    balanced *= cols
    if problem.negative is not None:
        balanced -= problem.negative / rows[:, None] / cols
    if known is not None:
        balanced += known
    return Scaled(balanced, iterations, residual, problem.notes)


def multiplier(positive: Array, negative: Array, target: Array) -> Array:
    """The positive root `r` of `p r - n / r = t`, in a form that loses no digits; 1 if empty."""
    root = np.hypot(target, 2 * np.sqrt(positive) * np.sqrt(negative))
    return np.where(
        target >= 0,
        ratio(target + root, 2 * positive, 1.0),
        ratio(2 * negative, root - target, 1.0),
    )


def line_sums(values: Array) -> Array:
    return np.concatenate([values.sum(axis=1), values.sum(axis=0)])


def _take_out(problem: Problem, known: Array) -> None:
    taken = line_sums(known)
    rest = problem.targets - taken
    exceeded = (rest < -DUST * problem.size) & (taken > 0) & ~problem.has_sign(problem.negative)
    if exceeded.any():
        at = int(np.argmax(exceeded))
        raise InfeasibleError(
            f"The fixed cells of {problem.names[at]} add up to {amount(taken[at])}, which exceeds "
            f"its total of {amount(problem.targets[at])}. Correct the cells or the total."
        )
    problem.targets = rest


class _Sweep(NamedTuple):
    """The rows fitted to given column multipliers, and how far that leaves the columns."""

    rows: Array
    cols: Array
    next_cols: Array
    gaps: Array
    errors: Array


def _sweep(problem: Problem, cols: Array, rows: Array | None = None) -> _Sweep:
    positive, negative, count = problem.positive, problem.negative, problem.rows
    if negative is None:
        return _ras_sweep(problem, cols, rows)
    up, down = positive @ cols, negative @ (1 / cols)
    if rows is None:
        rows = multiplier(up, down, problem.targets[:count])
    col_up, col_down = rows @ positive, (1 / rows) @ negative
    gains = np.concatenate([up * rows, col_up * cols])
    losses = np.concatenate([down / rows, col_down / cols])
    gaps = gains - losses - problem.targets
    # A line is judged by its target, or by its gross flows where they cancel to a small one.
    errors = ratio(abs(gaps), np.maximum(problem.size, np.minimum(gains, losses)))
    return _Sweep(rows, cols, multiplier(col_up, col_down, problem.targets[count:]), gaps, errors)


def _ras_sweep(problem: Problem, cols: Array, rows: Array | None) -> _Sweep:
    """The same without negative cells, where a multiplier is a total over a sum."""
    row_sums = problem.positive @ cols
    if rows is None:
        rows = ratio(problem.targets[: problem.rows], row_sums, 1.0)
    col_sums = rows @ problem.positive
    gaps = np.concatenate([row_sums * rows, col_sums * cols]) - problem.targets
    next_cols = ratio(problem.targets[problem.rows :], col_sums, 1.0)
    return _Sweep(rows, cols, next_cols, gaps, ratio(abs(gaps), problem.size))


def _solve(problem: Problem, tolerance: float, most: int) -> tuple[Array, Array, int, float]:
    active = settle_signs(problem)
    ones = np.ones(len(problem.targets))
    state = _sweep(problem, ones[problem.rows :], ones[: problem.rows])
    iterations, examine_at = 0, _FIRST_EXAMINATION
    history: list[tuple[Array, Array]] = []
    while not state.errors.max() <= tolerance:
        running_away = not (state.next_cols.max() < _RUNAWAY > 1 / state.next_cols.min())
        if running_away or iterations in (examine_at, most):
            examine_at = 2 * max(iterations, 1)
            potential = _potential(state)
            drift = _potential(_sweep(problem, state.next_cols)) - potential
            if any(examine_zero_blocks(problem, ranking) for ranking in (potential, drift)):
                active, history = settle_signs(problem), []
                state = _sweep(problem, ones[problem.rows :])
                continue
            if iterations == most or not np.isfinite(potential).all():
                raise _not_converged(problem, state, active, iterations)
        iterations += 1
        state = _advance(problem, state, history) if iterations > 1 else _sweep(problem, state.cols)
    return state.rows, state.cols, iterations, float(state.errors.max())


def _potential(state: _Sweep) -> Array:
    return np.concatenate([np.log(state.rows), -np.log(state.next_cols)])


def _advance(problem: Problem, state: _Sweep, history: list[tuple[Array, Array]]) -> _Sweep:
    """One step, extrapolated from the last few (Anderson) where that gets closer; else plain.

    Extrapolation changes the path to the solution, not the solution, which is unique.
    """
    ahead = np.log(state.next_cols)
    history.append((ahead, ahead - np.log(state.cols)))
    del history[:-_MEMORY]
    if len(history) > 2:
        points, steps = (np.array(part) for part in zip(*history, strict=True))
        weight = np.sqrt(problem.size[problem.rows :] / problem.size.max())
        changes = (steps[1:] - steps[:-1]) * weight
        if np.isfinite(changes).all():
            blend = np.linalg.lstsq(changes.T, steps[-1] * weight, rcond=DUST)[0]
            leap = (blend @ (points[1:] - points[:-1])).clip(-_LONGEST_LEAP, _LONGEST_LEAP)
            tried = _sweep(problem, np.exp(ahead - leap))
            if abs(tried.gaps).sum() < (1 - _LEAST_GAIN) * abs(state.gaps).sum():
                return tried
        history.clear()
    return _sweep(problem, state.next_cols)


def _not_converged(problem: Problem, state: _Sweep, active: Mask, done: int) -> ConvergenceError:
    fitted_cols = _sweep(problem, state.next_cols, state.rows)
    errors = np.nan_to_num(np.where(problem.is_row, fitted_cols.errors, state.errors), nan=np.inf)
    worst = []
    for side in (problem.is_row & active, ~problem.is_row & active):
        names, side_errors = marked(problem.names, side), errors[side]
        worst += [f"{names[at]} ({side_errors[at]:.1e})" for at in np.argsort(-side_errors)[:3]]
    return ConvergenceError(
        f"Balancing did not converge in {done:,} iterations. The largest relative errors are in "
        f"{listed(worst)}; check those totals, or allow more iterations."
    )
