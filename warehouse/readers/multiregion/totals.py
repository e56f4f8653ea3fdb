"""Which of the labels that have both a row and a column are totals, and so no sectors."""

from collections.abc import Sequence

import numpy as np

from ioanalytics.table.arrays import Array
from ioanalytics.table.precision import ROUNDING_SHARE
from ioanalytics.table.total_lines import is_total_name
from warehouse.readers.layout.roles import Kind, kind_of, role_in
from warehouse.readers.layout.vocabulary import is_total
from warehouse.readers.multiregion.headings import subtotals
from warehouse.readers.multiregion.labels import GridLabels, Pair


def without_totals(labels: GridLabels, values: Array) -> set[Pair]:
    """A name such as `P1` or `Intermediate goods` may be a sector's, so its figures decide."""
    producers = {
        (region, code)
        for region, code in labels.producers
        if not (is_total([region]) or is_total_name(code))
    }
    rows = labels.rows.pairs[labels.top :]
    codes = list(dict.fromkeys(code for region, code in rows if (region, code) in producers))
    if not (doubted := set(filter(_sounds_like_a_total, codes))):
        return producers
    regions = {region for region, _ in producers}
    sums = {code for code in doubted if any((region, code) not in producers for region in regions)}
    sums |= _totals_by_figures(
        labels, values, producers, [c for c in codes if c not in sums], doubted
    )
    return {pair for pair in producers if pair[1] not in sums}


def _totals_by_figures(
    labels: GridLabels, values: Array, producers: set[Pair], codes: list[str], doubted: set[str]
) -> set[str]:
    """The doubted codes whose rows add up their neighbours, or close each region's columns."""
    rows = labels.rows.pairs[labels.top :]
    places: dict[str, list[int]] = {code: [] for code in codes}
    for at, pair in enumerate(rows):
        if pair in producers and pair[1] in places:
            places[pair[1]].append(at)
    lines = {code: values[places[code]].sum(axis=0) for code in codes}
    found = subtotals(list(lines.values()), lambda whole, _: codes[whole] in doubted)
    sums = {codes[at] for at in found}
    inputs = np.sum([line for code, line in lines.items() if code not in doubted], axis=0)
    buyers = [region if (region, c) in producers else "" for region, c in labels.columns.pairs]
    for code in doubted.intersection(codes) - sums:
        sellers = [rows[at][0] for at in places[code]]
        if _closes_columns(values[places[code]], sellers, buyers[labels.left :], inputs):
            sums.add(code)
    return sums


def _sounds_like_a_total(code: str) -> bool:
    named = {kind_of(role_in(section, [code])) for section in ("rows", "columns")}
    return is_total([code]) or named in ({Kind.OUTPUT}, {Kind.INTERMEDIATE})


def _closes_columns(
    rows: Array, sellers: Sequence[str], buyers: Sequence[str], inputs: Array
) -> bool:
    """Whether each region's row stands under its own sectors alone, and covers their inputs."""
    is_sector = np.array(buyers) != ""
    is_foreign = is_sector & (np.array(buyers) != np.array(sellers)[:, None])
    covers = rows.sum(axis=0) >= (1 - ROUNDING_SHARE) * inputs
    return not rows[is_foreign].any() and bool(covers[is_sector].mean() > 1 / 2)
