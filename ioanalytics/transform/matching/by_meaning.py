"""Partners by what the sectors are, with order, codes and sizes as further evidence."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ioanalytics.table.arrays import Array, Mask, shares
from ioanalytics.transform.matching import paths
from ioanalytics.transform.matching.chain import smoothed
from ioanalytics.transform.matching.isic import Places, overlap
from ioanalytics.transform.matching.verdict import SAME_NAME, SIMILAR, Clues, Verdict

_MOSTLY_PLACED = 0.6
"""The lexicon knows the language of a list if it places this share of its lines."""
_SHARED_WORDS = 0.5
"""What the words that two names share count beside their place in ISIC."""
_WORDS_APART = 0.3
"""What is left of that between two different activities, which share words such as "services"."""
_EQUAL_NAMES = 3.0
"""What equal names add."""
_WORDS_WITHIN = 10.0
"""The odds of equal names among lines of one activity, which only words tell apart."""
_MISLEADING = 0.005
"""A line's words point away from its partner about this often."""
_ALIGNED_ODDS = 10
"""In favour of a pair that codes and sizes alone leave in no doubt; more if sizes agree closely."""
_SURE = 0.9
"""A line is in doubt if its partners have less than this chance."""
_SOME_OVERLAP, _TELLING = 0.05, 0.5
"""Scores that count as evidence, and that would settle a line alone."""
_PART = 0.3
"""A line is in doubt if so much of what its name says lies with other partners."""
_RIVAL = 0.1
"""Where no partner holds a line firmly, another that holds this much of it is a doubt."""
_IN_ORDER = 0.8
"""Two lists are in one order if this share of lines follows it."""
_LEAST_SPREAD = 0.03
"""Sizes are never trusted more than this, so that they do not overrule plain words."""
_WIDE_SPREAD = 0.25
"""Shares that typically differ by more are not of one economy, and contradict nothing."""
_SWEEPS = 3


class _Side(NamedTuple):
    """From each line of one list to each of the other."""

    overlap: Array
    chances: Array


def are_placed(*lists: Places) -> bool:
    return all(places.claims.any(axis=1).mean() >= _MOSTLY_PLACED for places in lists)


def by_meaning(fine: Places, coarse: Places, clues: Clues, aligned: Verdict) -> Verdict:
    """Each finer line gets its likeliest partner, and so does a coarser one that none chose."""
    coded = fine.coded.astype(int) @ coarse.coded.T > 0
    confirmed = aligned.links & (aligned.doubts == "")
    odds = 1 + confirmed * max(_ALIGNED_ODDS, 1 / aligned.spread**2)
    forth = _side(fine, coarse, clues.names, odds)
    back = _side(coarse, fine, clues.names.T, odds.T)
    chances = forth.chances
    links = _links(chances, back.chances, coded)
    if clues.shares:
        chances = _weighed_by_size(chances, links, *clues.shares)
        links = _links(chances, back.chances, coded)

    evidence, doubts = np.full((2, *links.shape), "", dtype=object)
    gaps, contradicted = _size_gaps(links, clues)
    is_plain = np.maximum(forth.overlap, back.overlap.T) >= _SURE
    is_astray = _astray(chances.argmax(axis=1))[:, None] & ~is_plain
    firm = overlap(fine, coarse, firmly=True)
    elsewhere = (firm * ~links).sum(axis=1)
    is_vague = (firm.sum(axis=1) < _TELLING) & ((forth.overlap * ~links).max(axis=1) >= _RIVAL)
    is_pooled = np.outer(links.sum(axis=1) > 1, links.sum(axis=0) > 1)
    is_overruled = confirmed.any(axis=1) & ~(confirmed & links).any(axis=1)
    for row, col in np.argwhere(links):
        shared = max(forth.overlap[row, col], back.overlap[col, row])
        is_named = shared >= _SOME_OVERLAP or clues.names[row, col] >= SIMILAR
        is_sized = gaps[row] < _LEAST_SPREAD or (confirmed[row, col] and aligned.spread < np.inf)
        found = {"codes": coded[row, col], "names": is_named, "sizes": is_sized}
        evidence[row, col] = ", ".join(kind for kind, is_there in found.items() if is_there)
        is_chosen = col == chances[row].argmax()
        chance = chances[row] @ links[row] if is_chosen else back.chances[col] @ links[:, col]
        is_same = clues.names[row, col] >= SAME_NAME or _words_decide(
            clues.names[row], forth.overlap[row], col
        )
        is_settled = is_same or (is_sized and confirmed[row, col])
        reasons = {
            "matched by position only: the names and sizes do not confirm it": not any(
                found.values()
            ),
            "a code suggests another partner": coded[row].any(),
            "another partner is likely too": chance < _SURE,
            "the sizes suggest another partner": is_overruled[row] and aligned.spread < np.inf,
            "the sizes disagree": contradicted[row],
            "both sectors have other partners too, so only their sum is matched": is_pooled[
                row, col
            ]
            and shared < _SURE,
            "part of this sector may belong to another partner": elsewhere[row] >= _PART
            and not is_settled,
            "only a general word links the names, and it fits another partner too": is_vague[row]
            and not (is_same or is_sized),
            "the order of the two lists suggests another partner": is_astray[row, col]
            and not is_settled,
        }
        if not coded[row, col]:
            doubts[row, col] = next((reason for reason, holds in reasons.items() if holds), "")
    return Verdict(links, evidence, doubts, chances, aligned.spread)


