"""What titles and headings say of the figures: unit, valuation, price base and axis."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import filterfalse

from ioanalytics.table.spelling import words
from ioanalytics.table.units import UnclearUnit, count_unit_in, parse_unit, unit_in
from warehouse.readers.layout.vocabulary import meaning, meanings
from warehouse.readers.layout.years import base_year_in

_KINDS_OF_REGION = {
    "abroad": r"\b(countries|inter ?country|multi ?country|paises|کشورها\w*|بین ?کشوری)\b",
    "regions": r"\b(provinces|inter ?provincial|inter ?regional|استانها\w*|بین ?استانی)\b",
}
_SCALE_WORDS = {0: "", 3: "thousand", 4: "ten thousand", 6: "million", 9: "billion", 12: "trillion"}
_LONGEST_HEADING = 80
_LONGEST_UNIT_LINE = 9
"""In words, as in `All figures are in millions of US dollars.`"""
_AMOUNT = re.compile(r"[$€£¥] ?(?!1?[0,.' ]*0\b(?![,. ]\d)|1 ?[a-z]|(19|20)\d\d\b)\d")
"""A sum of money such as $250m, as against a scale such as $1,000 or a year such as $2015."""
_NARROW = str.maketrans("０１２３４５６７８９，", "0123456789,")


def unit_of(texts: Iterable[str]) -> str | None:
    """The first unit of money that is clear; `UnclearUnit` if there are only unclear ones."""
    doubt = None
    for text in filterfalse(_AMOUNT.search, texts):
        try:
            if unit := unit_in(text.translate(_NARROW)):
                return unit
        except UnclearUnit as error:
            doubt = doubt or error
    if doubt:
        raise doubt
    return None


def is_prose(text: str) -> bool:
    """Whether a text is a sentence, whose amounts and units are about something else."""
    is_sentence = len(text.split()) > _LONGEST_UNIT_LINE and text.rstrip().endswith((".", "。"))
    return is_sentence or bool(_AMOUNT.search(text))


def valuation_of(texts: Sequence[str]) -> str | None:
    return meaning("valuations", texts)


def axis_of(texts: Sequence[str]) -> str | None:
    """A text that names both axes, as a footnote may, says nothing."""
    named = meanings("axes", texts)
    return named[0] if len(named) == 1 else None


def prices_of(texts: Sequence[str]) -> str | None:
    """`current`, `previous year`, the base year, or `constant` where that is not stated."""
    said = meaning("price_bases", texts)
    if said in ("current", "previous year"):
        return said
    return base_year_in(texts, is_volume=bool(said)) or said


def partners_of(titles: Sequence[str]) -> str | None:
    """`abroad` if the titles of a multi-region table speak of countries, `regions` of provinces."""
    text = words(" ".join(titles))
    found = [origin for origin, pattern in _KINDS_OF_REGION.items() if re.search(pattern, text)]
    return found[0] if len(found) == 1 else None


def first_said(read: Callable[[Sequence[str]], str | None], titles: Sequence[str]) -> str | None:
    """An earlier title counts before a later one, which may be a footnote."""
    return next(filter(None, (read([title]) for title in titles)), None)


def money_unit(texts: Iterable[str], power: int | None = None) -> str | None:
    """The unit that some labels state together, as "Dollars" beside "millions" or a `power`."""
    found = [unit for text in texts if (unit := _clear_unit(text))]
    return _scaled(found, power)


def count_unit(texts: Iterable[str], power: int | None = None) -> str | None:
    coded = (meaning("unit_codes", [text.partition(":")[0]]) or text for text in texts)
    return _scaled([unit for text in coded if (unit := count_unit_in(text))], power)


def _scaled(units: list[str], power: int | None) -> str | None:
    scales = [unit for unit in units if not parse_unit(unit).measure]
    if power is not None:
        scales.insert(0, _SCALE_WORDS.get(power, f"{10**power:,}"))
    named = [unit for unit in units if parse_unit(unit).measure]
    if scaled := [unit for unit in named if parse_unit(unit).scale != 1]:
        return scaled[0]
    return " ".join([*scales[:1], *named[:1]]).strip() or None


@lru_cache(maxsize=4096)
def _clear_unit(text: str) -> str | None:
    if _AMOUNT.search(text):
        return None
    try:
        return unit_in(meaning("unit_codes", [text.partition(":")[0]]) or text.translate(_NARROW))
    except UnclearUnit:
        return None


@lru_cache(maxsize=4096)
def heading_kind(heading: str) -> str | None:
    """What a heading says its line holds. One that names two things says nothing.

    That is `year`, `region`, `sector`, a `code`, the `value`, its `scale`, or a `flag`.
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)
    if not heading or len(heading) > _LONGEST_HEADING:
        return None
    kinds = [*meanings("headings", [heading, spaced]), *meanings("dimensions", [spaced])]
    if kinds[:1] in (["flag"], ["scale"], ["value"]):
        return kinds[0]
    named = {kind for kind in kinds if kind != "code"}
    if len(named) > 1:
        return None
    return named.pop() if named else "code" if kinds else None
