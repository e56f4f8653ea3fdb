"""A proposed correspondence of two lists of sectors, with the doubts that remain."""

from dataclasses import dataclass
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
import pandas as pd

from ioanalytics.table import Table
from ioanalytics.table.accounts import size_measures
from ioanalytics.table.arrays import Array, Columns, Mask, ratio, shares
from ioanalytics.transform.matching import paths
from ioanalytics.transform.matching.codes import code_links
from ioanalytics.transform.matching.names import name_similarity

_SPREADS = (0.002, 0.01, 0.03, 0.1, 0.4)
"""How far true groups may differ in share: in one edition, after a revision, in another year or
valuation, and between a province and its nation."""

_CODE_ODDS = 1e7
"""How much likelier two sectors belong together if their codes overlap. No chance agreement of
sizes outweighs this; where codes mislead as a whole, they are set aside."""

_STRAY_NAMES = 0.02
"""A name resembles that of the wrong sector about this often."""

_NAME_SHARPNESS = 8
"""In logarithms, the same for two names that are equal."""

_SIMILAR, _SAME_NAME = 0.25, 0.9
"""Names that share a telling word, and names that differ by little more than spelling."""

_SURE = 0.95
"""A border between groups stands if it has this probability; else they are taken together."""

_MOST_MERGED = 3, 0.05
"""For want of a border, so many sectors of the coarser list, or any that make this share of the
economy, may be taken together. More would lose too much."""

_ENOUGH_EVIDENCE = 6.0
"""In logarithms, the odds against two lists having nothing to do with each other. Random sizes
reach half of this once in some hundred trials."""

_AGREEING_SPREADS = 4
"""Shares agree if they are within so many spreads."""

_CONTRADICTING = np.log(2.5), 0.005
"""Shares contradict a group if they differ by this factor, and by this share of the economy."""

_MOST_ASSIGNMENTS = 1000
"""A tangled group is searched for an exact division only if it has so few, or chance finds one."""


@dataclass(frozen=True)
class Match:
    """`pairs` has a row for each `code` of the first list and each `group` of the second with it.

    Names and sizes stand beside both, with the `evidence`, and a `doubt` where someone should look.
    `same_economy` is whether the sizes agree as those of a nation and all its provinces do.
    """

    pairs: pd.DataFrame
    same_economy: bool

    @property
    def is_sure(self) -> bool:
        return not self.pairs["doubt"].any()


class _Clues(NamedTuple):
    """By sector of the finer list and of the coarser. Shares are None without a common figure."""

    codes: Mask
    names: Array
    shares: tuple[Array, Array] | None


class _SizeAgreement(NamedTuple):
    evidence: float
    spread: float
    order: list[int]
    weights: Array


class _Group(NamedTuple):
    fine: list[int]
    coarse: list[int]
    is_unsure: bool = False


def match_sectors(first: Table, second: Table) -> Match:
    """Propose which sectors of two tables go together; of a supply-use table, its industries.

    The lists are cut into pairs of groups. The evidence is codes that overlap (ISIC, NACE, NAICS),
    names that share words, and shares of value added that agree, as the provinces' sum does with
    the nation's. Order alone is never enough.

    >>> from ioanalytics import table_from_frames
    >>> nation = pd.Series({"A01": 5.0, "C10T12": 20, "C13T33": 25, "G": 50})
    >>> provinces = pd.Series({"A": 5.0, "C": 45, "45-47": 50})
    >>> both = (table_from_frames("X", 2020, value_added=v) for v in (nation, provinces))
    >>> match_sectors(*both).pairs["group"].tolist()
    ['A', 'C', 'C', '45-47']
    """
    is_turned = len(first.sectors) < len(second.sectors)
    fine, coarse = (second, first) if is_turned else (first, second)
    figure, sizes = _common_sizes(fine, coarse)
    both_shares = sizes and (shares(sizes[0], axis=0), shares(sizes[1], axis=0))
    clues = _Clues(
        code_links(fine.sectors, coarse.sectors), name_similarity(fine, coarse), both_shares
    )
    steps = paths.steps_for(len(fine.sectors), len(coarse.sectors))
    clues, fit = _best_fit(steps, clues)

    groups = _groups(steps, clues, fit, may_merge=True)
    if any(_doubt(group, clues, fit) for group in groups):
        # Someone must look anyway, and can then confirm the borders that are only likely.
        groups = _groups(steps, clues, fit, may_merge=False)

    rows = []
    for group in groups:
        evidence = _evidence(group, clues, fit)
        if len(group.fine) > 1 and len(group.coarse) > 1:
            evidence = f"{evidence}; taken together".removeprefix("; ")
        verdict = evidence, _doubt(group, clues, fit)
        places = (
            product(group.coarse, group.fine) if is_turned else product(group.fine, group.coarse)
        )
        rows += [(*place, *verdict) for place in places]
    in_order = sizes[::-1] if sizes and is_turned else sizes
    return Match(
        _described(sorted(rows), first, second, figure, in_order), fit.spread < _SPREADS[-1]
    )


