"""Which of the labels that have both a row and a column are totals, and so no sectors."""

from collections.abc import Sequence

import numpy as np

from ioanalytics.table.arrays import Array
from ioanalytics.table.total_lines import is_total_name
from warehouse.readers.multiregion.headings import ROUNDING, subtotals
from warehouse.readers.multiregion.labels import Labels, Pair
from warehouse.readers.vocabulary import is_total, meaning


def without_totals(labels: Labels, values: Array) -> set[Pair]:
    """A name such as `P1` or `Intermediate goods` may be a sector's, so its figures decide."""
    core = {
        (region, code)
        for region, code in labels.core
        if not (is_total([region]) or is_total_name(code))
    }
    rows = labels.rows.pairs[labels.top :]
    codes = list(dict.fromkeys(code for region, code in rows if (region, code) in core))
    if not (doubted := set(filter(_sounds_like_a_total, codes))):
        return core
    regions = {region for region, _ in core}
    sums = {code for code in doubted if any((region, code) not in core for region in regions)}
    codes = [code for code in codes if code not in sums]
    places = {
        code: [at for at, pair in enumerate(rows) if pair[1] == code and pair in core]
        for code in codes
    }
    lines = [values[places[code]].sum(axis=0) for code in codes]
    found = subtotals(lines, lambda whole, _: codes[whole] in doubted, longest=len(codes))
    sums |= {codes[at] for at in found}

    of_sectors = [line for code, line in zip(codes, lines, strict=True) if code not in doubted]
    inputs = np.sum(of_sectors, axis=0)
    buyers = [region if (region, c) in core else "" for region, c in labels.columns.pairs]
    for code in doubted - sums:
        sellers = [rows[at][0] for at in places[code]]
        if _closes_columns(values[places[code]], sellers, buyers[labels.left :], inputs):
            sums.add(code)
    return {pair for pair in core if pair[1] not in sums}


def _sounds_like_a_total(code: str) -> bool:
    named = {meaning(side, [code]) for side in ("rows", "columns")}
    return is_total([code]) or named in ({"output"}, {"intermediate"})


def _closes_columns(
    rows: Array, sellers: Sequence[str], buyers: Sequence[str], inputs: Array
) -> bool:
    """Whether each region's row stands under its own sectors alone, and covers their inputs."""
    is_sector = np.array(buyers) != ""
    is_foreign = is_sector & (np.array(buyers) != np.array(sellers)[:, None])
    covers = rows.sum(axis=0) >= (1 - ROUNDING) * inputs
    return not rows[is_foreign].any() and bool(covers[is_sector].mean() > 1 / 2)
