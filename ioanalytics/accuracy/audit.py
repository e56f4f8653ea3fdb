"""Estimated provinces held against what they were made from."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ioanalytics.table import Note, Table
from ioanalytics.table.accounts import size_measures
from ioanalytics.table.arrays import Codes, Mask, marked, ratio
from ioanalytics.table.errors import amount, listed
from ioanalytics.table.meaning import in_unit_of
from ioanalytics.table.precision import LAST_DIGIT

MOST_GAP_TO_NATION = 0.1
"""Honest sources differ by less than this share: China's provinces are 9% above its output."""

Groups = list[tuple[Codes, Codes]]
"""Sectors of the accounts, each time with the national ones that must add up to the same."""


class Moved(NamedTuple):
    """A published figure that the result does not have."""

    figure: str
    sectors: Codes
    published: float
    found: float

    def __str__(self) -> str:
        figure = self.figure.replace("_", " ")
        return (
            f"{figure} of {listed(self.sectors, 3)} is {amount(self.published)} in the accounts "
            f"and {amount(self.found)} in the result"
        )


def linked_groups(links: Mask, ours: Codes, theirs: Codes) -> Groups:
    """The smallest groups that the links between two lists of sectors hold together."""
    groups, is_open = [], np.ones(len(ours), dtype=bool)
    while is_open.any():
        members = np.arange(len(ours)) == np.argmax(is_open)
        while (
            grown := members | links[:, links[members].any(axis=0)].any(axis=1)
        ).sum() > members.sum():
            members = grown
        groups.append(
            (tuple(marked(ours, members)), tuple(marked(theirs, links[members].any(axis=0))))
        )
        is_open &= ~members
    return groups


def moved_figures(
    published: Table, result: Table, groups: Groups, figures: Sequence[str]
) -> list[Moved]:
    """Those of the accounts' `figures` that the result does not add up to, withheld ones aside."""
    given, found = size_measures(published), size_measures(in_unit_of(result, published)[0])
    moved = []
    for figure in (figure for figure in figures if given[figure].rows):
        ours = dict(zip(published.sectors, given[figure].col_sums().tolist(), strict=True))
        theirs = dict(zip(result.sectors, found[figure].col_sums().tolist(), strict=True))
        allowed = LAST_DIGIT * np.nansum(abs(given[figure].values))
        for codes, national in groups:
            stated, made = sum(ours[code] for code in codes), sum(theirs[code] for code in national)
            if abs(stated - made) > allowed:
                moved.append(Moved(figure, codes, stated, made))
    return moved


def gap_to_nation_notes(provinces: Sequence[Table], nation: Table) -> list[Note]:
    """A warning if several provinces add up to more or less than their nation, by over a tenth."""
    theirs = size_measures(nation)
    ours = [size_measures(in_unit_of(table, nation)[0]) for table in provinces]
    common = (
        figure
        for figure in ("value_added", "output", "employment")
        if theirs[figure].rows and all(measures[figure].rows for measures in ours)
    )
    if (figure := next(common, None)) is None:
        return []
    together = sum(np.nansum(measures[figure].values) for measures in ours)
    share = float(ratio(together, np.nansum(theirs[figure].values), 1.0))
    if abs(share - 1) <= MOST_GAP_TO_NATION or (share < 1 and len(provinces) == 1):
        return []
    first_cause = (
        "a region that holds others" if share > 1 else "provinces or sectors that are missing"
    )
    text = (
        f"In {nation.year}, the {figure.replace('_', ' ')} of the {len(provinces)} provinces adds "
        f"up to {share:.0%} of the nation's. Likely causes: {first_cause}; another currency of the "
        "same name, such as two kinds of dollar; another price year; or GDP at market prices in "
        "place of value added."
    )
    return [Note("differs-from-nation", text)]


def exports_gap_notes(together: float, national: float, share: float, year: int) -> list[Note]:
    """A warning if provinces that are this `share` of their nation do not export as much as it."""
    reached = float(ratio(together, national, 1.0))
    least = 1 - MOST_GAP_TO_NATION if share >= 1 - MOST_GAP_TO_NATION else 0
    # Provinces that are too large altogether have a warning of their own.
    if least <= reached <= 1 + MOST_GAP_TO_NATION or share > 1 + MOST_GAP_TO_NATION:
        return []
    text = (
        f"In {year}, the provinces' exports abroad add up to {amount(together)}, which is "
        f"{reached:.0%} of the nation's. If they were given, check their unit and whether they "
        "include services. A joint model (`estimate_interregional()`) makes them add up."
    )
    return [Note("exports-differ-from-nation", text)]
