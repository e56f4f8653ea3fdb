"""The nation's exports shared out among its provinces, by what is known of theirs."""

from collections.abc import Sequence

import numpy as np

from ioanalytics.regionalize.exports_abroad import shift_to_meet, total_abroad
from ioanalytics.table import Note, Table
from ioanalytics.table.arrays import Array, Mask, logit, marked, ratio, shares, sigmoid
from ioanalytics.table.errors import amount, listed
from ioanalytics.table.estimate import Estimate
from ioanalytics.table.precision import LAST_DIGIT, NEGLIGIBLE
from ioanalytics.table.trade import by_product, is_listed

_SHARE_LIMITS = (NEGLIGIBLE, 1 - NEGLIGIBLE)
"""The odds of a share of 0 or 1 could not be moved."""
_MOST_ROUNDS = 300
"""Real totals are met in a few dozen; those that cannot be met are given up after these."""
_OTHERS = (0.25, 1.5)
"""Regions without a total export within these factors of their share by output, as in the interval.
Beyond them, the gap lies in the given totals, which may lack services."""
_NOTICEABLE = 0.1
"""Customs and the national table differ by a few percent; a given figure moved more is told."""


def share_exports(
    nation: Table, accounts: Sequence[Table], made: Array, used: Array, method: str
) -> tuple[Array, list[Estimate], list[Note]]:
    """Each region's share of each product's exports, and what those of each region rest on.

    `made` is the regions' shares of output, and `used` the nation's own use of its products. A
    region exports `x · sigmoid(logit(E / X) + a + b)`: `a` meets its total, and `b` the nation's
    exports of the product. Exports given by product stand, as far as the nation's allow.
    """
    exports = nation.by_product("exports", "domestic")
    # Where all or none of a product is exported, there is nothing to choose.
    is_open = (exports > 0) & (used > 0) & made.any(axis=0)
    available = made * (used + exports)
    given = np.full(made.shape, np.nan)
    totals = np.full(len(made), np.nan)
    for at, table in enumerate(accounts):
        given[at] = _listed(table, nation)
        total = total_abroad(table)
        totals[at] = np.nan if total is None else total

    notes = _re_export_notes(given, available, accounts, nation)
    stated, found = np.minimum(given, available), made * exports
    totals -= np.nansum(given - stated, axis=1)
    targets = _scaled_totals(totals, found.sum(axis=1))
    if not (np.isnan(given).all() and np.isnan(totals).all()):
        found[:, is_open] = _balanced(
            available[:, is_open],
            stated[:, is_open],
            exports[is_open],
            targets - found[:, ~is_open].sum(axis=1),
        )
    estimates = [
        _estimate(method, found[at], given[at], totals[at], available[at] * exports > 0)
        for at in range(len(made))
    ]
    notes += _notes(found, stated, totals, accounts)
    return np.where(is_open, shares(found, axis=0), made), estimates, notes


def _listed(accounts: Table, nation: Table) -> Array:
    """Exports abroad by product; NaN where they are not given."""
    abroad = accounts.part("exports").cols_with("abroad")
    lines = by_product(abroad).on(nation.sectors, tuple(marked(abroad.cols, is_listed(abroad))))
    return np.where(np.isnan(lines.values).all(axis=1), np.nan, np.nansum(lines.values, axis=1))


def _scaled_totals(totals: Array, by_output: Array) -> Array:
    """The given totals, scaled to the nation's as far as the regions without one cannot differ."""
    is_given, whole = ~np.isnan(totals), by_output.sum()
    usual = by_output[~is_given].sum()
    others = np.clip(whole - np.nansum(totals), _OTHERS[0] * usual, _OTHERS[1] * usual)
    return totals * ratio(whole - min(others, whole), np.nansum(totals))


