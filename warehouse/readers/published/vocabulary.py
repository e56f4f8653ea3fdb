"""Looking headings up in `vocabulary.toml`."""

import re
import tomllib
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from typing import Any

from ioanalytics.table.spelling import CHINESE, PERSIAN, key, tidy, words

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DATE = re.compile(
    rf"\b(?:\d\d?[/.]\d\d?[/.]\d{{4}}|\d{{4}}[/-]\d\d?[/-]\d\d?|\d\d? {_MONTH},? \d{{4}}"
    rf"|{_MONTH} \d\d?, \d{{4}})\b",
    re.IGNORECASE,
)


def meaning(section: str, texts: Iterable[str]) -> str | None:
    """The first entry of a section that fits one of the texts: by a word, or else by a code."""
    texts = [text for text in texts if text]
    spaced, keys = " | ".join(map(words, texts)), set(map(key, texts))
    spaced, entries = _listed("misleading").sub(" ", spaced), _entries(section)
    by_word = (name for name, pattern, _ in entries if pattern.search(spaced))
    by_code = (name for name, _, codes in entries if codes & keys)
    return next(by_word, next(by_code, None))


def is_total(texts: Iterable[str]) -> bool:
    return meaning("totals", texts) is not None


def without_prefix(code: str) -> str:
    """`CPA_A01` is `A01`."""
    prefix = next((own for own in _vocabulary()["code_prefixes"] if code.startswith(own)), "")
    return code.removeprefix(prefix)


def years_in(text: str) -> set[int]:
    """The Solar Hijri and Gregorian years in a text. `1500 - Supply` is a table's number."""
    found = re.findall(r"(?<![\d.,])(1[34]\d\d|19[4-9]\d|20\d\d)(?!\d|[.,]\d)", text)
    return set(map(int, found))


def titled_years(titles: Iterable[str]) -> set[int]:
    """The years that titles may give the figures: not a day's date, a base year or `ESA 2010`."""
    other = rf"(?:{_listed('before_other_years').pattern}) ?\d{{4}}|\d{{4}} (?:100|prices)\b"
    plain = (words(_DATE.sub(" ", tidy(title))) for title in titles)
    return years_in(" | ".join(re.sub(other, " ", title) for title in plain))


@cache
def _listed(name: str) -> re.Pattern[str]:
    return re.compile("|".join(map(_pattern, _vocabulary()[name])))


@cache
def _vocabulary() -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath("vocabulary.toml").read_text("utf-8"))


@cache
def _entries(section: str) -> list[tuple[str, re.Pattern[str], set[str]]]:
    return [
        (
            name,
            re.compile("|".join(_pattern(term) for term in terms if term[0] != "=") or "(?!)"),
            {key(term) for term in terms if term[0] == "="},
        )
        for name, terms in _vocabulary()[section].items()
    ]


def _pattern(term: str) -> str:
    if term.endswith("$"):
        return rf"\b{words(term)}\b"
    if PERSIAN.search(term) or CHINESE.search(term):
        return " ?".join(key(term))
    return rf"\b{words(term)}"
