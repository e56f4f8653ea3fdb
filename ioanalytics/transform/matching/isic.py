"""Where the lines of a list of sectors lie in ISIC Rev. 4, by their names and their codes."""

import pkgutil
import re
from collections.abc import Sequence
from functools import cache
from importlib import import_module
from typing import NamedTuple

import numpy as np

from ioanalytics.table import Table
from ioanalytics.table.arrays import Array, Mask, shares
from ioanalytics.table.spelling import words
from ioanalytics.transform.matching import lexicon
from ioanalytics.transform.matching.codes import are_line_numbers, stretches
from ioanalytics.transform.matching.names import names_by_kind

_NO_DIVISIONS = (4, 34, 40, 44, 48, 54, 57, 67, 76, 83, 89)
_PARTS = 10
"""Each division is cut into so many groups, as its third digit does."""
_GROUPS = np.array([g for g in range(10, 1000) if g // _PARTS not in _NO_DIVISIONS])
_CODE_UNITS = 1000
"""Of the scale of `stretches`, in one group."""

_BESIDE_A_NARROWER = 0.05
"""What "manufacture" counts in "manufacture of paper"."""
_FAINT_CLAIM = 0.001
"""Less than this does not win an activity, even if no other line claims it."""
_BROAD_CLAIM = 0.02
"""A word such as "services" claims less than this, and holds nothing firmly."""
_OTHER_MANUFACTURING, _MANUFACTURING = "31-33", "10-33"
"""The first takes what no line claims of the second."""
_CODES_AGREE = 0.8
"""Codes are those of ISIC 4 if this share of them agrees with their names."""
_NAME_BESIDE_A_CODE = 0.05
"""A code of ISIC 4 defines its line, and the name only describes it."""

_UNSPACED = re.compile("[\u1100-\u11ff\u3040-\u9fff]")
_ARABIC = re.compile("[\u0600-\u06ff]")
_NEVER = "(?!)"
_BRACKET = re.compile(r"[(（][^()（）]*[)）]?")


class Places(NamedTuple):
    """By line and ISIC group: how firmly the line claims it, and whether a code of ISIC says so."""

    claims: Array
    coded: Mask


class _Stem(NamedTuple):
    text: str
    is_whole: bool
    activities: str


class _Hit(NamedTuple):
    start: int
    end: int
    activities: str


def places_of(table: Table) -> Places:
    """A narrow word claims its activities more firmly than a broad one."""
    named: Array = np.sum([_named(names) for names in names_by_kind(table)], axis=0)
    coded = np.array([_coded(code) for code in table.sectors])
    has_both = coded.any(axis=1) & named.any(axis=1)
    agrees = (coded & (named >= named.max(axis=1, keepdims=True) / _PARTS)).any(axis=1)
    is_isic = has_both.any() and agrees[has_both].mean() >= _CODES_AGREE
    if not is_isic or are_line_numbers(table.sectors):
        return Places(named, np.zeros_like(coded))
    named[coded.any(axis=1)] *= _NAME_BESIDE_A_CODE
    return Places(named + coded, coded)


def overlap(ours: Places, theirs: Places, *, firmly: bool = False) -> Array:
    """For each of our lines, the share of its activities that each of their lines holds."""
    held = theirs.claims / (theirs.claims.sum(axis=0) + (_BROAD_CLAIM if firmly else _FAINT_CLAIM))
    return np.asarray(shares(ours.claims, axis=1) @ held.T)


def share_of_activities(names: Sequence[str]) -> float:
    """The share of some names that the lexicon places.

    >>> share_of_activities(["Pesca", "Minería"]), share_of_activities(["North", "South"])
    (1.0, 0.0)
    """
    return float(_named(names).any(axis=1).mean())


def _coded(code: str) -> Mask:
    covered = np.zeros(len(_GROUPS), dtype=bool)
    for low, high in stretches(code):
        covered |= _between(low // _CODE_UNITS, high // _CODE_UNITS)
    return covered


def _between(first: int, last: int) -> Mask:
    return np.asarray((first <= _GROUPS) & (last >= _GROUPS))


@cache
def _covered(activities: str) -> Mask:
    first, _, last = activities.partition("-")
    return _between(int(first.ljust(3, "0")), int((last or first).ljust(3, "9")))


def _named(names: Sequence[str]) -> Array:
    """By the one language whose stems cover most letters, since a stem may be another's word."""
    languages = [module.name for module in pkgutil.iter_modules(lexicon.__path__)]
    whole = list(map(words, names))
    best = max(languages, key=lambda language: sum(map(_letters, _hits(whole, language))))
    _, exception = _language(best)
    kept = [_without_exceptions(name, exception) for name in names]
    return np.array([_claims(hits) for hits in _hits(kept, best)])


def _letters(hits: list[_Hit]) -> int:
    return sum(end - start for start, end in {(hit.start, hit.end) for hit in hits})


def _claims(hits: list[_Hit]) -> Array:
    spans = [_covered(activities) for activities in sorted({hit.activities for hit in hits})]
    claims = np.zeros(len(_GROUPS))
    for span in spans:
        width = max(span.sum() / _PARTS, 1)
        holds_another = any(span[other].all() and other.sum() < span.sum() for other in spans)
        claims += span * (_BESIDE_A_NARROWER if holds_another else 1) / width**1.5
    if any(hit.activities == _OTHER_MANUFACTURING for hit in hits):
        claims = np.maximum(claims, _covered(_MANUFACTURING) * _FAINT_CLAIM)
    return claims


@cache
def _language(name: str) -> tuple[list[_Stem], re.Pattern[str]]:
    module = import_module(f"{lexicon.__name__}.{name}")
    stems = [
        _Stem(words(stem), stem.endswith("$"), activities)
        for activities, joined in module.TERMS.items()
        for stem in joined.split("|")
    ]
    ends = (_Stem(words(word), word.endswith("$"), "") for word in module.EXCEPT.split("|"))
    return stems, re.compile("|".join(_pattern(end) for end in ends if end.text) or _NEVER)


def _pattern(stem: _Stem) -> str:
    if _UNSPACED.search(stem.text):
        return " ?".join(stem.text.replace(" ", ""))
    end = r"\b" if stem.is_whole else ""
    if _ARABIC.search(stem.text):
        return r"\bو?(?:ال)?" + " ?".join(stem.text.replace(" ", "")) + end
    return rf"\b{stem.text}{end}"


def _hits(texts: Sequence[str], language: str) -> list[list[_Hit]]:
    stems, _ = _language(language)
    letters = "|".join(texts).replace(" ", "")
    found: list[list[_Hit]] = [[] for _ in texts]
    for stem in stems:
        if stem.text.replace(" ", "") in letters:
            pattern = re.compile(_pattern(stem))
            for hits, text in zip(found, texts, strict=True):
                hits += [_Hit(*match.span(), stem.activities) for match in pattern.finditer(text)]
    return [[hit for hit in hits if not _is_hidden(hit, hits)] for hits in found]


def _without_exceptions(name: str, exception: re.Pattern[str]) -> str:
    kept = _BRACKET.sub(lambda part: " " if exception.search(words(part[0])) else part[0], name)
    return exception.split(words(kept))[0]


def _is_hidden(hit: _Hit, hits: list[_Hit]) -> bool:
    """As "transport" is within "transport equipment"."""
    longer = (other for other in hits if other.end - other.start > hit.end - hit.start)
    return any(other.start <= hit.start and hit.end <= other.end for other in longer)
