"""A region's share of each national sector, as a finer indicator such as jobs shows it."""

from collections.abc import Sequence

import numpy as np

from ioanalytics.table import Table
from ioanalytics.table.accounts import size_measures
from ioanalytics.table.arrays import Array, ratio
from ioanalytics.table.errors import InputError
from ioanalytics.table.meaning import in_unit_of


def shares_by_indicator(region: str, indicator: Sequence[Table], national: Table) -> Array:
    """By national sector, the region's indicator over the nation's, or else over the regions' sum.

    Only the proportions among the shares matter. A sector of which the indicator says nothing has
    the region's mean share.
    """
    own = next(table for table in indicator if table.region == region)
    measure = next(name for name, block in size_measures(own).items() if block.rows)

    def line(table: Table) -> Array:
        return np.maximum(size_measures(table)[measure].on(cols=national.sectors).col_sums(), 0)

    whole = line(national)
    if not whole.any():
        if len(indicator) == 1:
            raise InputError(
                f"The indicator is of {region} alone, and {national.title} has no {measure} to "
                "compare it with. Give it for all regions."
            )
        whole = np.nansum([line(in_unit_of(table, own)[0]) for table in indicator], axis=0)
    is_known = (whole > 0) & ~np.isnan(line(own)) & np.isin(national.sectors, own.sectors)
    mean = ratio(line(own)[is_known].sum(), whole[is_known].sum())
    return np.where(is_known, ratio(line(own), whole), mean)
