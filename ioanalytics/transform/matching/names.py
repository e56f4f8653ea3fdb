"""How alike the names of sectors are, in any one language."""

from collections.abc import Sequence

import numpy as np

from ioanalytics.table import Table
from ioanalytics.table.arrays import Array, ratio
from ioanalytics.table.spelling import CHINESE, words

_STEM = 5
"""Words that agree in so many first letters mostly differ by their ending alone."""

_SHORTEST_WORD = 3
"""Shorter ones are articles and conjunctions."""


def name_similarity(first: Table, second: Table) -> Array:
    """From 0 to 1 for each pair of sectors: the cosine of their stems, the rare ones weighing more.

    A sector may have two names, and its code may be one; the best pair of them counts.
    """
    similarities = [
        _cosines(ours, theirs) for ours in names_by_kind(first) for theirs in names_by_kind(second)
    ]
    return np.asarray(np.max(similarities, axis=0))


def names_by_kind(table: Table) -> list[list[str]]:
    """The English names, the local ones, and the codes that are words; "" where there is none."""
    labels = [table.sector_labels.get(code) or (None, None) for code in table.sectors]
    wordy = [code if sum(map(str.isalpha, code)) > len(code) / 2 else "" for code in table.sectors]
    kinds = [[name or "" for name in names] for names in zip(*labels, strict=True)]
    return [*kinds, wordy]


def _stems(name: str) -> set[str]:
    plain = words(name)
    if CHINESE.search(plain):
        return {plain[at : at + 2] for at in range(len(plain) - 1)}
    kept = (word for word in plain.split() if len(word) >= _SHORTEST_WORD and word.isalpha())
    return {word[:_STEM] for word in kept}


def _cosines(ours: Sequence[str], theirs: Sequence[str]) -> Array:
    stems = [_stems(name) for name in (*ours, *theirs)]
    place = {stem: at for at, stem in enumerate(sorted(set().union(*stems)))}
    vectors = np.zeros((len(stems), len(place)))
    for vector, of_name in zip(vectors, stems, strict=True):
        vector[[place[stem] for stem in of_name]] = 1
    vectors *= np.log(1 + len(stems) / vectors.sum(axis=0))
    unit = ratio(vectors, np.linalg.norm(vectors, axis=1, keepdims=True))
    return unit[: len(ours)] @ unit[len(ours) :].T
