"""Products that nations hardly trade, regions hardly trade."""

import numpy as np

from ioanalytics.table import Table
from ioanalytics.table.abroad import abroad_shares, own_exports
from ioanalytics.table.arrays import Array, logit, ratio, sigmoid
from ioanalytics.transform.imports import as_domestic

ODDS_EXPONENT = 0.75
"""The odds of trading a product between regions grow with this power of its tradability."""
_LIMITS = (0.02, 5.0)
"""No product is taken to be less or more tradable than this, beside the average."""
_NEUTRAL = 0.8
"""At this tradability, the first estimate of sales outside the region stands."""
_SHARE_LIMITS = (0.001, 0.999)
"""The odds of a share of 0 or 1 could not be moved."""
_HALF_LOCAL = 0.4
"""At this tradability, half of a product's final use follows its output, and half income."""


def national_exports(nation: Table) -> Array:
    """What the nation makes and sells abroad, by product."""
    split = as_domestic(nation) if nation.has("imports") else nation
    exports = own_exports(split)
    # A nation has no other regions, so all that it sells outside goes abroad.
    abroad = np.nan_to_num(abroad_shares(split, exports.cols), nan=1.0)
    return np.asarray(np.maximum((exports.values * abroad).sum(axis=1), 0))


def tradability(nation: Table) -> Array:
    """Each product's exports and imports over its output, beside the mean of all products."""
    output = nation.by_sector("output")
    trade = national_exports(nation) + np.maximum(nation.imports().row_sums(), 0)
    openness = np.minimum(ratio(trade, output), 1)
    return np.asarray(np.clip(ratio(openness, openness @ output / output.sum(), 1.0), *_LIMITS))


def sold_outside(left: Array, first_estimate: Array, tradable: Array) -> Array:
    """Of what is `left` of output after local inputs, the part that is sold outside the region."""
    share = np.clip(ratio(first_estimate, left), *_SHARE_LIMITS)
    return left * sigmoid(logit(share) + ODDS_EXPONENT * np.log(tradable / _NEUTRAL))


def used_where_made(tradable: Array) -> Array:
    """The weight of a region's output, against its income, in its share of final use."""
    return np.asarray(1 / (1 + (tradable / _HALF_LOCAL) ** 2))
