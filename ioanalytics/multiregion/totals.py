"""The provinces' output and value added, reconciled with the nation's."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ioanalytics.balance.scaling import scale_to_totals
from ioanalytics.table import Note, Table
from ioanalytics.table.arrays import Array, marked, ratio
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.precision import CANCELLED, NEGLIGIBLE

_VALUE_ADDED_SHARES = (0.01, 0.99)
"""Balancing cannot move a share of exactly 0 or 1."""

_FAR_MOVED = 0.5
"""China's provinces must move by up to a third, to meet the nation in each sector."""
WHOLE_NATION = 0.95
"""Provinces that make less than this share of national output are taken to be only some."""


class Totals(NamedTuple):
    """By region and sector. The last region is the rest of the country if `has_rest`."""

    output: Array
    value_added: Array
    has_rest: bool
    notes: list[Note]


def reconciled(nation: Table, output: Array, added: Array, rest: bool | None) -> Totals:
    """Scale each sector to the nation, or give the remainder to the rest of the country."""
    whole, whole_added = nation.by_sector("output"), nation.by_sector("value_added")
    coverage = output.sum() / whole.sum()
    has_rest = bool(coverage < WHOLE_NATION if rest is None else rest)
    remainder = np.maximum(whole - output.sum(axis=0), 0)
    has_rest = has_rest and bool(remainder.sum() > NEGLIGIBLE * whole.sum())
    notes = []
    if has_rest:
        left = (whole_added - added.sum(axis=0)) * (remainder > 0)
        plausible = (left * whole_added >= 0) & (left <= remainder)
        added = np.vstack([added, np.where(plausible, left, remainder * ratio(whole_added, whole))])
        output = np.vstack([output, remainder])
        text = (
            f"The provinces make {coverage:.1%} of national output. The rest of the country was "
            "added as one more region."
        )
        if spent := marked(nation.sectors, (remainder == 0) & (whole > 0)):
            text += f" It has no output of {listed(spent)}, since the provinces make all of it."
        notes.append(Note("rest-of-country", text))
    if unmade := marked(nation.sectors, (whole > 0) & (output.sum(axis=0) == 0)):
        raise InputError(
            f"No province makes {listed(unmade)}, yet the nation does. If provinces are missing, "
            "pass `rest=True` to gather them in one region."
        )
    factors = ratio(whole, output.sum(axis=0), 1.0)
    scaled = output * factors
    added_factors = ratio(whole_added, added.sum(axis=0), np.nan)
    scaled_added = added * np.where(whole_added == 0, 0.0, added_factors)
    # Scaled on its own, value added could pass output; there it is balanced against costs.
    for at in np.flatnonzero(~(scaled_added <= scaled).all(axis=0) | (added_factors < 0)):
        share = np.clip(ratio(added[:, at], output[:, at]), *_VALUE_ADDED_SHARES)
        share *= np.sign(whole_added[at])
        scaled_added[:, at] = divided(scaled[:, at], share, whole_added[at], nation.sectors[at])
    if not np.allclose(factors, 1):
        text = (
            f"The provinces summed to {output.sum() / whole.sum():.3f} of national output, and "
            f"were scaled to it by {factors.min():.2f} to {factors.max():.2f} by sector."
        )
        notes.append(Note("scaled-to-nation", text))
    if not np.allclose(scaled_added, added):
        text = (
            f"The provinces' value added summed to {ratio(added.sum(), whole_added.sum()):.3f} of "
            "the nation's, and was scaled to it by sector."
        )
        notes.append(Note("value-added-scaled-to-nation", text))
    moved = abs(scaled_added - added)
    is_far = (scaled_added * added < 0) | (moved > _FAR_MOVED * abs(added))
    if is_far.any():
        text = (
            "To add up to the nation, value added in "
            f"{listed(marked(nation.sectors, is_far.any(0)))} was changed by more than half, or "
            "changed its sign. Check those sectors in both files. The view interregional_scaling "
            "has each factor."
        )
        notes.append(Note("differs-from-nation", text).touching(moved[is_far], scaled_added))
    return Totals(scaled, scaled_added, has_rest, notes)


def divided(totals: Array, share: Array, part: float, sector: str) -> Array:
    """A part of each region's total, near `share` of it, that adds up to `part` over regions."""
    start = np.column_stack([share, 1 - share]) * totals[:, None]
    regions: Sequence[str] = [f"region {at + 1} in {sector}" for at in range(len(totals))]
    columns = np.array([part, totals.sum() - part])
    names = [f"the national figure of {sector}", f"the remainder of {sector}"]
    parts = scale_to_totals(start, totals, columns, regions, names, tolerance=CANCELLED).matrix[
        :, 0
    ]
    return np.minimum(parts, totals)