def _balanced(available: Array, stated: Array, exports: Array, totals: Array) -> Array:
    """Exports by region and product that meet the nation's, and the `totals` where they can."""
    is_stated = ~np.isnan(stated)
    rest = exports - np.nansum(stated, axis=0)
    room = (available * ~is_stated).sum(axis=0)
    # Stated cells are held, unless the others cannot make up the product's exports.
    is_held: Mask = is_stated & (rest >= 0) & (rest <= room)
    held = np.where(is_held, stated, 0.0)
    size = available * ~is_held
    start = np.where(is_stated, ratio(stated, available), exports / available.sum(axis=0))
    odds = logit(np.clip(start, *_SHARE_LIMITS))
    by_region, by_product = totals - held.sum(axis=1), exports - held.sum(axis=0)
    for _ in range(_MOST_ROUNDS if not np.isnan(totals).all() else 0):
        step = _step(size * sigmoid(odds), size, by_region, axis=1)
        odds += step[:, None]
        odds += _step(size * sigmoid(odds), size, by_product, axis=0)
        odds = np.clip(odds, *logit(_SHARE_LIMITS))
        if abs(step).max() < NEGLIGIBLE:
            break
    shift = shift_to_meet(lambda shift: (size * sigmoid(odds + shift)).sum(axis=0), by_product)
    return held + size * sigmoid(odds + shift)


def _step(exported: Array, size: Array, targets: Array, axis: int) -> Array:
    """The shift of the odds that would meet the targets if all cells had the same odds."""
    wanted, reached = (
        logit(np.clip(ratio(amounts, size.sum(axis=axis)), *_SHARE_LIMITS))
        for amounts in (targets, exported.sum(axis=axis))
    )
    return np.nan_to_num(wanted - reached)


def _estimate(method: str, found: Array, given: Array, total: float, could: Mask) -> Estimate:
    if not np.isnan(total):
        return Estimate(method, abroad_basis="total", unsupported_share=0.0)
    is_unknown = np.isnan(given)
    if not is_unknown.all() and not (is_unknown & could).any():
        return Estimate(method, abroad_basis="published", unsupported_share=0.0)
    return Estimate(method, unsupported_share=float(ratio(found[is_unknown].sum(), found.sum(), 1)))


def _re_export_notes(
    given: Array, available: Array, accounts: Sequence[Table], nation: Table
) -> list[Note]:
    is_above = given > available * (1 + LAST_DIGIT)
    cells = (f"{nation.sectors[i]} in {accounts[r].region}" for r, i in np.argwhere(is_above))
    text = (
        f"The given exports of {listed(cells)} are above output, by "
        f"{amount((given - available)[is_above].sum())}. That excess is taken as re-exports, and "
        "left out of the provinces' own exports. Customs often count goods at the border post."
    )
    return (
        [Note("exports-above-output", text).touching((given - available)[is_above], given)]
        if is_above.any()
        else []
    )


def _notes(found: Array, stated: Array, totals: Array, accounts: Sequence[Table]) -> list[Note]:
    is_stated = ~np.isnan(stated)
    is_silent = np.isnan(totals) & ~is_stated.any(axis=1)
    if is_silent.all():
        return [
            Note(
                "exports-by-output",
                "Exports abroad are allocated to the provinces in proportion to their output.",
            )
        ]
    regions = [table.region for table in accounts]
    text = "Exports abroad follow the accounts, scaled to the nation's for each product."
    if silent := marked(regions, is_silent[: len(regions)]):
        text += (
            f" The accounts of {listed(silent)} give no exports, so these provinces share the "
            "rest in proportion to their output."
        )
    notes = [Note("exports-from-accounts", text)]
    given = np.where(np.isnan(totals), np.nansum(stated, axis=1), totals)
    kept = np.where(np.isnan(totals), (found * is_stated).sum(axis=1), found.sum(axis=1))
    if (is_moved := abs(kept - given) > _NOTICEABLE * given + LAST_DIGIT * found.sum()).any():
        moves = (
            f"{regions[at]} from {amount(given[at])} to {amount(kept[at])}"
            for at in np.flatnonzero(is_moved)
        )
        text = (
            "To agree with the nation's exports and the provinces' output, the given exports "
            f"abroad were changed by over {_NOTICEABLE:.0%}: {listed(moves, 3)}. Check their unit "
            "and year, and whether they include services."
        )
        notes.append(Note("exports-total-unmet", text).touching((kept - given)[is_moved], found))
    return notes
