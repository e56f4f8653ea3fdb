"""The part of a region's exports that leaves the country.

A table may list its exports to `abroad` and to other `regions` apart, or together as `outside`.
An estimated table keeps the share of `outside` that goes abroad in its `estimate`.
"""

from collections.abc import Sequence

import numpy as np

from ioanalytics.table.arrays import Array, ratio
from ioanalytics.table.block import Block
from ioanalytics.table.categories import role
from ioanalytics.table.estimate import AbroadBasis, Estimate
from ioanalytics.table.model import Table

_SUREST_FIRST: tuple[AbroadBasis, ...] = ("published", "total", "estimated")


def own_exports(table: Table) -> Block:
    """By product and partner; without re-exports, if the table tells them apart."""
    return table.part("exports", "domestic" if table.is_split else "total")


def abroad_shares(table: Table, partners: Sequence[str]) -> Array:
    """The share that goes abroad, by product and partner; NaN where the table cannot tell."""
    known = table.estimate.abroad_shares if table.estimate else {}
    of_outside = np.array([known.get(code, np.nan) for code in table.products])
    found = np.zeros((len(table.products), len(partners)))
    for at, partner in enumerate(map(role, partners)):
        found[:, at] = of_outside if partner == "outside" else partner == "abroad"
    return found


def exports_abroad_of(table: Table) -> Array:
    """By product; NaN where the table cannot tell."""
    exports = own_exports(table)
    abroad = exports.values * abroad_shares(table, exports.cols)
    return np.asarray(np.where(exports.values == 0, 0.0, abroad).sum(axis=1))


def undivided_exports(table: Table) -> Block:
    """By product: the exports to `outside`, and the part of them that goes `abroad`."""
    outside = own_exports(table).cols_with("outside").row_sums()
    abroad = np.where(outside == 0, 0.0, outside * abroad_shares(table, ["outside"])[:, 0])
    return Block(table.products, ("outside", "abroad"), np.column_stack([outside, abroad]))


def with_shares_of(estimate: Estimate, undivided: Block) -> Estimate:
    """The estimate with the shares that a block of `undivided_exports` shows."""
    outside, abroad = undivided.values.T
    pairs = zip(undivided.rows, ratio(abroad, outside).tolist(), strict=True)
    return estimate._replace(abroad_shares={code: s for code, s in pairs if not np.isnan(s)})


def estimate_of_sum(tables: Sequence[Table], weights: Sequence[float]) -> Estimate | None:
    """A sum is an estimate if any of its members is, and only as sure as the least sure."""
    estimates = [table.estimate for table in tables if table.estimate]
    if not estimates:
        return None
    together = Estimate(
        estimates[0].method,
        all(estimate.knows_imports for estimate in estimates),
        max((estimate.abroad_basis for estimate in estimates), key=_SUREST_FIRST.index),
        max(estimate.unsupported_share for estimate in estimates),
    )
    first, *others = (undivided_exports(t) * w for t, w in zip(tables, weights, strict=True))
    return with_shares_of(together, sum(others, first))