def _words_decide(names: Array, shared: Array, partner: int) -> bool:
    """Whether no other line is nearer in activity, and this one is far nearest in words."""
    others = np.delete(names, partner).max(initial=0)
    return bool(shared[partner] >= _SURE * shared.max() and names[partner] - others >= _TELLING)


def _astray(partners: NDArray[np.intp]) -> Mask:
    """The lines whose partner lies outside those of both neighbours, in a list that is in order."""
    around = np.pad(partners, 1, mode="edge")
    before, after = around[:-2], around[2:]
    is_astray = (before <= after) & ((partners < before) | (partners > after))
    return np.asarray(is_astray & ((partners >= before).mean() >= _IN_ORDER))


def _side(ours: Places, theirs: Places, names: Array, odds: Array) -> _Side:
    shared = overlap(ours, theirs)
    are_apart = np.outer(ours.claims.any(axis=1), theirs.claims.any(axis=1)) & (
        shared < _SOME_OVERLAP
    )
    worded = _SHARED_WORDS * names * np.where(are_apart, _WORDS_APART, 1)
    score = shared + worded + _EQUAL_NAMES * (names >= SAME_NAME)
    # A faint score says little, even if it is the line's best.
    best = np.maximum(score.max(axis=1, keepdims=True), _TELLING)
    likelihood = score**2 + _MISLEADING * best / score.shape[1]
    within = _WORDS_WITHIN ** (names * (shared > _SOME_OVERLAP))
    return _Side(shared, smoothed(likelihood * odds * within))


def _links(forth: Array, back: Array, coded: Mask) -> Mask:
    links = coded.copy()
    open_rows = np.flatnonzero(~links.any(axis=1))
    links[open_rows, forth[open_rows].argmax(axis=1)] = True
    open_cols = np.flatnonzero(~links.any(axis=0))
    links[back[open_cols].argmax(axis=1), open_cols] = True
    return links


def _groups(links: Mask) -> tuple[Mask, Mask]:
    """For each group of linked lines, its members in both lists."""
    from scipy.sparse.csgraph import connected_components  # Slow to import, and seldom needed.

    count, of_coarse = connected_components(links.T.astype(int) @ links, directed=False)
    coarse = of_coarse == np.arange(count)[:, None]
    return np.asarray(coarse.astype(int) @ links.T > 0), coarse


def _weighed_by_size(chances: Array, links: Mask, ours: Array, theirs: Array) -> Array:
    """Each line in turn is tried in every group, while the others stay where they are."""
    fine, coarse = _groups(links)
    owners, wanted, weighed = fine.argmax(axis=0), coarse @ theirs, chances.copy()
    spread = max(float(np.median(abs(paths.size_gap(fine @ ours, wanted)))), _LEAST_SPREAD)
    for at in list(np.flatnonzero(links.sum(axis=1) == 1)) * _SWEEPS:
        others = np.bincount(owners, ours, len(wanted)).astype(float)
        others[owners[at]] -= ours[at]
        within, without = (
            paths.log_density(paths.size_gap(sums, wanted), spread)
            for sums in (others + ours[at], others)
        )
        weighed[at] = shares(chances[at] * (np.exp(within - without) @ coarse), axis=0)
        owners[at] = coarse[:, weighed[at].argmax()].argmax()
    return weighed


def _size_gaps(links: Mask, clues: Clues) -> tuple[Array, Mask]:
    """For each finer line, how far the shares of its group are apart, and whether too far."""
    if not clues.shares:
        return np.full(len(links), np.inf), np.zeros(len(links), dtype=bool)
    fine, coarse = _groups(links)
    ours, theirs = fine @ clues.shares[0], coarse @ clues.shares[1]
    gaps = abs(paths.size_gap(ours, theirs))
    # A size of 0 is mostly one that was withheld.
    are_given = (ours != 0) & (theirs != 0)
    contradicted = paths.contradict(ours, theirs) & are_given & (np.median(gaps) < _WIDE_SPREAD)
    return gaps @ fine, contradicted @ fine
