"""The model of a table that gives every flow between its regions."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ioanalytics.analysis.leontief import LARGEST_MULTIPLIER
from ioanalytics.multiregion.flows import (
    MultiRegionTable,
    core_size,
    cut_table,
    final_sales,
    homes,
    is_export,
    sales_by_buyer,
)
from ioanalytics.multiregion.interface import Model, neumann_series
from ioanalytics.table.arrays import Array, Mask, marked, ratio
from ioanalytics.table.categories import falls_under
from ioanalytics.table.errors import InputError, NotProductiveError, listed
from ioanalytics.table.precision import NEGLIGIBLE

_CORRECTIONS, _SETTLED = 20, 1e-14
"""Between countries a correction gains a digit or more, and this is as near as doubles come."""

Factors = tuple[Array, NDArray[np.int32]]
"""The LU decomposition of a matrix, and its pivots."""


class DenseModel(Model):
    """It factors `I - A` once, on the first solve."""

    def __init__(self, table: MultiRegionTable) -> None:
        self.table = table
        self._sales = sales_by_buyer(table)
        whole = dict(zip(table.regions, table.tables, strict=True))
        is_split = len(table.producers) > len(table.regions)
        parts = tuple(
            cut_table(table, name, np.array([at]), self._sales) if is_split else whole[region]
            for at, (name, region) in enumerate(table.producers.items())
        )
        super().__init__(table.tables, parts, homes(table))
        if negative := marked(self.line_names(), self.output.ravel() < 0):
            raise InputError(f"Output is negative in {listed(negative)}. Correct that first.")
        self._size = core_size(table)
        self._flows = table.values[: self._size, : self._size]
        self._per_output = ratio(1.0, self.output)

    def inputs_for(self, output: Array) -> Array:
        levels = (output * self._per_output).reshape(-1, self._size)
        return np.asarray(levels @ self._flows.T).reshape(output.shape)

    def embodied(self, prices: Array) -> Array:
        costs = prices.reshape(-1, self._size) @ self._flows
        return np.asarray(costs.reshape(prices.shape) * self._per_output)

    def inputs_by_buyer(self, output: Array) -> Array:
        shape = len(self.regions), *self.output.shape
        levels = np.broadcast_to(output * self._per_output, shape)
        first_columns = [self._lines(span).start for span in self.spans]
        sold = [
            np.add.reduceat(self._flows[self._lines(span)] * level.ravel(), first_columns, axis=1)
            for span, level in zip(self.spans, levels, strict=True)
        ]
        return np.concatenate(sold).T.reshape(shape)

    def local_coefficients(self, region: int) -> Array:
        span = self.spans[region]
        lines = self._lines(span)
        return np.asarray(self._flows[lines, lines] * self._per_output[span].ravel())

    def final_use(self, category: str | None = None) -> Array:
        final = final_sales(self.table).transpose(2, 0, 1, 3)
        used = final[..., self._chosen(category)].sum(axis=3)
        if category is not None:
            return np.asarray(used)
        # No output calls for what is bought for re-export, or by a sector that makes nothing.
        used += final[..., self._leaving].sum(axis=3) * ~self.is_home
        for producer, sector in np.argwhere(self.output == 0):
            column = self._flows[:, producer * len(self.sectors) + sector]
            used[self.home[producer]] += column.reshape(self.output.shape)
        return np.asarray(used)

    @property
    def sales(self) -> Array:
        return self._sales.transpose(2, 0, 1)

    @cached_property
    def exports(self) -> Array:
        leaving = final_sales(self.table)[..., self._leaving].sum(axis=3)
        return self.at_home(leaving.transpose(2, 0, 1))

    @cached_property
    def imported(self) -> Array:
        bought = self._from_outside[: self._size].reshape(self.output.shape)
        return ratio(bought, self.output, 1.0)

    def solve(self, demand: Array) -> Array:
        return _solved(self._factors, demand, transposed=True)

    def solve_left(self, coefficients: Array) -> Array:
        return _solved(self._factors, coefficients, transposed=False)

    def first_arrivals(self, coefficients: Array) -> Array:
        """`B_ss` is nearly `L_s`, so a few corrections by `L_s^-1` divide by it."""
        carried = self.at_home(self.solve_left(~self.is_home * coefficients))
        arrivals, missed = np.zeros(carried.shape), carried
        for _ in range(_CORRECTIONS):
            for at, span in enumerate(self.spans):
                step = missed[span].ravel() - missed[span].ravel() @ self.local_coefficients(at)
                arrivals[span] += step.reshape(-1, len(self.sectors))
            missed = carried - self.at_home(self.solve_left(self.one_region_each(arrivals)))
            if abs(missed).max() <= _SETTLED * abs(carried).max():
                return arrivals
        # Much of what these regions export comes back to them; the series is slower, and
        # sure.
        return super().first_arrivals(coefficients)

    def _lines(self, span: slice) -> slice:
        return slice(span.start * len(self.sectors), span.stop * len(self.sectors))

    @cached_property
    def _leaving(self) -> Mask:
        return np.array([is_export(code) for code in self.table.categories], dtype=bool)

    def _chosen(self, category: str | None) -> Mask:
        if category is None:
            return ~self._leaving
        named = [falls_under(code.lower(), category.lower()) for code in self.table.categories]
        return np.array(named, dtype=bool)

    @cached_property
    def _from_outside(self) -> Array:
        rows = [row.block in ("imports", "imported_inputs") for row in self.table.closing_rows]
        return np.asarray(self.table.values[self._size :][rows].sum(axis=0))

    @cached_property
    def _factors(self) -> Factors:
        """Those of the transpose, which is in LAPACK's own order, so that nothing is copied."""
        from scipy.linalg import lapack

        system = self._flows * -self._per_output.ravel()
        system[np.diag_indices(self._size)] += 1
        triangles, pivots, is_singular = lapack.dgetrf(system.T, overwrite_a=True)
        factors = triangles, pivots
        ones = np.ones((1, *self.output.shape))
        if is_singular or not self._is_productive(_solved(factors, ones, transposed=False)):
            raise self._not_productive()
        return factors

    def _is_productive(self, multipliers: Array) -> bool:
        if not abs(multipliers).max() < LARGEST_MULTIPLIER:
            return False
        if self._flows.min() >= 0:
            return bool(multipliers.min() > 0)
        if self._spent().max() < 1:
            return True
        try:
            neumann_series(np.ones((1, *self.output.shape)), self.embodied)
        except NotProductiveError:
            return False
        return True

    def _spent(self) -> Array:
        return np.asarray(abs(self._flows).sum(axis=0) * self._per_output.ravel())

    def _not_productive(self) -> NotProductiveError:
        spent, names = self._spent(), self.line_names()
        guilty = [at for at in np.argsort(-spent) if spent[at] >= min(1 - NEGLIGIBLE, spent.max())]
        return NotProductiveError(
            "The multi-region table is not productive, so it has no multipliers or value chains. "
            "Inputs per unit of output are at least 1 in "
            f"{listed(f'{names[at]} ({spent[at]:.3g})' for at in guilty)}; check the output, the "
            "inputs and the unit of these sectors."
        )


def _solved(factors: Factors, stack: Array, transposed: bool) -> Array:
    from scipy.linalg import lu_solve

    columns = stack.reshape(-1, len(factors[1])).T
    solution = lu_solve(factors, columns, trans=int(transposed), check_finite=False)
    return np.asarray(solution.T.reshape(stack.shape))
