"""The model of estimated provinces, whose expanded matrix is never formed.

The flow of product `i` from region `r` to sector `j` of region `s` is `r`'s share in `s`'s
purchases of `i`, times what `j` uses of `i` there.
"""

from functools import cached_property

import numpy as np

from ioanalytics.analysis.households import spent_by
from ioanalytics.multiregion.interface import Model
from ioanalytics.table import Table
from ioanalytics.table.arrays import Array, ratio, shares
from ioanalytics.table.block import Block

_NATIONAL = ("domestic", "regions")


class FactoredModel(Model):
    """From the provinces' tables, and `trade[product, seller, buyer]`."""

    def __init__(self, tables: tuple[Table, ...], trade: Array) -> None:
        super().__init__(tables, tables, np.arange(len(tables)))
        self._trade = trade
        self._sources = shares(trade, axis=1)
        flows = [[t.part("intermediate", origin).values for origin in _NATIONAL] for t in tables]
        # Nationally made inputs per unit of output, by region, product and buying sector.
        self._technology = ratio(np.sum(flows, axis=1), self.output[:, None, :])

    def inputs_for(self, output: Array) -> Array:
        purchases = self._technology @ output.transpose(1, 2, 0)
        return (self._sources @ purchases.transpose(1, 0, 2)).transpose(2, 1, 0)

    def embodied(self, prices: Array) -> Array:
        purchased = prices.transpose(2, 0, 1) @ self._sources
        return (purchased.transpose(2, 1, 0) @ self._technology).transpose(1, 0, 2)

    def inputs_by_buyer(self, output: Array) -> Array:
        by_seller = np.broadcast_to(output, (len(self.regions), *self.output.shape))
        purchases = self._technology @ by_seller.transpose(1, 2, 0)
        return np.asarray(purchases.transpose(0, 2, 1) * self._sources.T)

    def local_coefficients(self, region: int) -> Array:
        return np.asarray(self._sources[:, region, region, None] * self._technology[region])

    def final_use(self, category: str | None = None) -> Array:
        local, bought = (
            np.array([_of(table.part("final", origin), category) for table in self.tables])
            for origin in _NATIONAL
        )
        return np.asarray(self.one_region_each(local) + self.suppliers * bought[:, None, :])

    @cached_property
    def suppliers(self) -> Array:
        """Each seller's share in what a region buys from the others, stacked by buyer."""
        return shares(self.sales * ~self.is_home, axis=1)

    @property
    def sales(self) -> Array:
        return self._trade.T

    @cached_property
    def exports(self) -> Array:
        blocks = (table.part("exports", "domestic") for table in self.tables)
        return np.array([block.cols_without("regions").row_sums() for block in blocks])

    @cached_property
    def imported(self) -> Array:
        foreign = self.per_unit("intermediate", "abroad") + self.per_unit("imported_inputs")
        return np.where(self.output == 0, 1.0, foreign)


def _of(block: Block, category: str | None) -> Array:
    return (block if category is None else spent_by(block, category)).row_sums()
