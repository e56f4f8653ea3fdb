"""Which notes may be shown as one: those that say the same thing of other tables or figures."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher

_WORD = re.compile(r"\b[^\W\d_]+\b")
_LEAST_COMMON_SHARE = 0.75
_ENOUGH_COMMON_WORDS = 14
"""Long lists of names may differ, and then outweigh the sentence around them."""


def kinds_of(notes: Sequence[tuple[str, str]]) -> list[int]:
    """A number for each topic and text. Notes share one if only their names and figures differ.

    A topic alone is too wide: under one of them, a slight doubt would hide a grave one.

    >>> kinds_of([("gap", "Row 4 of N-1 is empty."), ("gap", "Row 9 of N-2 is empty."),
    ...           ("gap", "Half of the regions were left out.")])
    [0, 0, 1]
    """
    firsts: list[tuple[str, list[str]]] = []
    known: dict[tuple[str, ...], int] = {}
    kinds = []
    for topic, text in notes:
        words = _WORD.findall(text)
        if (topic, *words) not in known:
            alike = (
                at
                for at, first in enumerate(firsts)
                if first[0] == topic and _alike(first[1], words)
            )
            known[topic, *words] = kind = next(alike, len(firsts))
            firsts += [(topic, words)] * (kind == len(firsts))
        kinds.append(known[topic, *words])
    return kinds


def _alike(first: list[str], second: list[str]) -> bool:
    runs = SequenceMatcher(None, first, second, autojunk=False).get_matching_blocks()
    common = sum(run.size for run in runs)
    return common >= min(_ENOUGH_COMMON_WORDS, _LEAST_COMMON_SHARE * max(len(first), len(second)))
