"""Two lists of sectors cut into pairs of groups, by their codes, shared words and sizes."""

from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
import pandas as pd

from ioanalytics.table.arrays import Array, Mask, ratio, shares
from ioanalytics.transform.matching import paths
from ioanalytics.transform.matching.verdict import SAME_NAME, SIMILAR, Clues, Verdict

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

_SURE = 0.95
"""A border between groups stands if it has this probability; else both are in doubt."""

_ENOUGH_EVIDENCE = 6.0
"""In logarithms, the odds against two lists having nothing to do with each other. Random sizes
reach half of this once in some hundred trials."""

_AGREEING_SPREADS = 4
"""Shares agree if they are within so many spreads."""

_MOST_ASSIGNMENTS = 1000
"""A tangled group is searched for an exact division only if it has so few, or chance finds one."""


class _SizeAgreement(NamedTuple):
    evidence: float
    spread: float
    order: list[int]
    weights: Array


class _Group(NamedTuple):
    fine: list[int]
    coarse: list[int]
    is_unsure: bool = False


def by_order(clues: Clues) -> Verdict:
    """Needs no lexicon, since sizes that agree align lists in any language. Order alone is never
    enough."""
    steps = paths.steps_for(*clues.names.shape)
    clues, fit = _best_fit(steps, clues)
    groups = _groups(steps, clues, fit)
    links = np.zeros_like(clues.codes)
    evidence, doubts = np.full((2, *links.shape), "", dtype=object)
    for group in groups:
        within = np.ix_(group.fine, group.coarse)
        links[within] = True
        evidence[within], doubts[within] = _evidence(group, clues, fit), _doubt(group, clues, fit)
    distance = abs(np.arange(links.shape[1]) - links.argmax(axis=1, keepdims=True))
    chances = shares(links + clues.names + 1 / (1 + distance), axis=1)
    spread = fit.spread if fit.spread < _SPREADS[-1] else np.inf
    return Verdict(links, evidence, doubts, chances, spread)


def _best_fit(steps: paths.Steps, clues: Clues) -> tuple[Clues, _SizeAgreement]:
    """Codes count unless they make names and sizes harder to explain, as two classifications do."""
    without = clues._replace(codes=np.zeros_like(clues.codes))
    plain = _fit(steps, without)
    if not clues.codes.any():
        return without, plain
    coded = _fit(steps, clues)
    codes_alone = _fit(steps, Clues(clues.codes, np.zeros_like(clues.names), None))
    explained = coded.evidence - codes_alone.evidence
    is_worse = plain.evidence >= _ENOUGH_EVIDENCE and explained < plain.evidence / 2
    return (without, plain) if is_worse else (clues, coded)


def _fit(steps: paths.Steps, clues: Clues) -> _SizeAgreement:
    """The order of the finer list, and the spread of sizes, that explain the clues best."""
    prior = paths.prior(steps)
    chance = paths.total_weight(steps, prior)
    by_codes, by_names = 1 + _CODE_ODDS * clues.codes, np.exp(_NAME_SHARPNESS * clues.names)
    has_words = clues.codes.any() or (clues.names >= SIMILAR).any()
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


def _orders(clues: Clues) -> list[list[int]]:
    """The finer list as it stands, and sorted by where its codes and names point."""
    links = _firm_links(clues)
    given = list(range(len(links)))
    pointing = ratio(links @ np.arange(links.shape[1]), links.sum(axis=1), np.nan)
    places = pd.Series(pointing).ffill().fillna(-1).tolist()
    by_links = sorted(given, key=places.__getitem__)
    return [given] if by_links == given else [given, by_links]


def _groups(steps: paths.Steps, clues: Clues, fit: _SizeAgreement) -> list[_Group]:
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
        for (top, left), (bottom, right) in pairwise(path[start : end + 1]):
            whole = _Group(fit.order[top:bottom], list(range(left, right)), end - start > 1)
            groups += _divided(whole, clues, fit)
    return groups


def _firm_links(clues: Clues) -> Mask:
    return np.asarray(clues.codes | (clues.names >= SAME_NAME))


def _is_firm_border(links: Mask, row: int, col: int) -> bool:
    """Whether the four sectors beside a border have links, and no link at all crosses it."""
    if not (0 < row < links.shape[0] and 0 < col < links.shape[1]):
        return False
    are_linked = (
        links[row - 1 : row + 1].any(axis=1).all() and links[:, col - 1 : col + 1].any(axis=0).all()
    )
    return bool(are_linked and not (links[:row, col:].any() or links[row:, :col].any()))


def _divided(group: _Group, clues: Clues, fit: _SizeAgreement) -> list[_Group]:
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


def _shares_of(group: _Group, clues: Clues) -> tuple[Array, Array]:
    assert clues.shares is not None
    return clues.shares[0][group.fine].sum(), clues.shares[1][group.coarse].sum()


def _gap(group: _Group, clues: Clues) -> float:
    return float(paths.size_gap(*_shares_of(group, clues)))


def _sizes_agree(group: _Group, clues: Clues, fit: _SizeAgreement) -> bool:
    return fit.spread < _SPREADS[-1] and abs(_gap(group, clues)) <= _AGREEING_SPREADS * fit.spread


def _evidence(group: _Group, clues: Clues, fit: _SizeAgreement) -> str:
    within = np.ix_(group.fine, group.coarse)
    found = {
        "codes": clues.codes[within].any(),
        "names": (clues.names[within] >= SIMILAR).any(),
        "sizes": _sizes_agree(group, clues, fit),
    }
    return ", ".join(kind for kind, is_there in found.items() if is_there)


def _doubt(group: _Group, clues: Clues, fit: _SizeAgreement) -> str:
    """Why someone should look at a group; "" if the evidence agrees."""
    within = np.ix_(group.fine, group.coarse)
    supported = clues.codes[within] | (clues.names[within] >= SIMILAR)
    is_placed = supported.any(axis=1).all() and supported.any(axis=0).all()
    if not _evidence(group, clues, fit) or (fit.evidence < _ENOUGH_EVIDENCE and not is_placed):
        return "matched by position only: the names and sizes do not confirm it"
    if group.is_unsure:
        return "it may belong to the next partner in the list"
    if fit.spread < _SPREADS[-1] and paths.contradict(*_shares_of(group, clues)):
        return "the sizes disagree"
    if (clues.codes[group.fine].any(axis=1) & ~clues.codes[within].any(axis=1)).any():
        return "a code suggests another partner"
    has_twin = clues.names[group.fine].max(axis=1) >= SAME_NAME
    if (has_twin & (clues.names[within].max(axis=1) < SIMILAR)).any():
        return "a name suggests another partner"
    if not (is_placed or _sizes_agree(group, clues, fit)):
        return "some of these sectors were matched by position only"
    if len(group.fine) > 1 and len(group.coarse) > 1 and not clues.codes[within].all():
        return "only the sum of these sectors is matched: which goes with which is not known"
    return ""
