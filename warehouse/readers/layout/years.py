"""Years in titles, headings and names. A fiscal year counts as the year in which it starts."""

import re
from collections.abc import Iterable, Sequence

from ioanalytics.table.spelling import tidy
from warehouse.readers.layout.vocabulary import without_other_years

YEAR = r"(1[34]\d\d|19[4-9]\d|20\d\d)"
_MONTH_NAME = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DATE = re.compile(
    rf"\b(?:\d\d?[/.]\d\d?[/.]\d{{4}}|\d{{4}}[/-]\d\d?[/-]\d\d?|\d\d?\.? ?{_MONTH_NAME},? \d{{4}}"
    rf"|{_MONTH_NAME} \d\d?, \d{{4}})\b",
    re.IGNORECASE,
)
MONTH_AND_YEAR = re.compile(
    rf"(?![A-Z]{{3}}-\d\d$)(?i:{_MONTH_NAME}(?: ?[-–] ?{_MONTH_NAME})?)[-/ '’](\d\d|\d{{4}})"
)
"""`Mar-14` and `Jan-Mar 2020`. In capitals, `MAR-01` is a region's code."""
_CENTURY_TURN = 50
"""`Mar-49` is in 2049, and `Mar-50` in 1950."""
_ERAS = {"昭和": 1925, "平成": 1988, "令和": 2018}
"""The year before the first of each Japanese era."""
_ERA = re.compile(rf"({'|'.join(_ERAS)}) ?(\d\d?|元) ?年度?")
_DAY = re.compile(
    rf"\d\d?[/.-]\d\d?[/.-]{YEAR}(?: [\d:]+)?|{YEAR}(?:[/-]\d\d?[/-]\d\d?(?:[ T][\d:]+)?|\.\d\d)"
)
_FISCAL_YEAR = re.compile(rf"(?<!\d){YEAR} ?[-/–_] ?(\d\d|\d{{4}})(?!\d)")
_MONTH = re.compile(rf"{YEAR}-(0[1-9]|1[0-2])")
_NOTED_YEAR = re.compile(rf"{YEAR}(?:\d\)|\d/|,\d\)|\.0)")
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


def years_in(text: str) -> set[int]:
    """The Solar Hijri and Gregorian years in a text. `1500 - Supply` is a table's number."""
    return set(map(int, re.findall(rf"(?<![\d.,]){YEAR}(?!\d|[.,]\d)", text)))


def without_year(name: str) -> str:
    text = tidy(name)
    for year in years_in(text):
        text = text.replace(str(year), "")
    return text.strip(" _-.,()") or tidy(name)


def titled_years(titles: Iterable[str]) -> set[int]:
    """The years that titles may give the figures: not a day's date, a base year or `ESA 2010`."""
    undated = (_DATE.sub(" ", tidy(title)) for title in titles)
    plain = (_FISCAL_YEAR.sub(_first_year, _ERA.sub(_gregorian, title)) for title in undated)
    return years_in(" | ".join(map(without_other_years, plain)))


def years_in_name(name: str) -> set[int]:
    """In the name `icio2023_2019`, the year that is joined to a word is that of the edition."""
    years = titled_years([name])
    apart = {year for year in years if not tidy(name).partition(str(year))[0][-1:].isalpha()}
    return apart or years


def base_year_in(texts: Sequence[str], is_volume: bool = False) -> str | None:
    """The year whose prices the figures are at. Of a volume, `2015 = 100` says that too."""
    patterns = [*_BASE_YEAR, _REFERENCE_YEAR] if is_volume else _BASE_YEAR
    found = (pattern.search(tidy(text)) for pattern in patterns for text in texts)
    match = next(filter(None, found), None)
    return next(filter(None, match.groups())) if match else None


def split_year(label: str) -> tuple[int | None, str]:
    """The year of a heading, and the rest of it. The rest of a month is `month`.

    >>> [split_year(label) for label in ("2021p", "2011-12", "Output 2020", "2010-2020")]
    [(2021, 'p'), (2011, ''), (2020, 'Output'), (None, '')]
    """
    text = _ERA.sub(_gregorian, tidy(label))
    if match := _DAY.fullmatch(text) or _NOTED_YEAR.fullmatch(text):
        return int(next(filter(None, match.groups()))), ""
    if match := MONTH_AND_YEAR.fullmatch(text):
        year = int(match[1])
        return year if year > 99 else year + (1900 if year >= _CENTURY_TURN else 2000), "month"
    text = _FISCAL_YEAR.sub(_first_year, text)
    if match := _MONTH.fullmatch(text):
        return int(match[1]), "month"
    years = years_in(text)
    if len(years) > 1 or " " in text or base_year_in([text]):
        years &= titled_years([text])
    if len(years) != 1:
        return None, ""
    year = years.pop()
    return year, text.replace(str(year), " ", 1).strip(" _-.,:")


def is_fiscal(label: str) -> bool:
    text = tidy(label)
    return not _DAY.fullmatch(text) and _FISCAL_YEAR.sub(_first_year, text) != text


def _gregorian(era: re.Match[str]) -> str:
    return f" {_ERAS[era[1]] + (1 if era[2] == '元' else int(era[2]))} "


def _first_year(match: re.Match[str]) -> str:
    following = str(int(match[1]) + 1)
    return match[1] if following.endswith(match[2]) else match[0]