def _common_sizes(fine: Table, coarse: Table) -> tuple[str, tuple[Array, Array] | None]:
    ours, theirs = size_measures(fine), size_measures(coarse)
    for figure in ("value_added", "output", "employment"):
        sizes = np.nan_to_num(ours[figure].col_sums()), np.nan_to_num(theirs[figure].col_sums())
        if sizes[0].sum() > 0 and sizes[1].sum() > 0:
            return figure, sizes
    return "value_added", None


def _best_fit(steps: paths.Steps, clues: _Clues) -> tuple[_Clues, _SizeAgreement]:
    """Codes count unless they make names and sizes harder to explain, as two classifications do."""
    without = clues._replace(codes=np.zeros_like(clues.codes))
    plain = _fit(steps, without)
    if not clues.codes.any():
        return without, plain
    coded = _fit(steps, clues)
    codes_alone = _fit(steps, _Clues(clues.codes, np.zeros_like(clues.names), None))
    explained = coded.evidence - codes_alone.evidence
    is_worse = plain.evidence >= _ENOUGH_EVIDENCE and explained < plain.evidence / 2
    return (without, plain) if is_worse else (clues, coded)


def _fit(steps: paths.Steps, clues: _Clues) -> _SizeAgreement:
    """The order of the finer list, and the spread of sizes, that explain the clues best."""
    prior = paths.prior(steps)
    chance = paths.total_weight(steps, prior)
    by_codes, by_names = 1 + _CODE_ODDS * clues.codes, np.exp(_NAME_SHARPNESS * clues.names)
    has_words = clues.codes.any() or (clues.names >= _SIMILAR).any()
    best = _SizeAgreement(-np.inf, np.inf, [], prior)
    for order in _orders(clues):
        by_words = prior + paths.affinity_evidence(steps, by_names[order], _STRAY_NAMES)
        by_words += paths.affinity_evidence(steps, by_codes[order], 1 / _CODE_ODDS)
        # Where no word helps, as across two languages, even poor sizes propose better than none.
        candidates = [(np.inf, by_words)] if has_words or not clues.shares else []
        if clues.shares:
            ours, theirs = clues.shares[0][order], clues.shares[1]
            candidates += [
                (s, by_words + paths.size_evidence(steps, ours, theirs, s)) for s in _SPREADS
            ]
        for spread, weights in candidates:
            evidence = paths.total_weight(steps, weights) - chance
            if evidence > best.evidence:
                best = _SizeAgreement(evidence, spread, order, weights)
    return best


def _orders(clues: _Clues) -> list[list[int]]:
    """The finer list as it stands, and sorted by where its codes and names point."""
    links = _firm_links(clues)
    given = list(range(len(links)))
    pointing = ratio(links @ np.arange(links.shape[1]), links.sum(axis=1), np.nan)
    places = pd.Series(pointing).ffill().fillna(-1).tolist()
    by_links = sorted(given, key=places.__getitem__)
    return [given] if by_links == given else [given, by_links]


def _groups(
    steps: paths.Steps, clues: _Clues, fit: _SizeAgreement, may_merge: bool
) -> list[_Group]:
    path = paths.best_path(steps, fit.weights)
    chances = paths.cut_chances(steps, fit.weights)
    links = _firm_links(clues)[fit.order]
    sure = [
        at
        for at, place in enumerate(path)
        if chances[place] >= _SURE or _is_firm_border(links, *place)
    ]
    groups = []
    for start, end in pairwise(sure):
        first, last = path[start][1], path[end][1]
        share = abs(clues.shares[1][first:last]).sum() if clues.shares else 1.0
        is_small = may_merge and (last - first <= _MOST_MERGED[0] or share <= _MOST_MERGED[1])
        # What is too large to take together is proposed as it most likely is, with a doubt.
        borders = [path[start], path[end]] if is_small else path[start : end + 1]
        for (top, left), (bottom, right) in pairwise(borders):
            is_unsure = not is_small and end - start > 1
            whole = _Group(fit.order[top:bottom], list(range(left, right)), is_unsure)
            groups += _divided(whole, clues, fit)
    return groups


