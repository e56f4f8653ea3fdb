"""A proposed correspondence of two lists of sectors, with the doubts that remain."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ioanalytics.table import Table
from ioanalytics.table.accounts import size_measures
from ioanalytics.table.arrays import Array, Columns, Mask, ratio, shares
from ioanalytics.table.display import as_html
from ioanalytics.table.model import require_table
from ioanalytics.transform.matching.by_meaning import are_placed, by_meaning
from ioanalytics.transform.matching.by_order import by_order
from ioanalytics.transform.matching.codes import code_links
from ioanalytics.transform.matching.isic import places_of
from ioanalytics.transform.matching.names import name_similarity
from ioanalytics.transform.matching.verdict import Clues, Verdict

BESIDE = " | "
"""In a map, what follows this in a group's cell is its name, as a drop-down offers it."""


@dataclass(frozen=True)
class Match:
    """`pairs` has a row for each `code` of the first list and each `group` of the second with it.

    Names and sizes stand beside both, with the `evidence`, and a `doubt` where someone should look.
    `same_economy` is whether the sizes agree as those of a nation and all its provinces do.
    `doubtful_share` is the share of the first's value added in doubtful pairs. For each code in
    doubt, `partners` has all groups, the likeliest first.
    """

    pairs: pd.DataFrame
    same_economy: bool
    doubtful_share: float = 0.0
    partners: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    @property
    def is_sure(self) -> bool:
        return not self.pairs["doubt"].any()

    def _repr_html_(self) -> str:
        caption = f"Proposed pairs; {self.doubtful_share:.0%} of value added is in doubt"
        return as_html(caption, self.pairs)


def match_sectors(first: Table, second: Table) -> Match:
    """Propose which sectors of two tables go together; of a supply-use table, its industries.

    Names are placed on ISIC by a lexicon, so the lists may be in two languages. Codes that overlap
    (ISIC, NACE, NAICS), the order, and shares of value added that agree are further evidence, and
    the only evidence in a language that the lexicon lacks.

    Args:
        first: The table whose codes are to be grouped, mostly the nation's.
        second: The table or accounts with the other list.

    Returns:
        A `Match`, whose `pairs` can go to `spread_accounts`. Check their column `doubt` first.

    >>> from ioanalytics import table_from_frames
    >>> nation = pd.Series({"A01": 5.0, "C10T12": 20, "C13T33": 25, "G": 50})
    >>> provinces = pd.Series({"A": 5.0, "C": 45, "45-47": 50})
    >>> both = (table_from_frames("X", 2020, value_added=v) for v in (nation, provinces))
    >>> match_sectors(*both).pairs["group"].tolist()
    ['A', 'C', 'C', '45-47']
    """
    require_table(first, second)
    is_turned = len(first.sectors) < len(second.sectors)
    fine, coarse = (second, first) if is_turned else (first, second)
    figure, sizes = _common_sizes(fine, coarse)
    both_shares = sizes and (shares(sizes[0], axis=0), shares(sizes[1], axis=0))
    clues = Clues(
        code_links(fine.sectors, coarse.sectors), name_similarity(fine, coarse), both_shares
    )
    found = by_order(clues)
    places = places_of(fine), places_of(coarse)
    if are_placed(*places):
        found = by_meaning(*places, clues, found)

    if is_turned:
        found = found.turned()
        sizes = sizes and sizes[::-1]
    partners = {
        first.sectors[row]: tuple(second.sectors[at] for at in np.argsort(-found.chances[row]))
        for row in np.flatnonzero((found.doubts != "").any(axis=1))
    }
    share = _doubtful_share(found.doubts != "", found.links, first, second)
    pairs = _described(found, first, second, figure, sizes)
    return Match(pairs, bool(np.isfinite(found.spread)), share, partners)


def _common_sizes(fine: Table, coarse: Table) -> tuple[str, tuple[Array, Array] | None]:
    ours, theirs = size_measures(fine), size_measures(coarse)
    for figure in ("value_added", "output", "employment"):
        sizes = np.nan_to_num(ours[figure].col_sums()), np.nan_to_num(theirs[figure].col_sums())
        if sizes[0].sum() > 0 and sizes[1].sum() > 0:
            return figure, sizes
    return "value_added", None


def _doubtful_share(doubtful: Mask, links: Mask, first: Table, second: Table) -> float:
    """Of the first list. Of a line with several partners, only the doubtful ones' part counts."""
    ours, theirs = _own_shares(first), _own_shares(second)
    is_part = links.sum(axis=1, keepdims=True) > 1
    sizes = np.where(is_part, np.minimum.outer(ours, theirs), ours[:, None])
    return float(np.minimum((sizes * doubtful).sum(axis=1), ours).sum())


def _own_shares(table: Table) -> Array:
    """Without sizes, all lines count alike."""
    _, sizes = _common_sizes(table, table)
    weights = abs(sizes[0]) if sizes else np.ones(len(table.sectors))
    return ratio(weights, weights.sum())


def _described(
    found: Verdict, first: Table, second: Table, figure: str, sizes: tuple[Array, Array] | None
) -> pd.DataFrame:
    ours, theirs = np.nonzero(found.links)
    columns: Columns = {}
    for side, (key, prefix, table, places) in enumerate(
        [("code", "", first, ours), ("group", "group_", second, theirs)]
    ):
        codes = [table.sectors[at] for at in places]
        labels = (table.sector_labels.get(code) or () for code in codes)
        columns[key] = codes
        columns[f"{prefix}name"] = [" / ".join(filter(None, label)) for label in labels]
        columns[f"{prefix}{figure}"] = list(sizes[side][places]) if sizes else [np.nan] * len(codes)
    columns["evidence"] = found.evidence[ours, theirs].tolist()
    columns["doubt"] = found.doubts[ours, theirs].tolist()
    return pd.DataFrame(columns)
