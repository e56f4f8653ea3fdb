"""What every multi-region model offers, whether its flows are dense or factored.

Figures are arrays by `[producer, sector]`. A producer is a region, or one part of a split country
such as CN1. A stack has one more axis in front, which is the buyer wherever it is a region.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ioanalytics.analysis.leontief import checked_inverse
from ioanalytics.table import Table
from ioanalytics.table.arrays import Array, Codes, ratio
from ioanalytics.table.errors import NotProductiveError

ABROAD = "abroad"
"""The buyer outside the table. It has no rows, and absorbs all that it buys."""

_DIED_OUT = 1e-16
"""A round this small beside the first no longer changes a double."""
_EXPLODED = 1e12
"""A round this large beside the first shows that the series diverges."""
_MAX_ROUNDS = 10_000
"""Enough for inputs of 99.6% of output."""


class Model(ABC):
    """`tables` has one table a region, and `producer_tables` one a producer.

    `home[producer]` is the position of its region. A region's producers stand together.
    """

    def __init__(
        self, tables: tuple[Table, ...], producer_tables: tuple[Table, ...], home: NDArray[np.intp]
    ) -> None:
        self.tables, self.producer_tables, self.home = tables, producer_tables, home
        self.regions: Codes = tuple(table.region for table in tables)
        self.producers: Codes = tuple(table.region for table in producer_tables)
        self.sectors: Codes = tables[0].sectors
        self.output: Array = np.array([table.by_sector("output") for table in producer_tables])

    @abstractmethod
    def inputs_for(self, output: Array) -> Array:
        """`A x` for a stack of outputs."""

    @abstractmethod
    def embodied(self, prices: Array) -> Array:
        """`p A` for a stack of figures per unit: what a unit's inputs carry of them."""

    @abstractmethod
    def inputs_by_buyer(self, output: Array) -> Array:
        """`A_sr x_r`, stacked by the buying region `r`.

        `output` is one `x`, or a stack with an `x` for each selling region `s`.
        """

    @abstractmethod
    def local_coefficients(self, region: int) -> Array:
        """`A_ss`: a region's inputs from itself, as a square matrix over its producers' sectors."""

    @abstractmethod
    def final_use(self, category: str | None = None) -> Array:
        """Final sales stacked by the buying region: of all categories, or of one."""

    @property
    @abstractmethod
    def sales(self) -> Array:
        """Sales for intermediate and final use, stacked by the buying region."""

    @property
    @abstractmethod
    def exports(self) -> Array:
        """Sales to buyers outside the table."""

    @property
    @abstractmethod
    def imported(self) -> Array:
        """Inputs from outside the table per unit of output; 1 where nothing is made."""

    def solve(self, demand: Array) -> Array:
        """`(I - A)^-1 y` for a stack of demands."""
        return neumann_series(demand, self.inputs_for)

    def solve_left(self, coefficients: Array) -> Array:
        """`c (I - A)^-1` for a stack of figures per unit of output."""
        return neumann_series(coefficients, self.embodied)

    def first_arrivals(self, coefficients: Array) -> Array:
        """`Σ_t c_t B_ts B_ss^-1`: what inputs from others carry that has never been in `s`."""
        away = ~self.is_home
        carried = neumann_series(away * coefficients, lambda prices: away * self.embodied(prices))
        return self.at_home(self.embodied(carried))

    def solve_locally(self, demand: Array) -> Array:
        """`L_s y_s` in every region, as if it bought nothing from the others."""
        parts = (inverse @ demand[span].ravel() for span, inverse in self._local_inverses)
        return np.concatenate(list(parts)).reshape(demand.shape)

    def solve_locally_left(self, coefficients: Array) -> Array:
        """`c_s L_s` in every region."""
        parts = (coefficients[span].ravel() @ inverse for span, inverse in self._local_inverses)
        return np.concatenate(list(parts)).reshape(coefficients.shape)

    def per_unit(self, name: str, origin: str | None = None) -> Array:
        """A block's column sums over output, such as those of `value_added`."""
        return ratio([table.by_sector(name, origin) for table in self.producer_tables], self.output)

    @cached_property
    def is_home(self) -> NDArray[np.bool_]:
        """A mask for stacks by region: whether the producer lies in that region."""
        return np.asarray(np.arange(len(self.regions))[:, None] == self.home)[:, :, None]

    def one_region_each(self, values: Array) -> Array:
        """A stack in which each region has its figures, and all others zero."""
        return np.asarray(self.is_home * values)

    def at_home(self, stack: Array) -> Array:
        """Of a stack by region, what each producer has in its region's layer."""
        return stack[self.home, np.arange(len(self.home))]

    def by_region(self, values: Array) -> Array:
        """Amounts by producer, or a stack of them, summed to `[region, sector]`."""
        if len(self.producers) == len(self.regions):
            return values
        return np.add.reduceat(values, [span.start for span in self.spans], axis=-2)

    def mean_by_region(self, values: Array) -> Array:
        """Figures per unit, with the parts of a split country weighted by their output."""
        if len(self.producers) == len(self.regions):
            return values
        weights = np.where(self.by_region(self.output)[self.home] == 0, 1.0, self.output)
        return self.by_region(values * weights) / self.by_region(weights)

    @cached_property
    def spans(self) -> list[slice]:
        """Each region's producers."""
        edges = np.searchsorted(self.home, np.arange(len(self.regions) + 1)).tolist()
        return [slice(edges[at], edges[at + 1]) for at in range(len(self.regions))]

    def line_names(self, span: slice = slice(None)) -> list[str]:
        """For messages: each producer with each sector."""
        return [f"{name} {sector}" for name in self.producers[span] for sector in self.sectors]

    @cached_property
    def _local_inverses(self) -> list[tuple[slice, Array]]:
        return [
            (span, checked_inverse(self.local_coefficients(at), self.line_names(span)))
            for at, span in enumerate(self.spans)
        ]


def neumann_series(first: Array, step: Callable[[Array], Array]) -> Array:
    """`first + step(first) + step(step(first)) + ...`, to the last digit."""
    total, term = first.copy(), first
    size = abs(first).max()
    for _ in range(_MAX_ROUNDS):
        term = step(term)
        total += term
        largest = abs(term).max()
        if largest <= _DIED_OUT * size:
            return total
        if largest > _EXPLODED * size:
            break
    raise NotProductiveError(
        "The interregional model is not productive, so it has no multipliers. Check for sectors "
        "whose inputs exceed their output."
    )