def _firm_links(clues: _Clues) -> Mask:
    return np.asarray(clues.codes | (clues.names >= _SAME_NAME))


def _is_firm_border(links: Mask, row: int, col: int) -> bool:
    """Whether the four sectors beside a border have links, and no link at all crosses it."""
    if not (0 < row < links.shape[0] and 0 < col < links.shape[1]):
        return False
    are_linked = (
        links[row - 1 : row + 1].any(axis=1).all() and links[:, col - 1 : col + 1].any(axis=0).all()
    )
    return bool(are_linked and not (links[:row, col:].any() or links[row:, :col].any()))


def _divided(group: _Group, clues: _Clues, fit: _SizeAgreement) -> list[_Group]:
    """A tangled group cut into plain ones, if exact sizes allow one way alone, in any order."""
    count = len(group.coarse) ** len(group.fine)
    if not (clues.shares and fit.spread == _SPREADS[0] and 1 < count <= _MOST_ASSIGNMENTS):
        return [group]
    ways = []
    for owners in product(group.coarse, repeat=len(group.fine)):
        pairs = list(zip(group.fine, owners, strict=True))
        parts = [
            group._replace(fine=[f for f, c in pairs if c == at], coarse=[at])
            for at in group.coarse
        ]
        if all(part.fine and abs(_gap(part, clues)) <= fit.spread for part in parts):
            ways.append(parts)
    return ways[0] if len(ways) == 1 else [group]


def _shares_of(group: _Group, clues: _Clues) -> tuple[Array, Array]:
    assert clues.shares is not None
    return clues.shares[0][group.fine].sum(), clues.shares[1][group.coarse].sum()


def _gap(group: _Group, clues: _Clues) -> float:
    return float(paths.size_gap(*_shares_of(group, clues)))


def _sizes_agree(group: _Group, clues: _Clues, fit: _SizeAgreement) -> bool:
    return fit.spread < _SPREADS[-1] and abs(_gap(group, clues)) <= _AGREEING_SPREADS * fit.spread


def _evidence(group: _Group, clues: _Clues, fit: _SizeAgreement) -> str:
    within = np.ix_(group.fine, group.coarse)
    found = {
        "codes": clues.codes[within].any(),
        "names": (clues.names[within] >= _SIMILAR).any(),
        "sizes": _sizes_agree(group, clues, fit),
    }
    return ", ".join(kind for kind, is_there in found.items() if is_there)


def _doubt(group: _Group, clues: _Clues, fit: _SizeAgreement) -> str:
    """Why someone should look at a group; "" if the evidence agrees."""
    within = np.ix_(group.fine, group.coarse)
    supported = clues.codes[within] | (clues.names[within] >= _SIMILAR)
    is_placed = supported.any(axis=1).all() and supported.any(axis=0).all()
    if not _evidence(group, clues, fit) or (fit.evidence < _ENOUGH_EVIDENCE and not is_placed):
        return "little but the order speaks for this"
    if group.is_unsure:
        return "its border with the next group is unsure"
    if fit.spread < _SPREADS[-1]:
        ours, theirs = _shares_of(group, clues)
        if abs(_gap(group, clues)) > _CONTRADICTING[0] and abs(ours - theirs) > _CONTRADICTING[1]:
            return "the sizes disagree"
    if (clues.codes[group.fine].any(axis=1) & ~clues.codes[within].any(axis=1)).any():
        return "a code points to another group"
    has_twin = clues.names[group.fine].max(axis=1) >= _SAME_NAME
    if (has_twin & (clues.names[within].max(axis=1) < _SIMILAR)).any():
        return "a name points to another group"
    if not (is_placed or _sizes_agree(group, clues, fit)):
        return "some of these sectors are here by their order alone"
    return ""


def _described(
    rows: list[tuple[int, int, str, str]],
    first: Table,
    second: Table,
    figure: str,
    sizes: tuple[Array, Array] | None,
) -> pd.DataFrame:
    ours, theirs, evidence, doubts = (list(column) for column in zip(*rows, strict=True))
    columns: Columns = {}
    for side, (key, prefix, table, places) in enumerate(
        [("code", "", first, ours), ("group", "group_", second, theirs)]
    ):
        codes = [table.sectors[at] for at in places]
        labels = (table.sector_labels.get(code) or () for code in codes)
        columns[key] = codes
        columns[f"{prefix}name"] = [" / ".join(filter(None, label)) for label in labels]
        columns[f"{prefix}{figure}"] = list(sizes[side][places]) if sizes else [np.nan] * len(codes)
    return pd.DataFrame(columns | {"evidence": evidence, "doubt": doubts})
