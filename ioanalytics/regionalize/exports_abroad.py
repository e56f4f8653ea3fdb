"""How much of what a region sells outside goes abroad. The formula is the same for every method."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from ioanalytics.regionalize.known_trade import KnownTrade, known_trade
from ioanalytics.regionalize.setting import Setting
from ioanalytics.regionalize.tradability import national_exports
from ioanalytics.table import Note, Table
from ioanalytics.table.abroad import own_exports
from ioanalytics.table.arrays import Array, Mask, logit, ratio, shares, sigmoid
from ioanalytics.table.block import Block
from ioanalytics.table.errors import InputError, amount
from ioanalytics.table.estimate import AbroadBasis, Estimate
from ioanalytics.table.precision import LAST_DIGIT, NEGLIGIBLE
from ioanalytics.table.rules import add_block
from ioanalytics.table.trade import by_product, is_listed, stated_totals
from ioanalytics.transform.imports import as_domestic

_WIDEST_SHIFT = 50.0
"""Of the logarithm of the odds. Beyond it, a share is 0 or 1 to the last digit."""
_FEWEST_EXPORTS = 0.005
"""Of what the nation's shares give. China's most closed provinces have several times this."""
_HALVINGS = 55
"""These find the shift to the last digit."""


def total_abroad(accounts: Table) -> float | None:
    """The total exports abroad that accounts state, if any."""
    abroad = accounts.part("exports").cols_with("abroad")
    totals = stated_totals(abroad)
    if not abroad.cols or (is_listed(abroad) & (totals == 0)).all():
        return None
    if (total := float(np.where(totals == 0, np.nansum(abroad.values, axis=0), totals).sum())) < 0:
        raise InputError(f"Total exports abroad are negative ({amount(total)}). Correct the sign.")
    return total


@lru_cache(maxsize=64)
def export_odds(nation: Table) -> Array:
    """The logarithm of the odds that a unit of each product is sold abroad."""
    share = ratio(national_exports(nation), nation.by_sector("output"))
    return logit(np.minimum(share, 1 - NEGLIGIBLE))


def shift_to_meet(reached: Callable[[Array], Array], targets: Array) -> Array:
    """The shifts of some log odds at which the rising function `reached` gives the targets."""
    low, high = np.full(targets.shape, -_WIDEST_SHIFT), np.full(targets.shape, _WIDEST_SHIFT)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        is_short = reached(middle) < targets
        low, high = np.where(is_short, middle, low), np.where(is_short, high, middle)
    return high


def exports_abroad(setting: Setting, exports: KnownTrade, most: Array) -> Array:
    """By product: as given, or else `x · sigmoid(a + logit(E / X))` and at most `most`.

    `a` is 0, unless the accounts give a total for it to meet.
    """
    odds, room = export_odds(setting.nation), np.maximum(most, 0)
    if not np.isfinite(odds).any():
        # A nation that lists no exports says nothing of their mix, so a total follows what is sold.
        odds = logit(np.minimum(ratio(room, setting.output), 1 - NEGLIGIBLE))
    is_given, given = exports.covers("abroad"), exports.values.cols_with("abroad").row_sums()

    def estimated(shift: Array) -> Array:
        return np.minimum(setting.output * sigmoid(odds + shift), room) * ~is_given

    shift: Array = np.full((), 0.0 if setting.nation.has("exports") else -np.inf)
    if (total := total_abroad(setting.accounts)) is not None:
        rest = np.array(total - _listed_abroad(setting, exports))
        if rest <= 0:
            return given
        shift = shift_to_meet(lambda shift: estimated(shift).sum(), rest)
    return given + estimated(shift)


def with_exports_abroad(setting: Setting, table: Table, method: str) -> Table:
    """A method's table with its `estimate`. Its sales outside the region stay as they are."""
    exports = known_trade(setting).exports
    outside = own_exports(as_domestic(table)).row_sums()
    for_regions = exports.values.cols_with("regions").row_sums()
    abroad = exports_abroad(setting, exports, outside - for_regions)
    # Sales to the other regions that are known leave the rest no choice.
    abroad = np.where(exports.covers("regions") & exports.partial, outside - for_regions, abroad)
    share = ratio(abroad, outside)

    total = total_abroad(setting.accounts)
    is_open = ~exports.covers("abroad") & ~exports.covers("regions")
    lists_abroad = is_listed(setting.accounts.part("exports").cols_with("abroad")).any()
    has_own_division = own_exports(table).cols_with("abroad").values[is_open].any()
    if lists_abroad or (has_own_division and total is not None):
        table = _divided(table, share, is_open & ~exports.complete)
    if total is not None:
        table = _against_total(setting, table, total, abroad, exports)

    unsupported = 0.0
    basis: AbroadBasis = "total"
    if total is None:
        could_export = is_open & (setting.output > 0) & np.isfinite(export_odds(setting.nation))
        is_complete = (~is_open).any() and not could_export.any()
        basis = "published" if is_complete else "estimated"
        unsupported = float(ratio(abroad[is_open].sum(), abroad.sum(), 1.0 * (not is_complete)))
    is_unknown = total is None and not setting.nation.has("exports")
    estimate = Estimate(
        method,
        any(note.topic == "total-imports" for note in table.notes),
        basis,
        unsupported,
        {} if is_unknown else dict(zip(setting.sectors, share.tolist(), strict=True)),
    )
    return table.replace(estimate=estimate)


