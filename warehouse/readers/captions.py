"""What titles and headings say of the figures: unit, valuation, price base and axis."""

import re
from collections.abc import Iterable, Sequence

from ioanalytics.table.spelling import tidy, words
from ioanalytics.table.units import UnclearUnit, unit_in
from warehouse.readers.vocabulary import YEAR, meaning, meanings

_KINDS_OF_REGION = {
    "abroad": r"\b(countries|inter ?country|multi ?country|paises|کشورها\w*|بین ?کشوری)\b",
    "regions": r"\b(provinces|inter ?provincial|inter ?regional|استانها\w*|بین ?استانی)\b",
}
_BASE_YEAR = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"(?:\bat|\bin|constant|chained)\W+{YEAR}\W+(?:\w+ )?(?:prices|dollars|euros|pounds)",
        rf"(?:constant|chained|konstan|ثابت)\D{{0,16}}?(?:of|de|año|tahun|سال|\() ?{YEAR}",
        rf"(?:prices of|precios de|preços de|pesos de|prix de|preisen von) {YEAR}",
        rf"(?:konstan|ثابت) {YEAR}",
        rf"{YEAR} ?(?:constant|年不变价)",
    )
]
_REFERENCE_YEAR = re.compile(rf"{YEAR} ?= ?100|(?:base|reference|پایه)\D{{0,8}}{YEAR}", re.I)
_NARROW = str.maketrans("０１２３４５６７８９，", "0123456789,")


def unit_of(texts: Iterable[str]) -> str | None:
    """The first unit of money that is clear; `UnclearUnit` if there are only unclear ones."""
    doubt = None
    for text in texts:
        try:
            if unit := unit_in(text.translate(_NARROW)):
                return unit
        except UnclearUnit as error:
            doubt = doubt or error
    if doubt:
        raise doubt
    return None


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
    patterns = [*_BASE_YEAR, *([_REFERENCE_YEAR] if said else [])]
    found = (pattern.search(tidy(text)) for pattern in patterns for text in texts)
    match = next(filter(None, found), None)
    return next(filter(None, match.groups())) if match else said


def partners_of(titles: Sequence[str]) -> str | None:
    """`abroad` if the titles of a multi-region table speak of countries, `regions` of provinces."""
    text = words(" ".join(titles))
    found = [origin for origin, pattern in _KINDS_OF_REGION.items() if re.search(pattern, text)]
    return found[0] if len(found) == 1 else None
