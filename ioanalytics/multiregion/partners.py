"""Each partner's share in a country's trade in each product, from whatever its customs know."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from ioanalytics.balance.scaling import scale_to_totals
from ioanalytics.table import Note
from ioanalytics.table.arrays import Array, Codes, marked, ratio, shares
from ioanalytics.table.errors import InputError, amount, listed
from ioanalytics.table.spelling import key, respelled
from ioanalytics.table.total_lines import is_total_name

FLOWS = ("exports", "imports")
_OPEN = 1e-9
"""Every route starts with this share at least, since balancing cannot open a closed one."""
_CUSTOMS_GAP = 0.1
"""Customs and national accounts differ by a few percent, for freight and timing."""


class PartnerTrade(NamedTuple):
    """One direction of trade: `by_product[sector, partner]`, and each partner's `totals`."""

    by_product: Array
    totals: Array


def recorded_trade(
    lines: pd.DataFrame,
    regions: Codes,
    rest: str,
    sectors: Codes,
    groups: Mapping[str, Mapping[str, float]],
) -> tuple[dict[str, PartnerTrade], list[Note]]:
    """From `partner, exports, imports` and optionally `code`, which is empty in a total.

    The codes are the world's `sectors`, or else the national ones that `groups` maps to those.
    """
    if "partner" not in lines or not set(FLOWS) & set(lines.columns):
        raise InputError("The trade needs the columns partner, exports and imports.")
    lines = lines.reindex(columns=["partner", "code", *FLOWS])
    lines = lines[[not _means_all(str(partner)) for partner in lines["partner"]]]
    codes = ["" if pd.isna(code) or _means_all(str(code)) else str(code) for code in lines["code"]]
    partners = [str(partner) for partner in lines["partner"]]
    values = lines[list(FLOWS)].astype(float)
    if (values < 0).any(axis=None) or np.isinf(values).any(axis=None):
        raise InputError("The trade has negative or infinite values. Give imports as positive.")
    stated = values.notna().groupby([np.array(partners), np.array(codes)]).sum()
    if twice := [" ".join(pair).strip() for pair in stated.index[(stated > 1).any(axis=1)]]:
        raise InputError(f"The trade has several lines for {listed(twice)}. Add them up.")

    place, notes = _partner_places(partners, regions, rest)
    weights = _sector_weights(set(codes) - {""}, sectors, groups)
    found = {}
    for flow in FLOWS:
        trade = PartnerTrade(np.zeros((len(sectors), len(regions))), np.zeros(len(regions)))
        for partner, code, value in zip(partners, codes, values[flow].fillna(0), strict=True):
            if not code:
                trade.totals[place[partner]] += value
            for sector, weight in weights.get(code, {}).items():
                trade.by_product[sectors.index(sector), place[partner]] += value * weight
        found[flow] = trade
    return found, notes


def partner_shares(
    flow: str, trade: PartnerTrade, levels: Array, pattern: Array, sectors: Codes, regions: Codes
) -> tuple[Array, list[Note]]:
    """Shares by `[sector, partner]` of the national table's `levels` by sector.

    `pattern` is the rest of the world's trade. It stands in for products without lines, balanced
    to what those with lines leave of the partners' totals.
    """
    found = shares(trade.by_product, axis=1)
    lacking = ~trade.by_product.any(axis=1)
    anywhere = np.maximum(pattern, 0).sum(axis=0) + _OPEN
    found[lacking] = shares(np.maximum(pattern, 0) + _OPEN * shares(anywhere, 0), axis=1)[lacking]
    unknown = lacking & (levels > 0)
    if not unknown.any():
        return found, []
    codes = listed(marked(sectors, unknown))
    share = levels[unknown].sum() / levels[levels > 0].sum()
    left = np.maximum(shares(trade.totals, 0) * levels.sum() - (levels * ~lacking) @ found, 0)
    if not left.any():
        text = (
            f"The trade gives no partners for the {flow} of {codes} ({share:.1%} of all {flow}). "
            "They were assumed to be those of the rest of the world."
        )
        return found, [Note("assumed-partners", text)]
    wanted = shares(left, 0) * levels[unknown].sum()
    start = (found[unknown] + _OPEN) * (wanted > 0)
    balanced = scale_to_totals(start, levels[unknown], wanted, marked(sectors, unknown), regions)
    found[unknown] = shares(balanced.matrix, axis=1)
    text = (
        f"For {codes} ({share:.1%} of all {flow}), {flow} by partner are known only in total. Each "
        "partner's mix of products was assumed to be as in its trade with the rest of the world, "
        "then balanced to the partners' totals and the table's products."
    )
    return found, [Note("assumed-partners", text)]


def coverage_notes(
    flow: str, trade: PartnerTrade, levels: Array, factors: list[float]
) -> list[Note]:
    """A warning if the file is far from the table, in each unit that `factors` converts from."""
    has_totals = trade.totals.any()
    given = (trade.totals if has_totals else trade.by_product).sum()
    held = levels.sum() if has_totals else levels[trade.by_product.any(axis=1)].sum()
    if not given or min(abs(ratio(given * np.array(factors), held) - 1)) <= _CUSTOMS_GAP:
        return []
    text = (
        f"The trade's {flow} add up to {amount(given)}, and the national table's to {amount(held)} "
        "in the world's unit. Only the partners' shares were used, so check that the file has all "
        "partners, and check the exchange rate."
    )
    return [Note("trade-discrepancy", text)]


def _means_all(code: str) -> bool:
    return key(code) in ("", "all", "world", "wld") or is_total_name(code)


def _partner_places(
    partners: list[str], regions: Codes, rest: str
) -> tuple[dict[str, int], list[Note]]:
    known = {key(region): at for at, region in enumerate(regions)}
    known = dict.fromkeys(("row", "rest", "restoftheworld"), regions.index(rest)) | known
    strangers = [code for code in dict.fromkeys(partners) if key(code) not in known]
    if len(strangers) == len(set(partners)):
        raise InputError(
            f"No partner of the trade ({listed(strangers) or 'it has none'}) is a region of the "
            f"world table. Use its codes: {listed(regions, 12)}."
        )
    text = f"Not in the world table, and so counted as {rest}: {listed(strangers, 20)}."
    place = {code: known.get(key(code), regions.index(rest)) for code in partners}
    return place, [Note("unknown-partners", text)] if strangers else []


def _sector_weights(
    codes: set[str], sectors: Codes, groups: Mapping[str, Mapping[str, float]]
) -> dict[str, Mapping[str, float]]:
    of_world: dict[str, Mapping[str, float]] = {code: {code: 1.0} for code in sectors}
    readings = []
    for known in (of_world, groups):
        spelled = respelled(codes, known)
        if all(spelled[code] in known for code in codes):
            readings.append({code: known[spelled[code]] for code in codes})
    if not readings:
        unknown = sorted(codes.difference(sectors, groups)) or sorted(codes.difference(sectors))
        raise InputError(
            f"The trade has the product {listed(unknown)}. Use the world's sectors throughout "
            f"({listed(sectors, 3)}), or else the national table's."
        )
    if readings[0] != readings[-1]:
        raise InputError(
            "The trade's products could be the world's sectors or the national ones, and the map "
            "gives those other meanings. Aggregate the national table first, and leave out "
            "`sectors=`."
        )
    return readings[0]
