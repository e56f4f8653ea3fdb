"""How open a region is, where its accounts give its total imports."""

import numpy as np

from ioanalytics.table import Table
from ioanalytics.table.arrays import Array, ratio
from ioanalytics.table.block import Block
from ioanalytics.table.categories import ALL_PRODUCTS, role
from ioanalytics.table.trade import stated_totals

_SHARE_LIMITS = (1e-6, 0.98)
"""The odds of a share of 0 or 1 could not be moved."""

_WIDEST_SHIFT = 3.0
"""Of the logarithm of the odds, so by a factor of 20 either way."""

_TRUST = 0.75
"""The share of the shift that is used, since a region's imports also reflect its trade balance."""

_HALVINGS = 30
"""These find the shift to eight decimals."""


def total_imports(accounts: Table) -> float | None:
    """From everywhere: as stated, or else exports and final use less value added."""
    if accounts.kind != "accounts" or accounts.has_missing:
        return None
    if (stated := trade_total(accounts, "imports")) is not None:
        return stated
    exports, final = trade_total(accounts, "exports"), accounts.part("final")
    is_all = {"households", "capital"} <= set(map(role, final.cols)) or "unspecified" in final.cols
    if exports is None or not is_all or not accounts.has("value_added"):
        return None
    income = accounts.by_sector("value_added").sum() + accounts.by_sector("product_taxes").sum()
    return float(exports + final.values.sum() - income)


def opened_to(
    imports: float, local: Array, most: Array, made: Array, final: Array, output: Array
) -> tuple[Array, float]:
    """Local flows whose odds are shifted towards these total `imports`, and the shift used.

    `most` is what could be local, `made` the nationally made inputs, and `final` the final use of
    nationally made products. Imports are implied as `Σx - ΣZ - Σ local final use`.
    """
    share = np.clip(ratio(local, most), *_SHARE_LIMITS)

    def shifted(shift: float) -> Array:
        odds = share / (1 - share) * np.exp(shift)
        flows = most * odds / (1 + odds)
        return np.asarray(flows * np.minimum(ratio(output, flows.sum(axis=1)), 1)[:, None])

    def implied(shift: float) -> float:
        sold = shifted(shift).sum(axis=1)
        local_final = np.minimum(final * ratio(sold, made.sum(axis=1)), output - sold)
        return float(output.sum() - sold.sum() - local_final.sum())

    low, high = -_WIDEST_SHIFT, _WIDEST_SHIFT
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if implied(middle) > imports else (low, middle)
    return shifted(_TRUST * low), _TRUST * low


def is_at_limit(shift: float) -> bool:
    """Whether the imports lay beyond what any shift of the odds can give."""
    return bool(np.isclose(abs(shift), _TRUST * _WIDEST_SHIFT, rtol=1e-3))


def trade_total(accounts: Table, name: str) -> float | None:
    """Trade with all partners, if its total is stated."""
    block = accounts.part(name)
    totals = Block.row(ALL_PRODUCTS, block.cols, stated_totals(block)).used_cols()
    partners = set(map(role, totals.cols))
    if "outside" in partners:
        return float(totals.cols_with("outside").values.sum())
    return float(totals.values.sum()) if {"abroad", "regions"} <= partners else None