def _listed_abroad(setting: Setting, exports: KnownTrade) -> float:
    """What is given by product, re-exports included."""
    stated = by_product(setting.accounts.part("exports").cols_with("abroad"))
    return float(max(np.nansum(stated.values), exports.values.cols_with("abroad").values.sum()))


def _divided(table: Table, share: Array, products: Mask) -> Table:
    """The exports of some products in the columns `abroad` and `regions`."""
    key = "exports", "domestic" if table.is_split else "total"
    block = own_exports(table)
    moved = block.row_sums() * products
    parts = np.column_stack([moved * share, moved * (1 - share)])
    kept = (block * (1.0 - products)[:, None]).used_cols()
    return table.derive(
        {**table.blocks, key: kept + Block(block.rows, ("abroad", "regions"), parts)}
    )


def _against_total(
    setting: Setting, table: Table, total: float, abroad: Array, exports: KnownTrade
) -> Table:
    """Say where the total was not met. What is above all output can only be re-exports."""
    listed = _listed_abroad(setting, exports)
    reached = listed + abroad[~exports.covers("abroad")].sum()
    text = f"Exports abroad were spread over the products to meet their total of {amount(total)}."
    if abs(reached - total) <= LAST_DIGIT * setting.output.sum():
        return table.derive(
            dict(table.blocks), Note("total-exports", text), *_too_few(setting, total)
        )
    if reached > total:
        text = (
            f"The exports abroad by product add up to {amount(listed)}, which is more than their "
            f"total of {amount(total)}. The total was not used; check both."
        )
        return table.derive(dict(table.blocks), Note("exports-total-unmet", text))
    above_output = max(total - max(setting.output.sum(), reached), 0)
    fate = f"Of the rest, {amount(above_output)} is above all its output and taken as re-exports."
    text = (
        f"Exports abroad are given as {amount(total)}, but this table sells only {amount(reached)} "
        "of exportable products outside the region. "
        f"{fate if above_output else 'The rest was not used.'} Check the unit, and whether customs "
        "counted goods at the border post."
    )
    spread = Block.column(setting.sectors, "abroad", above_output * shares(abroad, axis=0))
    return with_re_exports(
        table, spread, Note("exports-total-unmet", text).touching(total - reached, total)
    )


def _too_few(setting: Setting, total: float) -> list[Note]:
    usual = float(setting.output @ sigmoid(export_odds(setting.nation)))
    text = (
        f"Exports abroad are given as {amount(total)}, and the nation's export shares would give "
        f"{amount(usual)}. The likely cause is a wrong unit."
    )
    return [Note("implausible-size", text)] if 0 < total < _FEWEST_EXPORTS * usual else []


def with_re_exports(table: Table, re_exports: Block, *notes: Note) -> Table:
    """The table with products that are imported from abroad and sold on, by their buyer."""
    blocks = dict(table.blocks)
    additions = {("exports", "abroad" if table.is_split else "total"): re_exports}
    if table.has("imports"):
        additions["imports", ""] = Block.column(table.products, "abroad", re_exports.row_sums())
    for key, block in additions.items() if re_exports.values.any() else ():
        add_block(blocks, key, block)
    return table.derive(blocks, *notes)
